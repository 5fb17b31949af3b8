"""`dss optimize` beside HiGHS alone and a plain script, with every plan verified."""

from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path

from tests.benchmarks import datasets, output, targets
from tests.benchmarks.floor import best_algorithm
from tests.benchmarks.output import figure
from tests.benchmarks.processes import Failure, Samples, python, side_by_side, verified_optimize

STEPS = ("read", "check", "build", "solve", "write")


@dataclass(frozen=True)
class Contest:
    """Every contender gets the same gap and the same time limit.

    `case` is a name that `datasets` knows, or a folder. `algorithms` are those that HiGHS alone tries, the likely
    winner first; None is all of them. The run that writes their matrix has `writing_limit`.
    """

    case: str | Path
    script: str | None = None
    targets: tuple = ()
    scenario: str = "base"
    gap: float = 1e-4
    time_limit: float = 120
    algorithms: tuple | None = None
    writing_limit: float = 1
    label: str = ""

    @property
    def title(self):
        return ", ".join(filter(None, [Path(self.case).name, self.scenario != "base" and self.scenario, self.label]))

    def __call__(self, repeats, scratch, baselines=True):
        return self.verdicts(self.measure(repeats, scratch, baselines))

    def verdicts(self, samples):
        is_stopped = not samples["dss"].finished or samples["dss"].seconds > self.time_limit
        limit = [targets.keeps_time_limit(self.time_limit)] if is_stopped else []
        if "writing" in samples and not samples["writing"].finished:
            limit.append(targets.keeps_time_limit(self.writing_limit, "writing"))
        return [target.verdict(self.title, samples) for target in (*self.targets, *limit)]

    def measure(self, repeats, scratch, baselines):
        source = datasets.folder(self.case)
        fresh = datasets.sqlite_copies(source, scratch)
        options = ["--scenario", self.scenario, "--gap", self.gap, "--time-limit", self.time_limit]
        jobs = {"dss": lambda: _optimize(fresh(), *options)}
        labels = {"dss": "`dss optimize`", "script": "Pyomo script", "imports": "importing the libraries"}
        note = f"{self.title}: gap {self.gap:g}, time limit {self.time_limit:g} s."
        written = {}
        if baselines and self.algorithms != ():
            matrix = scratch / "matrix.mps"
            matrix.unlink(missing_ok=True)
            writing = ["--scenario", self.scenario, "--write-model", matrix, "--time-limit", self.writing_limit]
            written["writing"] = Samples([_optimize(fresh(), *writing)])
            run = written["writing"][0].answer
            algorithm, jobs["floor"], trials = best_algorithm(matrix, run, self.gap, self.time_limit, self.algorithms)
            labels["floor"] = f"HiGHS alone ({algorithm})"
            note += f" {trials}"
        if baselines and self.script:
            jobs["script"] = lambda: python("-m", f"tests.benchmarks.baselines.{self.script}", source, *options)
        if baselines and targets.near_imports in self.targets:
            jobs["imports"] = lambda: python("-c", f"import {', '.join(targets.LIBRARIES)}; print('{{}}')")
        samples = side_by_side(jobs, repeats)

        print(f"{note}\n")
        output.table(
            ["", "runs", "process, s", "solve, s", "peak MB", "status", "objective", "gap"],
            [[labels[name], *_row(each)] for name, each in samples.items()],
        )
        steps = [samples["dss"].median(f"{step}_seconds") or 0 for step in STEPS]
        output.table(
            ["", *STEPS, "start-up and the rest"],
            [["dss, s", *map(figure, steps), figure(samples["dss"].seconds - sum(steps))]],
        )
        samples |= written
        self._check_agreement(samples)
        return samples

    def _check_agreement(self, samples):
        """No plan may beat any bound. With all gaps closed, that makes the optima equal."""
        best, bound = datasets.expected(self.case, self.scenario)
        plans, bounds = [("expected.json", best)], [("expected.json", bound)]
        for name, each in samples.items():
            for answer in (sample.answer for sample in each):
                if answer.get("status") not in (None, "optimal", "feasible", "no_plan"):
                    raise Failure(f"{name} ended as {answer['status']}")
                plans.append((name, answer.get("objective_value")))
                bounds.append((name, answer.get("bound")))
        sense = samples["dss"][0].answer["sense"]
        for (finder, value), (prover, limit) in product(plans, bounds):
            if None not in (value, limit) and sense * (value - limit) > 1e-6 * abs(limit) + 1e-3:
                raise Failure(f"the plan of {finder} ({value:,.4f}) beats the bound of {prover} ({limit:,.4f})")


@dataclass(frozen=True)
class Series:
    """Contests that make one part. With a `speed_up`, dss is to be that much faster than the script on average."""

    contests: tuple
    title: str = ""
    speed_up: float | None = None

    def __call__(self, repeats, scratch, baselines=True):
        samples = [contest.measure(repeats, scratch, baselines) for contest in self.contests]
        found = [verdict for contest, each in zip(self.contests, samples) for verdict in contest.verdicts(each)]
        return found + ([targets.faster_on_average(self.title, samples, self.speed_up)] if self.speed_up else [])


def anytime(case, deadlines, beside_highs=True):
    """One process for each time limit, which `deadlines` gives with its targets, beside HiGHS with its defaults."""
    contest = Contest(case, algorithms=("choose",) if beside_highs else (), writing_limit=10)
    beside = [targets.no_worse_gap_than("floor")] if beside_highs else []
    return Series(
        tuple(
            replace(contest, targets=(*own, *beside), time_limit=seconds, label=f"limit {seconds} s")
            for seconds, own in deadlines.items()
        )
    )


def _optimize(db, *options):
    sample = verified_optimize(db, *options)
    Path(db).unlink()
    return sample


def _row(samples):
    return [
        len(samples),
        figure(samples.seconds),
        figure(samples.median("solve_seconds")),
        figure(samples.megabytes, 0),
        ", ".join(sorted({sample.answer.get("status", "") for sample in samples})),
        figure(samples.median("objective_value")),
        "" if samples.gap is None else f"{samples.gap:.2%}",
    ]
