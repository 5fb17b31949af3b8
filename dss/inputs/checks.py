"""Everything that is checked before a model is built."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from dss.database.snapshot import Snapshot
from dss.errors import DataError, Problem, Severity, did_you_mean, refuse_errors, shown
from dss.inputs.blends import check_blends
from dss.inputs.business import check_business
from dss.inputs.cells import check_cells
from dss.inputs.doubts import doubts
from dss.inputs.loops import Loops
from dss.inputs.ordered import check_order
from dss.inputs.scenarios import apply_scenario
from dss.inputs.terms import check_terms
from dss.inputs.traps import traps
from dss.inputs.values import Inputs, read_values
from dss.limits import LARGEST_NUMBER, MAX_PERIODS, NO_LIMIT, SMALLEST_NUMBER
from dss.schema import INPUT_TABLES

_NOT_SOLVED = ("actual", "latitude", "longitude")
_SOMETHING_TO_PLAN = ("purchases", "sales", "orders", "stocks", "conversions", "activities", "arcs", "receipts")


def checked_inputs(snapshot: Snapshot, scenario: str) -> tuple[Inputs, list[Problem]]:
    """The values in force, and the warnings and notices about them. Raises all errors at once."""
    tables, problems = _sound_values(snapshot)
    inputs, found = in_scenario(tables, scenario) if tables else (None, [])
    refuse_errors(problems + found)
    assert inputs is not None
    return inputs, found + doubts(snapshot, inputs)


def check(snapshot: Snapshot, scenario: str | None = None) -> list[Problem]:
    """Every problem of one scenario or, by default, of the tables and of all scenarios' changes."""
    tables, problems = _sound_values(snapshot)
    if tables is None:
        return problems
    inputs, found = in_scenario(tables, scenario or "base")
    problems += found
    is_sound = all(problem.severity != "error" for problem in problems)
    if inputs and is_sound:
        problems += doubts(snapshot, inputs)
    told = set(map(str, problems))
    for other in () if scenario else tables["scenarios"].names["scenario"]:
        changed, found = in_scenario(tables, other)
        if changed and other != "base" and is_sound and all(problem.severity != "error" for problem in found):
            found += [*Loops(changed).warnings(), *traps(snapshot, changed)]
        for problem in found:
            if str(problem) not in told and problem.table in ("scenarios", "scenario_changes"):
                told.add(str(problem))
                problems.append(problem)
            elif str(problem) not in told:
                place = f"scenario {shown(other)}" + " cannot be solved" * (problem.severity == "error")
                severity: Severity = "notice" if problem.severity == "notice" else "warning"
                problems.append(replace(problem, severity=severity, place=place))
    return problems


def in_scenario(tables: Inputs, scenario: str) -> tuple[Inputs | None, list[Problem]]:
    try:
        inputs, problems = apply_scenario(tables, scenario)
    except DataError as error:
        return None, error.problems
    return inputs, problems + broken_rules(inputs)


def broken_rules(inputs: Inputs) -> list[Problem]:
    """Errors in the values in force."""
    return [
        *_extremes(inputs),
        *check_order(inputs),
        *_contradictions(inputs),
        *check_blends(inputs),
        *check_business(inputs),
        *check_terms(inputs),
    ]


def _sound_values(snapshot: Snapshot) -> tuple[Inputs | None, list[Problem]]:
    """The faults of cells, and the values without them, so that the other checks can still look at the rest."""
    problems = found = check_cells(snapshot)
    if not snapshot.tables["times"]:
        return None, [*problems, Problem("has no rows; a plan needs at least period 1", "times", column="period")]
    if not any(snapshot.tables[name] for name in _SOMETHING_TO_PLAN):
        problems = [*problems, Problem(f"there is nothing to plan: {', '.join(_SOMETHING_TO_PLAN)} are all empty")]
    for _ in range(4):  # as deep as references go
        if found:
            snapshot = _without(snapshot, found)
            found = check_cells(snapshot)
    try:
        return None if found else read_values(snapshot), problems
    except DataError as error:
        return None, problems + error.problems


def _without(snapshot: Snapshot, problems: list[Problem]) -> Snapshot:
    tables = {}
    for name in {problem.table for problem in problems if problem.table}:
        table = INPUT_TABLES[name]
        rows = {row[: len(table.key)]: dict(zip(table.names, row)) for row in snapshot.tables[name]}
        for problem in (problem for problem in problems if problem.table == name and problem.column):
            key, column = tuple(problem.key.values()), table[str(problem.column)]
            if column.key or column.required or column.refers:
                rows.pop(key, None)
            elif key in rows:
                rows[key][column.name] = None
        tables[name] = list(rows.values())
    if "times" in tables:
        with contextlib.suppress(TypeError):
            last = min(max(snapshot.column("times", "period")), len(snapshot.tables["times"]) * 2, MAX_PERIODS)
            tables["times"] = [{"period": period} for period in range(1, int(last) + 1)]
    return snapshot.replacing(**tables)


def _extremes(inputs: Inputs) -> Iterator[Problem]:
    for rows in inputs.tables.values():
        for column in rows.table.columns:
            if column.kind != "number" or column.name in _NOT_SOLVED or rows.table.name.startswith("scenario"):
                continue
            values = rows[column.name]
            size = np.abs(values)
            too_large = np.isfinite(size) & (size >= LARGEST_NUMBER)
            for where, limit in (((size > 0) & (size < SMALLEST_NUMBER), "small"), (too_large, "large")):
                if where.any():
                    advice = f"numbers must be 0, or from {SMALLEST_NUMBER:g} to below {LARGEST_NUMBER:g} in size"
                    advice += f" (empty, or {NO_LIMIT:g} and more: no limit)" if column.is_maximum else ""
                    cause = f"is too {limit} for the solver; {advice}"
                    yield from rows.problems(
                        column.name, where, lambda r, t, v=values, c=cause: f"{shown(v[r, t])} {c}"
                    )


def _contradictions(inputs: Inputs) -> Iterator[Problem]:
    outputs, arcs, vehicles = inputs["activity_outputs"], inputs["arcs"], inputs["vehicles"]
    delay, duration = inputs.output_delays(), inputs.of_activity(outputs, "duration")
    yield from outputs.problems(
        "delay",
        delay > duration,
        lambda r, t: f"{delay[r, t]} is more than the activity's duration, {duration[r, t]:g}",
    )
    fleets, named = set(vehicles.names["fleet"]), arcs.names["fleet"]
    yield from arcs.problems(
        "fleet",
        np.array([fleet is not None and fleet not in fleets for fleet in named], dtype=bool),
        lambda r, _: f"no vehicle belongs to the fleet {shown(named[r])}{did_you_mean(named[r], fleets)}",
    )
    endless = np.isinf(vehicles["capacity"]) & (vehicles["min_load"] > 0)
    yield from vehicles.problems("min_load", endless, "is a share of the capacity, which has no limit")
