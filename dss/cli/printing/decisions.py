"""The summary's lines on opening and closing, changeovers, ages and cover."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from dss.cli.output import say, say_table
from dss.wording import with_dates

if TYPE_CHECKING:
    from dss.api.run import Run
    from dss.database.runs import Record

_LISTED = 8
_STEPS = 6


def print_decisions(run: Run) -> None:
    from dss.explain.changeovers import sequences
    from dss.explain.cover import cover_finding, covers
    from dss.explain.opening import moves
    from dss.explain.shelf_life import perishables

    inputs = run.inputs
    read = run.records
    made = [(f"{m['name']} {m['move']}", m["period"], m["cost"], m["saves"]) for m in moves(inputs, read)]
    _table(("opening and closing", "period", "cost", "fixed cost saved"), made)
    lines = [(s["facility"], len(s["changeovers"]), s["time"], s["cost"], _chain(s)) for s in sequences(inputs, read)]
    _table(("line", "changeovers", "time", "cost", "groups (from period)"), lines)
    aged = [
        (row["material"], row["shelf_life"], row["mean_age"], row["oldest"], row["scrapped"], row["cost"])
        for row in perishables(inputs, read)
    ]
    _table(("ages and scrap", "shelf life", "mean age", "oldest", "scrapped", "cost"), aged)
    if covered := covers(inputs, read):
        say(
            "",
            with_dates(cover_finding(covered, run.units.materials) or "", run.dates)
            or "Every stock has its cover in every period.",
        )


def _table(header: tuple[str, ...], rows: Sequence[Sequence[object]]) -> None:
    if rows:
        say()
        say_table(header, rows[:_LISTED])
    if rows[_LISTED:]:
        say(f"There are {len(rows) - _LISTED:,} more; `dss report` shows them all.")


def _chain(sequence: Record) -> str:
    steps = [f"{row['to_group']} ({row['period']})" for row in sequence["changeovers"]]
    return " > ".join([sequence["begins"], *steps[:_STEPS], *["..."] * bool(steps[_STEPS:])])
