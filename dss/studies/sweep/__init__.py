"""Sweeps: a grid of cases, each stored as it finishes, so that a stopped sweep can go on."""

from __future__ import annotations

import json
from collections.abc import Sequence
from contextlib import ExitStack, closing
from dataclasses import asdict, dataclass
from typing import Any

from dss import progress
from dss.database.runs import Record, add_record, records
from dss.database.snapshot import keep_snapshot, kept_snapshot, read_snapshot
from dss.database.store import Store
from dss.errors import DataError, UsageError
from dss.limits import MAX_SWEEP_AXES
from dss.option_names import for_caller, option
from dss.planning.job import Job
from dss.schema import RECORD_TABLES
from dss.solver.options import Options
from dss.studies.sweep import workers
from dss.studies.sweep.grid import Axis, Grid, read_axes


@dataclass(frozen=True)
class Sweep:
    """A finished sweep.

    Attributes:
        sweep_id: Its number in the table `sweeps`.
        cases: Its rows of `sweep_cases` in the grid's order, with `values` by axis and `measures` by name.
    """

    sweep_id: int
    cases: list[Record]


def start(
    store: Store, job: Job, scenario: str, vary: Sequence[str], count: int | None, scheduler: str | None
) -> Sweep:
    snapshot = job.snapshot
    objective = job.objective(job.inputs(scenario))
    grid = Grid(snapshot.hash, snapshot.packed(), scenario, read_axes(vary, snapshot, scenario), job.options)
    row = {
        "scenario": scenario,
        "axes": json.dumps([asdict(axis) for axis in grid.axes]),
        "options": json.dumps(asdict(job.options)),
        "objective": objective,
        "cases": len(grid),
        "started_at": job.started_at,
        "inputs_hash": snapshot.hash,
    }
    with ExitStack() as stack:
        client = _client(stack, count, scheduler)
        with store.writing(RECORD_TABLES) as connection:
            keep_snapshot(connection, snapshot.hash, grid.packed)
            sweep_id = add_record(connection, "sweeps", row)
        return _finish(store, sweep_id, grid, count, client)


def resume(store: Store, sweep_id: int, count: int | None, scheduler: str | None) -> Sweep:
    with store.reading() as connection:
        found = [row for row in records(connection, "SELECT * FROM sweeps") if row["sweep_id"] == sweep_id]
        if not found:
            raise DataError(f"There is no sweep {sweep_id}; the table sweeps lists them.")
        row = found[0]
        kept = kept_snapshot(connection, row["inputs_hash"])
        today = read_snapshot(connection, ["times"])
    if kept.calendar and kept.column("times", "start_date") != today.column("times", "start_date"):
        progress.notice(
            f"notice: Sweep {sweep_id} goes on with the tables that it began with, so its periods count from "
            f"{kept.calendar.spans()[0][0]}."
        )
    packed = kept.packed()
    axes = [Axis(**axis) for axis in json.loads(row["axes"])]
    grid = Grid(row["inputs_hash"], packed, row["scenario"], axes, Options(**json.loads(row["options"])))
    with ExitStack() as stack:
        return _finish(store, sweep_id, grid, count, _client(stack, count, scheduler))


def _client(stack: ExitStack, count: int | None, scheduler: str | None) -> Any:
    if count is not None and (scheduler or not 1 <= count <= 1024):
        raise UsageError(
            f"{option('workers')} takes a number from 1 to 1024, and does not go with {option('scheduler')}."
        )
    return stack.enter_context(workers.cluster(scheduler)) if scheduler else None


def _finish(store: Store, sweep_id: int, grid: Grid, count: int | None, client: Any) -> Sweep:
    stored = {case["case_no"] for case in _cases(store, sweep_id, grid)}
    missing = [case for case in grid.path() if case not in stored]
    rows = workers.on_cluster(grid, missing, client) if client else workers.on_this_machine(grid, missing, count)
    go_on = f"A sweep with {option('resume', sweep_id)} goes on with the cases that are not stored yet."
    try:
        with closing(rows):
            for done in range(len(stored), len(grid)):
                with progress.stage(f"sweep {sweep_id}: {done} of {len(grid)} cases", done, len(grid), quiet=True):
                    row = next(rows)
                with store.writing(["sweep_cases"]) as connection:
                    add_record(connection, "sweep_cases", row | {"sweep_id": sweep_id})
    except KeyboardInterrupt:
        raise KeyboardInterrupt(f"The sweep was interrupted. {go_on}") from None
    except DataError as error:
        raise type(error)(f"{str(error).removesuffix('.')}. {go_on}") from None
    return Sweep(sweep_id, _cases(store, sweep_id, grid))


def _cases(store: Store, sweep_id: int, grid: Grid) -> list[Record]:
    with store.reading() as connection:
        rows = records(connection, "SELECT * FROM sweep_cases WHERE sweep_id = :id ORDER BY case_no", id=sweep_id)
    for row in rows:
        for axis in range(1, MAX_SWEEP_AXES + 1):
            del row[f"value_{axis}"]
        row["message"] = row["message"] and for_caller(row["message"])
        row["measures"] = json.loads(row["measures"] or "{}")
        row["shortages"] = json.loads(row["shortages"] or "[]")
    names = [axis.name for axis in grid.axes]
    return [{"values": dict(zip(names, grid.values(row["case_no"]))), **row} for row in rows]
