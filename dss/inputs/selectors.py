"""Selectors pick rows for measures and for scenarios."""

from __future__ import annotations

from collections.abc import Sequence

from dss.errors import Problem, did_you_mean, shown
from dss.inputs.values import Rows, names_in
from dss.schema import SELECTORS


def selectors_of(rows: Rows, row: int, *left_out: str) -> dict[str, str]:
    """The selectors that this row fills in, as `Rows.select` takes them."""
    return {
        name: rows.names[name][row]
        for name in SELECTORS
        if name in rows.table and name not in left_out and rows.names[name][row] is not None
    }


def check_selectors(
    owner: Rows, row: int, selectors: dict[str, str], targets: Sequence[Rows], of: str
) -> list[Problem]:
    """Faults of a row of `owner` whose selectors pick from `targets`, called `of` in messages."""

    def problem(column: str, cause: str) -> Problem:
        return Problem(cause, owner.table.name, owner.key(row), column)

    usable = [name for name in SELECTORS if targets and name in targets[0].names]
    foreign = [name for name in selectors if name not in usable]
    if foreign:
        takes = ", ".join(usable) or "none"
        return [problem(name, f"{of} cannot be selected by {name}; its selectors are: {takes}") for name in foreign]
    if not selectors or any(len(rows.select(selectors)) for rows in targets):
        return []
    for name, value in selectors.items():
        known = {each for rows in targets for own in rows.names[name] for each in names_in(own) if each is not None}
        if value not in known:
            return [problem(name, f"no row of {of} has the {name} {shown(value)}{did_you_mean(value, sorted(known))}")]
    together = " and ".join(f"{name} {shown(value)}" for name, value in selectors.items())
    return [problem(next(iter(selectors)), f"no row of {of} has {together} together")]
