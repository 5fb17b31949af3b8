"""Lines that share a key: added up as their columns declare, or refused."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from datetime import datetime
from decimal import Decimal
from typing import Any

from dss.database.snapshot import Row
from dss.errors import Problem, Severity, shown
from dss.files.importing.rows.subtotals import drop_subtotals
from dss.files.importing.table_part import TablePart
from dss.inputs.cells import fault, key_of
from dss.option_names import option
from dss.schema import Column, Table

Line = tuple[TablePart, int]

_LINE_NUMBER = re.compile(r"\b(line|pos|position)\b", re.IGNORECASE)
_ADDED = ("add", "add_on_one_date")


def add_up(parts: list[TablePart]) -> Iterator[Problem]:
    """Leaves one row for each key whose lines are to be added up, as receipts on different dates always are."""
    table = parts[0].table
    if not any(part.options.sum or part.adds_up or (part.dates and _is_received(table)) for part in parts):
        return
    for part in parts:
        yield from drop_subtotals(part) if part.options.sum or part.adds_up else ()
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


def repeated_keys(parts: list[TablePart]) -> Iterator[Problem]:
    if len(set().union(*(part.keys for part in parts))) == sum(len(part.keys) for part in parts):
        return
    first: dict[Row, Line] = {}
    table = parts[0].table
    for part in parts:
        column = None if part.dates else next((name for name in table.key if name in part.given), None)
        advice = _advice(part)
        for number, key in enumerate(part.keys):
            other, earlier = first.setdefault(key, (part, number))
            if (other is not part or earlier != number) and None not in key:
                cause = "This is a duplicate key, which is also at" if key else "The table takes one row, and has it at"
                place = part.place(number, column)
                yield Problem(f"{cause} {other.place(earlier)}.{advice}", table.name, key_of(table, key), place=place)


def _advice(part: TablePart) -> str:
    table = part.table
    if part.options.sum:
        return " Lines are added up only if their files have the same columns."
    titles = part.grid.rows[part.header.row]
    line = next((title for title in titles if isinstance(title, str) and _LINE_NUMBER.search(title)), None)
    if line and table.name == "orders" and (order := part.title("order_id")) and "+" not in order:
        return f" To make each line an order, give {option('rename', f'{order}+{line}=order_id')}."
    if table.key and any(column.when_summed in _ADDED for column in table.columns):
        return f" To add up such lines, choose {option('sum')}; to pick some, {option('where')}."
    return f" To make one row of lines that agree, choose {option('sum')}." if table.key else ""


def _is_received(table: Table) -> bool:
    return table.name in ("receipts", "receipt_ages")


def _on_different_dates(table: Table, lines: list[Line]) -> bool:
    dates = {part.dates[number] if part.dates else None for part, number in lines} - {None}
    return _is_received(table) and len(dates) == len(lines)


def _may_add(table: Table, lines: list[Line]) -> bool:
    parts = {id(part): part for part, _ in lines}.values()
    is_asked = all(part.options.sum or part.adds_up for part in parts) or _on_different_dates(table, lines)
    return is_asked and all(part.given == lines[0][0].given for part in parts)


def _add(table: Table, lines: list[Line]) -> Iterator[Problem]:
    """Puts the sums into the first line's row."""
    first, at = lines[0]
    group = _Group(table, lines)
    first.rows[at] = tuple(group.value(column) for column in table.columns)
    yield from group.problems


class _Group:
    """The lines that have one key."""

    def __init__(self, table: Table, lines: list[Line]) -> None:
        self.problems: list[Problem] = []
        self._table = table
        self._lines = lines
        self._first = lines[0][0]
        self._given = self._first.given
        self._values = dict(zip(table.names, zip(*(part.rows[number] for part, number in lines))))

    def value(self, column: Column) -> Any:
        values = self._values[column.name]
        rule = column.when_summed
        if column.key:
            return values[0]
        if rule == "add":
            return self._total(column, range(len(values)))
        if rule == "add_on_one_date":
            return self._total_of_each_date(column)
        if rule == "average" and len(set(values)) > 1:
            return self._average(column)
        if rule == "refuse":
            return self._only(column)
        return self._agreed(column, dict(enumerate(values)))

    def _total(self, column: Column, numbers: Sequence[int]) -> float | None:
        values = {number: self._values[column.name][number] for number in numbers}
        is_kept = self._first.options.merge and column.name not in self._given
        if len(values) > 1 and 0 < column.null < math.inf and not is_kept:
            values = {number: column.null if value is None else value for number, value in values.items()}
        if self._first.wide:  # an empty cell there is no line
            values = {number: value for number, value in values.items() if value is not None}
        faults = {number: fault(column, value) for number, value in values.items()}
        negative = [n for n, value in values.items() if faults[n] and value is not None and -math.inf < value < 0]
        counted = [value for n, value in values.items() if value is not None and (n in negative or not faults[n])]
        total = _sum(counted) if counted else None
        if negative and self._first.options.sum and not fault(column, total):
            for number in negative:
                cause = f"This line's {shown(values[number])} is taken off the others, which leaves {shown(total)}."
                self._tell(number, column, cause, "notice")
                del faults[number]
        # A line that is wrong by itself must not hide in a sum.
        for number, found in faults.items():
            if found:
                self._tell(number, column, found)
        return total

    def _total_of_each_date(self, column: Column) -> float | None:
        by_date: dict[datetime | None, list[int]] = {}
        for number, (part, row) in enumerate(self._lines):
            by_date.setdefault(part.dates[row] if part.dates else None, []).append(number)
        return self._agreed(column, {numbers[0]: self._total(column, numbers) for numbers in by_date.values()})

    def _average(self, column: Column) -> float | None:
        weight = next(each.name for each in self._table.columns if each.when_summed == "add")
        quantities = [quantity or 0 for quantity in self._values[weight]]
        costs = [cost or 0 for cost in self._values[column.name]]
        total = sum(quantities)
        return sum(cost * quantity for cost, quantity in zip(costs, quantities)) / total if total else None

    def _only(self, column: Column) -> Any:
        values = self._values[column.name]
        filled = [number for number, value in enumerate(values) if value is not None]
        dates = {part.dates[row] if part.dates else None for part, row in self._lines}
        if len(dates) == len(values) or column.name in self._first.options.set or not any(values):
            return self._agreed(column, dict(enumerate(values)))  # it was said once, or once for each day
        for number in filled[1:]:
            cause = (
                f"{self._place(filled[0], column)} gives a {column.name} for this key too, and the two could count "
                "once or twice. Give it on one line only."
            )
            self._tell(number, column, cause)
        return values[filled[0]]

    def _agreed(self, column: Column, values: dict[int, Any]) -> Any:
        for number, value in values.items():
            if value != values[0]:
                cause = (
                    f"This line has {_told(value)}, but {self._place(0, column)} has {_told(values[0])}. "
                    f"Lines that are added up must agree in {column.name}."
                )
                self._tell(number, column, cause)
        return values[0]

    def _place(self, number: int, column: Column) -> str:
        part, row = self._lines[number]
        return part.place(row, column.name)

    def _tell(self, number: int, column: Column, cause: str, severity: Severity = "error") -> None:
        key = {name: self._values[name][0] for name in self._table.key}
        self.problems.append(Problem(cause, self._table.name, key, column.name, severity, self._place(number, column)))


def _told(value: Any) -> str:
    return "an empty cell" if value is None else shown(value)


def _sum(values: list[float]) -> float:
    """As on paper: 0.1 + 0.2 is 0.3."""
    return float(sum(Decimal(repr(value)) for value in values))
