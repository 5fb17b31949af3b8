"""Lines that share a key, added up."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from dss.database.snapshot import Row
from dss.errors import Problem, shown
from dss.files.importing.table_part import Part
from dss.inputs.cells import fault
from dss.schema import Column, Table

Line = tuple[Part, int]

_QUANTITIES = {"quantity", "initial_qty", "initial_waiting", "total_min", "total_max", "actual"}
_PER_PERIOD = {"min_qty", "max_qty", "min_capacity", "max_capacity", "vendor_max"}
_LEVELS = ("stocks", "storage_areas", "storage_materials")  # seven days' room for stock is no more room


def add_up(parts: list[Part]) -> Iterator[Problem]:
    """Leaves one row for each key that may be added up: with --sum, or for receipts of different dates."""
    table = parts[0].table
    if not any(part.options.sum or (part.dates and _is_received(table)) for part in parts):
        return
    groups: dict[Row, list[Line]] = {}
    for part in parts:
        for number, key in enumerate(part.keys):
            groups.setdefault(key, []).append((part, number))
    gone: set[tuple[int, int]] = set()
    for key, lines in groups.items():
        if len(lines) > 1 and None not in key and _may_add(table, lines):
            yield from _add(table, lines)
            gone.update((id(part), number) for part, number in lines[1:])
    for part in parts:
        part.keep([number for number in range(len(part.rows)) if (id(part), number) not in gone])


def has_quantities(table: Table) -> bool:
    return any(_is_quantity(table, column) for column in table.columns)


def _is_received(table: Table) -> bool:
    return table.name in ("receipts", "receipt_ages")


def _on_different_dates(table: Table, lines: list[Line]) -> bool:
    dates = {part.dates[number] if part.dates else None for part, number in lines} - {None}
    return _is_received(table) and len(dates) == len(lines)


def _may_add(table: Table, lines: list[Line]) -> bool:
    parts = {id(part): part for part, _ in lines}.values()
    is_asked = all(part.options.sum for part in parts) or _on_different_dates(table, lines)
    return is_asked and all(part.given == lines[0][0].given for part in parts)


def _add(table: Table, lines: list[Line]) -> Iterator[Problem]:
    (first, at), columns = lines[0], list(zip(*(part.rows[number] for part, number in lines)))
    key, row = dict(zip(table.key, first.rows[at])), list(first.rows[at])
    for place, (column, values) in enumerate(zip(table.columns, columns)):
        causes: list[str | None] = []
        if _is_quantity(table, column):
            # A line that is wrong by itself must not hide in a sum.
            causes = [None if value is None and first.wide else fault(column, value) for value in values]
            given = [value for value, cause in zip(values, causes) if value is not None and not cause]
            row[place] = _sum(given) if given else row[place]
        elif column.name == "unit_cost" and len(set(values)) > 1 and _on_different_dates(table, lines):
            row[place] = _average(values, columns[table.names.index("quantity")])
        elif len(set(values)) > 1:
            told = f"but {shown(values[0])} at {first.place(at, column.name)}; lines that are added up must agree in it"
            causes = [None if value == values[0] else f"is {shown(value)}, {told}" for value in values]
        for (part, number), cause in zip(lines, causes):
            if cause:
                yield Problem(cause, table.name, key, column.name, place=part.place(number, column.name))
    first.rows[at] = tuple(row)


def _is_quantity(table: Table, column: Column) -> bool:
    is_level = (table.companion_of or table.name) in _LEVELS
    return column.name in _QUANTITIES or (column.name in _PER_PERIOD and not is_level)


def _sum(values: list[float]) -> float:
    """As on paper: 0.1 + 0.2 is 0.3."""
    return float(sum(Decimal(repr(value)) for value in values))


def _average(costs: tuple[Any, ...], quantities: tuple[Any, ...]) -> float | None:
    total = sum(quantity or 0 for quantity in quantities)
    return sum((cost or 0) * (quantity or 0) for cost, quantity in zip(costs, quantities)) / total if total else None
