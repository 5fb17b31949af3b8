"""What each trip carries, and what each blend contains."""

from __future__ import annotations

from dss.schema.columns import number, table, whole
from dss.schema.result_tables.shared import DUAL, PERIOD, RUN, key_of

TABLES = (
    table(
        "result_trips",
        "What each vehicle carries; no row where it carries nothing.",
        RUN,
        *key_of("vehicles"),
        PERIOD,
        *key_of("arcs"),
        number("quantity", "Units of the material on board."),
        whole("busy_periods", "Length of the whole trip: the longest span on board.", "periods"),
    ),
    table(
        "result_compositions",
        "What each blend contains, for each constituent that its specification limits.",
        RUN,
        *key_of("activities"),
        *key_of("constituents"),
        PERIOD,
        number("min_content", "Weighted average of the ingredients' low ends; NULL if unknown or nothing is blended."),
        number("max_content", "The same of their high ends."),
        DUAL,
        number("spec_min", "The specification's low end in force."),
        number("spec_max", "The specification's high end in force."),
    ),
)
