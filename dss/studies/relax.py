"""Where is more demand worth most? Raise the sale limits that bind, solve again, and repeat.

The study of Dutta and Fourer. Each round is a scenario that descends from the one before; these scenarios exist
only in the inputs kept with the runs.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from dss import progress
from dss.database.runs import Record, store_runs
from dss.database.store import Store
from dss.limits import MAX_NAME_LENGTH
from dss.planning.job import Job
from dss.planning.solved import Solved
from dss.planning.solving import solve


@dataclass(frozen=True)
class Round:
    """One round of raising the sale limits that bind.

    Attributes:
        round: Its number. Round 0 is the scenario as it stands.
        run_id, status, objective_value, profit, revenue: Those of its run.
        limits_raised: The number of limits that it raised, counting each period.
        sold: The units sold, without what is given away or disposed of.
        gains: Each `material` of which `more` is sold than in the round before.
    """

    round: int
    run_id: int
    status: str
    limits_raised: int
    objective_value: float | None
    profit: float | None
    revenue: float | None
    sold: float | None
    gains: list[Record]


def relax(store: Store, job: Job, scenario: str, percent: float, rounds: int) -> list[Round]:
    tables_hash = job.snapshot.hash
    name = scenario
    done: list[Round] = []
    before: dict[str, float] = {}
    raised = 0
    for number in range(rounds + 1):
        job.details["round"] = number
        solved = solve(job, job.inputs(name, warn=number == 0))
        (run_id,) = store_runs(store, [solved.run(job, tables_hash=tables_hash)])
        sold = _sold(solved)
        more = {material: quantity - before.get(material, 0) for material, quantity in sold.items() if number}
        gains = [
            {"material": m, "more": more[m]} for m in sorted(more, key=lambda m: -more[m]) if more[m] > 1e-7 * sold[m]
        ]
        figures = {each: solved.row.get(each) for each in ("objective_value", "profit", "revenue")}
        figures["sold"] = sum(sold.values()) if solved.solution else None
        done.append(Round(number, run_id, solved.row["status"], raised, gains=gains, **figures))
        if number == rounds or solved.solution is None or solved.interrupted:
            break
        binding = list(_binding(solved))
        if not binding:
            progress.notice(f"notice: no sale limit binds after round {number}, so more demand would gain nothing")
            break
        before = sold
        raised = sum(step.get("to_period", 1) - step.get("from_period", 1) + 1 for step in binding)
        parent = name
        name = _free_name(job, f"{scenario[: MAX_NAME_LENGTH - 50]} +{percent:g}% round {number + 1}")
        change = {"scenario": name, "table_name": "sales", "operation": "scale", "value": 1 + percent / 100}
        steps = [change | step | {"step": place} for place, step in enumerate(binding, 1)]
        job.snapshot = job.snapshot.replacing(
            scenarios=[*job.snapshot.records("scenarios"), {"scenario": name, "parent": parent}],
            scenario_changes=[*job.snapshot.records("scenario_changes"), *steps],
        )
    return done


def _free_name(job: Job, name: str) -> str:
    taken = job.snapshot.column("scenarios", "scenario")
    return next(each for each in (name + "'" * count for count in itertools.count()) if each not in taken)


def _sold(solved: Solved) -> dict[str, float]:
    """By material, leaving out what is given away or disposed of."""
    sold: dict[str, float] = {}
    for row in solved.records("sales"):
        if row["price"] > 0:
            sold[row["material"]] = sold.get(row["material"], 0.0) + row["quantity"]
    return sold


def _binding(solved: Solved) -> Iterator[dict[str, Any]]:
    """Selectors, column and periods of the sale maximums that are worth raising."""
    model = solved.model
    solution = solved.solution
    assert solution is not None
    sales = model.inputs["sales"]
    sold = solution[model.plan.decisions["sales"][1]]
    for column, level in (("max_qty", sold), ("total_max", sold.sum(axis=1, keepdims=True))):
        gains = solution.dual(sales, column)[:, : level.shape[1]] * model.sense > 0
        is_full = model.inputs.whole_units(sales) & (level + 1 > sales[column])  # whole units have no dual
        binds = (gains | is_full) & (sales[column] > 0)
        edges = np.argwhere(np.diff(binds, axis=1, prepend=False, append=False)).tolist()
        for (row, first), (_, last) in zip(edges[::2], edges[1::2]):
            periods = {"from_period": first + 1, "to_period": last} if column == "max_qty" else {}
            yield {"column_name": column, **sales.key(row), **periods}
