"""An import: work out the tables as they would be, check them, and write the difference in one transaction."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Any

from dss.database.postgres import unstorable
from dss.database.rewriting import TableChange, collector_paused, rewriting
from dss.database.snapshot import Snapshot
from dss.database.store import Store
from dss.dates import iso
from dss.errors import Problem, UsageError, refuse_errors
from dss.files.importing.advice import with_advice
from dss.files.importing.checks import check_outcome, traced
from dss.files.importing.draft import Draft
from dss.files.importing.sources import Source, Sources
from dss.files.importing.toml_file import steps_of
from dss.files.importing.warnings import newly_read, warnings
from dss.files.new_times import read_start
from dss.option_names import option
from dss.progress import notice, show


@dataclass(frozen=True)
class ImportResult:
    """What an import did to each table that it was given."""

    tables: dict[str, TableChange]


@collector_paused()
def load(
    store: Store,
    source: Source,
    *,
    start: date | str | None = None,
    buckets: str | None = None,
    is_example: bool = False,
    dry_run: bool = False,
    review: Callable[[Snapshot, Snapshot], Snapshot] | None = None,
    **flags: Any,
) -> ImportResult:
    """Replaces the tables given, or with `merge` updates them by key. Raises DataError with every fault.

    With `start`, the periods are laid from that day first. `review` gets the tables before and after, and gives those
    to write. The other flags are the parameters of `options_of`.
    """
    if buckets is not None and start is None:
        raise UsageError(f"The option {option('buckets')} needs {option('start')}, the day on which the periods begin.")
    first = None if start is None else read_start(start)
    steps = [Sources(own, options) for own, options in steps_of(source, flags, iso(first) if first else None)]
    with rewriting(store, dry_run) as rewrite:
        before = rewrite.before
        draft = Draft(before, steps, first, buckets)
        show("checking")
        after = draft.snapshot()
        parts = draft.parts
        faults = check_outcome(before, after, parts, draft.problems, draft.unread)
        problems = draft.problems + with_advice(_once(faults), parts, after)
        if not store.is_sqlite:
            problems += traced(unstorable(rewrite.connection, {name: after.tables[name] for name in parts}), parts)
        refuse_errors(_once(problems))
        after = review(before, after) if review else after
        named = ", ".join(parts) if len(parts) <= 5 else f"{len(parts)} tables"
        changed = rewrite.write(after, "import", f"import of {named}").tables
    told = [f"warning: {problem}" if problem.severity == "warning" else str(problem) for problem in problems]
    if not start and not is_example:  # either shows that the files are meant for this release
        told += newly_read(before, parts)
    for message in (*told, *warnings(before, after, parts, draft.replaced)):
        notice(message)
    return ImportResult({n: changed.get(n, TableChange(0, 0, 0, len(rows))) for n, rows in draft.tables.items()})


def _once(problems: list[Problem]) -> list[Problem]:
    """In a wide layout, one cell's fault would be told again for each period."""
    return list({(p.place or str(p), p.table, p.column, p.cause): p for p in problems}.values())
