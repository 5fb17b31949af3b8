"""Numbers and lists as a planner reads them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

_PERIODS = re.compile(r"\b(?:[Ii]n|until|before|by|from) period(?: (\d+)\b|s (\d+)(?:-\d+| to \d+|, \d+\b)*)")


def figure(value: float, beside: Sequence[float] = ()) -> str:
    """Enough digits to act on, with thousands separated. Figures `beside` one another get the same decimals."""
    if 0 < abs(value) < 0.1:
        return f"{value:.3g}"
    group = [value, *beside]
    has_cents = any(round(each, 2) % 1 for each in group) and (max(map(abs, group)) < 100_000 or abs(value) < 100)
    return f"{value + 0.0:,.{2 * has_cents}f}"


def amount_of(value: float, unit: str | None) -> str:
    return f"{figure(value)} {unit or ''}".rstrip()


def percent(share: float) -> str:
    """To a tenth of a percent, but never rounded to all or nothing."""
    rounded = round(100 * share, 1)
    if rounded in (0, 100) and abs(100 * share - rounded) > 1e-7 and 0 < share < 1:
        return "over 99.9%" if rounded else "under 0.1%"
    return f"{rounded + 0.0:g}%"


def some_of(names: Sequence[str], most: int) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'' if count == 1 else 's'}"


def period_runs(periods: Iterable[int]) -> str:
    """For example "periods 1-3, 7"."""
    runs: list[list[int]] = []
    for period in sorted(set(periods)):
        if runs and runs[-1][1] == period - 1:
            runs[-1][1] = period
        else:
            runs.append([period, period])
    listed = ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in runs[:6])
    return f"period{'' if listed.isdigit() else 's'} {listed}{', ...' if len(runs) > 6 else ''}"


def some(names: Sequence[str], most: int = 10) -> str:
    return "; ".join(names[:most]) + (f"; and {len(names) - most:,} more" if len(names) > most else "")


def with_dates(text: str, dates: Sequence[str]) -> str:
    """Adds each period's start to "in period 3", and the first one's to "in periods 3-5, 8"."""

    def dated(found: re.Match[str]) -> str:
        period = int(found[1] or found[2])
        return f"{found[0]} ({'from ' * (not found[1])}{dates[period - 1]})" if 1 <= period <= len(dates) else found[0]

    return _PERIODS.sub(dated, text)


def period_and_date(period: int | None, dates: Sequence[str]) -> int | str | None:
    return f"{period} ({dates[period - 1]})" if period and period <= len(dates) else period
