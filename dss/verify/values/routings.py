"""From routings and bills of materials to activities, with their inputs and outputs."""

from __future__ import annotations

import math
from collections import defaultdict
from functools import cache

from dss.verify.values.days import Days
from dss.verify.values.tables import Row, Tables

Needs = dict[str, list[float]]  # by component: what a unit takes in each period
WorkInProgress = list[tuple[str, str, str]]  # a site, a made-up material there, and the product that it will be


def add_activities(tables: Tables, days: Days | None) -> WorkInProgress:
    bills = _Bills(tables, days)
    routings: dict[tuple[str, str], dict[int, list[Row]]] = defaultdict(lambda: defaultdict(list))
    for row in tables["routings"]:
        routings[tables.site_of(row), row.material][row.operation_no].append(row)
    unfinished: WorkInProgress = []
    for (site, product), operations in routings.items():
        numbers = sorted(operations)
        earlier: Needs = {}
        for number in numbers:
            needs = bills.needs(product, number, is_first=number == numbers[0]) | earlier
            output = product if number == numbers[-1] else f"{product} after {number}"
            if output != product:
                tables.ensure("materials", output).whole_units = False
                unfinished.append((site, output, product))
            for row in operations[number]:
                _add_activity(tables, days, row, needs, output)
            earlier = {output: [1.0] * (tables.last + 1)}
    return unfinished


def _add_activity(tables: Tables, days: Days | None, routing: Row, needs: Needs, output: str) -> None:
    key = routing.facility, f"{routing.material}/{routing.operation_no}"
    activity = tables.ensure("activities", *key)
    is_whole = tables.row("materials", routing.material).whole_units
    derived = {
        "rate": 1 / routing.run_hours if routing.run_hours else math.inf,
        "cost": routing.cost,
        "setup_time": routing.setup_hours,
        "min_batch": routing.min_batch,
        "lot_size": routing.lot_size or (1 if is_whole else None),
        "setup_group": routing.setup_group,
    }
    for column, value in derived.items():
        if activity.is_empty(column):
            activity.put(column, value)
    if routing.wait_days and days and activity.is_empty("wait_time"):
        activity.wait_time = list(days.periods_until(routing.wait_days))
    for component, per_unit in needs.items():
        tables.ensure("activity_inputs", *key, component).per_unit = list(per_unit)
    tables.ensure("activity_outputs", *key, output).put("per_unit", routing.yield_rate)


class _Bills:
    """The bills of materials, with each phantom replaced by what it stands for."""

    def __init__(self, tables: Tables, days: Days | None) -> None:
        self._tables = tables
        self._days = days
        self._of_phantom = cache(lambda phantom: self._summed(tables.where("boms", material=phantom)))

    def needs(self, product: str, operation: int, *, is_first: bool) -> Needs:
        numbers = (operation, None) if is_first else (operation,)
        return self._summed(
            [row for row in self._tables.where("boms", material=product) if row.operation_no in numbers]
        )

    def _summed(self, lines: list[Row]) -> Needs:
        needs: Needs = {}
        for line in lines:
            taken = [line.per_unit * (1 + line.scrap_share) * holds for holds in self._holds(line)]
            parts = {line.component: [1.0] * len(taken)}
            if self._tables.row("materials", line.component).is_phantom:
                parts = self._of_phantom(line.component)
            for component, per_unit in parts.items():
                before = needs.get(component, [0.0] * len(taken))
                needs[component] = [so_far + one * other for so_far, one, other in zip(before, taken, per_unit)]
        return needs

    def _holds(self, line: Row) -> list[bool]:
        """For each period, whether its first day lies within the line's dates."""
        if (days := self._days) is None or not (line.from_date or line.to_date):
            return [True] * (self._tables.last + 1)
        first_days = [days.date_of(days.start(t)).isoformat() for t in days.periods]
        return [False, *((line.from_date or day)[:10] <= day <= (line.to_date or day)[:10] for day in first_days)]
