"""Rows whose dates lie outside the plan: overdue, kept for later, or dropped."""

from __future__ import annotations

from collections import Counter

from dss.dates import Calendar
from dss.files.importing.table_part import TablePart
from dss.files.parsing.periods import Dated, holds_periods
from dss.progress import notice
from dss.wording import counted

_DROPPED = "dropped"


def place_in_plan(part: TablePart, calendar: Calendar) -> None:
    """Leaves plain numbers in the rows, and in `part.dates` the date that each row's `period` was given by."""
    table = part.table
    places = [place for place, column in enumerate(table.columns) if holds_periods(table, column)]
    dated = {id(row[place]): row[place] for row in part.rows for place in places if isinstance(row[place], Dated)}
    if not dated:
        return
    from dss.inputs.periods.renumbering import from_first_period  # loads numpy

    _warn_of_spans(part, calendar, list(dated.values()))
    if "period" in table:
        periods = (row[table.names.index("period")] for row in part.rows)
        part.dates = [period.date.moment if isinstance(period, Dated) else None for period in periods]
    fates: Counter[tuple[str, str]] = Counter()
    kept = []
    for number, row in enumerate(part.rows):
        cells = list(row)
        fate = None
        for place in places:
            if isinstance(period := row[place], Dated):
                cells[place] = int(period)
                if not 1 <= period <= calendar.periods and not (fate and fate[1] == _DROPPED):
                    fate = _fate(table.name, table.names[place], period < 1) or fate
                    if period < 1 and table.names[place] in ("period", "known_from"):
                        cells[place] = 1
        if fate:
            fates[fate] += 1
        if not fate or fate[1] != _DROPPED:
            kept.append(number)
            is_cut = fate and "from_period" in table
            part.rows[number] = from_first_period(table, tuple(cells), calendar.periods) if is_cut else tuple(cells)
    part.keep(kept)
    for (side, outcome), count in fates.items():
        edge = calendar.text(calendar.starts[0] if side == "before" else calendar.end)
        what = counted(count, "cell" if part.wide else "row")
        when = f"before the plan begins on {edge}" if side == "before" else f"after the plan ends on {edge}"
        verb = "is" if count == 1 else "are"
        notice(f"{part.grid.origin}: {what} of {table.name} {verb} dated {when}, and so {verb} {outcome}.")


def _fate(table: str, column: str, is_early: bool) -> tuple[str, str] | None:
    side = "before" if is_early else "after"
    if column == "due_period":
        return side, "overdue" if is_early else "kept for later"
    if table in ("receipts", "receipt_ages"):
        return side, "taken to arrive in period 1" if is_early else "kept for later"
    if column == "from_period" and is_early:
        return side, "taken from period 1 on"
    if column in ("period", "from_period") or (column == "to_period" and is_early):
        return side, _DROPPED
    return None


def _warn_of_spans(part: TablePart, calendar: Calendar, periods: list[Dated]) -> None:
    """A month's forecast in a weekly plan would all fall into one week."""
    for period in periods:
        if period.date.days and calendar.period_of(period.date.last_day) > period + 1:
            what = "week" if period.date.days == 7 else "month"
            notice(
                f"warning: {part.grid.origin}: A {what} is longer than the plan's periods. "
                "Its values are not spread, but all go to the period of its first day."
                + " The table forecasts spreads demand over its days."
                * (part.table.name == "sale_times")
            )
            return
