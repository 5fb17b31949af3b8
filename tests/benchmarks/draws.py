"""Businesses of every trade, drawn by seed: `dss optimize` beside its first plan alone, and beside HiGHS alone.

The search is tuned on the seeds 1 to 12, and on no others. So these tell how it fares on shapes that it has not seen.
"""

import math
from statistics import median

from tests.benchmarks import datasets, output
from tests.benchmarks.output import Verdict, figure
from tests.benchmarks.processes import NO_PLAN, Failure, dss, python, verified_optimize

SEEDS = range(101, 131)
SECONDS = 20


def run(repeats, scratch, baselines=True, seeds=SEEDS):
    """Each contender runs once for each draw."""
    draws = [_draw(seed, scratch, baselines) for seed in seeds]
    header = ["seed", "trade", "variables", "first plan, s", "its gap", "dss", "its gap", "HiGHS alone", "its gap"]
    output.table(header, [_row(draw) for draw in draws])
    gaps = {name: [_gap(draw, name) for draw in draws] for name in ("first", "dss", "highs") if name in draws[0]}
    labels = {"first": "the first plan alone", "dss": "`dss optimize`", "highs": "HiGHS alone"}
    output.table(
        ["gap to the best bound", "median", "worst"],
        [[labels[name], _percent(median(own)), _percent(max(own))] for name, own in gaps.items()],
    )
    return list(_verdicts(draws))


def _draw(seed, scratch, baselines):
    folder = scratch / f"business-{seed}"
    python("-m", "tests.benchmarks.generators", "business", seed, folder)
    fresh = datasets.sqlite_copies(folder, scratch)
    draw = {"seed": seed, "trade": next(datasets.rows(folder, "settings"))["title"].partition(":")[0]}
    draw["first"] = python("-m", "tests.benchmarks.first_plan", fresh(), SECONDS).answer
    draw["dss"] = verified_optimize(fresh(), "--time-limit", SECONDS).answer
    if baselines:
        matrix = scratch / "matrix.mps"
        dss("optimize", "--db", fresh(), "--write-model", matrix, "--gap", 1, "--time-limit", SECONDS, allow=[NO_PLAN])
        options = "--sense", draw["dss"]["sense"], "--time-limit", SECONDS
        draw["highs"] = python("-m", "tests.benchmarks.highs_alone", matrix, "choose", *options).answer
        matrix.unlink()
    if any(_gap(draw, name) < -1e-6 for name in ("first", "dss", "highs") if name in draw):
        raise Failure(f"in the draw {seed}, a plan beats a bound")
    return draw


def _gap(draw, name):
    """To the best bound of any contender; infinity with no plan. All draws maximise a profit."""
    bounds = [draw[each].get("bound") for each in ("dss", "highs") if each in draw]
    bound = min((each for each in bounds if each is not None), default=math.inf)
    value = draw[name].get("objective_value")
    return math.inf if value is None else (bound - value) / max(abs(value), 1e-9)


def _percent(gap):
    return "no plan" if gap == math.inf else f"{gap:.2%}"


def _row(draw):
    row = [draw["seed"], draw["trade"], f"{draw['dss']['variables']:,}", figure(draw["first"]["first_seconds"], 1)]
    row += [_percent(_gap(draw, "first")), figure(draw["dss"]["objective_value"], 0), _percent(_gap(draw, "dss"))]
    if "highs" not in draw:
        return [*row, "", ""]
    return [*row, figure(draw["highs"].get("objective_value"), 0), _percent(_gap(draw, "highs"))]


def _verdicts(draws):
    title = f"{len(draws)} draws"
    late = [draw for draw in draws if _gap(draw, "first") == math.inf or draw["first"]["first_seconds"] > 5]
    yield Verdict(title, "a plan within 5 s for each", f"{len(late)} without", not late)
    if "highs" in draws[0]:
        behind = [draw for draw in draws if _gap(draw, "dss") > _gap(draw, "highs") + 1e-4]
        yield Verdict(title, "none behind HiGHS alone", f"{len(behind)} behind", not behind)
    own = [math.inf if draw["dss"]["gap"] is None else draw["dss"]["gap"] for draw in draws]
    yield Verdict(title, "a median gap of 1%, by dss's own bound", _percent(median(own)), median(own) <= 0.01)
    yield Verdict(title, "a worst gap of 10%, likewise", _percent(max(own)), max(own) <= 0.1)
