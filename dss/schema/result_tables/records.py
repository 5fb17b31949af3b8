"""What dss keeps of its own work: runs with their inputs and periods, sweeps, and the undo log."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from dss.limits import MAX_SWEEP_AXES
from dss.schema.columns import Column, date, name, number, table, text, whole
from dss.schema.result_tables.lines import FIRST_COST_LINES, REVENUE_LINES, SECOND_COST_LINES, THIRD_COST_LINES
from dss.schema.result_tables.shared import PERIOD, RUN

STEPS = ("read", "check", "build", "solve", "write")

_STATUS = name("status", "optimal (within the gap asked for), feasible, infeasible, unbounded or no_plan.")
_OUTCOME = (
    number("objective_value", "The objective's value for this plan."),
    number("profit", "Revenue less cost, undiscounted.", "money"),
    number("revenue", "Sales, deliveries and final value.", "money"),
    number("cost", "All costs.", "money"),
    number("bound", "No plan has a better objective_value than this."),
    number("gap", "Distance from objective_value to bound, as a share of objective_value.", "fraction"),
)
_INPUTS_HASH = name("inputs_hash", "SHA-256 of the inputs that were solved; names a row of snapshots.")
_STARTED = name("started_at", "When it began, in UTC (ISO 8601).")


def _lines(lines: Iterable[str]) -> list[Column]:
    return [number(f"line_{line}", f"The profit line '{line}', signed.", "money") for line in lines]


TABLES = (
    table(
        "snapshots",
        "The inputs of runs and sweeps, each stored once.",
        replace(_INPUTS_HASH, key=True, description="SHA-256 of the JSON."),
        Column("data", "bytes", "Gzipped JSON: for each table, its columns and rows.", required=True),
    ),
    table(
        "runs",
        "One row for each solve.",
        whole("run_id", "The run's number; never used twice.", key=True),
        name("scenario", "The scenario that was solved."),
        _STATUS,
        name("objective", "profit, discounted_profit, cost, revenue, or maximize or minimize and a measure."),
        *_OUTCOME,
        name("dual_kind", "exact, fixed_integers, estimated (by a search that was stopped), or NULL with no duals."),
        whole("sense", "1 if the objective is maximised, -1 if it is minimised."),
        name("kind", "What made it: optimize, hedge, roll, relax or compare. The plan views follow the first three."),
        text("options", "The options that it was given, as JSON."),
        text("message", "What else a reader of this run should know."),
        number("probability", "Hedged runs: the scenario's probability, scaled."),
        number("expected_value", "Hedged runs: the expected objective_value over all scenarios."),
        number("evpi", "Hedged runs: what knowing the scenario beforehand would gain."),
        number("vss", "Hedged runs: the gain over keeping base's plan for the shared periods."),
        whole("has_ranges", "1 if range_low and range_high were computed."),
        whole("periods", "Number of periods."),
        whole("variables", "Columns of the matrix."),
        whole("integer_variables", "Those that are whole numbers."),
        whole("constraints", "Rows of the matrix."),
        whole("nonzeros", "Entries of the matrix."),
        *(number(f"{step}_seconds", f"Time spent in the step '{step}'.", "seconds") for step in STEPS),
        name("solver", "The solver."),
        name("solver_version", "Its version."),
        name("dss_version", "The version of dss."),
        _STARTED,
        _INPUTS_HASH,
        name("tables_hash", "SHA-256 of the input tables then; differs from inputs_hash if a study altered its copy."),
        name("format", "The database's format then. NULL: dss_0001. A run leaves the columns of later formats empty."),
        text("rules", "The file or function of the run's own rules; NULL if it had none."),
        name("name", "What a planner has called it; NULL if nothing."),
        date("plan_start", "The date of its period 1; NULL if the periods have no dates."),
    ),
    table(
        "sweeps",
        "One row for each sweep.",
        whole("sweep_id", "The sweep's number.", key=True),
        name("scenario", "The scenario whose steps are varied."),
        text("axes", 'JSON: a list of {"name": "1.value", "values": [...]}, the slowest axis first.'),
        text("options", "The options that it was given, as JSON."),
        name("objective", "As in runs."),
        whole("cases", "Number of cases in the grid."),
        _STARTED,
        _INPUTS_HASH,
    ),
    table(
        "sweep_cases",
        "One row for each finished case of a sweep.",
        whole("sweep_id", "The sweep.", key=True, refers="sweeps"),
        whole("case_no", "Its place in the grid, from 1.", key=True),
        *(number(f"value_{axis}", f"Its value on axis {axis}.") for axis in range(1, MAX_SWEEP_AXES + 1)),
        replace(_STATUS, description="As in runs, or data_error if the case's values are not legal."),
        *_OUTCOME,
        *_lines(REVENUE_LINES | FIRST_COST_LINES),
        whole("late_orders", "Orders finished late, or still open at the end."),
        whole("cancelled_orders", "Orders cancelled."),
        whole("shipments", "Arcs used, counted in each period."),
        text("measures", "JSON: each measure's total. The view sweep_measures has them as rows."),
        text("message", "The cause of a data_error."),
        number("seconds", "Time spent on the case.", "seconds"),
        number("solver_seconds", "The part of it spent inside the solver.", "seconds"),
        *_lines(SECOND_COST_LINES),
        number("fill_rate", "served / demand over all of run_service; NULL with no demand.", "fraction"),
        number("unserved", "Demand that is never served.", "units"),
        text("shortages", "JSON: the largest shortages, each with its site, material, customer and unserved."),
        *_lines(THIRD_COST_LINES),
    ),
    table(
        "undo_log",
        "The latest changes of the input tables that `dss undo` can take back.",
        whole("change_id", "Numbers the changes, the newest last.", key=True),
        name("kind", "import, advance, restore or save."),
        name("made_at", "When, in UTC (ISO 8601)."),
        text("description", "What was done."),
        text("counts", "JSON: the rows added, changed and removed in each table."),
        name("tables_hash", "SHA-256 of the input tables afterwards."),
        Column("data", "bytes", "Gzipped JSON: the keys to delete and the rows to put back.", required=True),
        whole("run_id", "The run that an advance followed, or that a restore put back."),
        whole("periods", "The periods by which an advance moved on."),
    ),
)

TIMES = table(
    "result_times",
    "The labels and dates that the periods had in this run.",
    RUN,
    PERIOD,
    name("label", "The period's name."),
    date("start_date", "When it begins."),
    date("end_date", "When the next begins."),
)
