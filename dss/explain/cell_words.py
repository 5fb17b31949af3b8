"""An input cell, named for a reader who does not know the tables."""

from __future__ import annotations

from dss.database.runs import Record
from dss.schema import CELL_TABLES, INPUT_TABLES, short_name

_DEFAULTS = {
    column.name: column.default for table in INPUT_TABLES.values() for column in table.columns if column.default
}
_SUBJECTS = {
    "purchases": "purchase of {material}< from {supplier}>< at {site}>",
    "sales": "sale of {material}< to {customer}>< at {site}>",
    "receipts": "receipt of {material}< at {site}>",
    "orders": "order {order_id}",
    "stocks": "stock of {material}< at {site}>",
    "storage_areas": "space in {storage_area}",
    "storage_materials": "stock of {material} in {storage_area}",
    "conversions": "conversion of {material} to {to_material}< at {site}>",
    "facility_inputs": "use of {material} by {facility}",
    "facility_outputs": "output of {material} by {facility}",
    "activities": "production of {activity} on {facility}",
    "routings": "operation {operation_no} of {material} on {facility}",
    "blend_inputs": "{material} in {activity} on {facility}",
    "compositions": "{constituent} in {material}",
    "arcs": "shipment of {material} from {origin} to {destination}< by {mode}>",
    "rules": "own rule {rule} {index}",
}
_LIMITS = {
    "min_qty": "minimum",
    "max_qty": "maximum",
    "total_min": "minimum total",
    "total_max": "maximum total",
    "max_capacity": "capacity of",
    "min_capacity": "minimum use of",
    "vendor_max": "bought-in capacity of",
    "initial_qty": "opening",
    "final_target": "target for the final",
    "safety_stock": "safety",
    "min_cover": "cover of the",
    "max_origins": "number of origins of",
    "min_share": "minimum share of",
    "max_share": "maximum share of",
    "min_content": "minimum",
    "max_content": "maximum",
    "min_batch": "minimum batch in the",
    "min_order": "minimum order for a",
    "min_shipment": "minimum size of a",
    "lower": "lower limit of",
    "upper": "upper limit of",
    "equals": "value of",
}


def in_words(cell: Record) -> str:
    """For a row of result_limits or result_conflicts: "maximum sale of bread", "capacity of oven"."""
    table = CELL_TABLES[cell["table_name"]]
    column = cell["column_name"]
    key = ", ".join(f"{{{name}}}" for name in table.key if name in cell and name != "period")
    subject = phrase(_SUBJECTS.get(table.name, key or table.name), cell)
    return f"{_LIMITS.get(column) or column.replace('_', ' ') + ' of'} {subject}"


def phrase(pattern: str, names: Record) -> str:
    """Fills in the names. A part in <> is left out while it holds a default name, which says nothing."""
    usual = tuple(f"{{{name}}}" for name, default in _DEFAULTS.items() if names.get(name) == default)
    first, *optional = pattern.replace(">", "").split("<")
    return "".join([first, *(part for part in optional if not part.rstrip().endswith(usual))]).format_map(names).strip()


def described(cell: Record) -> Record:
    """The row with its name in words, and the place where it is edited."""
    words = in_words(cell)
    return cell | {"limit": words[0].upper() + words[1:], "column": f"{cell['table_name']}.{cell['column_name']}"}


def name_of(cell: Record) -> str:
    """A row of result_limits or result_conflicts, without its period."""
    return short_name(cell["table_name"], cell, cell["column_name"])
