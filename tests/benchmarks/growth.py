"""How the work outside the solver grows with ten times the rows, and with ten times the periods."""

import os
import sys
from contextlib import nullcontext
from functools import partial
from statistics import median

from tests.benchmarks import datasets, output
from tests.benchmarks.output import Verdict, figure
from tests.benchmarks.processes import dss

STEPS = ("read", "check", "build", "write")
TIMES = (*STEPS, "verify", "report")
MEMORY = ("optimize MB", "verify MB", "report MB")
MOST_GROWTH = 15
NOISE = dict.fromkeys(STEPS, 0.02) | {"verify": 0.1, "report": 0.1} | dict.fromkeys(MEMORY, 10)


def run(repeats, scratch):
    mill = datasets.folder("steel-mill-12")
    sizes = {
        "bakery": (datasets.folder("bakery"), repeats),
        "steel-mill-12": (mill, repeats),
        "10 x the rows": (datasets.folder("steel-mill-12-x10"), 1),
        "10 x the periods": (datasets.lengthened(mill, 10, scratch / "long"), 1),
    }
    backends = {"SQLite": lambda source: nullcontext(datasets.sqlite_copies(source, scratch)())}
    if url := os.environ.get("DSS_TEST_POSTGRES"):
        backends["PostgreSQL"] = partial(datasets.postgres_copy, url=url)
    print(
        "Seconds and peak MB; the two large cases run once. `verify` and `report` are whole processes, and the memory "
        "of `optimize` includes the solver's. Growth is net of the bakery, which stands for the cost of starting; a "
        f"net figure of steel-mill-12 counts as at least {NOISE['read']} s for a step, {NOISE['verify']} s for a "
        f"process and {NOISE['optimize MB']} MB, since less is noise."
        f"{'' if url else ' PostgreSQL is left out: DSS_TEST_POSTGRES is not set.'}\n"
    )
    found = []
    for backend, database in backends.items():
        figures = {}
        for size, (source, count) in sizes.items():
            print(f"  {backend}, {size}", file=sys.stderr)
            figures[size] = _medians([_measure(database(source), scratch) for _ in range(count)])
        found += _judge(backend, figures)
    return found


def _measure(database, scratch):
    page = scratch / "report.html"
    page.unlink(missing_ok=True)
    with database as db:
        optimize = dss("optimize", "--json", "--db", db)
        verify = dss("verify", "--db", db)
        report = dss("report", "--out", page, "--db", db)
    seconds = [*(optimize.answer[f"{step}_seconds"] for step in STEPS), verify.seconds, report.seconds]
    return dict(zip(TIMES, seconds)) | dict(zip(MEMORY, (optimize.megabytes, verify.megabytes, report.megabytes)))


def _medians(runs):
    return {name: median(each[name] for each in runs) for name in NOISE}


def _judge(backend, figures):
    (_, start), (_, small), *large = figures.items()
    rows = [
        [size, *(figure(each[name], 2 if name in TIMES else 0) for name in NOISE)] for size, each in figures.items()
    ]
    found = []
    for size, each in large:
        growth = {name: (each[name] - start[name]) / max(small[name] - start[name], NOISE[name]) for name in NOISE}
        rows.append([f"growth, {size}", *(f"{factor:.1f} x" for factor in growth.values())])
        worst = max(growth, key=growth.get)
        found.append(
            Verdict(
                f"{size}, {backend}",
                f"about in proportion: nothing over {MOST_GROWTH} x",
                f"at most {growth[worst]:.1f} x ({worst})",
                growth[worst] <= MOST_GROWTH,
            )
        )
    output.table([backend, *NOISE], rows)
    return found
