"""The block structure of a model: a block for each product, a master, and the coupling rows that they share.

A material that goes into only one other belongs to that one's block. The master has the materials that go into
several, and the variables that belong to no material.
"""

from __future__ import annotations

import numpy as np

from dss.algebra.labels import NONE
from dss.algebra.matrix import Matrix
from dss.arrays import Index
from dss.search.parameters import DecompositionParameters
from dss.search.structure.terms import balance_terms, in_common

MASTER = 0
COUPLING = -1
_DEEPEST = 30  # levels of a bill of materials


class Blocks:
    """A partition of a model. `of_column` and `of_row` hold numbers of blocks, from 1, or else MASTER or COUPLING."""

    def __init__(self, matrix: Matrix, of_column: Index) -> None:
        self.of_column = of_column
        self.count = int(of_column.max(initial=0))
        self.of_row = in_common(matrix.rows.row, of_column[matrix.rows.column], len(matrix.rows))
        self.sizes = np.bincount(of_column, minlength=self.count + 1)
        self.columns = _split(of_column, self.count)
        self.rows = _split(self.of_row, self.count)
        self.coupling = np.flatnonzero(self.of_row == COUPLING)

    @classmethod
    def by_product(cls, matrix: Matrix, least_size: int) -> Blocks:
        """Small products are put together, until they have `least_size` variables."""
        product = products_of(matrix)
        sizes = np.bincount(product + 1)[1:]
        bundle = (sizes.cumsum() - sizes) // least_size
        number = np.unique(np.where(sizes > 0, bundle, bundle.max(initial=0) + 1), return_inverse=True)[1] + 1
        return cls(matrix, np.append(number, MASTER)[product])


def worthwhile_blocks(matrix: Matrix, parameters: DecompositionParameters) -> Blocks | None:
    """None unless the model falls into many products and a small master."""
    blocks = Blocks.by_product(matrix, parameters.block_variables)
    is_even = blocks.sizes.max() <= parameters.largest_share * len(matrix.columns)
    return blocks if blocks.count >= parameters.least_blocks and is_even else None


def products_of(matrix: Matrix) -> Index:
    """For each variable, the product whose block it is in; NONE for the master's."""
    material = matrix.columns.material
    balance, variable, _ = balance_terms(matrix)
    used = matrix.balances.material[balance]
    user = material[variable]
    count = int(max(material.max(initial=0), used.max(initial=0))) + 1
    pairs = np.unique((used * count + user)[(used != user) & (user != NONE)])
    used = pairs // count
    user = pairs % count
    product = np.arange(count)
    for _ in range(_DEEPEST):
        apart = product[used] != product[user]
        sole_user = in_common(product[used[apart]], product[user[apart]], count)
        joins = (sole_user >= 0) & ((sole_user[sole_user] != np.arange(count)) | (sole_user < np.arange(count)))
        if not joins.any():
            break
        product = np.where(joins, sole_user, np.arange(count))[product]
    is_shared = np.isin(product, product[used[product[used] != product[user]]])
    return np.append(np.where(is_shared, NONE, product), NONE)[material]


def _split(block: Index, count: int) -> list[Index]:
    order = np.argsort(block, kind="stable")
    return [*np.split(order, np.searchsorted(block[order], np.arange(count + 1)))[1:]]
