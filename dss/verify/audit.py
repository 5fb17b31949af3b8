"""What the checks share: the stored rows, the tolerance, and the books of goods and money."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from dss.errors import Problem, shown
from dss.schema import RESULT_TABLES
from dss.verify.data import Data, Key, Row

RELATIVE = 1e-6
ABSOLUTE = 1e-6

Record = Mapping[str, Any]
_TAKEN_AS = {
    "sales": "sold_qty",
    "orders": "delivered_qty",
    "activity_inputs": "used_qty",
    "blend_inputs": "used_qty",
    "conversions": "converted_out_qty",
    "arcs": "shipped_out_qty",
}
_NOT_A_PLAN = ("result_balances", "result_limits", "result_conflicts")


def exceeds(value: float, limit: float, size: float = 0.0) -> bool:
    """`size` is that of the terms behind the two figures, where these may have cancelled out."""
    return value > limit and value - limit > ABSOLUTE + RELATIVE * max(size, min(abs(value), abs(limit)))


def differs(one: float, other: float, size: float = 0.0) -> bool:
    return exceeds(one, other, size) or exceeds(other, one, size)


class Sum:
    """A total that remembers the size of its terms."""

    __slots__ = ("size", "value")

    def __init__(self, terms: Iterable[Sum] = ()) -> None:
        self.value = 0.0
        self.size = 0.0
        for term in terms:
            self.include(term)

    def add(self, amount: float) -> None:
        self.value += amount
        self.size += abs(amount)

    def include(self, other: Sum, weight: float = 1.0) -> None:
        self.value += weight * other.value
        self.size += abs(weight) * other.size


class Entry:
    """A stored row. A missing one has been reported already, and reads as zeros."""

    def __init__(self, problems: list[Problem], table: str, key: Key, record: Record | None) -> None:
        self._problems = problems
        self._table = table
        self._key = key
        self._record = record

    @property
    def is_missing(self) -> bool:
        return self._record is None

    def fault(self, column: str | None, cause: str) -> None:
        """`cause` is a clause, which is made a sentence."""
        names = RESULT_TABLES[self._table].key[1:] if self._key else ()
        self._problems.append(Problem(sentence(cause), self._table, dict(zip(names, self._key)), column))

    def get(self, column: str) -> Any:
        return self._record.get(column) if self._record else None

    def number(self, column: str) -> float:
        value = self.get(column)
        if _is_number(value):
            return value
        if self._record is not None:
            self.fault(column, f"this must be a number, but it is {_stored(value)}")
        return 0.0

    def quantity(self, whole: bool = False) -> float:
        value = self.number("quantity")
        if exceeds(0, value):
            self.fault("quantity", f"a quantity cannot be negative, but this is {shown(value)}")
        if whole and not is_multiple(value, 1):
            self.fault("quantity", f"the material is counted in whole units, but this is {shown(value)}")
        return value

    def decision(self, column: str, quantity: float) -> bool:
        """A yes/no column, which any quantity turns to yes."""
        value = self.number(column)
        if value not in (0, 1):
            self.fault(column, f"this must be 0 or 1, but it is {shown(value)}")
        elif quantity > 0 and not value:
            self.fault(column, f"this must be 1, as the quantity is {shown(quantity)}, but it is 0")
        return quantity > 0 or value == 1

    def expect(self, size: float = 0.0, /, **figures: Any) -> None:
        """An infinite figure, which is no limit, must be stored as NULL."""
        if self._record is None:
            return
        for column, figure in figures.items():
            stored = self._record.get(column)
            if figure in (math.inf, -math.inf):
                figure = None
            if stored != figure and not (
                _is_number(stored) and _is_number(figure) and not differs(stored or 0.0, figure, size)
            ):
                self.fault(
                    column, f"this is {_stored(stored)}, but by the inputs and the plan it should be {_stored(figure)}"
                )


class Audit:
    """One run under scrutiny: its stored rows, the books that the checks keep, and the violations found so far."""

    def __init__(self, data: Data, run: Record, results: Mapping[str, Sequence[Record]]) -> None:
        self.data = data
        self.problems: list[Problem] = []
        self.run = Entry(self.problems, "runs", (), run)
        self.balances: dict[Key, Sum] = defaultdict(Sum)  # by site, material and period: in less out
        self.moved: dict[Key, dict[str, float]] = defaultdict(dict)  # the same, by column of result_balances
        self.lines: dict[Key, Sum] = defaultdict(Sum)  # by period and line: signed as in profit
        self.measures: dict[str, Sum] = {}  # totals over all periods
        self.is_past_first_format = run.get("format") is not None  # runs of the first format lack their figures
        self.is_third_format = str(run.get("format") or "") >= "dss_0003"  # or later
        self.closed: set[tuple[Row, int]] = set()  # sites and facilities, by period
        # By site, material and period: what is new, what each row takes, and what is scrapped.
        self.fresh: dict[Key, float] = defaultdict(float)
        self.taken: dict[Key, list[tuple[Row, float]]] = defaultdict(list)
        self.scrapped: dict[Key, float] = {}
        self._noted: dict[tuple[str, Row], dict[int, float]] = {}
        self._unclaimed = {
            table: self._by_key(table, results.get(table, ())) for table in RESULT_TABLES if table not in _NOT_A_PLAN
        }

    def entry(self, table: str, *key: Any) -> Entry:
        """Claims a row that must be there."""
        record = self._unclaimed[table].pop(key, None)
        entry = Entry(self.problems, table, key, record)
        if record is None:
            entry.fault(None, "this row is missing from the results")
        return entry

    def entries(self, row: Row) -> list[tuple[int, Entry]]:
        """Claims an input row's result in each period."""
        table = f"result_{row.table.name}"
        return [(t, self.entry(table, *row.key, t)) for t in self.data.periods]

    def optional(self, table: str, *key: Any) -> Entry | None:
        return self.entry(table, *key) if key in self._unclaimed[table] else None

    def peek(self, table: str, *key: Any) -> Entry:
        """A row that a later check claims."""
        return Entry(self.problems, table, key, self._unclaimed[table].get(key))

    def unclaimed(self, table: str) -> list[Key]:
        return list(self._unclaimed[table])

    def report_unclaimed(self) -> None:
        for table, records in self._unclaimed.items():
            for key in records:
                Entry(self.problems, table, key, None).fault(
                    None, "the results have this row, but the run's inputs give no reason for it"
                )

    def broken(self, row: Row, column: str | None, period: int | None, cause: str) -> None:
        """A rule of an input row is broken. `cause` is a clause, which is made a sentence."""
        self.violated(row.table.name, dict(zip(row.table.key, row.key)), column, period, cause)

    def violated(self, table: str, key: dict[str, Any], column: str | None, period: int | None, cause: str) -> None:
        if period and self.data.calendar:
            cause = f"in the period from {self.data.calendar.start_text(period)}, {cause}"
        self.problems.append(Problem(sentence(cause), table, key | ({"period": period} if period else {}), column))

    def goods(self, quantity: float, material: str) -> str:
        """A quantity in the material's unit."""
        return f"{shown(quantity)} {self.data.row('materials', material).unit or ''}".rstrip()

    def amount(self, value: float, row: Row, column: str) -> str:
        """A figure in the unit of this cell, as far as the tables name one."""
        if "material" in row.table and row.table[column].unit == "units":
            return self.goods(value, row.material)
        return f"{shown(value)} {('unit' in row.table and row.unit) or ''}".rstrip()

    def at_least(self, row: Row, column: str, period: int | None, value: float, size: float = 0.0) -> None:
        limit = _in_force(row, column, period)
        if exceeds(limit, value, size):
            reached = self.amount(value, row, column)
            least = self.amount(limit, row, column)
            self.broken(row, column, period, f"the plan has only {reached}, which is below this minimum of {least}")

    def at_most(self, row: Row, column: str, period: int | None, value: float, size: float = 0.0) -> None:
        limit = _in_force(row, column, period)
        if exceeds(value, limit, size):
            reached = self.amount(value, row, column)
            most = self.amount(limit, row, column)
            self.broken(row, column, period, f"the plan has {reached}, which is above this maximum of {most}")

    def limits(
        self, row: Row, t: int, entry: Entry, value: float, waived: bool = False, is_demand: bool = False
    ) -> None:
        """A quantity against its min_qty and max_qty, and the copies of these in its result."""
        least = 0.0 if waived or "min_qty" not in row.table else row.min_qty[t]
        if least > 0:
            self.at_least(row, "min_qty", t, value)
        if not is_demand:
            self.at_most(row, "max_qty", t, value)
        entry.expect(min_qty=least, max_qty=row.max_qty[t])

    def totals(self, row: Row, total: float, size: float = 0.0) -> None:
        self.at_least(row, "total_min", None, total, size)
        self.at_most(row, "total_max", None, total, size)

    def lots(self, row: Row, t: int, quantity: float) -> None:
        if row.lot_size and self.data.is_in_detail(t) and not is_multiple(quantity, row.lot_size):
            planned = self.amount(quantity, row, "lot_size")
            self.broken(row, "lot_size", t, f"the plan has {planned}, which is no multiple of {shown(row.lot_size)}")

    def is_open(self, row: Row, period: int) -> bool:
        return (row, period) not in self.closed

    def move(self, site: str, material: str, period: int, quantity: float, column: str | None) -> None:
        """Into a site's balance, or out of it. `column` is that of result_balances in which it counts."""
        if quantity and period <= self.data.last:
            self.balances[site, material, period].add(quantity)
            if column:
                moved = self.moved[site, material, period]
                moved[column] = moved.get(column, 0.0) + abs(quantity)
            if self.closed and not self.is_open(row := self.data.row("sites", site), period) and differs(quantity, 0):
                way = "comes in" if quantity > 0 else "goes out"
                goods = f"{self.goods(abs(quantity), material)} of {shown(material)}"
                self.broken(row, None, period, f"the site is closed, but {goods} {way}")

    def bring(self, site: str, material: str, period: int, quantity: float, column: str) -> None:
        """Goods that are new: bought, made or converted."""
        if quantity:
            self.move(site, material, period, quantity, column)
            self.fresh[site, material, period] += quantity

    def take(self, row: Row, site: str, period: int, quantity: float) -> None:
        """The row's material, for a sale, a delivery, an input, a conversion or a departure."""
        if quantity:
            self.move(site, row.material, period, -quantity, _TAKEN_AS[row.table.name])
            self.taken[site, row.material, period].append((row, quantity))

    def earn(self, line: str, period: int, amount: float) -> None:
        if amount:
            self.lines[period, line].add(amount)

    def pay(self, line: str, period: int, amount: float) -> None:
        self.earn(line, period, -amount)

    def note(self, source: str, row: Row, period: int, quantity: float) -> None:
        """Keeps a quantity for later checks, under the name that it has as the source of a measure."""
        if quantity:
            by_period = self._noted.setdefault((source, row), {})
            by_period[period] = by_period.get(period, 0.0) + quantity

    def noted(self, source: str, row: Row) -> dict[int, float]:
        return self._noted.get((source, row), {})

    def _by_key(self, table: str, records: Sequence[Record]) -> dict[Key, Record]:
        names = RESULT_TABLES[table].key[1:]
        found: dict[Key, Record] = {}
        for record in records:
            key = tuple(map(record.get, names))
            if key in found:
                Entry(self.problems, table, key, record).fault(None, "the results have this row twice")
            found[key] = record
        return found


def sentence(clause: str) -> str:
    return f"{clause[0].upper()}{clause[1:]}."


def _stored(value: Any) -> str:
    return "empty" if value is None else shown(value)


def is_multiple(quantity: float, step: float) -> bool:
    # A relative tolerance would pass any fraction of a large enough quantity.
    return abs(math.remainder(quantity, step)) <= ABSOLUTE + RELATIVE * step + 1e-12 * abs(quantity)


def _in_force(row: Row, column: str, period: int | None) -> float:
    held = getattr(row, column)
    return held[period or 0] if isinstance(held, list) else held


def _is_number(value: Any) -> bool:
    return isinstance(value, (int, float)) and math.isfinite(value)
