"""The model with every limit able to give way. Balances, and that quantities are not negative, stay hard."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from dss.algebra.cells import BOTH, LOWER, UPPER
from dss.algebra.matrix import Columns, Constraints, Matrix
from dss.inputs.values import Array
from dss.model.build import Model

# How much less readily than other cells these move. Goods that are already there hardly can.
_RELUCTANCE = {"receipts": 100.0, "compositions": 5.0, "blend_inputs": 2.0, "orders": 2.0, "initial_qty": 100.0}


@dataclass(frozen=True)
class Elastic:
    """Slack i is the variable `first + i`: how far the cell `cell[i]` moves in `direction[i]`."""

    matrix: Matrix
    first: int
    cell: Array
    direction: Array
    weight: Array
    entry_slack: Array  # for each limit that a slack moves: that slack,
    entry_times: Array  # and the variable that multiplies its cell

    @property
    def slacks(self) -> Array:
        return self.first + np.arange(len(self.cell))

    def holding(self, cells: Array) -> Array:
        """Upper bounds of the slacks if only these cells stand firm."""
        return np.where(np.isin(self.cell, cells), 0.0, self.matrix.columns.upper[self.first :])

    def moves(self, values: Array) -> dict[int, float]:
        """By how much each cell must change for this plan."""
        times = np.append(values, 1.0)[self.entry_times]
        least = np.full(len(self.cell), np.inf)
        np.minimum.at(least, self.entry_slack[times > 0], times[times > 0])
        steps = self.direction * values[self.first :] / least
        return {int(self.cell[slack]): float(steps[slack]) for slack in np.flatnonzero(steps)}


def elastic(model: Model) -> Elastic:
    matrix, cells, limits = model.matrix, model.cells, model.cells.limits
    count, given = len(matrix.columns), cells.given[cells.of]
    can_move = limits.elastic.astype(bool)
    # A given quantity only falls, and takes all its rows with it; a target moves either way; a limit only eases.
    falls = np.flatnonzero(can_move & (given | (limits.side != UPPER)))
    rises = np.flatnonzero(can_move & ~given & (limits.side != LOWER))
    entry, direction = np.r_[falls, rises], np.r_[np.full(len(falls), -1), np.full(len(rises), 1)]
    codes, slack = np.unique(cells.of[entry] * 2 + (direction > 0), return_inverse=True)
    cell, slack_direction = codes // 2, codes % 2 * 2 - 1

    # A bound on a variable becomes a row, so that it can give way too.
    bounds = np.flatnonzero(can_move & ~limits.on_row.astype(bool))
    variable, side = limits.index[bounds], limits.side[bounds]
    assert (side != BOTH).all()
    lower, upper = matrix.columns.lower.astype(float), matrix.columns.upper.astype(float)
    row_of = limits.index.copy()
    row_of[bounds] = len(matrix.rows) + np.arange(len(bounds))
    rows = Constraints.merged(
        np.r_[matrix.rows.lower, np.where(side == LOWER, lower[variable], -np.inf)],
        np.r_[matrix.rows.upper, np.where(side == UPPER, upper[variable], np.inf)],
        np.r_[matrix.rows.row, row_of[bounds], row_of[entry]],
        np.r_[matrix.rows.column, variable, count + slack],
        np.r_[matrix.rows.factor, np.ones(len(bounds)), -direction * limits.scale[entry]],
    )
    lower[variable[side == LOWER]], upper[variable[side == UPPER]] = 0, np.inf

    is_ratio = np.zeros(len(cell), dtype=bool)
    is_ratio[slack] = (limits.times[entry] >= 0) & ~np.append(matrix.columns.integer, True)[limits.times[entry]]
    floor = np.array([own.table[column].low for own, column in cells.sources])[cells.source[cell]]
    most = np.where((slack_direction < 0) & ~is_ratio, cells.value[cell] - floor, np.inf)
    columns = Columns.joined(
        [replace(matrix.columns, lower=lower, upper=upper), Columns.continuous(np.zeros(len(cell)), most)]
    )
    weight = _weights(model, cell, is_ratio)
    stretched = replace(matrix, columns=columns, rows=rows).with_cost(np.r_[np.zeros(count), weight])
    return Elastic(stretched, count, cell, slack_direction, weight, slack, limits.times[entry])


def _weights(model: Model, cell: Array, is_ratio: Array) -> Array:
    """A change counts as a share of the cell's value."""
    size = np.abs(model.cells.value[cell])
    plain = size[(size > 0) & ~is_ratio]
    usual = float(np.median(plain)) if len(plain) else 1.0
    size = np.where(is_ratio, np.where(size > 0, size, 1.0) * usual, np.where(size > 0, size, usual))
    reluctance = [
        _RELUCTANCE.get(column, _RELUCTANCE.get(rows.table.name, 1.0)) for rows, column in model.cells.sources
    ]
    return np.clip(np.array(reluctance)[model.cells.source[cell]] * usual / size, 1e-5, 1e5)
