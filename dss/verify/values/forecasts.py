"""From forecasts to the maximums of sales, and the orders that consume them."""

from __future__ import annotations

import math
from calendar import monthrange
from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from itertools import accumulate, pairwise

from dss.verify.values.days import Days
from dss.verify.values.tables import Key, Row, Tables

_NOISE = 1e-9


def add_sales(tables: Tables, days: Days) -> None:
    by_sale: dict[Key, list[Row]] = defaultdict(list)
    for row in tables["forecasts"]:
        by_sale[row.site, row.material, row.customer].append(row)
    for key, rows in by_sale.items():
        rows.sort(key=lambda row: days.of(row.from_date))
        asked = [0.0] * (days.last + 1)
        for row, (start, end) in zip(rows, _spans(rows, days)):
            for t in range(max(1, days.period_at(start)), min(days.last, days.period_at(end)) + 1):
                if within := days.overlap(t, start, end):
                    asked[t] += row.quantity * within / (end - start)
        sale = tables.ensure("sales", *key)
        sale.max_qty = _in_whole_units(asked) if tables.row("materials", sale.material).whole_units else asked


def add_prices(tables: Tables) -> None:
    for row in (*tables["sales"], *tables["orders"]):
        if row.is_empty("price"):
            row.put("price", tables.row("materials", row.material).price)


def _spans(rows: list[Row], days: Days) -> list[tuple[float, float]]:
    """The day on which each forecast starts, and the one after its last."""
    starts = [days.of(row.from_date) for row in rows]
    spans: list[tuple[float, float]] = []
    for row, start, following in zip(rows, starts, [*starts[1:], None]):
        if row.to_date is not None:
            end = days.of(row.to_date) + 1
        elif following is not None:
            end = following
        elif spans:
            end = _as_long_as(spans, start, days)
        else:
            t = days.period_at(start)
            end = days.end(t) if t else days.start(1)
        spans.append((start, end))
    return spans


def _as_long_as(earlier: list[tuple[float, float]], start: float, days: Days) -> float:
    """The end of a span from `start`, as long as the last of `earlier`. Whole months are followed by as many."""
    first, after = map(days.date_of, earlier[-1])
    months = _whole_months(first, after)
    begins = days.date_of(start)
    # Four weeks that follow four weeks are no month, even in February.
    as_many_days_before = (earlier[-1][0] - (after - first).days, earlier[-1][0])
    is_by_days = as_many_days_before in earlier[-2:-1] and not _whole_months(first - (after - first), after)
    if not months or is_by_days:
        return start + (after - first).days
    year, month = divmod(begins.year * 12 + begins.month - 1 + months, 12)
    day = max(begins.day, first.day) if _is_month_end(begins) else begins.day
    return start + (date(year, month + 1, min(day, monthrange(year, month + 1)[1])) - begins).days


def _whole_months(first: date, after: date) -> int:
    """0 unless both are the same day of a month, as far as a short month has that day."""
    earlier_in_its_month = min(first, after, key=lambda each: each.day)
    is_same_day = first.day == after.day or _is_month_end(earlier_in_its_month)
    return ((after.year - first.year) * 12 + after.month - first.month) * is_same_day


def _is_month_end(day: date) -> bool:
    return day.day == monthrange(day.year, day.month)[1]


def _in_whole_units(asked: list[float]) -> list[float]:
    totals = [math.floor(total + 0.5 + _NOISE * (1 + total)) for total in accumulate(asked)]
    return [0.0, *(float(after - before) for before, after in pairwise(totals))]


def consume(tables: Tables, days: Days, scenarios: list[str]) -> dict[tuple[Row, int], float]:
    """Lowers the sales' limits, and returns what was taken off each in each period."""
    back = tables.settings.consume_back_days
    ahead = tables.settings.consume_ahead_days
    consumed: dict[tuple[Row, int], float] = defaultdict(float)
    if back is None and ahead is None:
        return consumed
    orders = [row for row in tables["orders"] if row.scenario in (None, *scenarios) and row.due_period in days.periods]
    for order in sorted(orders, key=lambda row: (row.due_period, row.order_id)):
        place = order.site, order.material
        if not (sale := tables.find("sales", *place, order.customer) or tables.find("sales", *place, "market")):
            continue
        left = order.quantity
        for t in _periods_in_reach(order.due_period, back or 0, ahead or 0, days):
            taken = min(left, sale.max_qty[t])
            left -= taken
            consumed[sale, t] += taken
            sale.max_qty[t] -= taken
            sale.min_qty[t] = min(sale.min_qty[t], sale.max_qty[t])
    return consumed


def _periods_in_reach(due: int, back: float, ahead: float, days: Days) -> Iterator[int]:
    yield due
    for t in range(due - 1, 0, -1):
        if days.start(due) - days.end(t) > back - _NOISE:
            break
        yield t
    for t in range(due + 1, days.last + 1):
        if days.start(t) - days.end(due) > ahead - _NOISE:
            break
        yield t
