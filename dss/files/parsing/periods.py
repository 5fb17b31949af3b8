"""Periods, given by number, by their label in `times`, or by a date that they contain."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from datetime import datetime
from typing import Any

from dss.dates import Calendar
from dss.errors import did_you_mean, shown
from dss.files.parsing.cells import as_name
from dss.files.parsing.dates import Date, Dates
from dss.files.parsing.unreadable import CellError, Unreadable
from dss.limits import MAX_PERIODS
from dss.option_names import option
from dss.schema import Column, Table

_NUMBER = re.compile(r"(period ?)?([+-]?[0-9]{1,10})([.,]0{1,2})?")
_FAR_OFF = re.compile(r"9+|[1-9]0+")  # how people write "never"
_SCIENTIFIC = re.compile(r"[0-9](?:[.,]([0-9]+))?e\+0([0-9])")


class Dated(int):
    """A period that was given by a date. It may lie before or after the plan."""

    date: Date

    def __new__(cls, period: int, date: Date) -> Dated:
        made = super().__new__(cls, period)
        made.date = date
        return made


def holds_periods(table: Table, column: Column) -> bool:
    return table.name != "times" and (column.name.rpartition("_")[2] == "period" or column.name == "known_from")


class Periods:
    """The periods of a plan, as the cells of a file may name them."""

    def __init__(
        self,
        times: Iterable[tuple[Any, ...]],
        by: str | None = None,
        calendar: Calendar | None = None,
        date_order: str | None = None,
        weeks: str | None = None,
    ) -> None:
        """`times` are that table's rows, and `by` is what the user says the files hold: numbers or labels."""
        self.calendar = calendar
        self._by = by
        self._date_order = date_order
        self._weeks = weeks
        self._count = 0
        self._labelled: dict[str, list[int]] = {}
        for period, label, *_ in times:
            self._count += 1
            if isinstance(label, str):
                self._labelled.setdefault(_spelling(label), []).append(period)

    def dates(self, cells: Iterable[Any], *, may_be_labels: bool = True) -> Dates:
        """A reader of dates, for a file that has these cells. Labels are not its own spelling, so they do not count."""
        calendar = self.calendar
        own = [cell for cell in cells if not may_be_labels or _spelling(cell) not in self._labelled]
        if calendar is None:
            years = range(datetime.now().year - 5, datetime.now().year + 6)
        else:
            years = range(calendar.starts[0].year - 1, calendar.end.year + 2)
        is_monthly = calendar is not None and all(start.day == 1 for start in calendar.starts)
        return Dates(own, self._date_order, years, is_monthly, self._weeks)

    def read(self, cells: Iterable[Any], dates: Dates | None = None) -> dict[Any, int | Unreadable]:
        """The period that each cell of one column or header names. Together they settle labels that are numbers."""
        texts = {cell: _spelling(cell) for cell in cells}
        by = self._by or self._shown_by(set(texts.values()))
        dates = dates or self.dates(texts)
        return {cell: self._read(cell, text, by, dates) for cell, text in texts.items()}

    def resembles(self, cell: Any) -> bool:
        text = _spelling(cell)
        return text in self._labelled or bool(_NUMBER.fullmatch(text)) or self.dates(()).resembles(cell)

    def written(self, period: int) -> int | str:
        """The number, spelt out where it is also another period's label, or could pass for a date."""
        is_plain = self._labelled.get(str(period), [period]) == [period] and not self._may_be_date(str(period), 4)
        return period if is_plain else f"period {period}"

    def _may_be_date(self, digits: str, shortest: int) -> bool:
        """Digits such as 270118 or 2703 lie so far past the plan that they are a date sooner than a period."""
        is_far = digits.isdecimal() and len(digits) >= shortest and int(digits) > 2 * (self._count or MAX_PERIODS // 2)
        return is_far and not _FAR_OFF.fullmatch(digits)

    def _shown_by(self, texts: set[str]) -> str | None:
        signs = set()
        for text in texts:
            number = _NUMBER.fullmatch(text)
            if text not in self._labelled:
                signs |= {"numbers"} if number else set()
            elif not number or not 1 <= int(number[2]) <= self._count:
                signs.add("labels")
        return signs.pop() if len(signs) == 1 else None

    def _dated(self, cell: Any, text: str, dates: Dates) -> Dated | None:
        """None if the cell is no date, or is a label that stands for another period than its date does."""
        number = _NUMBER.fullmatch(text)
        is_period = number and (number[1] or not self._may_be_date(number[2], 4 if self.calendar else 5))
        if isinstance(cell, Unreadable) or is_period:
            return None
        try:
            date = dates.read(number[2] if number else cell)
        except CellError as error:
            raise CellError(
                f"{error} If it is a period's number, write 'period {number[2]}'." if number else error
            ) from None
        if date is None:
            return None
        if self.calendar is None:
            raise CellError(f"{shown(cell)} is a date, but the periods have no dates. Fill in times.start_date.")
        return Dated(self.calendar.period_of(date.moment), date)

    def _read(self, cell: Any, text: str, by: str | None, dates: Dates) -> int | Unreadable:
        try:
            dated = self._dated(cell, text, dates)
        except CellError as error:
            return self._period(cell, text, by) if text in self._labelled else Unreadable(str(error))
        if dated is None or self._labelled.get(text, [dated]) != [dated]:
            return self._period(cell, text, by)
        return dated

    def _period(self, cell: Any, text: str, by: str | None) -> int | Unreadable:
        if isinstance(cell, Unreadable):
            return cell
        number = _NUMBER.fullmatch(text)
        labelled = self._labelled.get(text, [])
        if number and (by == "numbers" or labelled == [int(number[2])] or not (labelled or self._by)):
            return int(number[2])
        if not labelled:
            what = "not a label" if self._by == "labels" else "neither a period's number nor a label"
            # A date that is mistyped resembles the label of some other month.
            is_datelike = self.calendar is not None and len(re.findall(r"\d+", text)) > 1
            hint = "" if is_datelike else did_you_mean(text, self._labelled)
            dated = ", nor a date with its year, such as 2027-01-05" * (self.calendar is not None and not hint)
            return Unreadable(f"{shown(cell)} is {what} in times{dated}{hint or '.'}")
        if number and by is None:
            return Unreadable(
                f"{shown(cell)} is both a period's number and the label of period {labelled[0]}. "
                f"Choose {option('periods', 'numbers')} or {option('periods', 'labels')}."
            )
        if len(labelled) > 1:
            both = f"{labelled[0]} and {labelled[1]}"
            return Unreadable(f"{shown(cell)} is the label of periods {both}. Give the period's number instead.")
        return labelled[0]


def _spelling(cell: Any) -> str:
    try:
        text = " ".join(unicodedata.normalize("NFKC", as_name(cell, dates=True) or "").casefold().split())
    except CellError:
        return str(cell)
    found = _SCIENTIFIC.fullmatch(text)
    has_all_digits = found and len(found[1] or "") >= int(found[2])  # 2.027012E+07 may be any of ten days
    return f"{float(text.replace(',', '.')):.15g}" if has_all_digits else text
