"""What is open, and what opening, closing and being open cost."""

from __future__ import annotations

from dss.verify.audit import Audit, Entry
from dss.verify.data import Row


def check(audit: Audit) -> None:
    for site in audit.data["sites"] if audit.is_past_first_format else ():
        was_open = not site.starts_closed
        for t, entry in audit.entries(site):
            was_open = _move(audit, site, t, was_open, _state(entry, "is_open"))
            _keep(audit, site, t, was_open)


def facility(audit: Audit, row: Row, entries: list[tuple[int, Entry]]) -> None:
    was_open = not row.starts_closed
    for t, entry in entries if audit.is_past_first_format else ():
        was_open = _move(audit, row, t, was_open, _state(entry, "is_kept_open"))
        works = was_open and audit.is_open(audit.data.row("sites", row.site), t)
        entry.expect(is_open=int(works))
        _keep(audit, row, t, works)


def _state(entry: Entry, column: str) -> bool:
    return entry.is_missing or entry.decision(column, 0)


def _move(audit: Audit, row: Row, t: int, was_open: bool, is_open: bool) -> bool:
    if is_open != was_open:
        column, line = ("open_cost", "opening") if is_open else ("close_cost", "closing")
        cost = getattr(row, column)[t]
        if cost is None:
            audit.broken(row, column, t, f"the plan is {line} it, which is not allowed while this cost is empty")
        audit.pay(line, t, cost or 0)
    return is_open


def _keep(audit: Audit, row: Row, t: int, is_open: bool) -> None:
    if is_open:
        audit.pay("fixed", t, row.fixed_cost[t])
        audit.note(f"open_{row.table.name}", row, t, 1)
    else:
        audit.closed.add((row, t))
