"""The commands that move the tables on, and back."""

from __future__ import annotations

from dataclasses import asdict, astuple
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

import dss
from dss.cli.options import Buckets, Db, Json
from dss.cli.output import reporting, say, say_json, say_table
from dss.schema import short_name
from dss.wording import counted, told_apart

if TYPE_CHECKING:
    from dss.database.rewriting import Change, TableChange
    from dss.database.runs import Record

DryRun = Annotated[bool, Option("--dry-run", help="Show the changes, and make none.")]
HoldLast = Annotated[bool, Option("--hold-last", help="Give the new periods the last one's values.")]
_LISTED = 20


def calendar(
    start: Annotated[str, Argument(metavar="START", help="The date on which period 1 begins.")],
    db: Db = None,
    buckets: Buckets = None,
    hold_last: HoldLast = False,
    dry_run: DryRun = False,
    json: Json = False,
) -> None:
    """Lay the periods from a date, with every row kept on its own dates."""
    with reporting():
        done = dss.open(db).calendar(start, buckets=buckets, hold_last=hold_last, dry_run=dry_run)
    if json:
        return say_json({"status": "dry_run" if dry_run else "laid", **asdict(done)})
    print_changes(done.tables)
    periods = counted(done.periods, "period") + (f" ({done.buckets})" if done.buckets else "")
    laid = f"{'Would lay' if dry_run else 'Laid'} {periods}, from {done.start_date} until {done.end_date}"
    say("", f"{laid}. {_way_back(dry_run)}")


def advance(
    periods: Annotated[int | None, Argument(metavar="[K]", help="The number of periods that have passed.")] = None,
    db: Db = None,
    to: Annotated[str | None, Option(metavar="DATE", help="In place of K: the date that is now in period 1.")] = None,
    run: Annotated[int | None, Option(metavar="N", help="The run that was followed. Default: the newest plan.")] = None,
    keep_end: Annotated[bool, Option("--keep-end", help="Add no new periods at the end.")] = False,
    hold_last: HoldLast = False,
    dry_run: DryRun = False,
    json: Json = False,
) -> None:
    """Move the tables on by K periods, as if the plan had been followed so far."""
    with reporting():
        done = dss.open(db).advance(periods, to=to, run=run, keep_end=keep_end, hold_last=hold_last, dry_run=dry_run)
    if json:
        return say_json({"status": "dry_run" if dry_run else "advanced", **asdict(done)})
    print_changes(done.tables)
    if listed := done.cells if dry_run else done.cells[:_LISTED]:
        say()
        rows = [(short_name(c["table"], c["key"], c["column"]), c["key"].get("period"), *_shown(c)) for c in listed]
        say_table(("carried over", "period", "was", "now"), rows, right=(2, 3))
    if more := len(done.cells) - len(listed):
        say(f"There are {more:,} more, which --json and --dry-run list.")
    first = f"; period 1 {'would be' if dry_run else 'is now'} {done.first_period}" if done.first_period else ""
    moved = f"{'Would move' if dry_run else 'Moved'} on by {counted(done.periods, 'period')} of run {done.run_id}"
    say("", f"{moved}{first}. {_way_back(dry_run)}")


def restore(
    run_id: Annotated[int, Argument(metavar="RUN", help="A run's number.")],
    db: Db = None,
    dry_run: DryRun = False,
    json: Json = False,
) -> None:
    """Put a run's inputs back into the tables."""
    with reporting():
        done = dss.open(db).restore(run_id, dry_run=dry_run)
    _finish(done, "restored", f"the inputs of run {run_id}", dry_run, json)


def undo(
    db: Db = None,
    list_only: Annotated[bool, Option("--list", help="List the changes that can be taken back.")] = False,
    dry_run: DryRun = False,
    json: Json = False,
) -> None:
    """Take back the last calendar, advance, restore, import or save from the browser."""
    with reporting():
        database = dss.open(db)
        changes = database.history() if list_only else [database.undo(dry_run=dry_run)]
    if not list_only:
        _finish(changes[0], "undone", f"the {changes[0].description} ({changes[0].made_at})", dry_run, json)
    elif json:
        say_json([asdict(change) for change in changes])
    else:
        say_table(("made at", "kind", "change"), [(each.made_at, each.kind, each.description) for each in changes])


def print_changes(tables: dict[str, TableChange]) -> None:
    if rows := [(name, *astuple(change)) for name, change in tables.items() if any(astuple(change))]:
        say_table(("table", "added", "changed", "removed", "rows"), rows)


def _way_back(dry_run: bool) -> str:
    return "Nothing was changed." if dry_run else "`dss undo` takes it back."


def _shown(cell: Record) -> tuple[object, object]:
    before, after = cell["before"], cell["after"]
    return told_apart(before, after) if isinstance(before, float) and isinstance(after, float) else (before, after)


def _finish(done: Change, status: str, what: str, dry_run: bool, json: bool) -> None:
    if json:
        return say_json({"status": "dry_run" if dry_run else status, **asdict(done)})
    print_changes(done.tables)
    say(f"Would have {status} {what}. Nothing was changed." if dry_run else f"{status.capitalize()}: {what}.")
