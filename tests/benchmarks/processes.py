"""Times whole processes, and repeats them side by side."""

import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import median

ROOT = Path(__file__).parents[2]
ONCE_ABOVE = 30  # seconds
NO_PLAN = 4  # the exit code of dss


class Failure(Exception):
    """A process failed, or the contenders disagree: the figures would mean nothing."""


@dataclass(frozen=True)
class Sample:
    seconds: float
    megabytes: float
    output: str

    @property
    def answer(self):
        return json.loads(self.output)


class Samples(list):
    """The repeats of one job."""

    @property
    def seconds(self):
        return median(sample.seconds for sample in self)

    @property
    def megabytes(self):
        return max(sample.megabytes for sample in self)

    def median(self, field):
        values = [sample.answer.get(field) for sample in self]
        return None if None in values else median(values)

    @property
    def gap(self):
        """Worked out alike for every contender."""
        value, bound = self.median("objective_value"), self.median("bound")
        return abs(bound - value) / abs(value) if value and bound is not None else None

    @property
    def finished(self):
        return all(sample.answer["status"] == "optimal" for sample in self)


def python(*arguments, allow=(), checkout=ROOT):
    """Python looks for modules in its working directory first, so `checkout` decides which dss runs."""
    command = [sys.executable, *map(str, arguments)]
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=errors, cwd=checkout)
        # Only wait4 gives the peak memory of this one child. Linux starts that count at the parent's size, so the
        # harness imports nothing large.
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode not in (0, *allow):
            # The later arguments may hold a URL with a password.
            said = (output.read() + errors.read())[-1500:]
            raise Failure(f"`python {' '.join(command[1:4])}` ended with {process.returncode}: {said}")
        unit = 1 if sys.platform == "darwin" else 1024
        return Sample(seconds, usage.ru_maxrss * unit / 1e6, output.read())


def dss(*arguments, allow=(), checkout=ROOT):
    return python("-m", "dss", *arguments, allow=allow, checkout=checkout)


def verified_optimize(db, *options):
    """Times `dss optimize` alone, and fails unless its plan, if any, then passes `dss verify`."""
    sample = dss("optimize", "--db", db, *options, "--json", allow=[NO_PLAN])
    if sample.answer["objective_value"] is not None:
        dss("verify", "--db", db)
    return sample


def side_by_side(jobs, repeats):
    """Runs the jobs in turns, so that a change in the machine's load hits them all. A slow job runs once."""
    samples = {name: Samples() for name in jobs}
    for _ in range(repeats):
        for name, job in jobs.items():
            if not samples[name] or samples[name][0].seconds <= ONCE_ABOVE:
                samples[name].append(job())
                print(f"  {name}: {samples[name][-1].seconds:.2f} s", file=sys.stderr)
    return samples
