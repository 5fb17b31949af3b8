"""The columns by which measures and scenarios pick rows."""

from __future__ import annotations

from dss.schema.columns import (
    Column,
    name,
    whole,
)

# A selector, and the table whose key it names.
FIRST_SELECTORS: dict[str, str | None] = {
    "site": "sites",
    "material": "materials",
    "family": None,
    "supplier": "suppliers",
    "customer": "customers",
    "facility": "facilities",
    "activity": None,
    "storage_area": "storage_areas",
    "to_material": "materials",
    "constituent": "constituents",
    "origin": "sites",
    "destination": "sites",
    "mode": None,
    "vehicle": "vehicles",
    "order_id": "orders",
    "measure": "measures",
}
# These came with the second format, so their columns come after all of the first.
LATER_SELECTORS: dict[str, str | None] = {"resource": "facilities", "from_group": None, "to_group": None}
MASTER_DATA_SELECTORS: dict[str, str | None] = {"component": "materials", "operation_no": None, "calendar": "calendars"}
SELECTORS = FIRST_SELECTORS | LATER_SELECTORS | MASTER_DATA_SELECTORS


def selector_columns(selectors: dict[str, str | None], *left_out: str) -> list[Column]:
    return [
        (whole if selector == "operation_no" else name)(
            selector, f"Selects the rows with this {selector}.", refers=refers, null_text="any"
        )
        for selector, refers in selectors.items()
        if selector not in left_out
    ]


def period_range(what: str) -> tuple[Column, Column]:
    return (
        whole("from_period", f"First period {what}.", low=1, null=1),
        whole("to_period", f"Last period {what}.", low=1, null_text="the last period"),
    )
