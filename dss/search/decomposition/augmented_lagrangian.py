"""A linear program solved product by product, which gives a feasible plan and a true bound long before simplex would.

price pass    each product in turn answers prices that rise with the overload; then the multipliers are updated
repair        each product gives up its part of any overload; then each may take what is still free
bound pass    each product answers the multipliers alone, and the duals of all of them give the Lagrangian bound
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
from scipy.sparse import csc_array

from dss.algebra.matrix import Matrix
from dss.arrays import Index, Values
from dss.search.decomposition.blocks import MASTER, Blocks
from dss.search.decomposition.prices import Prices
from dss.search.decomposition.product import Product
from dss.search.parameters import DecompositionParameters
from dss.solver.highs import Outcome
from dss.solver.options import Clock

Job = Callable[[], Outcome]


class Stalled(Exception):
    """The time ran out, or a block has no optimum by itself."""


class AugmentedLagrangian:
    """The products' latest answers and the prices. They outlast a repair, which works on a copy."""

    def __init__(self, matrix: Matrix, blocks: Blocks, parameters: DecompositionParameters, cores: int) -> None:
        self._matrix = matrix
        self._blocks = blocks
        self._parameters = parameters
        self._cores = cores
        self._factors = matrix.rows.sparse(len(matrix.columns))
        self.prices = Prices(matrix, blocks, self._factors, parameters)
        self._products = list(self._split())
        self._values = np.zeros(len(matrix.columns))
        self._master_duals: Values | None = None
        self._random = np.random.default_rng(0)

    def start(self, clock: Clock, duals: Values | None = None) -> None:
        """The first answers, to the prices that these duals of all rows stand for."""
        prices = self.prices
        if duals is not None:
            prices.multiplier = -duals[self._blocks.coupling]
        self._pass(
            self._values, lambda product, *_: partial(product.at_prices, prices.multiplier[product.shares], clock)
        )
        prices.measure(self._values)
        if duals is None:
            prices.update(prices.of_products @ self._values, clock, only_master=True)

    def price_pass(self, clock: Clock) -> None:
        def job(product: Product, total: Values, own: Values, _: Values) -> Job:
            return partial(product.at_rising_prices, self.prices, total, own, clock)

        use = self._pass(self._values, job)
        self._master_duals = self.prices.update(use, clock)
        if self._master_duals is None:
            raise Stalled

    def bound(self, clock: Clock) -> tuple[float, Values]:
        """The bound at today's multipliers, and the duals that prove it: the variables', then the rows'."""
        assert self._master_duals is not None
        duals: Values = np.zeros(len(self._matrix.rows))
        multiplier = self.prices.multiplier
        duals[self._blocks.coupling] = -multiplier
        duals[self._blocks.rows[MASTER]] = self._master_duals
        with ThreadPoolExecutor(self._cores) as pool:
            answers = pool.map(lambda product: product.at_prices(multiplier[product.shares], clock), self._products)
            for product, solved in zip(self._products, answers):
                if solved.duals is None:
                    raise Stalled
                duals[product.rows] = solved.duals
        terms, duals = dual_terms(self._matrix, duals)
        return float(terms.sum()) + self._matrix.offset, duals

    def plan(self, clock: Clock) -> Values | None:
        """Values that keep the coupling rows; None if no repair was found."""
        prices = self.prices
        values = self._values.copy()
        lower = np.where(prices.in_master, -np.inf, prices.lower)
        self._ration(values, prices.multiplier, lower, np.where(prices.in_master, np.inf, prices.eased_upper), clock)
        if (repaired := self._repaired(values, clock)) is None:
            return None
        # Room that is left costs nothing, but what the master has been short of is not taken again.
        use = prices.of_products @ values
        upper = np.where(prices.in_master, np.where(prices.is_scarce, use, np.inf), np.maximum(prices.upper, use))
        try:
            self._ration(values, prices.multiplier * prices.in_master, lower, upper, clock)
            filled = self._repaired(values, clock)
        except Stalled:
            return repaired
        return filled if filled is not None and self._matrix.cost @ (filled - repaired) < 0 else repaired

    def _repaired(self, values: Values, clock: Clock) -> Values | None:
        """Solves the master, and has the products give up what it cannot supply, until it can."""
        prices = self.prices
        for turn in range(self._parameters.repair_passes):
            use = prices.of_products @ values
            if (overload := prices.completed(values, use, clock)) is None:
                raise Stalled
            is_broken = np.abs(overload) > 1e-7 + 1e-10 * prices.size
            if not is_broken.any():
                return values.copy()
            lower, upper = prices.lower.copy(), np.maximum(prices.upper, use - overload.clip(0))
            is_held = prices.in_master & (is_broken | prices.is_scarce | (turn > 1))
            lower[prices.in_master], upper[prices.in_master] = -np.inf, np.inf
            lower[is_held & (overload < 0)] = (use - overload)[is_held & (overload < 0)]
            upper[is_held & (overload >= 0)] = (use - overload)[is_held & (overload >= 0)]
            products = [product for product in self._products if is_broken[product.shares].any()]
            self._ration(values, prices.multiplier * prices.in_master, lower, upper, clock, products)
        return None

    def _ration(
        self,
        values: Values,
        price: Values,
        lower: Values,
        upper: Values,
        clock: Clock,
        products: list[Product] | None = None,
    ) -> None:
        """Each product gives up its part of what is over `upper`, and may have its part of what is free."""
        prices = self.prices
        waiting = np.zeros(len(price))  # the use of those that have not had their turn
        for product in products or self._products:
            waiting[product.shares] += np.abs(product.use(values[product.variables]))

        def job(product: Product, total: Values, own: Values, rivals: Values) -> Job:
            rows = product.shares
            part = np.minimum(1.0, np.abs(own) / waiting[rows].clip(1e-12))
            room = upper[rows] - total
            lack = lower[rows] - total
            most = own + np.where(room < 0, room.clip(max=0) * part, room / rivals)
            least = own + np.where(lack > 0, lack.clip(0), lack) / rivals
            return partial(product.within, price[rows], np.minimum(least, most), most, prices.dear[rows], clock)

        def served(product: Product, own: Values) -> None:
            waiting[product.shares] -= np.abs(own)

        self._pass(values, job, products, served)

    def _pass(
        self,
        values: Values,
        job: Callable[[Product, Values, Values, Values], Job],
        products: list[Product] | None = None,
        served: Callable[[Product, Values], None] = lambda product, own: None,
    ) -> Values:
        """Solves the products in random order, a few at once, and gives their use of the coupling rows.

        A `job` is made from the product, all products' use of its rows, its own, and how many use each at the moment.
        """
        products = self._products if products is None else products
        use = self.prices.of_products @ values
        order = self._random.permutation(len(products)).tolist()
        size = 1 if self._cores == 1 else self._cores * int(np.clip(len(products) // 150, 1, 4))
        with ThreadPoolExecutor(self._cores) as pool:
            for first in range(0, len(order), size):
                batch = [products[each] for each in order[first : first + size]]
                before = [product.use(values[product.variables]) for product in batch]
                rivals = np.bincount(np.concatenate([product.shares for product in batch]))
                jobs = [job(each, use[each.shares], own, rivals[each.shares]) for each, own in zip(batch, before)]
                answers = pool.map(lambda work: work(), jobs) if size > 1 else [jobs[0]()]
                for product, own, solved in zip(batch, before, answers):
                    if solved.values is None:
                        raise Stalled
                    values[product.variables] = solved.values
                    use[product.shares] += product.use(solved.values) - own
                    served(product, own)
        return use

    def _split(self) -> Iterator[Product]:
        blocks = self._blocks
        by_column = self._factors.tocsc()
        number = np.zeros(len(self._matrix.rows), dtype=int)
        number[blocks.coupling] = np.arange(len(blocks.coupling))
        entries = self.prices.of_products.tocoo()
        pairs = np.unique(entries.row.astype(np.int64) * (blocks.count + 1) + blocks.of_column[entries.col])
        users = np.bincount(pairs // (blocks.count + 1), minlength=len(blocks.coupling))
        is_stepped = (users <= self._parameters.few_users) & ~self.prices.in_master
        local = np.zeros(len(self._matrix.rows), dtype=np.int32)
        for variables, rows in zip(blocks.columns[1:], blocks.rows[1:]):
            factors = by_column[:, variables]
            shared: Index = np.setdiff1d(factors.indices, rows)
            local[np.r_[rows, shared]] = np.arange(len(rows) + len(shared))
            shape = len(rows) + len(shared), len(variables)
            factors = csc_array((factors.data, local[factors.indices], factors.indptr), shape=shape)
            steps = np.array(self._parameters.steps)
            yield Product(self._matrix, variables, rows, factors, number[shared], is_stepped[number[shared]], steps)


def dual_terms(matrix: Matrix, duals: Values) -> tuple[Values, Values]:
    """Any duals of the rows prove a bound, by weak duality. Gives its terms and its duals, the variables' first."""
    rows = matrix.rows
    (lower, upper) = matrix.bounds()
    duals = np.where(np.isfinite(np.where(duals > 0, rows.lower, rows.upper)), duals, 0.0)
    every = np.r_[reduced_costs(matrix, duals), duals]
    return every * np.where(every > 0, lower, np.where(every < 0, upper, 0.0)), every


def reduced_costs(matrix: Matrix, duals: Values) -> Values:
    """One that points to no bound, and is within the tolerance of simplex, is 0."""
    rows, columns = matrix.rows, matrix.columns
    paid = rows.factor * duals[rows.row]
    reduced = matrix.cost - np.bincount(rows.column, paid, len(columns))
    is_noise = np.abs(reduced) <= 2e-7 + 1e-10 * np.bincount(rows.column, np.abs(paid), len(columns))
    return np.where(is_noise & np.isinf(np.where(reduced > 0, columns.lower, columns.upper)), 0.0, reduced)
