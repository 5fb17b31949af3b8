"""A mathematical program while it is being written: variables, rules, and limits that know their cell."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from dss.algebra.cells import BOTH, LOWER, UPPER, Block, Limits
from dss.algebra.labels import Labels
from dss.algebra.linear import Comparison, Linear, Variables
from dss.algebra.matrix import BigM, Columns, Constraints, Lots
from dss.algebra.parameter import Parameter
from dss.arrays import Index, Numbers, Where
from dss.database.snapshot import Row


class Program:
    """A mathematical program that is being written.

    Everything is added for all keys and periods at once. `name` and `keys` say what it is called in messages.
    """

    def __init__(self, periods: int) -> None:
        self.periods = periods
        self.period = np.arange(periods)[None, :]  # each period's number from 0, to build masks with
        self.columns: list[Columns] = []
        self.rows: list[Constraints] = []
        self.tightening: list[Constraints] = []
        self.big_m: list[BigM] = []
        self.lots: list[Lots] = []
        self.limits: list[Limits] = []
        self.limit_sources: dict[tuple[str, str], int] = {}
        self.column_blocks: list[Block] = []
        self.row_blocks: list[Block] = []
        self.column_count = self.row_count = self._series_count = 0

    def labels(self, name: str, keys: list[Row]) -> Labels:
        """What the search is told about these variables."""
        return Labels()

    def variables(
        self,
        name: str,
        keys: list[Row],
        where: Where = True,
        *,
        lower: Numbers = 0.0,
        upper: Numbers = np.inf,
        integer: Where = False,
        follows: Where = False,
        detail: Where = False,
        maximum: Parameter | None = None,
    ) -> Variables:
        """A variable for each key and period in which `where` holds.

        One that `follows` is no decision of its own: it ends up as small as the others let it be.
        A `detail` is one that the search may settle last.
        `maximum` is the column that a planner is asked to fill in if nothing limits the variable.
        """
        shape = (len(keys), self.periods)
        row, period = np.nonzero(np.broadcast_to(where, shape))
        index = np.full(shape, -1)
        index[row, period] = self.column_count + np.arange(len(row))
        described = (lower, upper, integer, follows, self.period, detail)
        labels = self.labels(name, keys) if len(row) else Labels()
        series = self._series_count + np.arange(len(keys))
        self._series_count += len(keys)
        self.columns.append(
            Columns(
                *(_at(each, shape, row, period) for each in described),
                *(np.broadcast_to(each, len(keys)).astype(np.int32)[row] for each in (*labels, series)),
            )
        )
        asks = (maximum.rows, maximum.column) if maximum else None
        self.column_blocks.append(Block(name, self.column_count, keys, row, period, asks))
        self.column_count += len(row)
        return Variables(index, self.column_blocks)

    def named(self, name: str) -> Variables:
        """The variables that were added under this name."""
        block = next(block for block in self.column_blocks if block.name == name)
        index = np.full((len(block.keys), self.periods), -1)
        index[block.row, block.period] = block.start + np.arange(len(block.row))
        return Variables(index, self.column_blocks)

    def indicator(
        self, name: str, keys: list[Row], where: Where, *allows: Variables, detail: bool = False
    ) -> Variables:
        """A yes/no decision, without which the quantities `allows` are 0. It is "no" unless something needs it."""
        indicator = self.variables(name, keys, where, upper=1.0, integer=True, follows=True, detail=detail)
        for quantity in allows:
            self.only_if(quantity, indicator)
        return indicator

    def only_if(self, quantity: Variables, indicator: Variables) -> None:
        """`quantity` > 0 only if `indicator`, wherever both exist. The search derives the bound that this takes."""
        both = quantity.exists & indicator.exists
        self.big_m.append(BigM(quantity.index[both], indicator.index[both]))

    def terms_only_if(self, amount: Linear, indicator: Variables) -> None:
        """As `only_if`, for each variable that stands in `amount`."""
        own = indicator.index[amount.row, amount.period]
        self.big_m.append(BigM(amount.variable[own >= 0], own[own >= 0]))

    def require(self, name: str, keys: list[Row], rule: Comparison[Linear | Numbers], where: Where = True) -> Index:
        """Adds `rule` wherever `where` holds, and returns the numbers of its rows; -1 where there is none.

        It never gives way in a conflict. A limit that a planner has set belongs in `limit`.
        """
        amount, bound = (rule.left - rule.right, 0.0) if isinstance(rule.right, Linear) else (rule.left, rule.right)
        low, high = -np.inf if rule.side == UPPER else bound, np.inf if rule.side == LOWER else bound
        index, rows = _constraints(amount, low, high, where)
        row, period = np.nonzero(index >= 0)
        by_period = amount.shape[1] == self.periods
        self.row_blocks.append(Block(name, self.row_count, keys, row, period if by_period else None))
        self.rows.append(rows)
        index[row, period] += self.row_count
        self.row_count += len(rows)
        return index

    def tighten(self, amount: Linear, most: Numbers, where: Where) -> None:
        """`amount` <= `most` follows from the rules. Only the search gets it, as it would take their duals."""
        self.tightening.append(_constraints(amount, -np.inf, most, where)[1])

    def limit(self, rule: Comparison[Parameter], where: Where = True, *, elastic: Where = True) -> Index:
        """As `require`, for a rule such as `used <= Parameter(facilities, "max_capacity")`, whose cells it cites.

        There is no row where the cell sets no limit, or where the variable that multiplies it does not exist.
        """
        parameter = rule.right
        values = rule.right.values
        where = where & np.isfinite(values)
        if rule.side == LOWER and parameter.rows.table[parameter.column].low == 0:
            where = where & (values > 0)
        scaled = np.where(where, values, 0.0) * parameter.scale
        bound: Linear | Numbers = scaled
        if parameter.times is not None:
            bound = parameter.times * scaled
            where = where & parameter.times.exists
        name = f"{parameter.rows.table.name}_{parameter.column}"
        index = self.require(name, parameter.keys, Comparison(rule.left, rule.side, bound), where)
        self.cite(parameter, index, rule.side, elastic=elastic)
        return index

    def limit_while(
        self, indicator: Variables, rule: Comparison[Parameter], where: Where = True, *, elastic: Where = True
    ) -> None:
        """As `limit`, but where there is a `indicator`, the cell counts as 0 while that is "no"."""
        self.limit(rule, where & ~indicator.exists, elastic=elastic)
        self.limit(Comparison(rule.left, rule.side, rule.right * indicator), where, elastic=elastic)

    def cite(
        self, parameter: Parameter, index: Index, side: int = BOTH, *, on_row: bool = True, elastic: Where = True
    ) -> None:
        """Records that the rows (or variables) numbered `index` take this `side` of their bounds from `parameter`.

        Where it is `elastic`, a diagnosis may propose another value for the cell.
        """
        table = parameter.rows.table
        (row, period) = np.nonzero(index >= 0)
        source = self.limit_sources.setdefault((table.name, parameter.column), len(self.limit_sources))
        details = (
            on_row,
            index,
            side,
            parameter.scale,
            -1 if parameter.times is None else parameter.times.index,
            elastic,
        )
        self.limits.append(
            Limits(
                np.full(len(row), source),
                row if parameter.source is None else parameter.source[row],
                period * table[parameter.column].by_period,
                *(_at(each, index.shape, row, period) for each in details),
            )
        )


def _at(values: Numbers, shape: tuple[int, ...], row: Index, period: Index) -> NDArray[Any]:
    return np.broadcast_to(values, shape)[row, period]


def _constraints(amount: Linear, low: Numbers, high: Numbers, where: Where) -> tuple[Index, Constraints]:
    row, period = np.nonzero(np.broadcast_to(where, amount.shape))
    index = np.full(amount.shape, -1)
    if not len(row):
        return index, Constraints()
    index[row, period] = np.arange(len(row))
    own = index[amount.row, amount.period]
    lower, upper = (_at(each, amount.shape, row, period) - amount.constant[row, period] for each in (low, high))
    return index, Constraints.merged(lower, upper, own[own >= 0], amount.variable[own >= 0], amount.factor[own >= 0])
