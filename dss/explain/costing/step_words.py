"""A step of the plan, named for a reader."""

from __future__ import annotations

from dss.explain.cell_words import phrase
from dss.explain.costing.goods import Goods

_STEPS = {
    "opening_stock": "initial stock of {material}< at {site}>",
    "receipt": "receipt of {material}< at {site}>",
    "purchase": "purchase of {material}< from {supplier}>< at {site}>",
    "run": "run of {activity} on {facility}",
    "conversion": "conversion of {material} to {to_material}< at {site}>",
    "shipment": "shipment of {material} from {origin} to {destination}< by {mode}>",
    "stock": "stock of {material}< at {site}>",
    "sale": "sale of {material}< to {customer}>< at {site}>",
    "delivery": "order {order_id}< of {customer}>< at {site}>",
    "scrap": "scrap of {material}< at {site}>",
}
_OPERATION = "operation {operation_no} of {material} on {facility}"
_IN_PROGRESS = {
    "stock": "work in progress of {material}< at {site}>",
    "opening_stock": "initial work in progress of {material}< at {site}>",
}


def step_in_words(goods: Goods, step: int) -> str:
    kind = goods.kind_of(step)
    names = goods.names_of(step)
    if kind == "run" and (row := goods.operations.row_of.get((names["facility"], names["activity"]))) is not None:
        return phrase(_OPERATION, goods.operations.rows.key(row))
    if kind in ("stock", "opening_stock") and (names["site"], names["material"]) in goods.operations.in_progress:
        return phrase(_IN_PROGRESS[kind], names)
    return phrase(_STEPS[kind], names)
