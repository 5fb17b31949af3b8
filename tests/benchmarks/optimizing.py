"""`dss optimize` beside HiGHS alone and the paper's script."""

from dataclasses import dataclass
from itertools import product

from tests.benchmarks import datasets, output, targets
from tests.benchmarks.floor import best_algorithm
from tests.benchmarks.output import Verdict, figure
from tests.benchmarks.processes import NO_PLAN, Failure, dss, python, side_by_side

STEPS = ("read", "check", "build", "solve", "write")


@dataclass(frozen=True)
class Contest:
    """Every contender gets the same gap and the same time limit."""

    case: str
    script: str
    targets: tuple = ()
    scenario: str = "base"
    gap: float = 1e-4
    time_limit: float = 120
    has_floor: bool = True

    def __call__(self, repeats, scratch):
        source = datasets.folder(self.case)
        fresh = datasets.sqlite_copies(source, scratch)
        options = ["--scenario", self.scenario, "--gap", self.gap, "--time-limit", self.time_limit]
        jobs = {"dss": lambda: dss("optimize", "--db", fresh(), *options, "--json", allow=[NO_PLAN])}
        labels = {"dss": "`dss optimize`", "script": "Pyomo script", "imports": "importing the libraries"}
        note = f"Scenario `{self.scenario}`, gap {self.gap:g}, time limit {self.time_limit:g} s."
        if self.has_floor:
            matrix = scratch / "matrix.mps"
            writing = ["--scenario", self.scenario, "--write-model", matrix, "--time-limit", 1, "--json"]
            run = dss("optimize", "--db", fresh(), *writing, allow=[NO_PLAN]).answer
            algorithm, jobs["floor"], trials = best_algorithm(
                matrix, run["integer_variables"] > 0, run["sense"], self.gap, self.time_limit
            )
            labels["floor"] = f"HiGHS alone ({algorithm})"
            note += f" {trials}"
        jobs["script"] = lambda: python("-m", f"tests.benchmarks.baselines.{self.script}", source, *options)
        if targets.near_imports in self.targets:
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
        self._check_agreement(samples)
        title = self.case if self.scenario == "base" else f"{self.case}, {self.scenario}"
        return [Verdict(title, *target(samples)) for target in self.targets]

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


def _row(samples):
    value, bound = samples.median("objective_value"), samples.median("bound")
    return [
        len(samples),
        figure(samples.seconds),
        figure(samples.median("solve_seconds")),
        figure(samples.megabytes, 0),
        ", ".join(sorted({sample.answer.get("status", "") for sample in samples})),
        figure(value),
        f"{abs(bound - value) / abs(value):.2%}" if value and bound is not None else "",
    ]


_LARGE_MILL = (targets.near_floor(2), targets.faster_than_script(8), targets.under_one_gigabyte)
_NETWORK = (targets.faster_than_script(), targets.near_floor(5, plus=3))
CONTESTS = {
    "steel-mill-1": Contest("steel-mill-1", "steel_mill", (targets.near_imports, targets.help_is_light)),
    "steel-mill-52": Contest("steel-mill-52", "steel_mill", _LARGE_MILL, time_limit=180),
    "steel-mill-12-x10": Contest("steel-mill-12-x10", "steel_mill", _LARGE_MILL, time_limit=240),
    "scrap-blend": Contest("scrap-blend", "scrap_blend"),
    "silicone-120": Contest("silicone-120", "silicone", _NETWORK),
    "silicone-120-failure": Contest("silicone-120", "silicone", _NETWORK, scenario="reactor failure"),
    # No target of these two refers to the floor, and its trials would add many minutes.
    "water-heaters-12": Contest(
        "water-heaters-12", "water_heaters", (targets.faster_than_script(3),), time_limit=300, has_floor=False
    ),
    "coatings-5": Contest("coatings-5", "coatings", (targets.gap_within(0.01, 120),), gap=0.01, has_floor=False),
}
# Quick checks while tuning; they run only when named.
SMALL_CONTESTS = {
    "steel-mill-12": Contest("steel-mill-12", "steel_mill"),
    "water-heaters-6": Contest("water-heaters-6", "water_heaters"),
    "coatings-1": Contest("coatings-1", "coatings", gap=0.01, time_limit=20),
}
