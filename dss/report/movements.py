"""The terms of each balance: what comes to and goes from a material at a site, by period."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from dss.inputs.flows import STEPS, Flow, Flows
from dss.inputs.values import Array
from dss.report.stored import StoredPlan, in_use

COMING = ("bought", "received", "made", "converted from", "arrived")
# For each kind of step that takes or gives goods: the kind of movement, and the column that names its party.
_TAKEN = {
    "sale": ("sold", "customer"),
    "delivery": ("delivered", "customer"),
    "run": ("used", "facility"),
    "conversion": ("converted to", "to_material"),
    "shipment": ("shipped", "destination"),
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
    """What one row of the plan brings to or takes from a balance, by period."""

    kind: str
    site: str
    material: str
    party: str  # the supplier, customer, facility, other site or other material
    amounts: Array

    @property
    def comes_in(self) -> bool:
        return self.kind in COMING


def movements(plan: StoredPlan) -> list[Movement]:
    """What comes, and then what goes."""
    flows = Flows(plan.inputs)
    found: list[Movement] = []
    for kinds, gives in ((_GIVEN, True), (_TAKEN, False)):
        for step_kind, (kind, party) in kinds.items():
            for flow in flows:
                if flow.kind == step_kind and flow.gives == gives:
                    amounts = flow.moved(_quantity(plan, flow))
                    found += [
                        Movement(kind, site, material, flow.rows.names[party][row], amounts[row])
                        for row in in_use(amounts)
                        for site, material in [flow.places[row]]
                    ]
    return [*found, *(Movement("scrapped", *place, "", amounts) for place, amounts in plan.scrap().items())]


def _quantity(plan: StoredPlan, flow: Flow) -> Array:
    if flow.quantity is None:
        return np.asarray(flow.given)
    return plan.grid(flow.quantity, of=flow.rows.table.name if flow.has_own_quantity else STEPS[flow.kind])


def movements_at_cost(plan: StoredPlan) -> tuple[list[Movement], Array]:
    """The same over the whole plan, at what the goods have cost; and the growth of each stock at cost."""
    costs = plan.run.costs
    goods = costs.goods
    cost = np.append(costs.cost.sum(axis=1), 0)
    found = []
    taken, given = (goods.takes, costs.in_takes.sum(axis=1)), (goods.gives, cost[goods.gives.step] * goods.gives.share)
    for (moves, amounts), kinds in ((taken, _TAKEN), (given, _GIVEN)):
        for step_kind, (kind, party) in kinds.items():
            own = np.flatnonzero(np.isin(moves.step, goods.are(step_kind)))
            step = moves.step[own]
            place = moves.balance[own] % len(goods.places)
            _, first, group = np.unique(goods.row[step] * len(goods.places) + place, True, True)
            for at, amount in zip(first.tolist(), np.bincount(group, amounts[own]).clip(0)[:, None]):
                site, material = goods.place_keys[place[at]]
                found.append(Movement(kind, site, material, goods.names_of(step[at])[party], amount))
    return found, cost[goods.steps["stock"][:, -1]] - cost[goods.steps["opening_stock"][:, 0]]
