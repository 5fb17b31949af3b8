"""Vehicles carry the arcs of their fleet. A route g is a load_group, or an arc that has none.

ship[r, t] = sum over the fleet's vehicles v of load[v, r, t]
load[v, r, t] > 0 only if on_board[v, r, t]
on_board[v, r, t] <= away[v, g, t, span of r]      away[v, g, t, s] <= away[v, g, t, the next shorter span]
trip[v, g, t] = away[v, g, t, the shortest span]
min_load x capacity x trip <= sum over r in g of space x load[v, r, t] <= capacity x trip
sum over the trips that keep v busy in t <= 1
cost: fixed_cost + busy_cost x busy periods + handling_cost x span x on_board
"""

from __future__ import annotations

import numpy as np

from dss.algebra.cells import LOWER
from dss.algebra.linear import Linear, Variables, constant, total
from dss.algebra.parameter import Parameter
from dss.database.snapshot import Row
from dss.inputs.timing import spans
from dss.inputs.values import Inputs, Rows
from dss.model.plan import Plan
from dss.model.solution import Solution


class _Pairs:
    """Each pair of a `vehicle` and an `arc` of its fleet, with its `route`; and each route's name and `driver`."""

    def __init__(self, vehicles: Rows, arcs: Rows) -> None:
        pairs = []
        routes: dict[Row, int] = {}
        for vehicle, (name, fleet) in enumerate(vehicles.tuples("vehicle", "fleet")):
            for arc in arcs.select({"fleet": fleet}).tolist():
                group = arcs.names["load_group"][arc]
                route = routes.setdefault((name, *(arcs.keys[arc] if group is None else [group])), len(routes))
                pairs.append((vehicle, arc, route))
        self.vehicle, self.arc, self.route = np.array(pairs, dtype=int).reshape(-1, 3).T
        self.keys = [(*vehicles.keys[vehicle], *arcs.keys[arc]) for vehicle, arc, _ in pairs]
        self.span = spans(arcs)[self.arc]
        self.routes = list(routes)
        self.driver = np.zeros(len(routes), dtype=int)
        self.driver[self.route] = self.vehicle


def generate(plan: Plan, inputs: Inputs, shipped: Variables) -> None:
    arcs = inputs["arcs"]
    vehicles = inputs["vehicles"]
    pairs = _Pairs(vehicles, arcs)
    load = _carry(plan, arcs, pairs, shipped)
    trip, away, busy = _make_trips(plan, vehicles, pairs, load)
    _make_one_trip_at_a_time(plan, vehicles, pairs, busy)
    _take_on_board(plan, vehicles, pairs, load, away)
    _fill(plan, inputs, pairs, load, trip)
    plan.charge("vehicles", constant(vehicles["fixed_cost"]))
    plan.report(_report, pairs, load)


def _carry(plan: Plan, arcs: Rows, pairs: _Pairs, shipped: Variables) -> Variables:
    may_leave = shipped.exists[pairs.arc]
    whole = plan.inputs.whole_units(arcs)[pairs.arc]
    load = plan.variables("load", pairs.keys, may_leave, integer=whole, maximum=Parameter(arcs, "max_qty"))
    carried = load.into(pairs.arc, len(arcs))
    plan.require("carry", arcs.keys, shipped == carried, carried.has_terms())
    plan.hold("trips", pairs.keys, load)
    return load


def _make_trips(plan: Plan, vehicles: Rows, pairs: _Pairs, load: Variables) -> tuple[Variables, Variables, Linear]:
    """One indicator for each distinct span on a route, shortest first; each adds the periods beyond the one before.

    Returns each route's first indicator, the one that each pair needs, and when each route keeps its vehicle busy.
    """
    routes = pairs.routes
    route = pairs.route
    span = np.where(load.exists, pairs.span, np.inf)
    reached = np.zeros((len(routes), plan.periods))
    needed = load.only(False)
    indicators: list[Variables] = []
    busy = []
    while not indicators or (np.isfinite(span) & (span > reached[route])).any():
        following = np.full(reached.shape, np.inf)
        np.minimum.at(following, route, np.where(span > reached[route], span, np.inf))
        exists = np.isfinite(following)
        away = plan.indicator(f"away_{len(indicators) + 1}" if indicators else "trip", routes, exists, detail=True)
        if indicators:
            plan.require(f"longer_{len(indicators) + 1}", routes, away <= indicators[-1], exists)
        further = np.where(exists, following - reached, 0)
        plan.charge("vehicles", away * (vehicles["busy_cost"][pairs.driver] * further))
        busy.append(away.during(reached + further) - away.during(reached))
        needed = needed.otherwise(away.take(route).only(span == following[route]))
        indicators.append(away)
        reached = reached + further
    return indicators[0], needed, total(busy)


def _make_one_trip_at_a_time(plan: Plan, vehicles: Rows, pairs: _Pairs, busy: Linear) -> None:
    occupied = busy.into(pairs.driver, len(vehicles))
    plan.require("one_trip", vehicles.keys, occupied <= 1, occupied.has_terms())


def _take_on_board(plan: Plan, vehicles: Rows, pairs: _Pairs, load: Variables, away: Variables) -> None:
    """A load needs an indicator of its own only where it shares its route and its handling costs something."""
    handling = vehicles["handling_cost"][pairs.vehicle] * pairs.span
    shares = (np.bincount(pairs.route, minlength=len(pairs.routes)) > 1)[pairs.route][:, None]
    own = plan.indicator("on_board", pairs.keys, load.exists & shares & (handling > 0), detail=True)
    plan.require("on_trip", pairs.keys, own <= away, own.exists)
    on_board = own.otherwise(away)
    plan.only_if(load, on_board)
    plan.charge("vehicles", on_board * handling)


def _fill(plan: Plan, inputs: Inputs, pairs: _Pairs, load: Variables, trip: Variables) -> None:
    capacity = Parameter(inputs["vehicles"], "capacity").take(pairs.driver, pairs.routes)
    min_load = Parameter(inputs["vehicles"], "min_load").take(pairs.driver, pairs.routes)
    filled = (load * inputs["arcs"]["space"][pairs.arc]).into(pairs.route, len(pairs.routes))
    plan.limit(filled <= capacity * trip)
    least = plan.limit(filled >= min_load * np.nan_to_num(capacity.values, posinf=0) * trip)
    plan.cite(capacity * min_load.values * trip, least, LOWER, elastic=False)


def _report(solution: Solution, pairs: _Pairs, load: Variables) -> None:
    loads = solution[load]
    longest = np.zeros((len(pairs.routes), solution.inputs.periods))
    np.maximum.at(longest, pairs.route, pairs.span * (loads > 0))
    solution.by_period("result_trips", pairs.keys, loads > 0, quantity=loads, busy_periods=longest[pairs.route])
