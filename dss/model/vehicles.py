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

from typing import Any

import numpy as np

from dss.algebra.cells import LOWER, UPPER
from dss.algebra.linear import Linear, Variables, total
from dss.inputs.timing import spans
from dss.inputs.values import Array, Inputs
from dss.model.plan import Plan
from dss.model.solution import Solution

_CHOICES_PER_STAGE = 600


def generate(plan: Plan, inputs: Inputs, shipped: Variables) -> None:
    arcs, vehicles = inputs["arcs"], inputs["vehicles"]
    vehicle, arc, route, routes = _assignments(inputs)
    keys = [(*vehicles.keys[v], *arcs.keys[r]) for v, r in zip(vehicle, arc)]
    driver = np.zeros(len(routes), dtype=int)
    driver[route] = vehicle

    may_leave, span = shipped.exists[arc], spans(arcs)[arc]
    stage = _stages(inputs, may_leave.sum(axis=0))
    load = plan.variables("load", keys, may_leave, integer=inputs.whole_units(arcs)[arc], stage=stage, table=arcs)
    carried = load.into(arc, len(arcs))
    plan.require("carry", arcs.keys, shipped - carried, 0, 0, carried.has_terms())
    plan.decisions["trips"] = (keys, load)

    trip, away, busy = _trips(
        plan, routes, route, np.where(may_leave, span, np.inf), vehicles["busy_cost"][driver], stage
    )
    occupied = busy.into(driver, len(vehicles))
    plan.require("one_trip", vehicles.keys, occupied, -np.inf, 1, occupied.has_terms())

    handling = vehicles["handling_cost"][vehicle] * span
    shares = (np.bincount(route, minlength=len(routes)) > 1)[route][:, None]
    own = plan.switch("on_board", keys, may_leave & shares & (handling > 0), stage=stage)
    plan.require("on_trip", keys, own - away, -np.inf, 0, own.exists)
    on_board = own.otherwise(away)
    plan.link(load, on_board)
    plan.charge("vehicles", on_board * handling)
    plan.charge("vehicles", Linear(vehicles["fixed_cost"]))

    filled = (load * arcs["space"][arc]).into(route, len(routes))
    capacity, min_load = np.nan_to_num(vehicles["capacity"][driver], posinf=0), vehicles["min_load"][driver]
    plan.limit(filled, vehicles, "capacity", UPPER, times=trip, of=driver, keys=routes)
    least = plan.limit(filled, vehicles, "min_load", LOWER, times=trip, scale=capacity, of=driver, keys=routes)
    plan.cite(vehicles, "capacity", least, LOWER, of=driver, times=trip, scale=min_load, elastic=False)

    def report(solution: Solution) -> None:
        loads, longest = solution[load], np.zeros((len(routes), inputs.periods))
        np.maximum.at(longest, route, span * (loads > 0))
        solution.by_period("result_trips", keys, loads > 0, quantity=loads, busy_periods=longest[route])

    plan.reports.append(report)


def _assignments(inputs: Inputs) -> tuple[Array, Array, Array, list[tuple[Any, ...]]]:
    """Each pair of a vehicle and an arc of its fleet, with the number of its route; and the routes' names."""
    arcs = inputs["arcs"]
    pairs, routes = [], dict[tuple[Any, ...], int]()
    for vehicle, (name, fleet) in enumerate(inputs["vehicles"].tuples("vehicle", "fleet")):
        for arc in arcs.select({"fleet": fleet}).tolist():
            group = arcs.names["load_group"][arc]
            route = routes.setdefault((name, *(arcs.keys[arc] if group is None else [group])), len(routes))
            pairs.append((vehicle, arc, route))
    columns = np.array(pairs, dtype=int).reshape(-1, 3).T
    return columns[0], columns[1], columns[2], list(routes)


def _stages(inputs: Inputs, choices: Array) -> Array:
    """Numbers runs of periods that each hold a manageable share of the choices, ending with a shift if they can."""
    stage, count, shifts = np.zeros(inputs.periods, dtype=int), 0, inputs["times"].names["shift"]
    if choices.sum() < _CHOICES_PER_STAGE:
        return stage
    for period in range(1, inputs.periods):
        count += choices[period - 1]
        is_break = shifts[period] is None or shifts[period] != shifts[period - 1]
        if count >= _CHOICES_PER_STAGE * (1 if is_break else 3) and choices[period:].any():
            stage[period:], count = stage[period] + 1, 0
    return stage + 1


def _trips(
    plan: Plan, routes: list[tuple[Any, ...]], route: Array, span: Array, busy_cost: Array, stage: Array
) -> tuple[Variables, Variables, Linear]:
    """One switch for each distinct span on a route, shortest first; each adds the periods beyond the one before.

    Returns each route's first switch, the switch that each pair needs, and when each route keeps its vehicle busy.
    """
    reached = np.zeros((len(routes), span.shape[1]))
    needed = Variables(np.full(span.shape, -1))
    switches: list[Variables] = []
    busy = []
    while not switches or (np.isfinite(span) & (span > reached[route])).any():
        following = np.full(reached.shape, np.inf)
        np.minimum.at(following, route, np.where(span > reached[route], span, np.inf))
        exists = np.isfinite(following)
        away = plan.switch(f"away_{len(switches) + 1}" if switches else "trip", routes, exists, stage=stage)
        if switches:
            plan.require(f"longer_{len(switches) + 1}", routes, away - switches[-1], -np.inf, 0, exists)
        further = np.where(exists, following - reached, 0)
        plan.charge("vehicles", away * (busy_cost * further))
        busy.append(away.during(reached + further) - away.during(reached))
        needed = needed.otherwise(away.take(route).only(span == following[route]))
        switches.append(away)
        reached = reached + further
    return switches[0], needed, total(busy)
