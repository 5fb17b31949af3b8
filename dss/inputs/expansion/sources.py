"""From a cell that the expansion has filled back to what the planner wrote."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from dss.arrays import Values
from dss.database.runs import Columns, Record
from dss.errors import Problem, shown
from dss.inputs.expansion import calendars, forecasts
from dss.inputs.expansion.days import IN_PERIODS
from dss.inputs.expansion.operations import Operations
from dss.inputs.expansion.rates import DAYS_IN
from dss.inputs.expansion.routings import GIVEN_BY
from dss.inputs.expansion.timeline import Timeline
from dss.inputs.values import Array, Inputs, Rows
from dss.schema import short_name
from dss.wording import figure, some_of

_MOST_NAMED = 3
_OF_ROUTINGS = GIVEN_BY | {
    "duration": "wait_days",
    "setup_group": "setup_group",
    "facility": "facility",
    "activity": "operation_no",
}
# A column that the expansion fills, and the one of the same row that it does so from.
_FILLED_FROM = {(table, periods): days for (table, days), periods in IN_PERIODS.items()} | {
    ("orders", "due_period"): "due_date",
    ("facilities", "max_capacity"): "calendar",
    ("facilities", "vendor_max"): "overtime_share",
}


class Sources:
    """The planner's rows behind the values in force."""

    def __init__(self, inputs: Inputs) -> None:
        self._inputs = inputs
        self._operations = Operations(inputs["routings"])
        self._calendars: dict[str, tuple[Values, list[tuple[int, int, int]]]] = {}

    def of_problems(self, problems: Iterable[Problem]) -> list[Problem]:
        """Each at the cell that the planner filled in. One that only follows from another's is left out."""
        moved = (self._of_problem(problem) for problem in problems)
        return list({(problem.severity, str(problem)): problem for problem in moved if problem}.values())

    def name_of(self, table: str, row: int, column: str) -> str:
        """A cell in force, by the short name of the one that the planner filled in."""
        cell = Problem("", table, self._inputs[table].key(row), column)
        own = self._of_problem(cell) or cell
        return short_name(str(own.table), own.key, own.column)

    def of_cells(self, cells: list[Record]) -> list[Record]:
        """Rows of result_limits or result_conflicts. A routing's cell gets one row; other derived ones a `source`."""
        named: dict[Any, list[Record]] = defaultdict(list)
        for number, cell in enumerate(cells):
            table = cell["table_name"]
            column = cell["column_name"]
            if table == "activities" and column == "min_batch" and self._is_derived(table, cell, column):
                named[cell["facility"], cell["activity"]].append(cell)
            else:
                source = self._in_words(table, cell, column)
                named[number].append(cell | {"source": source} if source else cell)
        return [own[0] if isinstance(name, int) else self._as_routing(own) for name, own in named.items()]

    def _as_routing(self, cells: list[Record]) -> Record:
        """The one cell holds in all periods: its dual is their sum, and the least of their suggestions suits all."""
        first = cells[0]
        key = self._operations.rows.key(self._operations.row_of[first["facility"], first["activity"]])
        joined = first | key | {"table_name": "routings", "activity": None, "period": None}
        if "dual" in first:
            joined["dual"] = sum(cell["dual"] for cell in cells)
            joined |= {"range_low": None, "range_high": None} if cells[1:] else {}
        if "suggested_value" in first:
            suggested = [cell["suggested_value"] for cell in cells if cell["suggested_value"] is not None]
            joined["suggested_value"] = min(suggested, default=None)
            joined["in_conflict"] = max(cell["in_conflict"] for cell in cells)
        return joined

    def _is_derived(self, table: str, key: Mapping[str, Any], column: str) -> bool:
        """In the key's period or, if it has none, in any."""
        rows = self._inputs.tables.get(table)
        if rows is None or column not in rows.derived or (row := _row(rows, key)) is None:
            return False
        derived = rows.derived[column][row]
        return bool(derived[key["period"] - 1] if key.get("period") and len(derived) > 1 else derived.any())

    def _of_problem(self, problem: Problem) -> Problem | None:
        table = problem.table or ""
        key = problem.key
        column = problem.column or ""
        operation = self._operations.row_of.get((key.get("facility"), key.get("activity")))
        if operation is not None and table in ("activities", "activity_inputs", "activity_outputs"):
            return self._of_operation(problem, operation)
        if (table, column) in _FILLED_FROM and self._is_derived(table, key, column):
            rows = self._inputs[table]
            other = _FILLED_FROM[table, column]
            if table != "facilities" or rows.blank[column][_row(rows, key), 0]:
                return replace(problem, column=other)
        if table == "sales" and column in ("material", "max_qty") and self._has_only_forecasts(key):
            return replace(problem, table="forecasts", column="quantity" if column == "max_qty" else column)
        return problem

    def _has_only_forecasts(self, key: Mapping[str, Any]) -> bool:
        sales = self._inputs["sales"]
        row = _row(sales, key)
        return self._is_derived("sales", key, "max_qty") and all(blank[row, 0] for blank in sales.blank.values())

    def _of_operation(self, problem: Problem, operation: int) -> Problem | None:
        routings = self._operations.rows
        column = problem.column or ""
        period = {"period": problem.key["period"]} if "period" in problem.key else {}
        of_routing = replace(problem, table="routings", key=routings.key(operation) | period)
        if problem.table == "activities":
            is_own = column in GIVEN_BY and not self._is_derived("activities", problem.key, column)
            return (
                replace(of_routing, column=_OF_ROUTINGS[column]) if column in _OF_ROUTINGS and not is_own else problem
            )
        if problem.table == "activity_outputs":
            return replace(of_routing, column="yield_rate" if column == "per_unit" else "material")
        component = problem.key["material"]
        if component == self._operations.takes[operation]:
            return None if problem.severity != "error" else problem  # the operation before has the cause
        line = self._line(routings.names["material"][operation], component)
        key = self._inputs["boms"].key(line) | period
        return replace(problem, table="boms", key=key, column="component" if column == "material" else column)

    def _line(self, material: str, component: str) -> int:
        """The row of boms that names the component, in the material's own bill or in that of a phantom below it."""
        boms = self._inputs["boms"]
        materials = self._inputs["materials"]
        bills = [material]
        for bill in bills:
            for row in boms.select({"material": bill}).tolist():
                if (named := boms.names["component"][row]) == component:
                    return int(row)
                if materials["is_phantom"][materials.position[named,], 0] and named not in bills:
                    bills.append(named)
        raise KeyError(component)

    def _in_words(self, table: str, cell: Record, column: str) -> str | None:
        if (
            table not in self._inputs.tables
            or not cell.get("period")
            or (row := _row(self._inputs[table], cell)) is None
        ):
            return None
        rows = self._inputs[table]
        period = cell["period"] - 1
        source = self._derivation(rows, row, column, period) if self._is_derived(table, cell, column) else None
        if (table, column) == ("sales", "max_qty") and "consumed" in rows.numbers and rows["consumed"][row, period]:
            return f"{source or 'the forecast'}, less {figure(rows['consumed'][row, period])} that orders have used up"
        return source

    def _derivation(self, rows: Rows, row: int, column: str, period: int) -> str | None:
        if not rows.blank[column][row, 0]:
            days = self._timeline.lengths[period]
            unit = self._inputs["settings"].names["rates_per"][0]
            return f"{figure(rows[column][row, period] * DAYS_IN[unit] / days)} a {unit} over {_days(days)}"
        match rows.table.name, column:
            case "facilities", "max_capacity":
                return self._hours(row, period)
            case "facilities", "vendor_max":
                return f"an overtime_share of {rows['overtime_share'][row, 0]:g} of {self._hours(row, period)}"
            case "stocks", "min_cover":
                return f"cover_days of {rows['cover_days'][row, 0]:g}"
            case "sales", "max_qty":
                dates = self._forecast_dates.get((row, period))
                return (
                    f"the forecast{'s' * bool(dates[1:])} from {some_of(dates, _MOST_NAMED)}"
                    if dates
                    else "forecasts that leave this period out"
                )
        return None

    def _hours(self, facility: int, period: int) -> str:
        facilities = self._inputs["facilities"]
        exceptions = self._inputs["calendar_days"]
        name = facilities.names["calendar"][facility]
        hours, special = self._calendar(name)
        told = f"{hours[period]:g} hours of the calendar {shown(name)}"
        told += "".join(
            f" x {column} {value:g}"
            for column in ("machines", "efficiency")
            if (value := facilities[column][facility, 0]) != 1
        )
        start, end = self._timeline.starts[period], self._timeline.ends[period]
        days = [_exception(exceptions, row) for row, first, last in special if first < end and last + 1 > start]
        return told + (f", where calendar_days gives {some_of(days, _MOST_NAMED)}" if days else "")

    def _calendar(self, name: str) -> tuple[Values, list[tuple[int, int, int]]]:
        if name not in self._calendars:
            own = self._inputs, self._inputs["calendars"].position[name,], self._timeline
            self._calendars[name] = calendars.working_hours(*own), list(calendars.exception_days(*own))
        return self._calendars[name]

    @cached_property
    def _timeline(self) -> Timeline:
        timeline = Timeline.of(self._inputs)
        assert timeline is not None  # the expansion has needed it too
        return timeline

    @cached_property
    def _forecast_dates(self) -> dict[tuple[int, int], list[str]]:
        """By sale and period."""
        rows = self._inputs["forecasts"]
        sale = rows.rows_in(self._inputs["sales"]).tolist()
        dates = defaultdict(list)
        for row, period, _ in zip(*(each.tolist() for each in forecasts.shares(rows, self._timeline))):
            dates[sale[row], period].append(rows.names["from_date"][row])
        return dates


def in_planners_cells(inputs: Inputs, cells: Columns) -> Columns:
    """`Sources.of_cells` for result_limits or result_conflicts by column. The largest dual stays first."""
    if not any(rows.derived or "consumed" in rows.numbers for rows in inputs.tables.values()) or not cells["position"]:
        return cells
    named = Sources(inputs).of_cells([dict(zip(cells, row)) for row in zip(*cells.values())])
    named.sort(key=lambda cell: -abs(cell.get("dual") or 0))
    columns = dict.fromkeys(column for cell in named for column in cell)
    positions = list(range(1, len(named) + 1))
    return {column: [cell.get(column) for cell in named] for column in columns} | {"position": positions}


def only_repeats(rows: Rows, column: str) -> Array:
    """Where a value says no more than a cell of master data does, in the model's terms."""
    is_repeated = rows.table.name.startswith("activit") or column in IN_PERIODS.values()
    if is_repeated and column in rows.derived:
        return np.asarray(rows.derived[column] & rows.blank[column])
    return np.zeros(rows[column].shape, dtype=bool)


def _row(rows: Rows, key: Mapping[str, Any]) -> int | None:
    return rows.position.get(tuple(key.get(name) for name in rows.table.key))


def _days(days: float) -> str:
    return f"{days:g} day{'' if days == 1 else 's'}"


def _exception(exceptions: Rows, row: int) -> str:
    first, last = exceptions.names["date"][row], exceptions.names["to_date"][row]
    when = f"a day from {first} to {last}" if last and last != first else f"on {first}"
    return f"{exceptions['hours'][row, 0]:g} hours {when}"
