"""The bounds of one model's links: guessed for plans, which prove nothing, and valid for a proof."""

from __future__ import annotations

import numpy as np

from dss.algebra.matrix import Constraints, Matrix
from dss.arrays import Index, Values
from dss.search import links
from dss.search.shares import sole_sources
from dss.search.structure import materials_of, minimum_sizes, switches
from dss.solver.highs import Outcome
from dss.solver.options import Clock


class LinkBounds:
    """`upper` is valid for every plan that is no worse than the best one known. `given` ones are taken as they are."""

    def __init__(self, matrix: Matrix, given: Values | None) -> None:
        self._matrix, self.are_given = matrix, given is not None
        lower, self.upper = matrix.columns.lower, matrix.columns.upper if given is None else given
        if given is None and len(matrix.links):
            lower, self.upper = links.implied_range(matrix)
        self.implied: Constraints = sole_sources(matrix, lower)

    @property
    def loose(self) -> Index:
        return links.loose(self._matrix, self.upper)

    def tied(self, *plans: Values | None, least: float = 0.0) -> Matrix:
        """The model with a row for each link. A missing bound is twice what these rough plans use of that material."""
        matrix, linked, material = self._matrix, np.unique(self._matrix.links.quantity), materials_of(self._matrix) + 1
        size = np.zeros(len(material))
        size[matrix.lots.quantity] = matrix.lots.size
        size = np.maximum(size, minimum_sizes(matrix, switches(matrix))) + matrix.columns.lower
        for plan in (each for each in plans if each is not None):
            size += np.bincount(material[linked], np.nan_to_num(plan[linked]), material.max() + 1)[material]
        guess = np.where(size > 1e-6, 2 * size, min(links.generous_bound(matrix), links.LOOSE / 100))
        upper = np.where(self.upper > links.LOOSE, np.minimum(self.upper, np.maximum(least, guess)), self.upper)
        return links.with_links(matrix, upper).with_rows(self.implied)

    def tighten(self, relaxed: Outcome, known_cost: float, clock: Clock) -> None:
        """No better plan has more of a variable than the gap pays for at its reduced cost. The rest take a solve."""
        matrix = self._matrix
        if self.are_given or not len(matrix.links):
            return
        if relaxed.duals is not None and relaxed.values is not None and np.isfinite(known_cost):
            price = relaxed.duals[: len(self.upper)]
            gap = max(0.0, known_cost - relaxed.bound) + 1e-6 * (1 + abs(known_cost))
            most = np.minimum(self.upper, np.where(price > 1e-5, relaxed.values + 1.1 * gap / price.clip(1e-5), np.inf))
            self.upper = np.minimum(self.upper, links.implied_bounds(matrix.with_columns(upper=most)))
        if len(self.loose):
            self.upper = links.tightened(matrix, self.upper, self.loose, known_cost, clock)
