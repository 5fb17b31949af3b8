"""`dss report` beside the `dss optimize` that it describes."""

from tests.benchmarks import datasets, output
from tests.benchmarks.output import Verdict, figure
from tests.benchmarks.processes import dss, side_by_side, verified_optimize

CASE = "steel-mill-52"


def run(repeats, scratch):
    fresh = datasets.sqlite_copies(datasets.folder(CASE), scratch)
    page, solved = scratch / "report.html", []

    def optimize():
        solved.append(fresh())
        return verified_optimize(solved[-1])

    def report():
        page.unlink(missing_ok=True)
        return dss("report", "--out", page, "--db", solved[-1])

    samples = side_by_side({"optimize": optimize, "report": report}, repeats)
    output.table(
        [CASE, "runs", "process, s", "peak MB"],
        [
            [f"`dss {name}`", len(each), figure(each.seconds), figure(each.megabytes, 0)]
            for name, each in samples.items()
        ],
    )
    solving, writing, size = samples["optimize"].seconds, samples["report"].seconds, page.stat().st_size / 1e6
    return [
        Verdict("report", "quicker than its optimize", f"{writing:.2f} s against {solving:.2f} s", writing < solving),
        Verdict("report", "under 10 MB", f"{size:.1f} MB", size < 10),
    ]
