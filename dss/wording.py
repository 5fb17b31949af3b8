"""Numbers and lists as a planner reads them. `web/numbers.js` writes numbers in the same way for the pages."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal

_NOISE = 1e-9  # anything smaller is a residue of rounding
_PERIODS = re.compile(r"\b(?:[Ii]n|until|before|by|from) period(?: (\d+)\b|s (\d+)(?:-\d+| to \d+|, \d+\b)*)")
# A unit is free text, and may be a symbol or in another language, so only these are made plural.
_REGULAR = (
    "bag barrel bottle can carton case crate day drum hour jar litre minute pack pallet period piece roll shift ton "
    "tonne tray unit"
)
_PLURALS = {word: f"{word}s" for word in _REGULAR.split()} | {"batch": "batches", "box": "boxes", "loaf": "loaves"}
_SINGULARS = {plural: word for word, plural in _PLURALS.items()}


def figure(value: float, beside: Sequence[float] = ()) -> str:
    """Enough digits to act on, with thousands separated. Figures `beside` one another get the same decimals."""
    if _NOISE <= abs(value) < 0.1:
        return f"{Decimal(f'{value:.3g}'):f}"
    group = [value, *beside]
    has_cents = any(round(each, 2) % 1 for each in group) and (max(map(abs, group)) < 100_000 or abs(value) < 100)
    return f"{value:z,.{2 * has_cents}f}"


def amount_of(value: float, unit: str | None) -> str:
    digits = figure(value)
    word = singular(unit or "") if digits == "1" else _PLURALS.get(unit or "", unit or "")
    return f"{digits} {word}".rstrip()


def singular(unit: str) -> str:
    return _SINGULARS.get(unit, unit)


def units_of(value: float, unit: str | None, material: str | None) -> str:
    return amount_of(value, unit_beside(unit, material))


def unit_beside(unit: str | None, material: str | None) -> str:
    """A material's unit, or "unit" if it has none or is its own: not "20 cake of cake"."""
    is_own = (unit or "").casefold().removesuffix("s") == (material or "").casefold().removesuffix("s")
    return "unit" if not unit or is_own else unit


def told_apart(one: float, other: float) -> tuple[str, str]:
    """Two figures, with more decimals if they would otherwise read the same."""
    shown = figure(one, [other]), figure(other, [one])
    finer = ((f"{one:,.{decimals}f}", f"{other:,.{decimals}f}") for decimals in range(2, 7))
    return next((pair for pair in (shown, *finer) if pair[0] != pair[1]), shown)


def percent(share: float) -> str:
    """To a tenth of a percent, but never rounded to all or nothing."""
    rounded = round(100 * share, 1)
    if rounded in (0, 100) and abs(100 * share - rounded) > 1e-7 and 0 < share < 1:
        return "over 99.9%" if rounded else "under 0.1%"
    return f"{rounded + 0.0:g}%"


def some_of(names: Sequence[str], most: int) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")


def joined(parts: Sequence[str]) -> str:
    """For example "a, b and c"."""
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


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


def period_span(first: int, last: int) -> str:
    return f"period {first}" if first == last else f"periods {first} to {last}"


def with_dates(text: str, dates: Sequence[str]) -> str:
    """Adds each period's start to "in period 3", and the first one's to "in periods 3-5, 8"."""

    def dated(found: re.Match[str]) -> str:
        period = int(found[1] or found[2])
        return f"{found[0]} ({'from ' * (not found[1])}{dates[period - 1]})" if 1 <= period <= len(dates) else found[0]

    return _PERIODS.sub(dated, text)


def period_and_date(period: int | None, dates: Sequence[str]) -> int | str | None:
    return f"{period} ({dates[period - 1]})" if period and period <= len(dates) else period
