"""The first plan alone: `optimize` with no bound and no improvement. Prints the run, and when it had the plan."""

import json
import sys
import time
from unittest import mock

import dss
from dss.search import method

seconds = []


def first_plan_alone(problem, incumbent, clock):
    began, whole = time.perf_counter(), method.Level(problem, incumbent)
    method.find_first_plan(whole, method.coarse_level(whole))
    seconds.append(time.perf_counter() - began)


if __name__ == "__main__":
    with mock.patch.object(method, "solve", first_plan_alone):
        run = dss.open(sys.argv[1]).optimize(time_limit=float(sys.argv[2]))
    if run.has_plan and run.verify():
        sys.exit("the first plan breaks a rule")
    print(json.dumps(run.row | {"first_seconds": seconds[0] if seconds else run.solve_seconds}))
