"""Times dss beside its baselines, and prints the figures and the targets as Markdown.

Exits with 1 if a process fails or the contenders disagree on an optimum. A missed target is only reported.
"""

import argparse
import os
import platform
import sys
import tempfile
from functools import partial
from importlib.metadata import version
from pathlib import Path

from tests.benchmarks import (
    contests,
    costing,
    desk,
    draws,
    expansion,
    growth,
    importing,
    output,
    reporting,
    sweeping,
    week,
)
from tests.benchmarks.processes import ONCE_ABOVE, Failure

# The parts that --no-baselines and --checkout leave as they are.
COMMANDS = {
    "report": reporting.run,
    "import": importing.run,
    "desk": desk.run,
    "costing": costing.run,
    "expansion": expansion.run,
    "growth": growth.run,
    "week": week.run,
}
DEFAULT = [*contests.CONTESTS, "draws", "sweep", *COMMANDS]
NAMES = [*DEFAULT, *contests.SMALL_CONTESTS]


def _options():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    add, many = parser.add_argument, {"nargs": "+", "action": "extend", "default": []}
    add("--only", **many, choices=NAMES, metavar="NAME", help=f"any of: {', '.join(NAMES)}")
    add("--case", **many, type=_folder, metavar="FOLDER", help="outside data, in place of the default parts")
    add("--repeats", type=int, default=3, metavar="N", help="runs of each process (default 3)")
    add("--no-baselines", action="store_true", help="run optimize and the sweep without their baselines")
    add("--checkout", type=_folder, metavar="FOLDER", help="another version of dss, as the sweep's baseline")
    options = parser.parse_args()
    if options.repeats < 1:
        parser.error("--repeats must be at least 1")
    for folder in options.case:
        if not any(folder.glob("*.csv")):
            parser.error(f"{folder} has no CSV files")
    if options.checkout and not (options.checkout / "dss" / "__main__.py").exists():
        parser.error(f"{options.checkout} is no checkout of dss")
    return options


def _folder(text):
    return Path(text).resolve()


def _parts(options):
    def bound(parts):
        return {name: partial(part, baselines=not options.no_baselines) for name, part in parts.items()}

    sweep = {"draws": draws.run, "sweep": partial(sweeping.run, checkout=options.checkout)}
    known = bound(contests.CONTESTS | contests.SMALL_CONTESTS | sweep) | COMMANDS
    named = options.only or ([] if options.case else DEFAULT)
    return [*((name, known[name]) for name in named), *bound(contests.for_folders(options.case)).items()]


def main():
    options = _options()
    print(
        f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}, "
        f"Pyomo {version('pyomo')}, highspy {version('highspy')}. Times are medians; what takes over {ONCE_ABOVE} s "
        "runs once. The floor is the solve time of HiGHS alone.\n"
    )
    found, failed = [], []
    for name, part in _parts(options):
        print(f"### {name}\n", flush=True)
        print(f"running {name}", file=sys.stderr)
        with tempfile.TemporaryDirectory(prefix="dss-bench-") as scratch:
            try:
                found += part(options.repeats, Path(scratch))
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
