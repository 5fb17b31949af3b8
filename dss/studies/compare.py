"""Runs side by side: their figures, the inputs that differ, and the largest changes in the plan."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from dss import progress
from dss.database.runs import Record, records, store_runs
from dss.database.store import Store
from dss.errors import shown
from dss.explain.service import KEY, Service
from dss.inputs.terms import require_measure
from dss.inputs.values import Inputs
from dss.planning.job import Job
from dss.planning.solving import solve
from dss.planning.staleness import TablesToday
from dss.planning.stored import StoredRun
from dss.schema import INPUT_TABLES, LINES
from dss.studies.differences import differing_cells
from dss.studies.matching import Shared, SharedPart, shared_periods
from dss.studies.weekly_changes import changes_since

_SECTIONS = ("money", "line", "per unit", "measure", "service", "orders", "utilization")
_ORDER = ("objective_value", "profit", "revenue", "cost", *LINES, "on_time", "late", "open", "cancelled")
_PLAN = ("purchases", "sales", "activities", "conversions", "arcs")
_LARGEST = 20
_MOST_TRIED = 5  # earlier runs whose inputs are unpacked, to see whether only other scenarios have changed since


@dataclass(frozen=True)
class Comparison:
    """Runs side by side. Differences are from the first.

    Attributes:
        runs: Their rows of `runs`.
        figures: Each has a `section`, a `figure`, and for each run one of `values`, `differences` and `percents`.
            Profit lines are signed, but their percents are those of their size: a growing cost has a positive one.
        input_changes: The input cells that differ, with their values `before` and `after`. Between runs with other
            dates, each has its likely `effect` on the profit, or None, and the largest comes first.
        plan_changes: The purchases, activities, shipments and sales that change most.
        shortages: The largest shortages, each with one `unserved` for each run.
        shared: For each run whose dates are not the first's, the dates that both cover and the profit of each in those.
            Its changes are those within these dates, under its own period numbers. `by_days` is there, and true, if
            a period counts by its days.
        shared_lines: For each such run and each profit `line`, the `amounts` of the first run and of this one in
            those dates.
    """

    runs: list[Record]
    figures: list[Record]
    input_changes: list[Record]
    plan_changes: list[Record]
    shortages: list[Record] = field(default_factory=list)
    shared: list[Record] = field(default_factory=list)
    shared_lines: list[Record] = field(default_factory=list)


def runs_for(store: Store, job: Job, items: Sequence[int | str], per: str | None) -> list[StoredRun]:
    """A run for each item. All are looked up and checked before any is solved."""
    runs: dict[int | str, StoredRun] = {item: StoredRun(store, item) for item in items if isinstance(item, int)}
    scenarios = {item: job.inputs(item, warn=False) for item in items if isinstance(item, str)}
    if per is not None:
        for inputs in [*scenarios.values(), *(run.inputs for run in runs.values())]:
            require_measure(inputs, per)
    today = TablesToday(job.snapshot)
    for done, (name, inputs) in enumerate(scenarios.items()):
        if earlier := _solved_before(store, job, inputs, today):
            is_identical = earlier["inputs_hash"] == job.snapshot.hash
            runs[name] = StoredRun(store, earlier["run_id"], job.snapshot if is_identical else None)
            continue
        with progress.stage(name, done, len(scenarios)):
            solved = solve(job, inputs)
        (run_id,) = store_runs(store, [solved.run(job)])
        if solved.interrupted:
            raise KeyboardInterrupt(
                f"The search was interrupted. The best plan for {shown(name)} so far is run {run_id}."
            )
        runs[name] = StoredRun(store, run_id, job.snapshot)
    return [runs[item] for item in items]


def _solved_before(store: Store, job: Job, inputs: Inputs, today: TablesToday) -> Record | None:
    """The newest run that answers the same question at least as well. Own rules may have changed unseen."""
    if job.rules:
        return None
    query = (
        "SELECT * FROM runs WHERE scenario = :scenario AND objective = :objective "
        "AND rules IS NULL AND kind IN ('optimize', 'compare') AND status IN ('optimal', 'infeasible', 'unbounded') "
        "ORDER BY run_id DESC"
    )
    with store.reading() as connection:
        rows = records(connection, query, scenario=inputs.scenario, objective=job.objective(inputs))
        alike = [
            row
            for row in rows
            if "frozen_run" not in json.loads(row["options"]) and (row["gap"] or 0) <= job.options.gap + 1e-6
        ]
        candidates = [*alike[:_MOST_TRIED], *(row for row in alike if row["inputs_hash"] == job.snapshot.hash)]
        return next((row for row in candidates if not today.differ_for(connection, row)), None)


def compare(runs: Sequence[StoredRun], per: str | None) -> Comparison:
    services = [Service.of(run.records("service")) for run in runs]
    columns = [_figures(run, per) | _service_figures(service) for run, service in zip(runs, services)]
    names = sorted({name for column in columns for name in column}, key=_place)
    if len({run.objective for run in runs}) > 1 or runs[0].objective == "profit":
        names = [name for name in names if name[1] != "objective_value"]
    figures = []
    for section, name in names:
        # A line or an order status that a plan does not have is 0; other missing figures are unknown.
        is_sum = section in ("line", "orders") or (section == "per unit" and name in LINES)
        values = [column.get((section, name), 0.0 if is_sum and column else None) for column in columns]
        first = values[0]
        differences = [None if first is None or value is None else _difference(first, value) for value in values]
        percents = [
            100 * change / (first if section == "line" else abs(first)) + 0.0 if change is not None and first else None
            for change in differences
        ]
        figures.append(
            {"section": section, "figure": name, "values": values, "differences": differences, "percents": percents}
        )
    base = runs[0]
    found = Comparison([run.row for run in runs], figures, [], [], largest_shortages(runs, services))
    for run in runs[1:]:
        shared = shared_periods(base, run)
        cells = changes_since(base, run, shared) if shared else differing_cells(base.inputs, run.inputs)
        found.input_changes.extend({"run_id": run.run_id, **cell} for cell in cells)
        if base.has_plan and run.has_plan:
            found.plan_changes.extend(_plan_changes(base, run, shared))
        if shared:
            _add_shared(found, base, run, shared)
    return found


def shared_lines(run: StoredRun, part: SharedPart) -> dict[str, float]:
    """Each profit line within the shared dates."""
    lines: dict[str, float] = defaultdict(float)
    for row in run.records("profit"):
        lines[row["line"]] += row["amount"] * float(part.share[row["period"] - 1])
    return lines


def _add_shared(found: Comparison, base: StoredRun, run: StoredRun, shared: Shared) -> None:
    lines = [shared_lines(each, part) for each, part in zip((base, run), shared.parts)]
    record = {
        "run_id": run.run_id,
        "periods": len(shared.parts[1].periods),
        "start_date": shared.start_date,
        "end_date": shared.end_date,
        "profits": [sum(own.values()) if each.has_plan else None for each, own in zip((base, run), lines)],
    }
    found.shared.append(record | {"by_days": True} if shared.is_by_days else record)
    for line in LINES if base.has_plan and run.has_plan else ():
        if any(amounts := [own.get(line, 0.0) for own in lines]):
            found.shared_lines.append({"run_id": run.run_id, "line": line, "amounts": amounts})


def _figures(run: StoredRun, per: str | None) -> dict[tuple[str, str], Any]:
    figures = {(row["section"], row["figure"]): row["value"] for row in run.records("figures")}
    if per is not None and run.has_plan:
        units = figures["measure", per]
        for (section, name), value in list(figures.items()):
            if section in ("money", "line"):
                figures["per unit", name] = value / units if units else None
    return figures


def _service_figures(service: Service) -> dict[tuple[str, str], Any]:
    if (total := service.total) is None:
        return {}
    figures = {name: total[name] for name in ("unserved", "unserved_value", "served_late")}
    return {("service", name): value for name, value in (figures | {"fill_rate": 100 * total["fill_rate"]}).items()}


def largest_shortages(runs: Sequence[StoredRun], services: Sequence[Service]) -> list[Record]:
    """By the money that they miss in the run where that is most."""
    own = [{tuple(map(row.get, KEY)): row for row in service.shortages if row["unserved"]} for service in services]
    ranked = sorted((-row["unserved_value"], -row["unserved"], key) for rows in own for key, row in rows.items())
    nothing = [{"unserved": 0.0 if run.has_plan else None} for run in runs]
    return [
        dict(zip(KEY, key)) | {"unserved": [rows.get(key, none)["unserved"] for rows, none in zip(own, nothing)]}
        for key in list(dict.fromkeys(key for *_, key in ranked))[:_LARGEST]
    ]


def _place(figure: tuple[str, str]) -> tuple[int, int, str]:
    section, name = figure
    return _SECTIONS.index(section), _ORDER.index(name) if name in _ORDER else len(_ORDER), name


def _difference(first: float, second: float) -> float:
    return second - first if abs(second - first) > 1e-9 * max(abs(first), abs(second)) else 0.0


def _plan_changes(base: StoredRun, other: StoredRun, shared: Shared | None) -> list[Record]:
    """By how much of a quantity changes or moves to another period."""
    return sorted(_changes(base, other, shared), key=lambda change: -change["moved"])[:_LARGEST]


def _changes(base: StoredRun, other: StoredRun, shared: Shared | None) -> Iterator[Record]:
    for table in _PLAN:
        names = INPUT_TABLES[table].key
        quantities: dict[tuple[Any, ...], dict[int, list[float]]] = {}
        for side, run in enumerate((base, other)):
            for row in run.records(table):
                stretch, share = _placed(row["period"], shared.parts[side] if shared else None)
                if row["quantity"] and share:
                    own = quantities.setdefault(tuple(map(row.get, names)), {})
                    own.setdefault(stretch, [0.0, 0.0])[side] += row["quantity"] * share
        for key, periods in quantities.items():
            before, after = map(sum, zip(*periods.values()))
            if moved := sum(abs(_difference(*pair)) for pair in periods.values()):
                totals = {"before": before, "after": after, "difference": _difference(before, after), "moved": moved}
                yield {"run_id": other.run_id, "table": table, "key": dict(zip(names, key)), **totals}


def _placed(period: int, part: SharedPart | None) -> tuple[int, float]:
    """What a period is compared within, and the share of it that counts."""
    return (int(part.stretch[period - 1]), float(part.share[period - 1])) if part else (period, 1.0)
