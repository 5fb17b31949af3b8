"""The targets of `dss optimize`. Each judges the samples by contender, and gives its figure and verdict."""

from collections.abc import Callable
from statistics import geometric_mean
from typing import NamedTuple

from tests.benchmarks.output import Verdict
from tests.benchmarks.processes import python

LIBRARIES = ("pandas", "sqlalchemy", "pyomo.environ", "highspy")
PRINTED_TO = 0.01  # the precision of a published optimum
_BASELINES = {"script": "the script", "floor": "HiGHS alone"}


class Target(NamedTuple):
    wording: str
    judge: Callable
    baseline: str = "dss"

    def verdict(self, case, samples):
        if self.baseline not in samples:
            return Verdict(case, self.wording, f"dss {_reached(samples['dss'])}; the baseline was skipped", None)
        return Verdict(case, self.wording, *self.judge(samples))


def near_floor(times, plus=0):
    def judge(samples):
        ours, floor = samples["dss"], samples["floor"].median("solve_seconds")
        met = ours.finished and ours.seconds <= times * floor + plus
        if samples["floor"].finished:
            return f"{ours.seconds:.2f} s; floor {floor:.2f} s ({ours.seconds / floor:.2f} x)", met
        return f"{_reached(ours)}; HiGHS alone was stopped after {floor:.0f} s", met or None

    wording = f"at most {times} x the floor" + (f" + {plus} s" if plus else "")
    return Target("faster than the floor" if (times, plus) == (1, 0) else wording, judge, "floor")


def faster_than_script(times=1):
    def judge(samples):
        ours, script = samples["dss"], samples["script"]
        ratio = script.seconds / ours.seconds
        if not ours.finished:
            return f"dss stopped at its time limit, {_gap(ours)}", False
        if script.finished:
            return f"{ratio:.2f} x", ratio >= times
        return f"over {ratio:.2f} x (the script was stopped)", True if ratio >= times else None

    return Target(
        "faster than the script" if times == 1 else f"at least {times} x as fast as the script", judge, "script"
    )


def faster_on_average(title, contests, times):
    """The verdict on several contests' samples. A time limit makes the ratio of its case a mere bound."""
    wording = f"{times} x as fast to proof as the script, in the geometric mean"
    pairs = [(each["dss"], each["script"]) for each in contests if "script" in each]
    proved = [(ours, script) for ours, script in pairs if ours.finished or script.finished]
    if not proved:
        return Verdict(title, wording, "neither proved any" if pairs else "the baseline was skipped", None)
    mean = geometric_mean(script.seconds / ours.seconds for ours, script in proved)
    ours_only, theirs_only = (sum(not pair[side].finished for pair in proved) for side in (1, 0))
    measured = (
        f"{mean:.2f} x over {len(proved)} of {len(pairs)} cases; only dss proved {ours_only}, only the script "
        f"{theirs_only}"
    )
    is_open = theirs_only if mean >= times else ours_only
    return Verdict(title, wording, measured, None if is_open else mean >= times)


def no_worse_gap_than(baseline):
    def judge(samples):
        ours, theirs = samples["dss"], samples[baseline]
        met = ours.finished or (ours.gap is not None and (theirs.gap is None or ours.gap <= theirs.gap))
        return f"{_gap(ours)} against {_gap(theirs)}", met

    return Target(f"no worse a gap than {_BASELINES[baseline]}", judge, baseline)


def gap_within(gap, seconds=None):
    """With `seconds`, the whole process must end by then; otherwise the contest's time limit is the deadline."""

    def judge(samples):
        ours = samples["dss"]
        met = ours.gap is not None and ours.gap <= gap + 1e-9 and (seconds is None or ours.seconds <= seconds)
        return _reached(ours), met

    return Target(f"a gap of {100 * gap:g}%" + (f" within {seconds} s" if seconds else ""), judge)


def a_plan(profit=None):
    def judge(samples):
        value = samples["dss"].median("objective_value")
        return _reached(samples["dss"]), value is not None and (profit is None or value >= profit)

    return Target("a verified plan" if profit is None else f"a profit of {profit:,}", judge)


def the_optimum(known):
    """`known` is None for generated data, where the proof and the script's agreement must do."""

    def judge(samples):
        ours = samples["dss"]
        value = ours.median("objective_value")
        met = ours.finished if known is None else value is not None and abs(value - known) <= PRINTED_TO
        return _reached(ours), met

    return Target("a proved optimum" if known is None else f"the optimum of {known:,}", judge)


def under_gigabytes(most):
    def judge(samples):
        return f"{samples['dss'].megabytes:,.0f} MB", samples["dss"].megabytes < 1000 * most

    return Target(f"under {most} GB", judge)


def keeps_time_limit(limit, job="dss"):
    allowed = limit + max(limit / 10, 2)

    def judge(samples):
        longest = max(sample.answer["solve_seconds"] for sample in samples[job])
        return f"{longest:.1f} s", longest <= allowed

    step = "the solve step" if job == "dss" else f"with --write-model and {limit:g} s, the solve step"
    return Target(f"{step} ends within {allowed:g} s", judge, job)


def _near_imports(samples):
    ratio = samples["dss"].seconds / samples["imports"].seconds
    return f"{ratio:.2f} x", ratio <= 1.5


def _help_is_light(_):
    listing = "import atexit, sys; atexit.register(lambda: print(*sys.modules)); from dss.cli.main import main; main()"
    loaded = python("-c", listing, "--help").output.splitlines()[-1].split()
    heavy = sorted({name.split(".")[0] for name in LIBRARIES}.intersection(loaded))
    return ", ".join(heavy) or "none", not heavy


duals = Target("duals", lambda samples: (kind := samples["dss"][0].answer["dual_kind"] or "none", kind != "none"))
near_imports = Target(f"at most 1.5 x importing {', '.join(LIBRARIES)}", _near_imports, "imports")
help_is_light = Target("`dss --help` imports none of them", _help_is_light)


def _gap(samples):
    if samples.median("objective_value") is None:
        return "no plan"
    return "no bound" if samples.gap is None else f"gap {samples.gap:.2%}"


def _reached(samples):
    value = samples.median("objective_value")
    return ("" if value is None else f"{value:,.2f}, ") + f"{_gap(samples)} after {samples.seconds:.1f} s"
