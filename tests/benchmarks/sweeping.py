"""A 10 x 10 sweep of the reactor failure, by depth and length, with one worker and with two, beside a baseline."""

import json
import math
from dataclasses import replace

from tests.benchmarks import datasets, output
from tests.benchmarks.output import Verdict, figure
from tests.benchmarks.processes import ROOT, Failure, dss, python, side_by_side

SCENARIO, DEPTH, LENGTH = "reactor failure", "1+2+3.value", "1+2+3.to_period"
SIDE = 10
TOLERANCE = 2e-4  # Each of two answers lies within the default gap of the optimum.
SPEED_UP = 3


def run(repeats, scratch, baselines=True, checkout=None):
    """The baseline is the same sweep by the dss in `checkout`; without one, each case solved afresh."""
    source = datasets.folder("silicone-120")
    fresh, latest = datasets.sqlite_copies(source, scratch), {}

    def ours(workers):
        latest["sweep"] = _sweep(fresh(), workers)
        return latest["sweep"]

    jobs = {"1 worker": lambda: ours(1), "2 workers": lambda: ours(2)}
    baseline, rival = ("2 workers, the checkout", "2 workers") if checkout else ("1 worker, each afresh", "1 worker")
    if baselines and checkout:
        theirs = datasets.sqlite_copies(source, scratch, checkout)
        jobs[baseline] = lambda: _sweep(theirs(), 2, checkout)
    elif baselines:
        jobs[baseline] = lambda: _afresh(fresh(), latest["sweep"].answer["cases"])
    samples = side_by_side(jobs, repeats)

    print(f"`{SCENARIO}` on silicone-120, {SIDE} depths x {SIDE} lengths. Memory is the largest process's.\n")
    output.table(
        ["", "runs", "process, s", "all cases, s", "in HiGHS, s", "peak MB"],
        [
            [
                name,
                len(each),
                *map(figure, (each.seconds, each.median("seconds"), each.median("solver_seconds"))),
                figure(each.megabytes, 0),
            ]
            for name, each in samples.items()
        ],
    )
    _check_agreement(samples)
    one, two = samples["1 worker"], samples["2 workers"]
    outside, ratio = 1 - one.median("solver_seconds") / one.seconds, one.seconds / two.seconds
    gain = samples[baseline].seconds / samples[rival].seconds if baselines else None
    measured = (f"{gain:.2f} x", gain >= SPEED_UP) if gain else ("the baseline was skipped", None)
    return [
        Verdict("sweep", f"at least {SPEED_UP} x as fast as {baseline}", *measured),
        Verdict("sweep", "at most 20% of the time outside HiGHS", f"{outside:.1%} with one worker", outside <= 0.2),
        Verdict("sweep", "two workers at least 1.7 x as fast as one", f"{ratio:.2f} x", ratio >= 1.7),
    ]


def _check_agreement(samples):
    first = samples["1 worker"][0].answer["cases"]
    for name, each in samples.items():
        for sample in each:
            for number, cases in enumerate(zip(first, sample.answer["cases"]), 1):
                ours, theirs = (case["objective_value"] for case in cases)
                if not math.isclose(ours, theirs, rel_tol=TOLERANCE, abs_tol=1e-3):
                    raise Failure(f"case {number} is {ours:,.4f} in the first sweep and {theirs:,.4f} with {name}")


def _sweep(db, workers, checkout=ROOT):
    axes = ["--vary", f"{DEPTH}=0:0.9:{SIDE}", "--vary", f"{LENGTH}=12:120:{SIDE}"]
    return _with_cases(dss("sweep", SCENARIO, *axes, "--workers", workers, "--db", db, checkout=checkout), db, checkout)


def _afresh(db, cases):
    axes = [[f"{DEPTH}={case['value_1']}", f"{LENGTH}={case['value_2']:g}"] for case in cases]
    return _with_cases(python("-m", "tests.benchmarks.fresh_cases", db, SCENARIO, json.dumps(axes)), db, ROOT)


def _with_cases(sample, db, checkout):
    columns = "status, value_1, value_2, objective_value, seconds, solver_seconds"
    query = f"SELECT {columns} FROM sweep_cases ORDER BY sweep_id, case_no"
    cases = dss("sql", query, "--format", "json", "--db", db, checkout=checkout).answer
    if [case["status"] for case in cases] != ["optimal"] * SIDE**2:
        raise Failure(f"the sweep did not solve all {SIDE**2} cases")
    totals = {column: sum(case[column] for case in cases) for column in ("seconds", "solver_seconds")}
    return replace(sample, output=json.dumps(totals | {"cases": cases}))
