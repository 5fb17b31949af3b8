"""The terms of each balance: what comes to and goes from a material at a site, by period."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from dss.inputs.values import Array
from dss.report.stored import StoredPlan, in_use

COMING = ("bought", "received", "made", "converted from", "arrived")
# For each kind of step that takes or gives goods: the kind of movement, and the column that names its party.
_TAKEN = {
    "run": ("used", "facility"),
    "conversion": ("converted to", "to_material"),
    "shipment": ("shipped", "destination"),
    "sale": ("sold", "customer"),
    "delivery": ("delivered", "customer"),
    "scrap": ("scrapped", "site"),
}
_GIVEN = {
    "purchase": ("bought", "supplier"),
    "receipt": ("received", "site"),
    "run": ("made", "facility"),
    "conversion": ("converted from", "material"),
    "shipment": ("arrived", "origin"),
}


class Movement(NamedTuple):
    kind: str
    site: str
    material: str
    party: str  # the supplier, customer, facility, other site or other material
    amounts: Array

    @property
    def comes_in(self) -> bool:
        return self.kind in COMING


def movements(plan: StoredPlan) -> list[Movement]:
    inputs = plan.inputs

    def each(kind: str, table: str, amounts: Array, party: str, *at: str) -> Iterator[Movement]:
        names = inputs[table].tuples(*(at or ("site", "material")), party)
        return (Movement(kind, *names[row], amounts[row]) for row in in_use(amounts))  # type: ignore[call-arg]

    started, converted, shipped = plan.grid("activities"), plan.grid("conversions"), plan.grid("arcs")
    used, made = (
        inputs[table]["per_unit"] * started[inputs[table].rows_in(inputs["activities"])]
        for table in ("activity_inputs", "activity_outputs")
    )
    receipts, yielded = inputs["receipts"], converted * inputs["conversions"]["yield_rate"]
    received = receipts["quantity"] * (receipts["period"] + receipts["delay"] == np.arange(1, inputs.periods + 1))
    return [
        *each("bought", "purchases", _later(plan.grid("purchases"), inputs["purchases"]["lead_time"]), "supplier"),
        *each("received", "receipts", received, "site"),
        *each("made", "activity_outputs", _later(made, inputs.output_delays()), "facility"),
        *each("converted from", "conversions", yielded, "material", "site", "to_material"),
        *each("arrived", "arcs", _later(shipped, inputs["arcs"]["lead_time"]), "origin", "destination", "material"),
        *each("sold", "sales", plan.grid("sales"), "customer"),
        *each("delivered", "orders", plan.grid("deliveries", of="orders"), "customer"),
        *each("used", "activity_inputs", used, "facility"),
        *each("used", "blend_inputs", plan.grid("blend_inputs"), "facility"),
        *each("converted to", "conversions", converted, "to_material"),
        *each("shipped", "arcs", shipped, "destination", "origin", "material"),
        *(Movement("scrapped", *place, "", amounts) for place, amounts in plan.scrap().items()),
    ]


def movements_at_cost(plan: StoredPlan) -> tuple[list[Movement], Array]:
    """The same over the whole plan, at what the goods have cost; and the growth of each stock at cost."""
    costs = plan.run.costs
    goods, cost, found = costs.goods, np.append(costs.cost.sum(axis=1), 0), []
    taken, given = (goods.takes, costs.in_takes.sum(axis=1)), (goods.gives, cost[goods.gives.step] * goods.gives.share)
    for (moves, amounts), kinds in ((taken, _TAKEN), (given, _GIVEN)):
        for step_kind, (kind, party) in kinds.items():
            own = np.flatnonzero(np.isin(moves.step, goods.are(step_kind)))
            step, place = moves.step[own], moves.balance[own] % len(goods.places)
            _, first, group = np.unique(goods.row[step] * len(goods.places) + place, True, True)
            for at, amount in zip(first.tolist(), np.bincount(group, amounts[own]).clip(0)[:, None]):
                site, material = goods.place_keys[place[at]]
                found.append(Movement(kind, site, material, goods.names_of(step[at])[party], amount))
    return found, cost[goods.steps["stock"][:, -1]] - cost[goods.steps["opening_stock"][:, 0]]


def _later(amounts: Array, delays: Array) -> Array:
    periods = amounts.shape[1]
    arrival = (np.arange(periods) + delays).astype(int)
    row, start = np.nonzero(arrival < periods)
    moved = np.zeros_like(amounts)
    np.add.at(moved, (row, arrival[row, start]), amounts[row, start])
    return moved
