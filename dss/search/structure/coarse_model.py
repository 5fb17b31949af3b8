"""A coarse model, for data whose details swamp the search: vehicles, lots, whole units, and the ages of goods.

It is a relaxation, so its bound holds; and its setups and orders are a good start for a plan with the details.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from dss.algebra.matrix import Matrix
from dss.search.parameters import SizeParameters


def coarse_model(matrix: Matrix, sizes: SizeParameters) -> Matrix | None:
    """None if there are few details, or nothing but them to decide."""
    columns, rows = matrix.columns, matrix.rows
    eased = columns.integer & (columns.detail | (columns.upper > 1))
    eased[matrix.big_m.indicator[~columns.detail[matrix.big_m.indicator]]] = False
    left_out = columns.detail & ~columns.integer
    eased &= eased.sum() >= sizes.many_lots
    left_out &= left_out.sum() >= sizes.many_ages
    if not (eased | left_out).any() or not (columns.integer & ~eased).any():
        return None
    kept = np.bincount(rows.row, left_out[rows.column], len(rows)) == 0
    upper = np.where(left_out, 0, columns.upper)
    none = np.zeros_like(eased)
    coarse = matrix.with_columns(integer=columns.integer & ~eased, upper=upper, detail=none).keeping_rows(kept)
    return replace(
        coarse, big_m=matrix.big_m[~eased[matrix.big_m.indicator]], lots=matrix.lots[~eased[matrix.lots.count]]
    )
