"""Solves each case of a sweep as a sweep of its own, in one process, so that none starts from a neighbour."""

import json
import sys

import dss

if __name__ == "__main__":
    db, scenario, cases = sys.argv[1:]
    database = dss.open(db)
    for axes in json.loads(cases):
        database.sweep(scenario, axes, workers=1)
