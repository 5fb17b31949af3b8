"""The bounds of one model's big-M constraints: guessed for plans, which prove nothing, and valid for a proof."""

from __future__ import annotations

import numpy as np

from dss.algebra.matrix import Constraints, Matrix
from dss.arrays import Index, Values
from dss.search.bounds import big_m
from dss.search.bounds.implied_bounds import sole_sources
from dss.search.structure.terms import indicators, minimum_sizes
from dss.solver.highs import Outcome
from dss.solver.options import Clock


class BigMValues:
    """The big-M values of a model.

    `upper` is valid for every plan that is no worse than the best one known. `given` ones are taken as they are.
    """

    def __init__(self, matrix: Matrix, given: Values | None) -> None:
        self._matrix = matrix
        self.are_given = given is not None
        lower, self.upper = matrix.columns.lower, matrix.columns.upper if given is None else given
        if given is None and len(matrix.big_m):
            lower, self.upper = big_m.implied_range(matrix)
        self.implied: Constraints = sole_sources(matrix, lower)

    @property
    def loose(self) -> Index:
        return big_m.loose(self._matrix, self.upper)

    def with_rows(self, *plans: Values | None, least: float = 0.0) -> Matrix:
        """The model with its big-M rows. A missing big-M is twice what these plans use of that material."""
        matrix = self._matrix
        conditional = np.unique(self._matrix.big_m.quantity)
        material = self._matrix.columns.material + 1
        size = np.zeros(len(material))
        size[matrix.lots.quantity] = matrix.lots.size
        size = np.maximum(size, minimum_sizes(matrix, indicators(matrix))) + matrix.columns.lower
        for plan in (each for each in plans if each is not None):
            size += np.bincount(material[conditional], np.nan_to_num(plan[conditional]), material.max() + 1)[material]
        guess = np.where(size > 1e-6, 2 * size, min(big_m.generous_bound(matrix), big_m.LOOSE / 100))
        upper = np.where(self.upper > big_m.LOOSE, np.minimum(self.upper, np.maximum(least, guess)), self.upper)
        return big_m.with_big_m_rows(matrix, upper).with_rows(self.implied)

    def with_valid_rows(self) -> Matrix:
        """The model with those big-M rows that hold in every plan: a relaxation."""
        pairs = self._matrix.big_m
        return self._matrix.with_rows(big_m.as_rows(pairs[self.upper[pairs.quantity] <= big_m.LOOSE], self.upper))

    def tighten(self, relaxed: Outcome | None, known_cost: float, clock: Clock) -> None:
        """No better plan has more of a variable than the gap pays for at its reduced cost. The rest take a solve."""
        matrix = self._matrix
        if self.are_given or not len(matrix.big_m):
            return
        if (
            relaxed
            and relaxed.status == "optimal"
            and relaxed.duals is not None
            and relaxed.values is not None
            and np.isfinite(known_cost)
        ):
            price = relaxed.duals[: len(self.upper)]
            gap = max(0.0, known_cost - relaxed.bound) + 1e-6 * (1 + abs(known_cost))
            most = np.minimum(self.upper, np.where(price > 1e-5, relaxed.values + 1.1 * gap / price.clip(1e-5), np.inf))
            self.upper = np.minimum(self.upper, big_m.implied_bounds(matrix.with_columns(upper=most)))
        if len(self.loose):
            self.upper = big_m.tightened(matrix, self.upper, self.loose, known_cost, clock)
