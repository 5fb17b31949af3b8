"""A 10 x 10 sweep of the reactor failure, by depth and length, with one worker and with two."""

import json
import math
from dataclasses import replace

from tests.benchmarks import datasets, output
from tests.benchmarks.output import Verdict, figure
from tests.benchmarks.processes import Failure, dss, side_by_side

SIDE = 10
TOLERANCE = 2e-4  # Each of two answers lies within the default gap of the optimum.


def run(repeats, scratch):
    fresh = datasets.sqlite_copies(datasets.folder("silicone-120"), scratch)
    one, two = side_by_side(
        {"1 worker": lambda: _sweep(fresh(), 1), "2 workers": lambda: _sweep(fresh(), 2)}, repeats
    ).values()

    print(f"`reactor failure` on silicone-120, {SIDE} depths x {SIDE} lengths. Memory is the largest process's.\n")
    output.table(
        ["workers", "runs", "process, s", "all cases, s", "in HiGHS, s", "peak MB"],
        [
            [
                workers,
                len(each),
                *map(figure, (each.seconds, each.median("seconds"), each.median("solver_seconds"))),
                figure(each.megabytes, 0),
            ]
            for workers, each in ((1, one), (2, two))
        ],
    )
    for sample in (*one, *two):
        for number, (ours, first) in enumerate(zip(sample.answer["objectives"], one[0].answer["objectives"]), 1):
            if not math.isclose(ours, first, rel_tol=TOLERANCE, abs_tol=1e-3):
                raise Failure(f"case {number} is {first:,.4f} in one sweep and {ours:,.4f} in another")
    outside = 1 - one.median("solver_seconds") / one.seconds
    ratio = one.seconds / two.seconds
    return [
        Verdict("sweep", "at most 20% of the time outside HiGHS", f"{outside:.1%} with one worker", outside <= 0.2),
        Verdict("sweep", "two workers at least 1.7 x as fast as one", f"{ratio:.2f} x", ratio >= 1.7),
    ]


def _sweep(db, workers):
    axes = ["--vary", f"1+2+3.value=0:0.9:{SIDE}", "--vary", f"1+2+3.to_period=12:120:{SIDE}"]
    sample = dss("sweep", "reactor failure", *axes, "--workers", workers, "--db", db)
    query = "SELECT status, objective_value, seconds, solver_seconds FROM sweep_cases ORDER BY case_no"
    cases = dss("sql", query, "--format", "json", "--db", db).answer
    if [case["status"] for case in cases] != ["optimal"] * SIDE**2:
        raise Failure(f"the sweep did not solve all {SIDE**2} cases")
    totals = {column: sum(case[column] for case in cases) for column in ("seconds", "solver_seconds")}
    return replace(sample, output=json.dumps(totals | {"objectives": [case["objective_value"] for case in cases]}))
