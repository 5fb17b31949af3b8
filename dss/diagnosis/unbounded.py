"""Why an objective has no end: the quantities that can grow together for ever, and the maximum that would stop them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from dss.algebra.cells import Cell, block_of
from dss.algebra.matrix import Constraints
from dss.arrays import Index
from dss.diagnosis import OUT_OF_TIME
from dss.diagnosis.conflicts import Diagnosis
from dss.model.build import Model
from dss.option_names import flag
from dss.schema import short_name
from dss.solver.highs import Highs
from dss.solver.options import Clock

_MOST_CHAINS = 10
_FIRST_TO_LIMIT = ("sales", "purchases", "activities", "conversions", "arcs", "stocks")


def diagnose_unbounded(model: Model, clock: Clock) -> Diagnosis:
    matrix = model.matrix
    rows = matrix.rows
    cone = replace(
        rows, lower=np.where(np.isinf(rows.lower), -np.inf, 0), upper=np.where(np.isinf(rows.upper), np.inf, 0)
    )
    gains = Constraints.at_most(matrix.cost, -1.0)
    upper = np.where(np.isinf(matrix.columns.upper), np.inf, 0.0)
    directions = (
        replace(matrix.relaxed(), rows=cone).with_rows(gains).with_columns(lower=np.zeros(len(upper)), upper=upper)
    )
    # The shortest direction that gains is one chain, with nothing in it that is not needed.
    highs = Highs(directions.with_cost(np.ones(len(upper))))

    found = Diagnosis()
    advice: list[str] = []
    while len(advice) < _MOST_CHAINS and (ray := highs.run(clock).values) is not None:
        growing = np.flatnonzero(ray > 1e-9 * ray.max()).tolist()
        chain = {v: cell for v in growing if (cell := block_of(model.plan.column_blocks, v).maximum(v))}
        if not chain or matrix.columns.follows[growing].all():
            break
        variable = min(chain, key=lambda v: _rank(chain[v]))
        found.clashing += [cell for cell in chain.values() if cell not in found.clashing]
        advice.append(short_name(chain[variable].table, chain[variable].key, chain[variable].column))
        stopped = _in_all_periods(model, variable)
        highs.set_bounds(stopped, np.zeros(len(stopped)), np.zeros(len(stopped)))
    found.message = _in_words(advice, clock)
    return found


def _in_words(maximums: list[str], clock: Clock) -> str:
    if maximums:
        more = " Other maximums may be missing too." if len(maximums) == _MOST_CHAINS or clock.is_over else ""
        return f"To put a limit on the gain, fill in {'; '.join(maximums)}.{more}"
    if clock.is_over:
        return (
            f"{OUT_OF_TIME} before it found what gains without limit. A longer {flag('diagnosis_limit')} may name it."
        )
    return "What gains without limit has no maximum that could be filled in. Check the measures and the own rules."


def _rank(cell: Cell) -> int:
    return _FIRST_TO_LIMIT.index(cell.table) if cell.table in _FIRST_TO_LIMIT else len(_FIRST_TO_LIMIT)


def _in_all_periods(model: Model, variable: int) -> Index:
    block = block_of(model.plan.column_blocks, variable)
    return block.start + np.flatnonzero(block.row == block.row[variable - block.start])
