"""Times `dss safety-stock` on folders of CSV files, and holds each cost against the folder's expected.json.

That has the `best` cost known and a proved `bound`. Exits with 1 if an answer contradicts them.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import dss
from tests.benchmarks import output

SECONDS = 60
CENT = 0.011  # the expected figures are rounded


def measure(folder):
    with tempfile.TemporaryDirectory(prefix="dss-bench-") as scratch:
        db = dss.create(Path(scratch, "chain.db"))
        db.load(sorted(folder.glob("*.csv")))
        command = [sys.executable, "-m", "dss", "safety-stock", "--json", "--time-limit", str(SECONDS), "--db", db.name]
        started = time.perf_counter()
        answer = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
        return json.loads(answer), time.perf_counter() - started


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks.safety_stock", description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    rows, wrong = [], []
    for folder in parser.parse_args().folders:
        known = json.loads((folder / "expected.json").read_text(encoding="utf-8"))
        placed, seconds = measure(folder)
        if placed["cost"] < known["bound"] - CENT or placed["bound"] > known["best"] + CENT:
            wrong.append(folder.name)
        is_met = placed["status"] == "optimal" and seconds <= SECONDS and folder.name not in wrong
        figures = map(output.figure, (placed["cost"], placed["bound"], known["best"], known["bound"], seconds))
        rows.append([folder.name, len(placed["stages"]), *figures, "met" if is_met else "**not met**"])
    header = ["case", "stages", "cost", "bound", "best known", "known bound", "seconds", f"proved in {SECONDS} s"]
    output.table(header, rows)
    if wrong:
        sys.exit(f"contradicts the known figures: {', '.join(wrong)}")


if __name__ == "__main__":
    main()
