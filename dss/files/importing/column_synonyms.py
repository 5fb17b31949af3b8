"""Where a column that a table does not have belongs, if it means something to a planner."""

from __future__ import annotations

import re

from dss.files.spelling import named, words
from dss.schema import INPUT_TABLES, Table

# What planners call it, and the columns that can hold it.
_HOMES = {
    r"moq|min (order|purchase|batch|run|lot|shipment)": "purchases.min_order activities.min_batch arcs.min_shipment",
    r"shelf ?life|expir\w+|best before|use by": "materials.shelf_life",
    r"lead ?times?|lt|(delivery|transit|transport) (time|days|weeks)": (
        "purchases.lead_time arcs.lead_time activities.duration"
    ),
    r"capacity|payload": (
        "facilities.max_capacity storage_areas.max_qty vehicles.capacity purchases.max_qty stocks.max_qty "
        "activities.max_qty arcs.max_qty conversions.max_qty"
    ),
    r"demand|forecast": "sales.max_qty orders.quantity",
    r"(pack|case|lot|batch) size|(order )?multiple|rounding value": "purchases.lot_size activities.lot_size",
    r"(safety|buffer) stock|reorder (point|level)": "stocks.safety_stock",
    r"on hand|(opening|initial|current|starting) (stock|inventory)|^(stock|inventory)$": "stocks.initial_qty",
    r"(days|weeks|months) (of )?(cover|supply)|cover(age)?": "stocks.min_cover",
    r"(carrying|storage|holding|inventory) costs?": "stocks.holding_cost",
    r"(selling|sales?|list) price": "sales.price",
    r"(purchase|buying|standard|unit) (price|cost)": "purchases.price",
    r"freight|(transport|shipping) costs?": "arcs.cost",
    r"yield|(scrap|loss|waste) (rate|factor)": "activity_outputs.per_unit conversions.yield_rate",
    r"(cycle|run|processing) time|throughput|speed|oee|efficiency": "activities.rate",
    r"change ?over( (time|cost))?": "changeovers.time changeovers.cost activities.setup_time",
    r"overtime": "facilities.vendor_cost facilities.vendor_max",
    r"backorder|backlog|penalty": "sales.late_cost orders.late_cost",
    r"discount|price break": "measure_tiers.cost",
}
_MOST = 3
_TOO_COMMON = ("value", "period", "step", "term", "time", "age", "weight")


def home_of(title: str, table: Table) -> str | None:
    """For example "purchases.min_order". A home in this table, if there is one, is the only one named."""
    if title.lstrip().startswith("#"):
        return None
    bare = re.sub(r"\(.*\)|\[.*\]", "", title)
    said = " ".join(words(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", bare)))
    homes = next((each.split() for meant, each in _HOMES.items() if re.search(rf"\b(?:{meant})\b", said)), None) or [
        f"{other.name}.{name}"
        for other in INPUT_TABLES.values()
        if not other.companion_of and (name := named(bare, other.names))
        if other[name].numeric and name not in _TOO_COMMON
    ]
    own = [home for home in homes if home.startswith(f"{table.companion_of or table.name}.")]
    return " or ".join((own or homes)[:_MOST]) or None
