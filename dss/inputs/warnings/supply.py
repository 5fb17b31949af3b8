"""Needs that nothing can supply, and supplies that have nowhere to go."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from dss.errors import Problem, shown
from dss.inputs.flows import Flows
from dss.inputs.reach import Reach
from dss.inputs.shelf_life import may_be_scrapped
from dss.inputs.timing import due_periods
from dss.inputs.values import Inputs


def unsupplied(inputs: Inputs, reach: Reach) -> Iterator[Problem]:
    sales = inputs["sales"]
    orders = inputs["orders"]
    stocks = inputs["stocks"]
    due = due_periods(inputs)[0][:, 0]
    is_live = inputs.orders_in_scenario() & (due < inputs.periods) & (orders["quantity"][:, 0] > 0)
    pays = (sales["price"] > 0) & (sales["max_qty"] > 0)
    wanted = {
        "sales": (pays | (sales["min_qty"] + sales["total_min"] > 0)).any(axis=1),
        "orders": is_live,
        "stocks": ((stocks["min_qty"] + stocks["safety_stock"] > 0) | (stocks["final_target"] > 0)).any(axis=1),
        "activity_inputs": inputs["activity_inputs"]["per_unit"].any(axis=1),
        "blend_inputs": True,
    }
    for name, is_wanted in wanted.items():
        rows = inputs[name]
        pairs = rows.tuples("material", "site")
        never = is_wanted & np.isinf(reach.first_of(rows))
        yield from rows.warnings(
            "material", never, lambda r, _, p=pairs: "nothing can supply {} at {}".format(*map(shown, p[r]))
        )
    first = reach.first_of(orders)
    yield from orders.warnings(
        "due_period",
        is_live & np.isfinite(first) & (first > due),
        lambda r, _: (
            f"this order is due in period {due[r] + 1}, but no goods can be there before period {first[r] + 1:g}"
        ),
    )


def no_outlet(inputs: Inputs) -> Iterator[Problem]:
    flows = Flows(inputs)
    outlets = {place for flow in flows if not flow.gives for place in flow.places}
    materials = inputs["materials"]
    scrapped = {materials.keys[row][0] for row in np.flatnonzero(may_be_scrapped(materials))}
    for flow in (flows.made, flows.converted_to, flows.arrived, flows.received):
        for row, (site, material) in enumerate(flow.places):
            if (site, material) not in outlets and material not in scrapped:
                cause = (
                    f"{shown(material)} has no outlet at {shown(site)}, and nothing is thrown away. "
                    "Add a sale (at a price of 0 or below), a conversion, a stock or a scrap_cost"
                )
                yield Problem(cause, flow.rows.table.name, flow.rows.key(row), flow.material, "warning")
