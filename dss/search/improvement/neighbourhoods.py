"""Neighbourhoods: a window of periods, a product with its inputs and rivals, or all that share a resource."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from dss.algebra.labels import NONE, SEQUENCE, Kind
from dss.algebra.matrix import Matrix
from dss.arrays import Index, Mask, Values
from dss.search.problem import Problem
from dss.search.structure.subproblem import Subproblems
from dss.search.structure.terms import balance_terms, implications

SHAPES = ("window", "product", "resource")
_GOLDEN = 0.618034


@dataclass(frozen=True)
class Neighbourhood:
    """The integer `decisions` of some `periods` that may change, and the other `quantities` that may follow."""

    decisions: Index
    quantities: Index
    periods: range


class Neighbourhoods:
    """The neighbourhoods of a model.

    Chooses them in a time that depends on their size, and hardly on that of the model.
    """

    def __init__(self, problem: Problem, model: Subproblems) -> None:
        matrix = problem.matrix
        self._margin = problem.parameters.improvement.margin
        self._columns = columns = matrix.columns
        self._model = model
        self.periods = int(columns.period.max()) + 1
        is_open = (columns.lower < columns.upper) & ~columns.of_kind(*SEQUENCE)
        self._is_decision = is_open & columns.integer
        self._is_common = is_open & (columns.material == NONE)
        self._count = count = int(max(columns.material.max(), matrix.balances.material.max(initial=0))) + 1
        own = np.flatnonzero(is_open & (columns.material != NONE))
        own = own[np.argsort(columns.material[own], kind="stable")]
        self._of_material = np.split(own, np.searchsorted(columns.material[own], np.arange(1, count)))

        # A decision that belongs to no material counts for those that it allows.
        pairs = implications(matrix)
        shared = pairs[self._is_common[pairs.indicator] & (columns.material[pairs.quantity] != NONE)]
        weight = 1 / np.bincount(shared.indicator, minlength=len(columns))[shared.indicator]
        counted = own[self._is_decision[own] & ~_follows_a_setup(matrix)[own]]
        where = np.r_[counted, shared.quantity]
        self._choices = np.zeros((count, self.periods))
        np.add.at(self._choices, (columns.material[where], columns.period[where]), np.r_[np.ones(len(counted)), weight])
        self._has_choices: Mask = self._choices.sum(axis=1) > 0
        if not self._has_choices.any():
            self._choices[:] = 1
            self._has_choices[:] = True

        balance, variable, _ = balance_terms(matrix)
        uses = (columns.material[variable] != NONE) & (columns.material[variable] != matrix.balances.material[balance])
        self._inputs = _incidence(
            columns.material[variable[uses]], matrix.balances.material[balance[uses]], count, count
        )
        self._users = self._inputs.T.tocsr()
        at_facility = own[columns.facility[own] != NONE]
        resource = np.r_[columns.facility[at_facility], columns.facility.max() + 1 + columns.series[shared.indicator]]
        resource = np.unique(resource, return_inverse=True)[1]
        materials = columns.material[np.r_[at_facility, shared.quantity]]
        self._resources = _incidence(resource, materials, int(resource.max(initial=-1)) + 1, count)
        self._of_resources = self._resources.T.tocsr()

    def choose(self, shape: str, size: float, turn: int, random: np.random.Generator) -> Neighbourhood:
        """With about `size` decisions."""
        choices = self._choices
        periods = self.periods
        closeness, length = self._closeness(shape, size, random)
        length = int(np.clip(round(length), min(4, periods), periods))
        middle = int((turn * _GOLDEN % 1) * periods)  # each turn falls into the widest gap that the others left
        first = int(np.clip(middle - length // 2, 0, periods - length))
        ranked = np.argsort(-closeness)
        counts = choices[ranked, first : first + length].sum(axis=1)
        chosen = np.union1d(ranked[(counts.cumsum() - counts / 2 <= size) & (counts > 0)], ranked[:1])

        decided = self._within(chosen, first, first + length)
        moving = self._within(self._moving_with(chosen), first - self._margin, first + length + 2 * self._margin)
        common = np.unique(self._model.by_row[self._model.entries(moving)[0]].indices)
        common = common[self._is_common[common]]
        is_now = (self._columns.period[common] >= first) & (self._columns.period[common] < first + length)
        adjacent = np.unique(self._model.by_row[self._model.entries(decided)[0]].indices)
        decisions = np.r_[decided, np.intersect1d(common[is_now], adjacent)]
        decisions = decisions[self._is_decision[decisions]]
        if len(decisions) > 4 * size and len(sites := np.unique(self._columns.site[decisions])) > 4:
            kept = random.permutation(sites)[: max(2, int(3 * size * len(sites) / len(decisions)))]
            decisions = decisions[np.isin(self._columns.site[decisions], [NONE, *kept])]
        quantities = np.r_[moving, common]
        return Neighbourhood(
            np.sort(decisions), np.sort(quantities[~self._is_decision[quantities]]), range(first, first + length)
        )

    def _closeness(self, shape: str, size: float, random: np.random.Generator) -> tuple[Values, float]:
        """How well each material fits, and for how many periods the size then suffices."""
        closeness = random.random(self._count) - 9 * ~self._has_choices
        if shape == "resource" and self._resources.shape[0]:
            sharing = self._resources[[random.integers(self._resources.shape[0])]].indices
            closeness[sharing] += 2
            return closeness, size / max(1e-9, self._choices[sharing].sum() / self.periods)
        if shape == "window":
            return closeness, max(size / (self._choices.sum() / self.periods), int(random.integers(4, 9)))
        seed = random.choice(np.flatnonzero(self._has_choices))
        inputs = self._inputs[[seed]].indices
        closeness[self._resources[self._of_resources[[seed]].indices].indices] += 0.7
        closeness[np.r_[inputs, self._users[[seed]].indices, self._inputs[inputs].indices]] += 1
        closeness[seed] = 9
        return closeness, size / max(1e-9, random.integers(1, 5) * self._choices[seed].sum() / self.periods)

    def _moving_with(self, chosen: Index) -> Index:
        """Their inputs, and whatever has no decisions of its own up or down their chains."""
        moving = np.union1d(chosen, self._inputs[chosen].indices)
        newest = moving
        while len(newest):
            is_free = ~self._has_choices[newest]
            users = self._users[newest[~is_free | (np.diff(self._users.indptr)[newest] == 1)]].indices
            found = np.r_[self._inputs[newest[is_free]].indices, users[~self._has_choices[users]]]
            newest = np.setdiff1d(found, moving)
            moving = np.union1d(moving, newest)
        users = self._users[chosen].indices
        return np.union1d(moving, users) if len(users) <= 3 * len(chosen) else moving

    def _within(self, materials: Index, first: int, end: int) -> Index:
        variables = np.concatenate([self._of_material[each] for each in materials.tolist()])
        period = self._columns.period[variables]
        return variables[(period >= first) & (period < end)]


def _follows_a_setup(matrix: Matrix) -> Mask:
    """Whole sales, and the visits and lots that go with a setup, are no choices of their own."""
    follows = matrix.columns.of_kind(Kind.SALE)
    has_setup = np.zeros(len(follows), dtype=bool)
    has_setup[matrix.big_m.quantity[matrix.columns.of_kind(Kind.SETUP, Kind.BATCH)[matrix.big_m.indicator]]] = True
    follows[matrix.lots.count] = has_setup[matrix.lots.quantity]
    follows[matrix.big_m.indicator[matrix.columns.of_kind(Kind.SETUP, Kind.BATCH)[matrix.big_m.quantity]]] = True
    return follows | (has_setup & matrix.columns.integer)


def _incidence(rows: Index, columns: Index, height: int, width: int) -> csr_array:
    return csr_array((np.ones(len(rows)), (rows, columns)), shape=(height, width))
