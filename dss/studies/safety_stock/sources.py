"""The one source from which each site gets a material: how long it takes, and what it needs."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from dss import progress
from dss.database.runs import Reader
from dss.database.snapshot import Row
from dss.errors import DataError, Problem, shown
from dss.explain.cell_words import phrase
from dss.inputs.expansion.operations import Operations
from dss.inputs.expansion.timeline import Timeline
from dss.inputs.flows import Flow, Flows
from dss.inputs.values import Inputs
from dss.option_names import command
from dss.wording import some_of

Place = Row  # a site and a material

_WORDS = {
    "purchases": "bought< from {supplier}>",
    "activities": "made by {activity} on {facility}",
    "conversions": "converted from {material}",
    "arcs": "shipped from {origin}< by {mode}>",
}


@dataclass(frozen=True)
class Source:
    """How a place is supplied. `needs` are the units of other places that go into each unit."""

    words: str
    days: float = 0.0
    needs: dict[Place, float] = field(default_factory=dict)


@dataclass(frozen=True)
class _Way:
    """A row of purchases, activities, conversions or arcs that `gives` some units of a place for each of its own."""

    table: str
    row: int
    gives: float
    days: float


def place_name(place: Place) -> str:
    return phrase("{material}< at {site}>", {"site": place[0], "material": shown(place[1])})


class Sources:
    """Each place's source, with the values of period 1. `plan` reads the newest plan, if there is one."""

    def __init__(self, inputs: Inputs, timeline: Timeline, plan: Reader | None) -> None:
        self._inputs = inputs
        self._timeline = timeline
        self._plan = plan
        self._operations = Operations(inputs["routings"])
        self._ways: dict[Place, list[_Way]] = defaultdict(list)
        self._takes: dict[tuple[str, int], dict[Place, float]] = defaultdict(dict)
        self._totals: dict[str, Counter[Row]] = {}
        self._unsupplied: list[Place] = []
        self._undecided: list[Place] = []
        flows = Flows(inputs)
        for flow in (flows.bought, flows.made, flows.converted_to, flows.arrived):
            for place, row, factor, delay in _entries(flow):
                table = str(flow.quantity)
                self._ways[place].append(_Way(table, row, factor, self._days(table, row, delay)))
        for flow in (flows.used, flows.converted_from, flows.shipped):
            for place, row, factor, _ in _entries(flow):
                self._takes[str(flow.quantity), row][place] = factor

    def of(self, place: Place) -> Source:
        """A routing is one source, from its first operation to its last."""
        if not self._ways[place]:
            self._unsupplied.append(place)
            return Source("has no source")
        way = self._chosen(place)
        operation = self._routing_row(way)
        key = self._inputs[way.table].key(way.row)
        words = phrase(_WORDS[way.table], key) if operation is None else "made by its routing"
        in_progress = None if operation is None else self._operations.takes[operation]
        days = way.days
        needs: dict[Place, float] = defaultdict(float)
        for taken, units in self._taken(way).items():
            if taken[1] == in_progress:
                before = self.of(taken)
                days += before.days
                for component, each in before.needs.items():
                    needs[component] += each * units / way.gives
            else:
                needs[taken] += units / way.gives
        return Source(words, days, dict(needs))

    def tell_assumptions(self) -> None:
        if names := list(map(place_name, self._unsupplied)):
            progress.notice(f"warning: nothing supplies {some_of(names, 5)}, so a lead time of 0 days is assumed")
        if names := list(map(place_name, self._undecided)):
            progress.notice(f"notice: no plan uses any source of {some_of(names, 5)}, so the slowest is assumed")

    def _chosen(self, place: Place) -> _Way:
        ways = self._ways[place]
        if len(ways) == 1:
            return ways[0]
        used = [self._planned(way.table)[self._inputs[way.table].keys[way.row]] * way.gives for way in ways]
        if max(used) > 0:
            return ways[used.index(max(used))]
        effects = [(way.days, way.gives, self._inputs_of(way)) for way in ways]
        if any(effect != effects[0] for effect in effects):
            if self._plan is None and any(self._routing_row(way) is None for way in ways):
                raise self._plan_needed(f"{place_name(place)} has {len(ways)} sources, of which the most used counts")
            self._undecided.append(place)
        return max(ways, key=lambda way: way.days)

    def _inputs_of(self, way: _Way) -> dict[Place, float]:
        return self._takes[way.table, way.row]

    def _taken(self, way: _Way) -> dict[Place, float]:
        """For each unit of the way's own quantity. A blend takes its ingredients as the plan mixes them."""
        taken = dict(self._inputs_of(way))
        if way.table != "activities" or way.row not in self._ingredients:
            return taken
        activities = self._inputs["activities"]
        blends = self._inputs["blend_inputs"]
        if not (runs := self._planned("activities")[activities.keys[way.row]]):
            facility, activity = map(shown, activities.keys[way.row])
            raise self._plan_needed(f"{activity} on {facility} is a blend, whose mix comes from a plan that runs it")
        for row in self._ingredients[way.row]:
            if quantity := self._planned("blend_inputs")[blends.keys[row]]:
                place = blends.names["site"][row], blends.names["material"][row]
                taken[place] = taken.get(place, 0) + quantity / runs
        return taken

    @cached_property
    def _ingredients(self) -> dict[int, list[int]]:
        """The rows of blend_inputs, by their row of activities."""
        rows: dict[int, list[int]] = defaultdict(list)
        for row, activity in enumerate(self._inputs["blend_inputs"].rows_in(self._inputs["activities"]).tolist()):
            rows[activity].append(row)
        return dict(rows)

    def _planned(self, table: str) -> Counter[Row]:
        """Each row's quantity over the whole plan."""
        if table not in self._totals:
            totals = self._totals[table] = Counter()
            for record in self._plan(table) if self._plan else ():
                totals[tuple(record[name] for name in self._inputs[table].table.key)] += record["quantity"]
        return self._totals[table]

    def _plan_needed(self, why: str) -> DataError:
        return DataError(Problem(f"{why}; make a plan first with {command('optimize')}"))

    def _routing_row(self, way: _Way) -> int | None:
        is_activity = way.table == "activities"
        return self._operations.row_of.get(self._inputs["activities"].keys[way.row]) if is_activity else None

    def _days(self, table: str, row: int, periods: int) -> float:
        """Days that the planner gave count as they are, and not as the periods to which they were rounded."""
        rows = self._inputs[table]
        if table in ("purchases", "arcs") and rows["lead_days"][row, 0]:
            return float(rows["lead_days"][row, 0])
        waits = 0.0
        if table == "activities" and (operation := self._operations.row_of.get(rows.keys[row])) is not None:
            waits = float(self._inputs["routings"]["wait_days"][operation, 0])
            periods -= int(rows["wait_time"][row, 0]) if waits else 0
        lengths = self._timeline.lengths
        return waits + float(lengths[:periods].sum() + max(periods - len(lengths), 0) * lengths[-1])


def _entries(flow: Flow) -> list[tuple[Place, int, float, int]]:
    """The place, the step's row, the factor and the delay of each row that moves anything in period 1."""
    factors, delays = (np.broadcast_to(np.atleast_2d(each)[:, 0], len(flow.rows)) for each in (flow.factor, flow.delay))
    entries = zip(flow.places, flow.step_rows.tolist(), factors.tolist(), delays.astype(int).tolist())
    return [entry for entry in entries if entry[2] > 0]
