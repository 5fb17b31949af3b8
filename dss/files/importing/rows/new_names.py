"""Sites, suppliers, customers and materials that an import meets, and is told to add."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from dss.database.rewriting import Keyed
from dss.errors import Problem, shown
from dss.files.importing.table_part import TablePart
from dss.files.spelling import folded
from dss.inputs.cells import fault
from dss.wording import counted, some_of

ADDABLE = ("sites", "suppliers", "customers", "materials")
_MOST_LISTED = 100


def new_names(parts: list[TablePart], rows: Callable[[str], Keyed]) -> Iterator[tuple[str, list[str], list[Problem]]]:
    """For each table that lacks some, the names, and what there is to say of them."""
    for table in ADDABLE if parts else ():
        known = [name for (name,) in rows(table)]
        added = sorted(set(_met(parts, table)).difference(known))
        if not added:
            continue
        listed = some_of([shown(name) for name in added], _MOST_LISTED)
        told = [Problem(f"The import adds {counted(len(added), table[:-1])}: {listed}.", severity="notice")]
        spellings = {_spelling(name): name for name in known}
        for name in added:
            if (other := spellings.setdefault(_spelling(name), name)) != name:
                cause = f"{shown(name)} is added beside {shown(other)}. If they are one, spell them alike."
                told.append(Problem(cause, table, severity="warning"))
        yield table, added, told


def _met(parts: list[TablePart], table: str) -> Iterator[str]:
    for part in parts:
        for place, column in enumerate(part.table.columns):
            if column.refers == table:
                names = {row[place] for row in part.rows}
                yield from (name for name in names if name is not None and not fault(column, name))


def _spelling(name: str) -> str:
    return folded(name).rstrip(".,;").lstrip("0")  # a spreadsheet drops leading zeros
