"""Rows of result_margins, added up as a manager asks for them."""

from __future__ import annotations

from collections.abc import Iterable

from dss.database.runs import Record
from dss.errors import shown
from dss.schema.result_tables import MARGIN_COSTS
from dss.wording import amount_of, counted

_SUMS = ("quantity", "revenue", *MARGIN_COSTS, "margin")


def margins_by(rows: Iterable[Record], *names: str) -> list[Record]:
    """The sums for each value of these columns: the loss-makers first, the worst on top, then the best earners."""
    groups: dict[tuple[str, ...], Record] = {}
    for row in rows:
        key = tuple(row[name] for name in names)
        if key not in groups:
            groups[key] = dict(zip(names, key)) | dict.fromkeys(_SUMS, 0.0)
        for name in _SUMS:
            groups[key][name] += row[name]
    return sorted(groups.values(), key=lambda row: (not makes_loss(row), -abs(row["margin"])))


def makes_loss(row: Record) -> bool:
    return bool(row["margin"] < -1e-9 * (1 + abs(row["revenue"])))


def loss_makers(rows: Iterable[Record], currency: str | None) -> str | None:
    """What is given away or disposed of is not meant to earn, so it is left out."""
    losing = [row for row in margins_by(rows, "material") if makes_loss(row) and row["revenue"] > 0]
    if not losing:
        return None
    worst = losing[0]
    cost, price = (each / worst["quantity"] for each in (worst["revenue"] - worst["margin"], worst["revenue"]))
    told = f"{shown(worst['material'])} makes a loss of {amount_of(-worst['margin'], currency)}"
    told += f", as each unit costs {amount_of(cost, currency)} to supply and earns {amount_of(price, currency)}."
    total = amount_of(-sum(row["margin"] for row in losing), currency)
    return told + f" In all, {counted(len(losing), 'product')} make a loss of {total}." * (len(losing) > 1)
