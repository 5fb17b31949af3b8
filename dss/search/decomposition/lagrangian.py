"""The Lagrangian bound with each product's integer variables kept.

With the coupling rows priced, each block is a small mixed-integer program. Whatever its bound has over its linear
relaxation adds to the bound of the whole, so the bound rises block by block and can be stopped at any time.
"""

from __future__ import annotations

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from dss.algebra.labels import NONE, Kind
from dss.algebra.matrix import Matrix
from dss.arrays import Values
from dss.search.decomposition.augmented_lagrangian import dual_terms
from dss.search.decomposition.blocks import COUPLING, Blocks, products_of
from dss.search.incumbent import Incumbent
from dss.search.structure.subproblem import Subproblems, priced
from dss.search.structure.terms import implications
from dss.solver.highs import BRIEF, Highs
from dss.solver.options import Clock

_CLOSE = 0.05  # of what a block can add at most


def integer_blocks(matrix: Matrix, largest: int) -> Blocks:
    """One for each product or shared material. Those with a joint order are one block, if that is not too large."""
    columns = matrix.columns
    product = products_of(matrix)
    product = np.where(product == NONE, columns.material, product)
    count = int(product.max(initial=0)) + 1
    node = np.where(product == NONE, count + columns.series - columns.series.min(), product)
    pairs = implications(matrix)
    pairs = pairs[columns.of_kind(Kind.JOINT_ORDER)[pairs.indicator]]
    nodes = int(node.max()) + 1
    graph = csr_array((np.ones(len(pairs)), (node[pairs.quantity], node[pairs.indicator])), shape=(nodes, nodes))
    joint = connected_components(graph, directed=False)[1][node]
    is_joint = (np.bincount(joint)[joint] <= largest) & np.isin(joint, joint[pairs.indicator])
    block = np.where(is_joint, count + joint, product)
    return Blocks(matrix, np.where(block == NONE, 0, np.unique(block, return_inverse=True)[1] + 1))


def lagrangian_bound(
    mip: Matrix, blocks: Blocks, prices: Values, incumbent: Incumbent, clock: Clock, nodes: int
) -> Values | None:
    """Gives the incumbent's integer decisions with those of the blocks in their place; None if none was solved."""
    plan = incumbent.values
    count = len(mip.columns)
    assert plan is not None
    terms, duals = dual_terms(mip, prices)
    bound = float(terms.sum()) + mip.offset
    if not np.isfinite(bound):
        return None
    relaxed = np.bincount(np.r_[blocks.of_column, blocks.of_row.clip(0)], terms, blocks.count + 1)
    apart = priced(mip, blocks.of_row == COUPLING, duals[count:])
    most_gain = np.bincount(blocks.of_column, apart.cost * plan, blocks.count + 1) - relaxed
    has_integers = np.bincount(blocks.of_column, mip.columns.integer, blocks.count + 1) > 0
    waiting = [
        block for block in np.argsort(-most_gain / blocks.sizes.clip(1)).tolist() if block and has_integers[block]
    ]
    subproblems = Subproblems(apart)
    nothing = np.zeros(count)
    decided = np.where(mip.columns.integer & (blocks.of_column > 0), plan, np.nan)
    for done, block in enumerate(waiting):
        if clock.is_over:
            break
        part = subproblems.take(blocks.columns[block], nothing)
        settings = BRIEF | {"mip_max_nodes": nodes, "mip_abs_gap": max(1e-6, _CLOSE * most_gain[block])}
        own = clock.share(min(1.0, 4 / (len(waiting) - done)))
        solved = Highs(part.matrix.with_cost(part.matrix.cost), is_scaled=True, **settings).run(
            own, plan[part.variables]
        )
        if solved.status in ("optimal", "stopped") and solved.bound > relaxed[block]:
            bound += solved.bound - relaxed[block]
            incumbent.prove(bound)
        if solved.values is not None:
            decided[part.variables] = solved.values
    return decided if waiting else None
