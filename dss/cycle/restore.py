"""Putting a run's inputs back into the tables."""

from __future__ import annotations

from dss.database.rewriting import Change, rewriting
from dss.database.runs import find_run
from dss.database.snapshot import Snapshot, kept_snapshot
from dss.database.store import Store
from dss.progress import notice
from dss.schema import INPUT_TABLES


def restore(store: Store, run_id: int, dry_run: bool) -> Change:
    with rewriting(store, dry_run) as rewrite:
        kept = kept_snapshot(rewrite.connection, find_run(rewrite.connection, run_id)["inputs_hash"])
        change = rewrite.write(_as_stored(kept), "restore", f"restore of run {run_id}", run_id=run_id)
    today = rewrite.before.calendar
    then = kept.calendar
    if then and (today is None or today.bounds() != then.bounds()):
        dates = f"from {then.text(then.starts[0])} until {then.text(then.end)}"
        notice(f"notice: The periods go back to those of run {run_id}, {dates}.")
    return change


def _as_stored(kept: Snapshot) -> Snapshot:
    """A run keeps neither the blank row of settings nor a flag that is false throughout."""
    tables = {"settings": kept.records("settings") or [{}]}
    for name, table in INPUT_TABLES.items():
        unset = {c.name: 0 for c in table.columns if c.kind == "flag" and set(kept.column(name, c.name)) == {None}}
        if unset:
            tables[name] = [record | unset for record in kept.records(name)]
    with_flags = kept.replacing(**tables)
    return with_flags if with_flags.hash == kept.hash else kept.replacing(settings=tables["settings"])
