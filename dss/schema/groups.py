"""The input tables by subject, as the manual and the desk list them."""

from dss.schema.input_tables import INPUT_TABLES

_NAMED = {
    "Basics": "settings times sites materials suppliers customers",
    "Buying and selling": "purchases sales receipts orders",
    "Stock": "stocks storage_areas",
    "Calendars": "calendars",
    "Making": "conversions facilities activities",
    "Bills of materials and routings": "boms",
    "Moving": "arcs vehicles",
    "Measures": "measures",
    "Scenarios": "scenarios scenario_changes",
    "History": "actuals",
}


def _grouped() -> dict[str, list[str]]:
    """A table that is not named above goes with the one declared before it."""
    named = {table: group for group, tables in _NAMED.items() for table in tables.split()}
    groups: dict[str, list[str]] = {group: [] for group in _NAMED}
    group = ""
    for table in INPUT_TABLES:
        group = named.get(table, group)
        groups[group].append(table)
    return groups


GROUPS = _grouped()
