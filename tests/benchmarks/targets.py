"""The targets of `dss optimize`. Each takes the samples by contender, and gives its wording, figure and verdict."""

from tests.benchmarks.processes import python

LIBRARIES = ("pandas", "sqlalchemy", "pyomo.environ", "highspy")


def near_floor(times, plus=0):
    def target(samples):
        ours, floor = samples["dss"], samples["floor"].median("solve_seconds")
        met = ours.finished and ours.seconds <= times * floor + plus
        return (
            f"at most {times} x the floor" + (f" + {plus} s" if plus else ""),
            f"{ours.seconds:.2f} s; floor {floor:.2f} s ({ours.seconds / floor:.2f} x)",
            met,
        )

    return target


def faster_than_script(times=1):
    def target(samples):
        ours, script = samples["dss"], samples["script"]
        ratio = script.seconds / ours.seconds
        wording = "faster than the script" if times == 1 else f"at least {times} x as fast as the script"
        if not ours.finished:
            return wording, f"dss stopped at its time limit, {_gap(ours)}", False
        if script.finished:
            return wording, f"{ratio:.2f} x", ratio >= times
        return wording, f"over {ratio:.2f} x (the script was stopped)", True if ratio >= times else None

    return target


def under_one_gigabyte(samples):
    return "under 1 GB", f"{samples['dss'].megabytes:,.0f} MB", samples["dss"].megabytes < 1000


def near_imports(samples):
    ratio = samples["dss"].seconds / samples["imports"].seconds
    return f"at most 1.5 x importing {', '.join(LIBRARIES)}", f"{ratio:.2f} x", ratio <= 1.5


def help_is_light(_):
    listing = "import atexit, sys; atexit.register(lambda: print(*sys.modules)); from dss.cli.main import main; main()"
    loaded = python("-c", listing, "--help").output.splitlines()[-1].split()
    heavy = sorted({name.split(".")[0] for name in LIBRARIES}.intersection(loaded))
    return "`dss --help` imports none of them", ", ".join(heavy) or "none", not heavy


def gap_within(gap, seconds):
    def target(samples):
        ours = samples["dss"]
        met = ours.finished and ours.seconds <= seconds
        return f"a gap of {gap:.0%} within {seconds} s", f"{_gap(ours)} after {ours.seconds:.1f} s", met

    return target


def _gap(samples):
    gap = samples.median("gap")
    return "no plan or no bound" if gap is None else f"gap {gap:.2%}"
