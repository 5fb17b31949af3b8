"""What margins and service add to `dss optimize`, and how that grows with ten times the size.

The addition is smaller than the spread between two solves, so it is timed inside the one process, which this module is
when it is run by itself: costing the plan, writing its margins, and reading its service for the summary.
"""

import contextlib
import io
import json
import sys
import time
from collections import Counter
from statistics import median

from tests.benchmarks import datasets, output
from tests.benchmarks.output import Verdict, figure
from tests.benchmarks.processes import python, side_by_side

PARTS = ("costing", "writing", "service")
BUDGETED, MOST_ADDED = ("steel-mill-52", "goods-100"), 0.1
TENFOLD, MOST_GROWTH = (("steel-mill-12", "steel-mill-12-x10"), ("goods-10", "goods-100")), 15


def run(repeats, scratch):
    added, share, rows = {}, {}, []
    for case in dict.fromkeys([*BUDGETED, *sum(TENFOLD, ())]):
        fresh = datasets.sqlite_copies(datasets.folder(case), scratch)
        samples = side_by_side({case: lambda fresh=fresh: python("-m", __name__, fresh())}, repeats)[case]
        added[case] = median(sum(sample.answer.values()) for sample in samples)
        share[case] = added[case] / (samples.seconds - added[case])
        seconds = [samples.seconds, *map(samples.median, PARTS)]
        rows.append([case, *(figure(each, 3) for each in seconds), f"{share[case]:.1%}"])
    output.table(["case", "`dss optimize`, s", *(f"{part}, s" for part in PARTS), "added"], rows)
    found = [
        Verdict(
            case, f"margins and service add at most {MOST_ADDED:.0%}", f"{share[case]:.1%}", share[case] <= MOST_ADDED
        )
        for case in BUDGETED
    ]
    for small, large in TENFOLD:
        growth, target = added[large] / added[small], f"they take at most {MOST_GROWTH} x as long as for {small}"
        found.append(Verdict(large, target, f"{growth:.1f} x", growth <= MOST_GROWTH))
    return found


def main(db):
    from dss.cli.main import app
    from dss.database import runs
    from dss.explain.service import Service
    from dss.planning.solved import Solved
    from dss.planning.stored import StoredRun

    seconds = Counter()

    def time_calls(owner, name, part, counts=lambda *arguments: True):
        call = getattr(owner, name)

        def timed(*arguments):
            started, answer = time.perf_counter(), call(*arguments)
            seconds[part] += (time.perf_counter() - started) * counts(*arguments)
            return answer

        setattr(owner, name, timed)

    time_calls(Solved, "add_margins", "costing")
    time_calls(runs, "insert", "writing", lambda _, table, *rest: table in ("result_margins", "result_unassigned"))
    time_calls(StoredRun, "records", "service", lambda _, name: name == "service")
    time_calls(Service, "by", "service")
    with contextlib.redirect_stdout(io.StringIO()):
        code = app(["optimize", "--db", db], standalone_mode=False)
    print(json.dumps(seconds))
    sys.exit(code)


if __name__ == "__main__":
    main(sys.argv[1])
