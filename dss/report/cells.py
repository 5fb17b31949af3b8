"""An input cell, named for a reader who does not know the tables."""

from __future__ import annotations

from dss.database.runs import Record
from dss.schema import INPUT_TABLES

# Each table's quantity, and the row that it belongs to. A part in <> is left out while it holds the default name.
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
    "activities": "run of {activity} on {facility}",
    "blend_inputs": "{material} in {activity} on {facility}",
    "compositions": "{constituent} in {material}",
    "arcs": "shipment of {material} from {origin} to {destination}< by {mode}>",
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
    "safety_stock": "safety",
    "min_share": "minimum share of",
    "max_share": "maximum share of",
    "min_content": "minimum",
    "max_content": "maximum",
    "min_batch": "minimum batch for a",
    "min_order": "minimum order for a",
    "min_shipment": "minimum size of a",
}


def in_words(cell: Record) -> str:
    """For a row of result_limits or result_conflicts: "maximum sale of bread", "capacity of oven"."""
    table, column = INPUT_TABLES[cell["table_name"]], cell["column_name"]
    key = [name for name in table.key if name in cell and name != "period"]
    pattern = _SUBJECTS.get(table.name, ", ".join(f"{{{name}}}" for name in key) or table.name)
    defaults = [f"{{{name}}}" for name in key if cell[name] == table[name].default]
    parts = pattern.replace(">", "").split("<")
    subject = parts[0] + "".join(part for part in parts[1:] if not part.endswith(tuple(defaults)))
    return f"{_LIMITS.get(column) or column.replace('_', ' ') + ' of'} {subject.format_map(cell)}"


def described(cell: Record) -> Record:
    """The row with its name in words, and the place where it is edited."""
    words = in_words(cell)
    return cell | {"limit": words[0].upper() + words[1:], "column": f"{cell['table_name']}.{cell['column_name']}"}
