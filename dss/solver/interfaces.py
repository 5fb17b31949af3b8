"""Pyomo's two ways to a solver. Its common interface is used where it has one; the older needs each option's name."""

from __future__ import annotations

import contextlib
import math
import re
import tempfile
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import highspy
import pyomo.environ as pyo
from pyomo.common.tee import capture_output
from pyomo.contrib.solver.common.factory import SolverFactory

from dss.errors import DataError, UsageError, shown
from dss.solver.pyomo_model import quiet

# Whichever of Pyomo's names for a solver is given, these reach it best. Of the others for Gurobi, one needs SciPy
# and one miscounts who holds the licence.
_COMMON = {"gurobi": "gurobi_direct_minlp", "xpress": "xpress_direct", "scip": "scip_direct", "highs": "highs"}
_OLDER = {"cplex": "cplex_direct", "cbc": "cbc"}
# For the older interface: the names of the time limit, the relative gap and the number of threads.
_OPTION_NAMES = {
    "glpk": ("tmlim", "mipgap", None),
    "cbc": ("seconds", "ratioGap", "threads"),
    "cplex": ("timelimit", "mip_tolerances_mipgap", "threads"),
    "scip": ("limits/time", "limits/gap", "lp/threads"),
    "gurobi": ("TimeLimit", "MIPGap", "Threads"),
}
_SETTINGS: dict[str, dict[str, Any]] = {
    "cbc": {"timeMode": "elapsed"},  # not the processor's time
    "scip": {"display/verblevel": 0},  # it holds Python's lock, so a long log would fill Pyomo's pipe for good
    "xpress": {"miprelcutoff": 0.0, "mipaddcutoff": 0.0},  # its bound overlooks the plans that these cut off
}
_STATUS = {
    **dict.fromkeys(["optimal", "convergenceCriteriaSatisfied"], "optimal"),
    **dict.fromkeys(["infeasible", "provenInfeasible"], "infeasible"),
    **dict.fromkeys(["maxTimeLimit", "maxIterations", "iterationLimit", "feasible"], "stopped"),
    **dict.fromkeys(["interrupted", "userInterrupt"], "interrupted"),
    **dict.fromkeys(["infeasibleOrUnbounded", "other"], "unbounded_or_infeasible"),  # GLPK's presolver says "other"
    "unbounded": "unbounded",
}


@dataclass(frozen=True)
class Limits:
    """The limits that another solver is given."""

    seconds: int | None
    gap: float | None  # None for a linear program
    threads: int | None


@dataclass
class Reply:
    """How a solve ended. A plan, if there is one, is in the model's variables."""

    ending: str  # in Pyomo's words
    log: str
    has_plan: bool = False
    bound: float | None = None
    duals: Mapping[Any, float] = field(default_factory=dict)

    @property
    def status(self) -> str:
        return _STATUS.get(self.ending, "failed")


@dataclass(frozen=True)
class Interface:
    """A solver as Pyomo drives it."""

    name: str
    family: str
    solver: Any
    is_common: bool

    def version(self) -> str:
        with _silenced():
            return ".".join(map(str, self.solver.version() or ()))

    def solve(self, model: Any, limits: Limits) -> Reply:
        """Minimises. Raises DataError if the solver does."""
        takes_gap = "rel_gap" in self.solver.config if self.is_common else self.family in _OPTION_NAMES
        if not takes_gap and (limits.gap is not None or (limits.seconds and not self.is_common)):
            known = ", ".join(sorted({*_OPTION_NAMES, *_COMMON}))
            raise UsageError(f"dss cannot pass a gap or time limit to {shown(self.name)}; it can to {known}")
        try:
            with _silenced():
                return self._by_common(model, limits) if self.is_common else self._by_older(model, limits)
        except Exception as error:  # each solver has exceptions of its own
            raise self.failure(str(error) or type(error).__name__) from None

    def failure(self, cause: str) -> DataError:
        return DataError(f"the solver {self.name} failed: {' '.join(cause.split())[:300]}")

    def _by_common(self, model: Any, limits: Limits) -> Reply:
        given = {"time_limit": limits.seconds, "rel_gap": limits.gap, "threads": limits.threads}
        with _own_threads() if self.family == "highs" else contextlib.nullcontext():
            results = self.solver.solve(
                model,
                load_solutions=False,
                raise_exception_on_nonoptimal_result=False,
                solver_options=_SETTINGS.get(self.family, {}),
                **{name: value for name, value in given.items() if value is not None},
            )
        reply = Reply(results.termination_condition.name, results.solver_log or "", bound=results.objective_bound)
        reply.has_plan = results.solution_status.name in ("optimal", "feasible")
        if reply.has_plan:
            results.solution_loader.load_vars()
        if reply.status == "optimal" and limits.gap is None:
            with contextlib.suppress(NotImplementedError):  # SCIP has none
                reply.duals = results.solution_loader.get_duals()
        return reply

    def _by_older(self, model: Any, limits: Limits) -> Reply:
        values = zip(_OPTION_NAMES.get(self.family, ()), (limits.seconds, limits.gap, limits.threads))
        options = _SETTINGS.get(self.family, {}) | {name: value for name, value in values if name and value is not None}
        if limits.gap is None:
            model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
        with tempfile.TemporaryDirectory() as folder:
            log = Path(folder, "solver.log")
            results = self.solver.solve(model, load_solutions=False, options=options, logfile=str(log))
            said = log.read_text(errors="replace") if log.exists() else ""
        reply = Reply(str(results.solver.termination_condition), said, duals=getattr(model, "dual", {}))
        reply.has_plan = reply.status in ("optimal", "stopped", "interrupted") and len(results.solution) > 0
        if reply.has_plan:
            model.solutions.load_from(results)
        if limits.gap is not None:
            reply.bound = self._older_bound(results, reply)
        if "MIP GAP TOLERANCE REACHED" in said:  # GLPK calls such a plan only feasible
            reply.ending = "optimal"
        return reply

    def _older_bound(self, results: Any, reply: Reply) -> float | None:
        """Pyomo misses GLPK's bound, and may take CBC's plan for its bound. Their logs have them, rounded."""
        if self.family == "glpk" and reply.status != "optimal":
            return _last(r"^\+ *\d+: .* >= +(-?\d\S*)", reply.log, digits=10)
        if self.family == "cbc":
            gaps = [float(gap) for gap in re.findall(r"Exiting as integer gap of (\S+)", reply.log)]
            if reply.status == "optimal":
                return results.problem.upper_bound - max(gaps, default=0.0) * (1 + 1e-7)
            return _last(r"Partial search.*\(best possible (\S+)\)", reply.log, digits=8)
        return getattr(results.solver, "dual_bound", None) if self.family == "scip" else results.problem.lower_bound


def find_interface(name: str) -> Interface:
    family = next((each for each in (*_COMMON, *_OPTION_NAMES) if each in name), name)
    ways = [
        (SolverFactory, _COMMON.get(family, name)),
        (pyo.SolverFactory, _OLDER.get(family)),
        (pyo.SolverFactory, name),
    ]
    cause = "is not installed, or Pyomo does not know it"
    for factory, known_as in ways if name in pyo.SolverFactory else ():
        is_common = factory is SolverFactory
        # Each of Pyomo's interfaces fails in its own way.
        with _silenced(), contextlib.suppress(Exception):
            if known_as in factory:
                solver = factory(known_as)
                available = solver.available() if is_common else solver.available(exception_flag=False)
                if available:
                    return Interface(name, family, solver, is_common)
                if getattr(available, "name", "") == "BadLicense":
                    cause = "has no valid licence"
                    break
    raise UsageError(f"the solver {shown(name)} {cause}")


def _last(pattern: str, log: str, digits: int) -> float | None:
    """The last such number, less what rounding to these digits may have added."""
    found = [float(each) for each in re.findall(pattern, log, re.MULTILINE)]
    return found[-1] - abs(found[-1]) * 10.0 ** (1 - digits) if found and math.isfinite(found[-1]) else None


@contextlib.contextmanager
def _silenced() -> Iterator[None]:
    """Solvers print banners and licence notes past Python, to the standard output that belongs to data."""
    with quiet(), warnings.catch_warnings(action="ignore"), capture_output(capture_fd=True):
        yield


@contextlib.contextmanager
def _own_threads() -> Iterator[None]:
    """HiGHS keeps its pool of threads, and refuses to solve with another number of them."""
    highspy.Highs.resetGlobalScheduler(True)
    try:
        yield
    finally:
        highspy.Highs.resetGlobalScheduler(True)
