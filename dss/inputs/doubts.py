"""Warnings about data that is legal but probably wrong, and notices of what is left out."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from dss.database.snapshot import Snapshot
from dss.errors import Problem, cell_name, shown
from dss.inputs.business import may_be_scrapped
from dss.inputs.loopholes import loopholes
from dss.inputs.loops import Loops
from dss.inputs.reach import Reach
from dss.inputs.timing import activity_starts, due_periods, purchase_starts
from dss.inputs.traps import traps
from dss.inputs.values import Array, Inputs, Rows

_WIDEST_SPREAD = 1e8
_OF_ANY_SIZE = (
    "actual",
    "interest_rate",
    "latitude",
    "longitude",
    "gap",
    "time_limit",
    "initial_cost",
    "unit_cost",
    "cost_share",
)
_OUTLETS = ("sales", "orders", "stocks", "conversions", "activity_inputs", "blend_inputs")


def doubts(snapshot: Snapshot, inputs: Inputs) -> list[Problem]:
    """Those that can make a plan too good come first."""
    loops = Loops(inputs)
    reach = Reach(inputs, loops)
    return [
        *loops.warnings(),
        *traps(snapshot, inputs),
        *_left_out(inputs),
        *_unsupplied(inputs, reach),
        *_no_outlet(inputs),
        *_never_running(inputs, reach),
        *_storage(inputs),
        *_unused(inputs),
        *_cost_shares(inputs),
        *loopholes(inputs),
        *_sizes(inputs),
    ]


def _warn(rows: Rows, column: str, where: Any, cause: Any) -> list[Problem]:
    return rows.problems(column, where, cause, "warning")


def _lacks(rows: Rows, column: str, known: Any) -> Array:
    return np.array([name is not None and name not in known for name in rows.names[column]], dtype=bool)


def _left_out(inputs: Inputs) -> Iterator[Problem]:
    receipts, orders = inputs["receipts"], inputs["orders"]
    cause = f"after the last period, {inputs.periods}, so it is left out"
    yield from receipts.problems(
        "period", receipts["period"] + receipts["delay"] > inputs.periods, f"arrives {cause}", "notice"
    )
    is_later = inputs.orders_in_scenario() & (orders["due_period"][:, 0] > inputs.periods)
    yield from orders.problems("due_period", is_later, f"is {cause}", "notice")
    never = ~purchase_starts(inputs).any(axis=1)
    yield from _warn(inputs["purchases"], "lead_time", never, "nothing can be bought: it would arrive after the plan")


def _unsupplied(inputs: Inputs, reach: Reach) -> Iterator[Problem]:
    sales, orders, stocks = inputs["sales"], inputs["orders"], inputs["stocks"]
    due = due_periods(inputs)[0][:, 0]
    is_live = inputs.orders_in_scenario() & (due < inputs.periods) & (orders["quantity"][:, 0] > 0)
    wanted = {
        "sales": (((sales["price"] > 0) & (sales["max_qty"] > 0)) | (sales["min_qty"] + sales["total_min"] > 0)).any(
            axis=1
        ),
        "orders": is_live,
        "stocks": ((stocks["min_qty"] + stocks["safety_stock"] > 0) | (stocks["final_target"] > 0)).any(axis=1),
        "activity_inputs": inputs["activity_inputs"]["per_unit"].any(axis=1),
        "blend_inputs": True,
    }
    for name, is_wanted in wanted.items():
        rows = inputs[name]
        pairs = rows.tuples("material", "site")
        never = is_wanted & np.isinf(reach.first_of(rows))
        yield from _warn(
            rows, "material", never, lambda r, _, p=pairs: "nothing can supply {} at {}".format(*map(shown, p[r]))
        )
    first = reach.first_of(orders)
    yield from _warn(
        orders,
        "due_period",
        is_live & np.isfinite(first) & (first > due),
        lambda r, _: (
            f"no route can reach it in time: due in period {due[r] + 1}, earliest supply in period {first[r] + 1:g}"
        ),
    )


def _no_outlet(inputs: Inputs) -> Iterator[Problem]:
    outlets = {pair for name in _OUTLETS for pair in inputs[name].tuples("site", "material")}
    outlets |= set(inputs["arcs"].tuples("origin", "material"))
    scrapped = {inputs["materials"].keys[row][0] for row in np.flatnonzero(may_be_scrapped(inputs["materials"]))}
    for name, site, material in (
        ("activity_outputs", "site", "material"),
        ("conversions", "site", "to_material"),
        ("arcs", "destination", "material"),
        ("receipts", "site", "material"),
    ):
        rows = inputs[name]
        for row, pair in enumerate(rows.tuples(site, material)):
            if pair not in outlets and pair[1] not in scrapped:
                cause = f"{shown(pair[1])} has no outlet at {shown(pair[0])}, and nothing is thrown away"
                advice = "add a sale (at a price of 0 or below), a conversion, a stock or a scrap_cost"
                yield Problem(f"{cause}; {advice}", name, rows.key(row), material, "warning")


def _never_running(inputs: Inputs, reach: Reach) -> Iterator[Problem]:
    activities, takes = inputs["activities"], inputs["activity_inputs"]
    starved = np.zeros((len(activities), 1), dtype=bool)
    starved[takes.rows_in(activities)[np.isinf(reach.first_of(takes)) & takes["per_unit"].all(axis=1)]] = True
    possible = np.ones((len(activities), inputs.periods), dtype=bool)
    for column, allowed, cause in (
        ("max_qty", activities["max_qty"] > 0, "its max_qty is 0"),
        ("duration", activity_starts(inputs), "it cannot end within the plan, or within one shift"),
        ("facility", reach.has_capacity, "its facility has no capacity"),
        ("min_batch", activities["min_batch"] <= activities["max_qty"], "its min_batch is above its max_qty"),
        ("lot_size", ~(activities["lot_size"] > activities["max_qty"]), "one lot is more than its max_qty"),
        ("activity", ~starved, "nothing can supply one of its inputs"),
    ):
        could, possible = possible.any(axis=1), possible & allowed
        yield from _warn(activities, column, could & ~possible.any(axis=1), f"can never run: {cause}")


def _storage(inputs: Inputs) -> Iterator[Problem]:
    stocks, areas, shelves = inputs["stocks"], inputs["storage_areas"], inputs["storage_materials"]
    stock, space = shelves.rows_in(stocks), shelves["space"]
    yield from _warn(shelves, "material", stock < 0, "cannot be stored: the area's site has no row for it in stocks")
    empty = _lacks(areas, "storage_area", set(shelves.names["storage_area"]))
    yield from _warn(areas, "storage_area", empty, "holds no material: it has no rows in storage_materials")

    fits = np.where(space > 0, areas["max_qty"][shelves.rows_in(areas)] / np.where(space > 0, space, 1), np.inf)
    in_areas = np.zeros(stocks["max_qty"].shape)
    np.add.at(in_areas, stock[stock >= 0], np.minimum(fits, shelves["max_qty"])[stock >= 0])
    is_split = np.isin(np.arange(len(stocks)), stock)
    room = np.minimum(stocks["max_qty"], np.where(is_split[:, None], in_areas, np.inf))
    yield from _warn(stocks, "material", is_split & ~in_areas.any(axis=1), "cannot be stored: its areas have no room")
    for column, most in (
        ("initial_qty", room[:, :1]),
        ("min_qty", room),
        ("safety_stock", room),
        ("final_target", room[:, -1:]),
    ):
        yield from _warn(
            stocks,
            column,
            stocks[column] > most * (1 + 1e-9),
            lambda r, t, c=column, m=most: (
                f"{shown(stocks[c][r, t])} cannot be stored: there is room for {shown(m[r, t])}"
            ),
        )


def _unused(inputs: Inputs) -> Iterator[Problem]:
    activities, measures, vehicles = inputs["activities"], inputs["measures"], inputs["vehicles"]
    blends = np.isin(np.arange(len(activities)), inputs["blend_inputs"].rows_in(activities))
    has_spec = _lacks(activities, "blend_spec", ())
    yield from _warn(activities, "blend_spec", has_spec & ~blends, "has no effect: the activity has no blend_inputs")
    unspecified = _lacks(activities, "blend_spec", set(inputs["compositions"].names["material"]))
    yield from _warn(activities, "blend_spec", unspecified & blends, "has no effect: it has no rows in compositions")
    empty = _lacks(measures, "measure", set(inputs["measure_terms"].names["measure"]))
    yield from _warn(measures, "measure", empty, "is always 0: it has no rows in measure_terms")
    yield from _warn(
        vehicles, "fleet", _lacks(vehicles, "fleet", set(inputs["arcs"].names["fleet"])), "no arc uses this fleet"
    )


def _cost_shares(inputs: Inputs) -> Iterator[Problem]:
    activities, outputs = inputs["activities"], inputs["activity_outputs"]
    activity, share = outputs.rows_in(activities), outputs["cost_share"][:, 0]
    stated, others = (np.bincount(activity, each)[activity] for each in (np.nan_to_num(share), np.isnan(share)))
    is_off = (stated > 1 + 1e-6) | ((others == 0) & (stated > 0) & (stated < 1 - 1e-6))
    is_first = np.diff(activity, prepend=-1) != 0

    def cause(row: int, _: int) -> str:
        return f"the activity's shares add up to {shown(stated[row])}, and are scaled to 1"

    yield from outputs.problems("cost_share", is_off & is_first, cause, "notice")


def _sizes(inputs: Inputs) -> Iterator[Problem]:
    """Numbers of one kind that differ so much that the solver's precision cannot cover both."""
    ends: dict[str, list[tuple[float, Rows, int, str]]] = {}
    for rows in inputs.tables.values():
        for column in rows.table.columns:
            if column.kind == "number" and column.unit and column.name not in _OF_ANY_SIZE and len(rows):
                kind = (
                    "money"
                    if "money" in column.unit
                    else "amount"
                    if column.unit in ("units", "space", "capacity")
                    else "ratio"
                )
                size = np.abs(rows[column.name])
                real = np.flatnonzero(np.isfinite(size) & (size > 0))
                for at in real[[size.flat[real].argmin(), size.flat[real].argmax()]] if len(real) else ():
                    ends.setdefault(kind, []).append((float(size.flat[at]), rows, at // size.shape[1], column.name))
    for found in ends.values():
        (small, *low), (large, rows, row, name) = (pick(found, key=lambda end: end[0]) for pick in (min, max))
        if large > small * _WIDEST_SPREAD:
            other = cell_name(low[0].table.name, low[0].key(low[1]), low[2])  # type: ignore[attr-defined, arg-type]
            cause = f"{shown(large)} and the {shown(small)} of {other} are of wildly different size; check the units"
            yield Problem(cause, rows.table.name, rows.key(row), name, "warning")
