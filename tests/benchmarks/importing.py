"""`dss import` beside plain pandas.read_csv and to_sql, as whole processes, and at ten times the rows."""

import argparse
import csv
import sqlite3
import sys
import tempfile
import uuid
from contextlib import closing
from pathlib import Path

from dss.schema import DEFAULT_ROWS, INPUT_TABLES
from tests.benchmarks import output
from tests.benchmarks.output import Verdict, figure
from tests.benchmarks.processes import ROOT, Failure, dss, python, side_by_side

PANDAS = """
import pathlib, sqlite3, sys, pandas
with sqlite3.connect(sys.argv[2]) as database:
    for path in pathlib.Path(sys.argv[1]).glob("*.csv"):
        pandas.read_csv(path).to_sql(path.stem, database, index=False)
"""
COPIED = ("material", "to_material", "facility", "storage_area")


def replicated(source, copies, target):
    """Copies a case with each material, facility and storage area, and each row keyed by one, `copies` times."""
    target.mkdir()
    for path in source.glob("*.csv"):
        with path.open(newline="", encoding="utf-8") as old, (target / path.name).open("w", encoding="utf-8") as new:
            header, *rows = csv.reader(old)
            renamed = [name in COPIED for name in header]
            writer = csv.writer(new, lineterminator="\n")
            writer.writerows([header, *rows])
            for copy in range(1, copies) if set(INPUT_TABLES[path.stem].key) & set(COPIED) else ():
                for row in rows:
                    writer.writerow(f"{c} {target.name}{copy}" if r else c for c, r in zip(row, renamed))
    return target


def run(repeats, scratch, case=None):
    name = case.name if case else "the steel mill x 10"
    case = case or replicated(ROOT / "seeds" / "steel-mill", 10, scratch / "a")
    larger = replicated(case, 10, scratch / "b")
    counts = {}

    def job(program, folder):
        def timed():
            db = scratch / f"{uuid.uuid4().hex}.db"
            sample = dss("import", folder, "--db", db) if program == "dss" else python("-c", PANDAS, folder, db)
            if counts.setdefault(folder, rows := _rows(db, folder)) != rows:
                raise Failure(f"{program} stored {rows:,} rows, and the other {counts[folder]:,}")
            db.unlink()
            return sample

        return timed

    sizes = {"1 x": case, "10 x": larger}
    jobs = {
        f"{program} {size}": job(program, folder) for size, folder in sizes.items() for program in ("dss", "pandas")
    }
    samples = side_by_side(jobs, repeats)
    lines = []
    for size, folder in sizes.items():
        ours, theirs = samples[f"dss {size}"], samples[f"pandas {size}"]
        times = map(figure, (ours.seconds, theirs.seconds, ours.seconds / theirs.seconds))
        lines.append([size, f"{counts[folder]:,}", *times, figure(ours.megabytes, 0)])
    print(f"Importing {name} into a new SQLite file.\n")
    output.table(["size", "rows", "dss, s", "pandas, s", "ratio", "dss, peak MB"], lines)
    ratio, growth = (
        samples[a].seconds / samples[b].seconds for a, b in (("dss 1 x", "pandas 1 x"), ("dss 10 x", "dss 1 x"))
    )
    return [
        Verdict("import", "at most 3 x pandas", f"{ratio:.2f} x", ratio <= 3),
        Verdict("import", "at most 10 x the time for 10 x the rows", f"{growth:.2f} x", growth <= 10),
    ]


def _rows(db, folder):
    names = [path.stem for path in folder.glob("*.csv") if path.stem not in DEFAULT_ROWS]
    with closing(sqlite3.connect(db)) as database:
        return sum(database.execute(f"SELECT count(*) FROM {name}").fetchone()[0] for name in names)


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks.importing", description=__doc__)
    parser.add_argument("--case", type=Path, metavar="FOLDER", help="CSV files (default: the steel mill x 10)")
    parser.add_argument("--repeats", type=int, default=3, metavar="N", help="runs of each process (default 3)")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="dss-bench-") as scratch:
        try:
            output.verdicts(run(max(options.repeats, 1), Path(scratch), options.case and options.case.resolve()))
        except Failure as failure:
            sys.exit(str(failure))


if __name__ == "__main__":
    main()
