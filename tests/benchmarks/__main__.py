"""Times dss beside its baselines, and prints the figures and the targets as Markdown.

Exits with 1 if a process fails or the contenders disagree on an optimum. A missed target is only reported.
"""

import argparse
import os
import platform
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

from tests.benchmarks import desk, growth, importing, optimizing, output, reporting, sweeping
from tests.benchmarks.processes import ONCE_ABOVE, Failure

DEFAULT = optimizing.CONTESTS | {
    "sweep": sweeping.run,
    "report": reporting.run,
    "import": importing.run,
    "desk": desk.run,
    "growth": growth.run,
}
PARTS = DEFAULT | optimizing.SMALL_CONTESTS


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument(
        "--only", nargs="+", choices=PARTS, default=DEFAULT, metavar="NAME", help=f"any of: {', '.join(PARTS)}"
    )
    parser.add_argument("--repeats", type=int, default=3, metavar="N", help="runs of each process (default 3)")
    options = parser.parse_args()
    if options.repeats < 1:
        parser.error("--repeats must be at least 1")

    print(
        f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}, "
        f"Pyomo {version('pyomo')}, highspy {version('highspy')}. Times are medians; what takes over {ONCE_ABOVE} s "
        "runs once. The floor is the solve time of HiGHS alone.\n"
    )
    found, failed = [], []
    for name in options.only:
        print(f"### {name}\n", flush=True)
        print(f"running {name}", file=sys.stderr)
        with tempfile.TemporaryDirectory(prefix="dss-bench-") as scratch:
            try:
                found += PARTS[name](options.repeats, Path(scratch))
            except Failure as failure:
                print(f"**Failed:** {failure}\n")
                failed.append(name)
    if found:
        print("### Targets\n")
        output.verdicts(found)
    if failed:
        sys.exit(f"failed: {', '.join(failed)}")


if __name__ == "__main__":
    main()
