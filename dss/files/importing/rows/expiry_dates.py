"""Lots of perishable stock that are given by the day on which they expire, or were made."""

from __future__ import annotations

from dss.database.snapshot import Snapshot
from dss.dates import Calendar, from_iso
from dss.errors import Problem, shown
from dss.files.importing.table_part import TablePart
from dss.files.reading.grid import and_more, refusal
from dss.option_names import option
from dss.schema import INPUT_TABLES


def to_ages(part: TablePart, calendar: Calendar | None, tables: Snapshot) -> None:
    """A lot has age 0 in the period in which it was made, and its shelf_life in the one in which it expires."""
    column = part.table.key[-1]
    if calendar is None:
        raise refusal(
            part.grid.origin, f"The {column} gives no age, as the periods have no dates. Fill in times.start_date."
        )
    shelf_lives = dict(zip(tables.column("materials", "material"), tables.column("materials", "shelf_life")))
    rows = []
    too_fresh = []
    for number, (site, material, text, quantity) in enumerate(part.rows):
        moment = from_iso(text)
        shelf_life = shelf_lives.get(material, 0)  # an unknown material is a fault of its own
        if moment is None:
            leave_out = option("where", f"{part.title(column) or column}!=")
            part.refuse(number, column, f"The cell is empty. To leave out the lots with no date, give {leave_out}.")
        elif column == "made_date" and calendar.period_of(moment) > 1:
            part.refuse(number, column, f"{text} lies after period 1. Goods that are still to come belong in receipts.")
        elif column == "made_date":
            rows.append((number, (site, material, 1 - calendar.period_of(moment), quantity)))
        elif not isinstance(shelf_life, int):
            part.refuse(number, column, f"{shown(material)} has no shelf_life in materials, so this date gives no age.")
        else:
            age = shelf_life - (calendar.period_of(moment) - 1)
            too_fresh += [number] if age < 0 and material in shelf_lives else []
            rows.append((number, (site, material, max(age, 0), quantity)))
    if too_fresh:
        cause = "This lot lasts longer than its material's shelf_life allows. It gets age 0, and so expires sooner."
        place = f"{part.place(too_fresh[0], column)}{and_more(len(too_fresh))}"
        part.problems.append(Problem(cause, severity="warning", place=place))
    part.rewrite(INPUT_TABLES["initial_ages"], rows)
    part.adds_up = True
