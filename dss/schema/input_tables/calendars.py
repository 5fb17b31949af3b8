"""Working hours."""

from __future__ import annotations

from dss.schema.columns import Column, date, name, quantity, table

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


def _hours(column: str, description: str) -> Column:
    return quantity(column, description, "hours", summed="add", is_master_data=True)


TABLES = (
    table(
        "calendars",
        "The hours that facilities work in a usual week.",
        name("calendar", "The calendar's name.", key=True),
        *(_hours(day, f"Hours on a {day.capitalize()}.") for day in WEEKDAYS),
    ),
    table(
        "calendar_days",
        "Holidays and extra shifts.",
        name("calendar", "The calendar.", key=True, refers="calendars"),
        date("date", "The first day.", key=True),
        date("to_date", "The last day.", null_text="the first"),
        _hours("hours", "Hours on each of these days, in place of the weekday's."),
    ),
)
