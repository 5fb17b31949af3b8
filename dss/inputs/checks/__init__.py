"""Everything that is checked before a model is built. An error in the values in force has a file here by subject.

`dss.inputs.cells` checks the cells as stored, without numpy, and `dss.inputs.warnings` what is legal but doubtful.
"""

from __future__ import annotations

import contextlib
from dataclasses import replace

from dss.database.snapshot import Snapshot
from dss.errors import DataError, Problem, Severity, refuse_errors, shown
from dss.errors import did_you_mean as did_you_mean
from dss.inputs.cells import check_cells
from dss.inputs.checks.activities import check_activities
from dss.inputs.checks.blends import check_blends
from dss.inputs.checks.changeovers import check_changeovers
from dss.inputs.checks.demand import check_demand
from dss.inputs.checks.magnitudes import check_magnitudes
from dss.inputs.checks.measures import check_measures
from dss.inputs.checks.min_max import check_min_max
from dss.inputs.checks.price_breaks import check_price_breaks
from dss.inputs.checks.shelf_life import check_shelf_life
from dss.inputs.checks.vehicles import check_vehicles
from dss.inputs.expansion.sources import Sources
from dss.inputs.scenarios import apply_scenario
from dss.inputs.values import Inputs, read_values
from dss.inputs.warnings import too_good_to_be_true, warnings_of
from dss.limits import MAX_PERIODS
from dss.schema import INPUT_TABLES
from dss.wording import with_dates

_CHECKS = (
    check_magnitudes,
    check_min_max,
    check_activities,
    check_vehicles,
    check_blends,
    check_demand,
    check_shelf_life,
    check_changeovers,
    check_measures,
    check_price_breaks,
)
_SOMETHING_TO_PLAN = (
    "purchases",
    "sales",
    "orders",
    "stocks",
    "conversions",
    "activities",
    "arcs",
    "receipts",
    "routings",
    "forecasts",
)


def checked_inputs(snapshot: Snapshot, scenario: str) -> tuple[Inputs, list[Problem]]:
    """The values in force, and the warnings and notices about them. Raises all errors at once."""
    tables, problems = _sound_values(snapshot)
    inputs, found = in_scenario(tables, scenario) if tables else (None, [])
    refuse_errors(dated(problems + _not_following(found, problems), snapshot))
    assert inputs is not None
    return inputs, dated(found + warnings_of(inputs), snapshot)


def check(snapshot: Snapshot, scenario: str | None = None) -> list[Problem]:
    """Every problem of one scenario or, by default, of the tables and of all scenarios' changes."""
    tables, problems = _sound_values(snapshot)
    if tables is None:
        return problems
    inputs, found = in_scenario(tables, scenario or "base")
    problems += _not_following(found, problems)
    is_sound = all(problem.severity != "error" for problem in problems)
    if inputs and is_sound:
        problems += warnings_of(inputs)
    told = set(map(str, problems))
    for other in () if scenario else tables["scenarios"].names["scenario"]:
        changed, found = in_scenario(tables, other) if other != "base" else (None, [])
        found = _not_following(found, problems)
        if changed and is_sound and all(problem.severity != "error" for problem in found):
            found += too_good_to_be_true(changed)
        for problem in found:
            if str(problem) not in told and problem.table in ("scenarios", "scenario_changes"):
                told.add(str(problem))
                problems.append(problem)
            elif str(problem) not in told:
                place = f"scenario {shown(other)}" + " cannot be solved" * (problem.severity == "error")
                severity: Severity = "notice" if problem.severity == "notice" else "warning"
                problems.append(replace(problem, severity=severity, place=place))
    return dated(problems, snapshot)


def dated(problems: list[Problem], snapshot: Snapshot) -> list[Problem]:
    """Each with the dates of the periods that it names, if the periods have dates."""
    dates = [start for start, _ in snapshot.calendar.spans()] if problems and snapshot.calendar else []

    def cause(problem: Problem) -> str:
        told = with_dates(problem.cause, dates)
        period = problem.key.get("period")
        is_named = told == problem.cause and period in range(1, len(dates) + 1) and not told.endswith("?")
        return f"{told}. Period {period} starts on {dates[int(period or 1) - 1]}" if is_named else told

    return [replace(problem, cause=cause(problem)) for problem in problems] if dates else problems


def in_scenario(tables: Inputs, scenario: str) -> tuple[Inputs | None, list[Problem]]:
    try:
        inputs, problems = apply_scenario(tables, scenario)
    except DataError as error:
        return None, error.problems
    return inputs, problems + broken_rules(inputs)


def broken_rules(inputs: Inputs) -> list[Problem]:
    """Errors in the values in force."""
    found = [problem for check_of in _CHECKS for problem in check_of(inputs)]
    return Sources(inputs).of_problems(found) if found else []


def _not_following(found: list[Problem], told: list[Problem]) -> list[Problem]:
    """Where a fault has cost the periods their dates, it is no news that they lack them."""
    lost_dates = any(problem.table == "times" or problem.column == "end_date" for problem in told)
    return [problem for problem in found if not (lost_dates and problem.table == "times")]


def _sound_values(snapshot: Snapshot) -> tuple[Inputs | None, list[Problem]]:
    """The faults of cells, and the values without them, so that the other checks can still look at the rest."""
    problems = found = check_cells(snapshot)
    if not snapshot.tables["times"]:
        return None, [
            *problems,
            Problem("the table has no rows, but a plan needs at least period 1", "times", column="period"),
        ]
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
            key = tuple(problem.key.values())
            column = table[str(problem.column)]
            if column.key or column.required or column.refers or column.name in ("due_period", "due_date"):
                rows.pop(key, None)
            elif key in rows:
                rows[key][column.name] = None
        tables[name] = list(rows.values())
    if "times" in tables:
        with contextlib.suppress(TypeError):
            last = min(max(snapshot.column("times", "period")), len(snapshot.tables["times"]) * 2, MAX_PERIODS)
            tables["times"] = [{"period": period} for period in range(1, int(last) + 1)]
    return snapshot.replacing(**tables)
