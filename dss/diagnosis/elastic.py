"""The elastic model, in which limits can give way at a cost. Balances hold, and no quantity is negative."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from dss.algebra.cells import BOTH, LOWER, UPPER
from dss.algebra.matrix import Columns, Constraints, Matrix
from dss.arrays import Index, Mask, Values
from dss.model.build import Model

# How much less readily than other cells these move. Goods that are already there hardly can.
_RELUCTANCE = {"receipts": 100.0, "compositions": 5.0, "blend_inputs": 2.0, "orders": 2.0, "initial_qty": 100.0}


@dataclass(frozen=True)
class Elastic:
    """A model's matrix with slack variables added.

    Slack i is the variable `first + i`: how far the cell `cell[i]` moves in `direction[i]`.
    """

    matrix: Matrix
    first: int
    cell: Index
    direction: Index
    weight: Values
    worth: float  # the cost of moving an ordinary cell by its whole value
    entry_slack: Index  # for each limit that a slack moves: that slack,
    entry_times: Index  # and the variable that multiplies its cell

    @property
    def slacks(self) -> Index:
        return self.first + np.arange(len(self.cell))

    @property
    def multiplying_cells(self) -> Index:
        return self.cell[self.entry_slack[self.entry_times >= 0]]

    def slack_bounds(self, firm: Index) -> Values:
        """Upper bounds of the slacks if only these cells stand firm."""
        return np.where(np.isin(self.cell, firm), 0.0, self.matrix.columns.upper[self.first :])

    def with_firm(self, firm: Index, matrix: Matrix | None = None) -> Matrix:
        """The elastic matrix, or one with the same variables, in which only these cells stand firm."""
        matrix = matrix or self.matrix
        return matrix.with_columns(upper=np.r_[matrix.columns.upper[: self.first], self.slack_bounds(firm)])

    def moves(self, values: Values) -> dict[int, float]:
        """By how much each cell must change for this plan."""
        times = np.append(values, 1.0)[self.entry_times]
        least = np.full(len(self.cell), np.inf)
        np.minimum.at(least, self.entry_slack[times > 0], times[times > 0])
        steps = self.direction * values[self.first :] / least
        return {int(self.cell[slack]): float(steps[slack]) for slack in np.flatnonzero(steps)}


def elastic(model: Model, movable: Mask | None = None) -> Elastic:
    """`movable` says for each cell whether it may give way. By default all may."""
    matrix = model.matrix
    cells = model.cells
    limits = cells.limits
    count = len(matrix.columns)
    given = cells.given[cells.of]
    can_move = limits.elastic.astype(bool) & (True if movable is None else movable[cells.of])
    # A given quantity only falls, and takes all its rows with it; a target moves either way; a limit only eases.
    falls = np.flatnonzero(can_move & (given | (limits.side != UPPER)))
    rises = np.flatnonzero(can_move & ~given & (limits.side != LOWER))
    entry = np.r_[falls, rises]
    direction = np.r_[np.full(len(falls), -1), np.full(len(rises), 1)]
    codes, slack = np.unique(cells.of[entry] * 2 + (direction > 0), return_inverse=True)
    cell = codes // 2
    slack_direction = codes % 2 * 2 - 1

    # A bound on a variable becomes a row, so that it can give way too.
    bounds = np.flatnonzero(can_move & ~limits.on_row.astype(bool))
    variable = limits.index[bounds]
    side = limits.side[bounds]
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
    worth = _usual_size(model)
    weight = _weights(model, cell, is_ratio, worth)
    stretched = replace(matrix, columns=columns, rows=rows).with_cost(np.r_[np.zeros(count), weight])
    is_minimum = np.isin(entry, bounds[side == LOWER])
    needs = _indicators_needed(matrix, limits.index[entry[is_minimum]], count + slack[is_minimum])
    return Elastic(stretched.with_rows(needs), count, cell, slack_direction, weight, worth, slack, limits.times[entry])


def _indicators_needed(matrix: Matrix, quantity: Index, slack: Index) -> Constraints:
    """slack + minimum x indicator >= minimum. These rows let the relaxation see the setups that minimums force."""
    slack_of = np.full(len(matrix.columns), -1)
    slack_of[quantity] = slack
    pairs = matrix.big_m[slack_of[matrix.big_m.quantity] >= 0]
    minimum = matrix.columns.lower[pairs.quantity].astype(float)
    row = np.tile(np.arange(len(pairs)), 2)
    column = np.r_[slack_of[pairs.quantity], pairs.indicator]
    return Constraints.merged(minimum, np.full(len(pairs), np.inf), row, column, np.r_[np.ones(len(pairs)), minimum])


def _usual_size(model: Model) -> float:
    """The median of the cells that are quantities, as against shares and contents."""
    cells = model.cells
    is_plain = np.append(model.matrix.columns.integer, True)[cells.limits.times]
    size = np.abs(cells.value[np.unique(cells.of[is_plain])])
    return float(np.median(size[size > 0])) if size.any() else 1.0


def _weights(model: Model, cell: Index, is_ratio: Mask, usual: float) -> Values:
    """A change counts as a share of the cell's value."""
    size = np.abs(model.cells.value[cell])
    size = np.where(is_ratio, np.where(size > 0, size, 1.0) * usual, np.where(size > 0, size, usual))
    reluctance = [
        _RELUCTANCE.get(column, _RELUCTANCE.get(rows.table.name, 1.0)) for rows, column in model.cells.sources
    ]
    return np.clip(np.array(reluctance)[model.cells.source[cell]] * usual / size, 1e-5, 1e5)
