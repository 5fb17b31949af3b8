"""What planners and ERPs call the columns. A title that is such a synonym is not read, but told where it belongs."""

from __future__ import annotations

import re

from dss.files.spelling import named, words
from dss.schema import INPUT_TABLES, Table

# What planners call it, and the columns that can hold it.
SYNONYMS = {
    r"moq|min (order|purchase|batch|run|lot|shipment)": (
        "purchases.min_order routings.min_batch activities.min_batch arcs.min_shipment"
    ),
    r"shelf ?life": "materials.shelf_life",
    r"expir\w+|best before|use by": "initial_ages.expiry_date materials.shelf_life",
    r"lead ?times?|lt|(delivery|transit|transport) (time|days|weeks)": (
        "purchases.lead_days purchases.lead_time arcs.lead_days arcs.lead_time activities.duration"
    ),
    r"capacity|payload": (
        "facilities.max_capacity storage_areas.max_qty vehicles.capacity purchases.max_qty stocks.max_qty "
        "activities.max_qty arcs.max_qty conversions.max_qty"
    ),
    r"demand|forecast": "forecasts.quantity sales.max_qty orders.quantity",
    r"(pack|case|lot|batch) size|(order )?multiple|rounding value": (
        "purchases.lot_size routings.lot_size activities.lot_size"
    ),
    r"(safety|buffer) stock|reorder (point|level)": "stocks.safety_stock",
    r"on hand|(opening|initial|current|starting) (stock|inventory)|^(stock|inventory)$": "stocks.initial_qty",
    r"(days|weeks|months) (of )?(cover|supply)|cover(age)?": "stocks.cover_days stocks.min_cover",
    r"(carrying|storage|holding|inventory) costs?": "stocks.holding_cost",
    r"(selling|sales?|list) price": "sales.price materials.price",
    r"(purchase|buying|standard|unit) (price|cost)": "purchases.price materials.unit_cost materials.price",
    r"freight|(transport|shipping) costs?": "arcs.cost",
    r"yield|(scrap|loss|waste) (rate|factor)|^scrap$": (
        "boms.scrap_share routings.yield_rate activity_outputs.per_unit conversions.yield_rate"
    ),
    r"(cycle|run|processing) time|throughput|speed": "routings.run_hours activities.rate",
    r"oee|efficiency": "facilities.efficiency",
    r"set ?up time": "routings.setup_hours activities.setup_time",
    r"(wait|queue|move) time": "routings.wait_days activities.wait_time",
    r"qty per|usage qty": "boms.per_unit activity_inputs.per_unit",
    r"phantom": "materials.is_phantom",
    r"(valid|effective) (from|since)": "boms.from_date forecasts.from_date",
    r"(valid|effective) (to|until)": "boms.to_date forecasts.to_date",
    r"change ?over( (time|cost))?": "changeovers.time changeovers.cost activities.setup_time",
    r"overtime": "facilities.vendor_cost facilities.overtime_share facilities.vendor_max",
    r"backorder|backlog|penalty": "sales.late_cost orders.late_cost",
    r"discount|price break": "price_breaks.price measure_tiers.cost",
}
_MOST = 3
_TOO_COMMON = ("value", "period", "step", "term", "time", "age", "weight", "line", "hours")


def columns_for(title: str, table: Table) -> list[str]:
    """The columns that a title may mean, such as "purchases.min_order"; only this table's, if it has any."""
    bare = re.sub(r"\(.*\)|\[.*\]", "", title)
    said = " ".join(words(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", bare)))
    columns = next(
        (each.split() for meant, each in SYNONYMS.items() if re.search(rf"\b(?:{meant})\b", said)), None
    ) or [
        f"{other.name}.{name}"
        for other in INPUT_TABLES.values()
        if not other.companion_of and (name := named(bare, other.names))
        if other[name].numeric and name not in _TOO_COMMON
    ]
    own = [column for column in columns if column.startswith(f"{table.companion_of or table.name}.")]
    return (own or columns)[:_MOST]
