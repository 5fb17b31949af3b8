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


def step_in_words(goods: Goods, step: int) -> str:
    return phrase(_STEPS[goods.kind_of(step)], goods.names_of(step))
