"""The supply chain as the guaranteed-service model sees it: the stages behind the sales that have a service level."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter

from dss import progress
from dss.database.runs import Reader
from dss.errors import DataError, Problem, refuse_errors
from dss.inputs.expansion.timeline import ROUNDING, Timeline
from dss.inputs.values import Inputs
from dss.limits import MAX_SUPPLY_DAYS
from dss.studies.safety_stock.demand import demands
from dss.studies.safety_stock.guaranteed_service import Stage, longest_quotes, shortest_quotes, waits
from dss.studies.safety_stock.sources import Place, Source, Sources, place_name
from dss.wording import counted, some_of

_DAYS_IN_A_YEAR = 365


class Chain:
    """The `places` that are stages, each after those that supply it. The other lists are in the same order."""

    def __init__(self, inputs: Inputs, plan: Reader | None) -> None:
        if (timeline := Timeline.of(inputs)) is None:
            raise DataError(
                Problem("safety stock is worked out in days, so the periods need dates", "times", {}, "start_date")
            )
        self.period_days = float(timeline.lengths[0])
        self.demands = demands(inputs, timeline)
        self.sources = _behind([demand.place for demand in self.demands], Sources(inputs, timeline, plan))
        self.places = list(self.sources)
        stocks = inputs["stocks"]
        rows = [stocks.position.get(place) for place in self.places]
        per_year = _DAYS_IN_A_YEAR / self.period_days
        self.holding_costs = [0.0 if row is None else float(stocks["holding_cost"][row, 0]) * per_year for row in rows]
        position = {place: number for number, place in enumerate(self.places)}
        promised: dict[Place, int] = {}
        for demand in self.demands:
            promised[demand.place] = min(demand.service_days, promised.get(demand.place, demand.service_days))
        self._stages = [
            Stage(
                inputs=tuple(position[needed] for needed in source.needs),
                days=_whole(source.days) + (0 if row is None else _whole(stocks["review_days"][row, 0])),
                cost=0.0,
                service_days=promised.get(place),
                can_hold=row is not None and bool(stocks["max_qty"][row, 0] > 0),
            )
            for (place, source), row in zip(self.sources.items(), rows)
        ]
        self._check()

    def spreads(self, safety_factors: Sequence[float]) -> list[float]:
        """The stock that covers one day at each stage, with this z for each of the `demands`."""
        shares: dict[Place, dict[int, float]] = defaultdict(lambda: defaultdict(float))
        for number, (demand, z) in enumerate(zip(self.demands, safety_factors)):
            shares[demand.place][number] = z * demand.deviation
        for place in reversed(self.places):
            for needed, units in self.sources[place].needs.items():
                for number, share in shares[place].items():
                    shares[needed][number] += units * share
        return [math.hypot(*shares[place].values()) for place in self.places]

    def stages(self, spreads: Sequence[float]) -> list[Stage]:
        return [
            replace(stage, cost=spread * holding_cost)
            for stage, spread, holding_cost in zip(self._stages, spreads, self.holding_costs)
        ]

    def _check(self) -> None:
        problems = []
        for place, stage, least, cost in zip(
            self.places, self._stages, shortest_quotes(self._stages), self.holding_costs
        ):
            key = {"site": place[0], "material": place[1]}
            if cost < 0:
                problems.append(
                    Problem("safety stock cannot be placed at a negative cost", "stocks", key, "holding_cost")
                )
            if stage.service_days is not None and least > stage.service_days:
                cause = (
                    f"customers wait {counted(stage.service_days, 'day')}, but {place_name(place)} cannot be stocked "
                    f"and takes at least {counted(least, 'day')}; give it a row of stocks, or let them wait longer"
                )
                problems.append(Problem(cause, "sales", key, "service_days"))
        refuse_errors(problems)
        for place, stage, wait in zip(self.places, self._stages, waits(self._stages, longest_quotes(self._stages))):
            if wait + stage.days > MAX_SUPPLY_DAYS:
                raise DataError(
                    f"{place_name(place)} takes {wait + stage.days:,} days with the stages before it, "
                    f"and the limit is {MAX_SUPPLY_DAYS:,} days."
                )
        stocked = zip(self.places, self._stages, self.holding_costs)
        if free := [place_name(place) for place, stage, cost in stocked if stage.can_hold and not cost]:
            progress.notice(f"warning: holding {some_of(free, 5)} costs nothing, so stock is drawn there")


def _behind(sold: list[Place], sources: Sources) -> dict[Place, Source]:
    found: dict[Place, Source] = {}
    waiting = sold[::-1]
    while waiting:
        if (place := waiting.pop()) not in found:
            found[place] = sources.of(place)
            waiting += found[place].needs
    sources.tell_assumptions()
    try:
        order = TopologicalSorter({place: source.needs for place, source in found.items()}).static_order()
        return {place: found[place] for place in order}
    except CycleError as error:
        circle = ", which supplies ".join(map(place_name, error.args[1][1:]))
        first = place_name(error.args[1][0])
        raise DataError(
            f"Safety stock cannot be placed where sources form a circle: {first} supplies {circle}."
        ) from None


def _whole(days: float) -> int:
    return math.ceil(days - ROUNDING)
