"""A mixed-integer program, and what the search has learnt about it that is neither a plan nor a bound."""

from __future__ import annotations

import time
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from dss.algebra.matrix import Constraints, Matrix
from dss.arrays import Index, Mask, Values
from dss.search.bounds.big_m_values import BigMValues
from dss.search.bounds.relaxation import Relaxation
from dss.search.decomposition.blocks import Blocks, worthwhile_blocks
from dss.search.decomposition.program import ProgramByProduct
from dss.search.fix_and_round.completion import FixAndRound, Program
from dss.search.fix_and_round.loading import Limits
from dss.search.fix_and_round.simplex import Simplex
from dss.search.parameters import Parameters
from dss.search.structure.sequences import Line, lines_of
from dss.search.structure.supply_network import SupplyNetwork
from dss.solver.highs import Highs, Outcome
from dss.solver.options import Clock, Options


class Problem:
    """A mixed-integer program with its analyses.

    `full` is the program, and `matrix` the same without its subtour rows. Each analysis is made on first use.

    `upper` stands in for the big-M values that the data would give. `near` has solved the relaxation of a like program.
    """

    def __init__(
        self,
        full: Matrix,
        options: Options,
        parameters: Parameters,
        upper: Values | None = None,
        near: Highs | None = None,
    ) -> None:
        self.full = full
        self.options = options
        self.parameters = parameters
        self.upper = upper
        self.near = near
        self.matrix = full.without_subtour_rows()
        self.start: Values | None = None  # integer decisions to begin with; NaN where unknown
        self.mrp_cost: float | None = None  # of its first plan, once that has been tried
        self.lot_factor = parameters.construction.lot_factor  # the best for MRP so far
        self.relaxation: Relaxation | None = None
        self.relaxed: Outcome | None = None  # the best solution of a relaxation so far, with its duals
        self.prices: Values | None = None  # of the rows of `matrix`, from the last program that gave a plan
        self.unlimited: Index | None = None  # the quantities that lack the big-M that a proof needs
        # With no time limit these are counts of work that stand for seconds, and are the same on every run.
        self.relaxation_seconds = 0.0
        self.quantities_seconds = 0.0

    @property
    def integers(self) -> int:
        return int(self.matrix.columns.integer.sum())

    @property
    def needs_heuristics(self) -> bool:
        return self.options.solver == "highs" and self.integers > self.parameters.sizes.few_integers

    @property
    def is_tiny(self) -> bool:
        return len(self.matrix.rows.row) <= self.parameters.sizes.tiny_entries

    @property
    def is_small(self) -> bool:
        return len(self.matrix.rows.row) <= self.parameters.sizes.small_entries

    @cached_property
    def blocks(self) -> Blocks | None:
        """None unless its quantities are set product by product: it is large, or the ages of goods make it hard."""
        columns = self.matrix.columns
        parameters = self.parameters
        has_ages = np.count_nonzero(columns.detail & ~columns.integer) >= parameters.sizes.many_ages
        is_large = len(columns) >= parameters.decomposition.least_variables
        return worthwhile_blocks(self.matrix, parameters.decomposition) if is_large or has_ages else None

    @property
    def is_decomposed(self) -> bool:
        """Even its relaxation is solved product by product."""
        return len(self.matrix.columns) >= self.parameters.decomposition.relaxed_variables and self.blocks is not None

    @cached_property
    def big_m(self) -> BigMValues:
        return BigMValues(self.matrix, self.upper)

    @cached_property
    def subtour_rows(self) -> Constraints:
        return self.full.rows.only(self._is_subtour_row)

    @cached_property
    def network(self) -> SupplyNetwork:
        return SupplyNetwork(self.matrix)

    @cached_property
    def limits(self) -> Limits:
        return Limits(self.matrix)

    @cached_property
    def lines(self) -> list[Line]:
        return lines_of(self.matrix)

    def mip(self, *plans: Values | None, least: float = 0.0) -> Matrix:
        """The program with all its rows, for finding plans. A big-M that is missing is guessed from these."""
        relaxed = self.relaxed.values if self.relaxed else None
        return self.big_m.with_rows(relaxed, self.start, *plans, least=least).with_rows(self.subtour_rows)

    def completed(self, decided: Values, clock: Clock) -> Values | None:
        """A plan with as many of these integer decisions as can be kept. NaN is undecided."""
        for program in self._programs():
            began = time.perf_counter()
            rounding = FixAndRound(self.network, self.limits, self.lines, program, self.parameters.construction)
            solved = None if clock.is_over else rounding.complete(decided, clock)
            if solved is not None and solved.duals is not None:
                self.quantities_seconds = time.perf_counter() - began if clock.has_limit else program.work
                self.prices = solved.duals[len(self.matrix.columns) :]
                return solved.values
        return None

    def _programs(self) -> Iterator[Program]:
        """Simplex takes over where the products alone come to no plan."""
        if self.blocks:
            yield ProgramByProduct(self.matrix, self.parameters.decomposition, self.options.cores, self.prices)
        yield Simplex(self.matrix)

    def prices_of_all_rows(self) -> Values | None:
        """The best estimate of the duals of all rows."""
        columns = len(self.matrix.columns)
        prices = self.prices
        if prices is None and self.relaxed is not None and self.relaxed.duals is not None:
            prices = self.relaxed.duals[columns : columns + len(self.matrix.rows)]
        if prices is None:
            return None
        every = np.zeros(len(self.full.rows))
        every[~self._is_subtour_row] = prices
        return every

    @property
    def _is_subtour_row(self) -> Mask:
        return np.isin(np.arange(len(self.full.rows)), self.full.subtour_rows)
