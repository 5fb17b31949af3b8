"""The improvement operators. Each searches one neighbourhood of a plan, and reads nothing that another may change."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from dss.algebra.labels import Kind
from dss.arrays import Index, Values
from dss.search.improvement.fixed_program import FixedProgram
from dss.search.improvement.local_search import LocalSearch
from dss.search.improvement.neighbourhoods import SHAPES, Neighbourhood, Neighbourhoods
from dss.search.improvement.schedule import Supplies
from dss.search.parameters import ImprovementParameters
from dss.search.problem import Problem
from dss.search.structure.subproblem import Subproblems
from dss.solver.highs import BRIEF, Highs
from dss.solver.options import Clock

_SECONDS_AN_ESTIMATE = 3e-5


class SearchSpace:
    """What the operators share. A big-M that the data lacks is guessed from the `plan`."""

    def __init__(self, problem: Problem, plan: Values) -> None:
        self.problem, self.columns = problem, problem.matrix.columns
        relaxed = problem.relaxed.values if problem.relaxed else None
        self._mip = problem.big_m.with_rows(relaxed, plan)
        self.model = Subproblems(self._mip)
        self.neighbourhoods = Neighbourhoods(problem, self.model)
        self.supplies = Supplies(problem)
        self.usual = _usual_sizes(problem, plan)
        # Only a relaxation with cuts is tight enough to help branch and bound.
        relaxation = problem.relaxation if problem.is_small else None
        self.relaxed = relaxation.last.values if relaxation else None
        self._more_rows = [problem.subtour_rows, *([relaxation.cuts] if relaxation else [])]

    @cached_property
    def strong_model(self) -> Subproblems:
        return Subproblems(self._mip.with_rows(*self._more_rows)) if any(map(len, self._more_rows)) else self.model


@dataclass(frozen=True)
class Task:
    """One search. `gap` is the most that it can gain."""

    neighbourhood: Neighbourhood
    plan: Values
    gap: float
    clock: Clock
    random: np.random.Generator


@dataclass(frozen=True)
class Proposal:
    """New `values` of some `variables`. The search took `work`, and `is_complete` if it has found the best there is."""

    variables: Index
    values: Values | None
    work: float
    is_complete: bool = True


@dataclass(frozen=True)
class Operator:
    """A way to search neighbourhoods of these `shapes`. One that `branches` gets them as large as it can solve."""

    name: str
    applies: Callable[[SearchSpace], bool]
    search: Callable[[SearchSpace, Task], Proposal]
    sizes: Callable[[ImprovementParameters], tuple[int, ...]]  # decisions in a neighbourhood, at first
    shapes: tuple[str, ...] = SHAPES
    branches: bool = False


def by_local_search(space: SearchSpace, task: Task) -> Proposal:
    """Whole sales are left to simplex, as they mostly come out whole if the supplies are."""
    supplies = space.supplies
    columns = space.columns
    around = task.neighbourhood
    kinds = columns.kind[around.decisions]
    decisions = around.decisions[(kinds != Kind.SALE) & (kinds != Kind.DESIGN)]
    quantities = np.union1d(around.quantities, around.decisions[kinds == Kind.SALE])
    hanging = np.r_[quantities, decisions]
    hanging = hanging[supplies.is_supply[hanging]]
    has_own = np.isin(supplies.setup[hanging], decisions) | np.isin(supplies.counts[hanging], decisions)
    hanging = np.sort(hanging[has_own])
    program = FixedProgram(space.model, quantities, task.plan, space.usual, task.clock)
    if not len(quantities) or not program.is_solved:
        return Proposal(quantities, None, program.solver.work)
    search = LocalSearch(program, supplies, decisions, hanging)
    search.run(task.clock, task.random)
    variables = np.union1d(quantities, np.array(sorted(program.moved), dtype=int))
    return Proposal(variables, program.values[variables], program.solver.work + _SECONDS_AN_ESTIMATE * search.estimates)


def by_branching(space: SearchSpace, task: Task) -> Proposal:
    """Fix-and-optimize: branch and bound on the neighbourhood, from the plan."""
    around = task.neighbourhood
    parameters = space.problem.parameters.improvement
    variables = np.union1d(around.decisions, around.quantities)
    if len(sequences := _sequence_variables(space, around)) <= parameters.most_changeovers:
        variables = np.union1d(variables, sequences)
    part = space.strong_model.take(variables, task.plan)
    close = max(1e-6, parameters.progress * task.gap * len(variables) / len(task.plan))
    solver = Highs(part.matrix, is_scaled=True, mip_abs_gap=close, **BRIEF)
    solved = solver.run(task.clock.part(max(1.0, task.clock.left / 15)), task.plan[variables])
    return Proposal(variables, solved.values, solver.work, solved.status == "optimal")


def by_rins(space: SearchSpace, task: Task) -> Proposal:
    """Branches on the decisions in which plan and relaxation differ (Danna, Rothberg and Le Pape), and a few more."""
    assert space.relaxed is not None
    decisions = task.neighbourhood.decisions
    differs = np.abs(task.plan[decisions] - space.relaxed[decisions]) > 0.01
    kept = decisions[differs | (task.random.random(len(decisions)) < 0.1)]
    return by_branching(space, replace(task, neighbourhood=replace(task.neighbourhood, decisions=kept)))


OPERATORS = [
    Operator("local search", lambda space: True, by_local_search, lambda parameters: parameters.moved_decisions),
    Operator(
        "fix-and-optimize",
        lambda space: True,
        by_branching,
        lambda parameters: (parameters.branched_decisions,),
        branches=True,
    ),
    Operator(
        "RINS",
        lambda space: space.relaxed is not None,
        by_rins,
        lambda parameters: (parameters.rins_decisions,),
        ("window",),
        branches=True,
    ),
]


def _sequence_variables(space: SearchSpace, around: Neighbourhood) -> Index:
    """Those of the lines whose visits are in the neighbourhood, in its periods."""
    columns = space.columns
    found = [np.zeros(0, dtype=int)]
    facilities = set(columns.facility[around.decisions].tolist())
    for line in (line for line in space.supplies.lines if line.facility in facilities):
        variables = line.variables()
        period = columns.period[variables]
        found.append(variables[(period >= around.periods.start) & (period < around.periods.stop)])
    return np.concatenate(found)


def _usual_sizes(problem: Problem, plan: Values) -> Values:
    """For each quantity with an indicator, the mean of those of its material and kind that the plan uses."""
    columns = problem.matrix.columns
    conditional = np.unique(problem.matrix.big_m.quantity)
    group = (columns.material[conditional].astype(int) + 1) * len(Kind) + columns.kind[conditional]
    count = np.bincount(group, plan[conditional] > 0)
    sizes = np.full(len(plan), np.inf)
    sizes[conditional] = np.where(count > 0, np.bincount(group, plan[conditional]) / count.clip(1), np.inf)[group]
    return sizes
