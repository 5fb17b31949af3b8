"""Bills of materials and routings."""

from __future__ import annotations

from dataclasses import replace

from dss.schema.columns import date, days, master_data, name, price, quantity, size, table, whole
from dss.schema.input_tables.shared import FACILITY, MATERIAL

_PRODUCT = replace(MATERIAL, description="What is made.")

TABLES = (
    table(
        "boms",
        "Bills of materials: what goes into each material.",
        _PRODUCT,
        name("component", "What goes into it.", key=True, refers="materials"),
        whole("line", "Tells lines of one component apart; they add up.", key=True, default=1),
        *master_data(
            quantity("per_unit", "Taken for each unit started.", "units per unit", null=1, summed="add"),
            quantity("scrap_share", "Taken on top of that.", "fraction", summed="agree"),
            whole("operation_no", "The operation that takes it.", null_text="the first"),
        ),
        date("from_date", "The line counts in periods that start on this day or later.", null_text="no first day"),
        date("to_date", "The line counts in periods that start on this day or earlier.", null_text="no last day"),
    ),
    table(
        "routings",
        "The operations by which a site makes a material. Rows with one operation_no are alternatives.",
        _PRODUCT,
        whole("operation_no", "Operations are done in rising order of this.", key=True),
        FACILITY,
        *master_data(
            quantity("run_hours", "Capacity used by each unit started.", "capacity per unit", summed="refuse"),
            quantity("setup_hours", "Capacity used in each period with a start.", "capacity", summed="refuse"),
            days("wait_days", "Days until what it gives is ready."),
            quantity("yield_rate", "Good units from each one started.", "units per unit", null=1, summed="agree"),
            price("cost", "Paid for each unit started.", by_period=False),
            quantity("min_batch", "Least started in a period with a start.", summed="agree"),
            replace(size("lot_size", "What is started is a whole multiple of this."), null_text="1 with whole_units"),
        ),
        name(
            "setup_group", "What its facility must be set for, if that has changeovers.", null_text="a group of its own"
        ),
    ),
)
