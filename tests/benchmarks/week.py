"""`dss advance` beside an import of the same data, and a search from last week's plan beside a cold one.

Also `dss advance` at ten times the periods, with shifts that show no pattern.
"""

import shutil
import uuid
from datetime import datetime, timedelta

import dss as api
from tests.benchmarks import datasets, output
from tests.benchmarks.output import Verdict, figure
from tests.benchmarks.processes import dss, side_by_side, verified_optimize

LINEAR, WITH_SETUPS, COLD_SECONDS = "goods-100", "goods-30-setups", 60
# The new last period gets the forecast of the one before.
FORECAST = """INSERT INTO sale_times (site, material, customer, period, price, max_qty)
SELECT site, material, customer, period + 1, price, max_qty FROM sale_times
WHERE period + 1 = (SELECT max(period) FROM times)"""


def run(repeats, scratch):
    return [_advancing(repeats, scratch), growing(repeats, scratch), _starting(repeats, scratch)]


def _copy(db):
    return shutil.copy(db, db.with_name(f"{uuid.uuid4().hex}.db"))


def _planned(case, scratch, *options):
    db = scratch / f"{case}.db"
    dss("import", datasets.folder(case), "--db", db)
    verified_optimize(db, *options)
    return db


def _advancing(repeats, scratch):
    planned = _planned(LINEAR, scratch)
    jobs = {
        "import": lambda: dss("import", datasets.folder(LINEAR), "--db", scratch / f"{uuid.uuid4().hex}.db"),
        "advance": lambda: dss("advance", 1, "--db", _copy(planned)),
    }
    samples = side_by_side(jobs, repeats)
    rows = [[f"`dss {name}`", figure(each.seconds), figure(each.megabytes, 0)] for name, each in samples.items()]
    output.table([LINEAR, "process, s", "peak MB"], rows)
    ratio = samples["advance"].seconds / samples["import"].seconds
    return Verdict(LINEAR, "advance takes at most 2 x the import", f"{ratio:.2f} x", ratio <= 2)


def growing(repeats, scratch, sizes=(2_000, 20_000)):
    planned = {periods: _hourly(periods, scratch) for periods in sizes}
    jobs = {periods: lambda db=db: dss("advance", 1, "--db", _copy(db)) for periods, db in planned.items()}
    samples = side_by_side(jobs, repeats)
    output.table(["hours", "`dss advance`, s"], [[f"{n:,}", figure(each.seconds)] for n, each in samples.items()])
    ratio = samples[sizes[1]].seconds / samples[sizes[0]].seconds
    return Verdict("hourly", "ten times the periods take at most 12 x as long", f"{ratio:.1f} x", ratio <= 12)


def _hourly(periods, scratch):
    """One shift but for the last hour, so that every cycle fits until the very end."""
    first, path = datetime(2027, 1, 4), scratch / f"hourly-{periods}.db"
    times = [
        {"period": t + 1, "start_date": f"{first + timedelta(hours=t):%Y-%m-%dT%H:%M}", "shift": "day"}
        for t in range(periods)
    ]
    times[-1]["shift"] = "night"
    tea = {"material": "tea"}
    db = api.create(path)
    db.load({"times": times, "materials": [tea], "purchases": [tea], "sales": [tea | {"price": 1, "max_qty": 1}]})
    db.optimize()
    return path


def _starting(repeats, scratch):
    moved = _planned(WITH_SETUPS, scratch, "--time-limit", COLD_SECONDS)
    dss("advance", 1, "--db", moved)
    dss("sql", FORECAST, "--db", moved)
    jobs = {
        "cold": lambda: verified_optimize(_copy(moved), "--time-limit", COLD_SECONDS),
        "`--start`": lambda: verified_optimize(_copy(moved), "--time-limit", COLD_SECONDS / 5, "--start", 1),
    }
    samples = side_by_side(jobs, repeats)
    rows = [[name, figure(each.seconds), figure(each.median("profit"))] for name, each in samples.items()]
    output.table([f"{WITH_SETUPS}, a period on", "process, s", "profit"], rows)
    cold, warm = (each.median("profit") for each in samples.values())
    target = f"`--start` reaches in {COLD_SECONDS / 5:g} s what a cold search does in {COLD_SECONDS} s"
    met = warm is not None and (cold is None or warm >= cold - 1e-9 * abs(cold))
    return Verdict(WITH_SETUPS, target, f"{figure(warm) or 'no plan'} against {figure(cold) or 'no plan'}", met)
