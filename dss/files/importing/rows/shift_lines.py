"""Calendars that are given with a line for each shift."""

from __future__ import annotations

import re

from dss.database.snapshot import Row
from dss.errors import Problem, shown
from dss.files.importing.table_part import TablePart
from dss.files.spelling import folded
from dss.option_names import option
from dss.schema import INPUT_TABLES

Shift = tuple[float, float, int]  # its start and end in hours since Monday began, and its line

_WEEK = 7 * 24
_DAY_NAMES = (
    "monday tuesday wednesday thursday friday saturday sunday",
    "montag dienstag mittwoch donnerstag freitag samstag sonntag",
    "lundi mardi mercredi jeudi vendredi samedi dimanche",
    "lunes martes miércoles jueves viernes sábado domingo",
    "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
)


def to_weekdays(part: TablePart) -> None:
    """A night shift counts for the day on which it starts. Hours in which shifts overlap count once."""
    shifts: dict[str, list[Shift]] = {}
    texts = {row[1] for row in part.rows}
    days = _days_by_text({text for text in texts if text})
    for number, (calendar, day, start, end) in enumerate(part.rows):
        if None in (day, start, end):
            empty = part.table.names[1 + (day, start, end).index(None)]
            part.refuse(number, empty, "The cell is empty, but a shift needs its day, from_time and to_time.")
        elif day not in days:
            advice = f"Write its name, or say what it means with {option('map', f'day:{day}=Monday,...')}."
            part.refuse(number, "day", f"{shown(day)} is not a day of the week. {advice}")
        elif start == end == 0:
            part.refuse(number, "to_time", "00:00 to 00:00 may be no time or all day. For all day, end at 24:00.")
        else:
            hours = (end - start) % 24 or 24
            begins = (24 * each + start % 24 for each in days[day])
            shifts.setdefault(calendar, []).extend((each, each + hours, number) for each in begins)
    spellings: dict[str, str] = {}
    for calendar, own in shifts.items():
        if (other := spellings.setdefault(folded(calendar).rstrip("."), calendar)) != calendar:
            cause = f"{shown(calendar)} is another calendar than {shown(other)}. If they are one, spell them alike."
            part.problems.append(Problem(cause, severity="warning", place=part.place(own[0][2])))
    rows = [(own[0][2], (calendar, *_hours(part, sorted(own)))) for calendar, own in shifts.items()]
    part.rewrite(INPUT_TABLES["calendars"], rows)


def _hours(part: TablePart, shifts: list[Shift]) -> Row:
    hours = [0.0] * 7
    covered = max(end for _, end, _ in shifts) - _WEEK  # Sunday night reaches into Monday
    overlapping = []
    for start, end, number in shifts:
        if start < covered - 1e-9:
            overlapping.append(number)
        hours[int(start // 24)] += max(end - max(start, covered), 0)
        covered = max(covered, end)
    if overlapping:
        cause = f"Shifts of {shown(part.rows[overlapping[0]][0])} overlap. The hours that they share count once."
        part.problems.append(Problem(cause, severity="notice", place=part.place(min(overlapping))))
    return tuple(round(each, 9) for each in hours)


def _days_by_text(texts: set[str]) -> dict[str, list[int]]:
    """Days count from 0. A text is a day or a run of them, such as Mon-Fri. Do is Thursday, or Sunday in Spanish."""
    by_language = [{text: _days(text, names.split()) for text in texts} for names in _DAY_NAMES]
    best = max(by_language, key=lambda days: sum(map(bool, days.values())))
    return {text: days for text, days in best.items() if days}


def _days(text: str, names: list[str]) -> list[int]:
    ends = []
    for word in re.split(r"\s*(?:-|–|\.\.| to )\s*", text.casefold()):
        stem = word.strip().rstrip(".")
        found = [day for day, name in enumerate(names) if len(stem) > 1 and name.startswith(stem)]
        if len(found) != 1:
            return []
        ends += found
    return [(ends[0] + later) % 7 for later in range((ends[-1] - ends[0]) % 7 + 1)] if len(ends) <= 2 else []
