"""What the figures behind `run_items` add to a run, and how long the view takes to read.

python -m tests.benchmarks.items goods-100
"""

import sys
import tempfile
import time
from pathlib import Path

import dss
from dss.planning import solved
from tests.benchmarks import datasets, output
from tests.benchmarks.output import figure


def seconds(call, *arguments):
    started = time.perf_counter()
    answer = call(*arguments)
    return time.perf_counter() - started, answer


def main(case, scratch):
    db = dss.create(scratch / "plan.db")
    db.load(datasets.folder(case))
    item_columns, spent = solved.item_columns, {}

    def timed_columns(*arguments):
        spent["of that, working out the figures"], columns = seconds(item_columns, *arguments)
        return columns

    solved.item_columns = timed_columns
    run = db.optimize()
    spent = {"storing the run": run.write_seconds} | spent
    spent["a page"], page = seconds(run.page, "items")
    one_item = "SELECT * FROM plan_items WHERE site = :site AND material = :material"
    spent["one item"], _ = seconds(db.query_rows, one_item, page.rows[0])
    spent[f"all {page.total:,} rows"], _ = seconds(run.records, "items")
    output.table([case, "s"], [[step, figure(value, 3)] for step, value in spent.items()])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(sys.argv[1], Path(folder))
