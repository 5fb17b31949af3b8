"""The model for other programs, in which each yes/no decision needs a big-M that keeps the optimum.

Mostly the data or a first plan gives valid values before the solve. Where they do not, the model is solved first, and
the values that are still missing are taken from its plan.
"""

from __future__ import annotations

from pathlib import Path

import numpy as np

from dss import progress
from dss.algebra.matrix import Matrix
from dss.arrays import Values
from dss.atomic_write import require_writable
from dss.errors import shown
from dss.model.build import Model
from dss.option_names import option
from dss.planning.job import Job
from dss.search.bounds import big_m
from dss.search.search import Search
from dss.solver.linear import Best
from dss.solver.options import Clock

_ROOM = 10  # a big-M that is taken from a plan is this many times the plan's largest such quantity


class ModelFile:
    """A file that is written before the solve if it can be, and else after it."""

    def __init__(self, job: Job, model: Model, path: Path) -> None:
        self._job = job
        self._model = model
        self._path = path
        self._is_written = False

    def before_solving(self) -> float:
        """Gives the seconds that the big-M values took, which count against the time limit."""
        job = self._job
        require_writable(self._path)
        before = job.seconds["solve"]
        with job.step("solve"):
            job.search.clock = Clock(job.options.time_limit)
            whole = with_valid_big_m(job.search, self._model.matrix)
        if whole is not None:
            self._write(whole)
        return job.seconds["solve"] - before

    def after_solving(self, found: Best, clock: Clock) -> None:
        if self._is_written or clock.interrupted:
            return
        name = shown(str(self._path))
        if found.status == "unbounded":
            progress.notice(f"{name} was not written, as the quantities that grow without limit need a maximum in it.")
        elif found.status == "no_plan":
            cause = "it takes a plan to bound the quantities that have no maximum"
            progress.notice(f"{name} was not written, as {cause}. Try a longer {option('time_limit')}.")
        else:
            with self._job.step("solve"):
                whole, is_valid = with_big_m_from(found, self._model.matrix, clock.overtime())
            self._write(whole)
            if not is_valid and found.status == "feasible":
                progress.notice(
                    f"In {name}, some quantities that have no maximum are limited to {_ROOM} times the largest in this "
                    "run's plan. A better plan may need more."
                )

    def _write(self, whole: Matrix) -> None:
        from dss.solver.pyomo_model import write_model

        with self._job.step("write"):
            write_model(self._model, whole, self._path)
        self._is_written = True


def with_big_m_for_analysis(search: Search, matrix: Matrix) -> Matrix:
    """The whole model in rows, solved first only if need be. Raises NoBound if it gains without limit."""
    if (whole := with_valid_big_m(search, matrix)) is not None:
        return whole
    found = search.best(matrix)
    if search.clock.interrupted:
        raise KeyboardInterrupt
    if found.status == "unbounded":
        return big_m.with_big_m_rows(matrix, big_m.implied_bounds(matrix))
    return with_big_m_from(found, matrix, search.clock)[0]


def with_valid_big_m(search: Search, matrix: Matrix) -> Matrix | None:
    """The whole model in rows. None if some big-M is missing, or so large that a solver would leak goods through it."""
    try:
        whole = search.with_big_m_rows(matrix)
    except (big_m.NoBound, big_m.OutOfTime):
        return None
    if search.clock.interrupted:
        raise KeyboardInterrupt
    added = whole.rows.row >= len(matrix.rows)
    return whole if np.abs(whole.rows.factor[added]).max(initial=0) <= _safe(matrix) else None


def with_big_m_from(found: Best, matrix: Matrix, clock: Clock) -> tuple[Matrix, bool]:
    """The whole model in rows, with room for the plan that was found. Also says whether every better plan fits."""
    upper = big_m.implied_bounds(matrix)
    if found.values is None:  # with no plan at all, there is none within any bounds
        return big_m.with_big_m_rows(matrix, np.minimum(upper, _safe(matrix))), True
    room = _room_for(found.values, matrix)
    linked = np.unique(matrix.big_m.quantity)
    if len(loose := linked[upper[linked] > room]):
        upper = big_m.tightened(matrix, upper, loose, matrix.objective(found.values), clock)
    upper = np.maximum(upper, found.values)
    return big_m.with_big_m_rows(matrix, np.minimum(upper, room)), bool((upper[linked] <= room).all())


def _room_for(plan: Values, matrix: Matrix) -> float:
    """At least a minimum batch or a lot, also of what the plan does without."""
    steps = np.abs(matrix.rows.factor[matrix.columns.integer[matrix.rows.column]])
    return _ROOM * float(max(plan[matrix.big_m.quantity].max(initial=1), steps.max(initial=1)))


def _safe(matrix: Matrix) -> float:
    """The largest big-M that a solver's usual tolerance on whole numbers, 1e-6, turns into a trifle of the data."""
    sizes = np.abs(np.concatenate(matrix.bounds()))
    sizes = sizes[np.isfinite(sizes) & (sizes > 1)]
    return 1e4 * float(np.median(sizes) if len(sizes) else 1.0)
