"""Numbers and lists as a planner reads them."""

from __future__ import annotations

from collections.abc import Iterable


def figure(value: float) -> str:
    """Enough digits to act on, with thousands separated."""
    if 0 < abs(value) < 1:
        return f"{value:.4g}"
    return f"{value:,.0f}" if abs(value) >= 100_000 else f"{value + 0.0:,.2f}".rstrip("0").rstrip(".")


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
