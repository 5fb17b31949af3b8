"""The use of capacity, what is open, and changeovers."""

from __future__ import annotations

from dataclasses import replace

from dss.schema.columns import name, number, table, whole
from dss.schema.result_tables.shared import DUAL, PERIOD, RUN, key_of

_IS_OPEN = whole("is_open", "1 if it is open, else 0.")

TABLES = (
    table(
        "result_facilities",
        "Capacity in use.",
        RUN,
        *key_of("facilities"),
        PERIOD,
        number("min_capacity", "The minimum in force.", "capacity"),
        number("max_capacity", "Own capacity in force; NULL if there was no limit.", "capacity"),
        number(
            "used", "Capacity used, own and vendored: runs, setups, changeovers and work as a resource.", "capacity"
        ),
        number("vendored", "Capacity bought in.", "capacity"),
        number("utilization", "used / max_capacity; above 1 with vendoring, NULL with no limit or none.", "fraction"),
        DUAL,
        replace(_IS_OPEN, description="1 if both it and its site are open, else 0."),
        whole(
            "is_kept_open", "1 if it is open itself, whatever its site is. Its open_cost and close_cost follow this."
        ),
        name("start_group", "The group that it is set for as the period begins; NULL with no changeovers."),
    ),
    table("result_sites", "Which sites are open.", RUN, *key_of("sites"), PERIOD, _IS_OPEN),
    table(
        "result_changeovers",
        "Changeovers, in the order in which they are made.",
        RUN,
        *key_of("facilities"),
        PERIOD,
        whole("step", "Numbers the period's changeovers, from 1.", key=True),
        name("from_group", "The group before."),
        name("to_group", "The group afterwards."),
        number("cost", "The cost in force.", "money"),
        number("time", "The capacity that it uses.", "capacity"),
    ),
)
