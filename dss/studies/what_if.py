"""Changes that are not made yet: what a scenario's steps would do, and the edits that a suggested repair needs."""

from __future__ import annotations

import uuid
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from dss.database.runs import Record
from dss.database.snapshot import Snapshot
from dss.errors import DataError, UsageError, refuse_errors, shown
from dss.files.editing import Edit
from dss.inputs.cells import check_cells
from dss.inputs.checks import in_scenario
from dss.inputs.expansion.consumption import before_consumption
from dss.inputs.scenarios import apply_scenario
from dss.inputs.values import read_values
from dss.planning.stored import StoredRun
from dss.schema import INPUT_TABLES, SELECTORS
from dss.studies.differences import differing_cells

_PERIODS = ("from_period", "to_period")


@cache
def selectors() -> dict[str, list[str]]:
    """For each table that a scenario can change, what its rows can be selected by."""
    return {
        name: [column for column in rows.names if column in SELECTORS]
        for name, rows in read_values(Snapshot({})).tables.items()
        if not name.startswith("scenario")
    }


def preview(snapshot: Snapshot, steps: Sequence[Mapping[str, Any]], parent: str) -> list[Record]:
    for name in {name for step in steps for name in step} - set(INPUT_TABLES["scenario_changes"].names):
        raise UsageError(f"scenario_changes has no column {shown(name)}.")
    name = uuid.uuid4().hex
    numbered = [{**step, "scenario": name, "step": number} for number, step in enumerate(steps, 1)]
    draft = snapshot.replacing(
        scenarios=[*snapshot.records("scenarios"), {"scenario": name, "parent": parent}],
        scenario_changes=[*snapshot.records("scenario_changes"), *numbered],
    )
    try:
        refuse_errors(check_cells(draft))
        tables = read_values(draft)
        changed, problems = in_scenario(tables, name)
        refuse_errors(problems)
    except DataError as error:
        raise DataError(
            replace(problem, key={column: each for column, each in problem.key.items() if each != name})
            for problem in error.problems
        ) from None
    assert changed is not None
    return list(differing_cells(apply_scenario(tables, parent)[0], changed))


def repair_edits(run: StoredRun) -> list[Edit]:
    cells = [cell for cell in run.records("conflicts") if cell["suggested_value"] is not None]
    if not cells:
        raise DataError(f"Run {run.run_id} suggests no change.")
    if any(cell["table_name"] not in INPUT_TABLES for cell in cells):
        raise DataError(f"Run {run.run_id} suggests a change of its own rules, which only their file can take.")
    cells = [before_consumption(run.inputs, cell) for cell in cells]
    if run.scenario == "base":
        return [*_missing_sales(run, cells), *map(_of_cell, cells)]
    # The suggested values are those in force after the scenario's steps, so they must come after them.
    taken = [row["step"] for row in run.snapshot.records("scenario_changes") if row["scenario"] == run.scenario]
    return [
        Edit("scenario_changes", None, _as_step(cell) | {"scenario": run.scenario, "step": number})
        for number, cell in enumerate(cells, max(taken, default=0) + 1)
    ]


def _missing_sales(run: StoredRun, cells: list[Record]) -> list[Edit]:
    """A sale that only forecasts name needs a row before it can have values by period."""
    key = INPUT_TABLES["sales"].key
    named = {tuple(cell[name] for name in key) for cell in cells if cell["table_name"] == "sales"}
    missing = named - {row[: len(key)] for row in run.snapshot.tables["sales"]}
    return [Edit("sales", None, dict(zip(key, sale))) for sale in sorted(missing)]


def _of_cell(cell: Record) -> Edit:
    table = INPUT_TABLES[cell["table_name"]]
    column = cell["column_name"]
    key = {name: cell[name] for name in table.key}
    value = {column: cell["suggested_value"]}
    if table.companion and table[column].by_period:
        return Edit(table.companion, key | {"period": cell["period"]}, value)
    return Edit(table.name, key, value)


def _as_step(cell: Record) -> Record:
    step = {name: cell[name] for name in ("table_name", "column_name", *SELECTORS)}
    return step | {"operation": "set", "value": cell["suggested_value"]} | dict.fromkeys(_PERIODS, cell["period"])
