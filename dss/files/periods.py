"""Periods, given by number or by their label in `times`."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from typing import Any

from dss.errors import did_you_mean, shown
from dss.files.cells import as_name
from dss.files.grid import CellError, Unreadable
from dss.schema import Column, Table

_NUMBER = re.compile(r"(period ?)?([+-]?[0-9]{1,10})([.,]0{1,2})?")
_SCIENTIFIC = re.compile(r"[0-9]([.,][0-9]+)?e\+0[0-9]")


def holds_periods(table: Table, column: Column) -> bool:
    return table.name != "times" and column.name.rpartition("_")[2] == "period"


class Periods:
    def __init__(self, times: Iterable[tuple[Any, ...]], by: str | None = None) -> None:
        """`times` are that table's rows, and `by` is what the user says the files hold: numbers or labels."""
        self._by = by
        self._count = 0
        self._labelled: dict[str, list[int]] = {}
        for period, label, *_ in times:
            self._count += 1
            if isinstance(label, str):
                self._labelled.setdefault(_spelling(label), []).append(period)

    def read(self, cells: Iterable[Any]) -> dict[Any, int | Unreadable]:
        """The period that each cell of one column or header names. Together they settle labels that are numbers."""
        texts = {cell: _spelling(cell) for cell in cells}
        by = self._by or self._shown_by(set(texts.values()))
        return {cell: self._period(cell, text, by) for cell, text in texts.items()}

    def resembles(self, cell: Any) -> bool:
        text = _spelling(cell)
        return text in self._labelled or bool(_NUMBER.fullmatch(text))

    def written(self, period: int) -> int | str:
        """The number, spelt out where it is also another period's label."""
        return period if self._labelled.get(str(period), [period]) == [period] else f"period {period}"

    def _shown_by(self, texts: set[str]) -> str | None:
        signs = set()
        for text in texts:
            number = _NUMBER.fullmatch(text)
            if text not in self._labelled:
                signs |= {"numbers"} if number else set()
            elif not number or not 1 <= int(number[2]) <= self._count:
                signs.add("labels")
        return signs.pop() if len(signs) == 1 else None

    def _period(self, cell: Any, text: str, by: str | None) -> int | Unreadable:
        if isinstance(cell, Unreadable):
            return cell
        number, labelled = _NUMBER.fullmatch(text), self._labelled.get(text, [])
        if number and (by == "numbers" or labelled == [int(number[2])] or not (labelled or self._by)):
            return int(number[2])
        if not labelled:
            what = "not a label" if self._by == "labels" else "neither a period's number nor a label"
            return Unreadable(f"{shown(cell)} is {what} in times{did_you_mean(text, self._labelled)}")
        if number and by is None:
            return Unreadable(
                f"{shown(cell)} is both a period's number and the label of period {labelled[0]}; "
                "give --periods numbers or --periods labels"
            )
        if len(labelled) > 1:
            return Unreadable(f"{shown(cell)} is the label of periods {labelled[0]} and {labelled[1]}; give the number")
        return labelled[0]


def _spelling(cell: Any) -> str:
    try:
        text = " ".join(unicodedata.normalize("NFKC", as_name(cell, dates=True) or "").casefold().split())
    except CellError:
        return str(cell)
    return f"{float(text.replace(',', '.')):.15g}" if _SCIENTIFIC.fullmatch(text) else text
