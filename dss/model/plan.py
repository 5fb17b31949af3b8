"""What the families add to: variables, rules, limits that know their cell, balances and money."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from dss.algebra.cells import BOTH, LOWER, UPPER, Block, Limits
from dss.algebra.linear import Linear, Variables
from dss.algebra.matrix import Columns, Constraints, Feed, Links, Lots, Need
from dss.database.snapshot import Row
from dss.inputs.values import Array, Inputs, Rows

if TYPE_CHECKING:
    from dss.model.solution import Solution

Mask = Array | bool
Numbers = Array | float


@dataclass(frozen=True)
class Source:
    """A quantity that measures can select. With `counts`, it is 1 wherever that quantity is above 0."""

    rows: Rows
    amount: Linear
    counts: Variables | None = None


class Plan:
    def __init__(self, inputs: Inputs, objective: str, settled_through: int = 0) -> None:
        self.inputs, self.objective = inputs, objective
        self.settled_through = settled_through  # periods whose decisions will be frozen or shared
        self.period = np.arange(inputs.periods)[None, :]
        self.columns: list[Columns] = []
        self.rows: list[Constraints] = []
        self.needs: list[Need | Feed] = []
        self.links: list[Links] = []
        self.lots: list[Lots] = []
        self.limits: list[Limits] = []
        self.limit_sources: dict[tuple[str, str], int] = {}
        self.column_blocks: list[Block] = []
        self.row_blocks: list[Block] = []
        self.column_count = self.row_count = 0
        self.flows: list[tuple[list[Row], Linear]] = []  # into the balance of each (site, material)
        self.money: dict[str, Linear] = {}  # signed, by profit line
        self.sources: dict[str, list[Source]] = {}
        self.decisions: dict[str, tuple[list[Row], Linear]] = {}  # what freezing fixes and hedging shares
        self.reports: list[Callable[[Solution], None]] = []
        self.measures = Linear(np.zeros((0, inputs.periods)))
        self.balances = np.zeros((0, inputs.periods), dtype=int)

    def variables(
        self,
        name: str,
        keys: list[Row],
        where: Mask = True,
        *,
        lower: Numbers = 0.0,
        upper: Numbers = np.inf,
        integer: Mask = False,
        follows: bool = False,
        stage: Array | int = 0,
        table: Rows | None = None,
        column: str = "max_qty",
    ) -> Variables:
        """One for each key and period in which `where` holds. `table` and `column` say where to set a maximum."""
        shape = (len(keys), self.inputs.periods)
        row, period = np.nonzero(np.broadcast_to(where, shape))
        index = np.full(shape, -1)
        index[row, period] = self.column_count + np.arange(len(row))
        self.columns.append(
            Columns(*(_at(each, shape, row, period) for each in (lower, upper, integer, follows, stage)))
        )
        self.column_blocks.append(Block(name, self.column_count, keys, row, period, table, column))
        self.column_count += len(row)
        return Variables(index)

    def quantity(
        self, name: str, rows: Rows, where: Mask = True, *, integer: Mask = False, at_most: str = "max_qty"
    ) -> Variables:
        """A quantity for each row and period, between its min_qty and its maximum."""
        low = rows["min_qty"] if "min_qty" in rows.numbers else 0.0
        follows = at_most != "max_qty"
        amount = self.variables(
            name,
            rows.keys,
            where,
            lower=low,
            upper=rows[at_most],
            integer=integer,
            follows=follows,
            table=rows,
            column=at_most,
        )
        if "min_qty" in rows.numbers:
            self.cite(rows, "min_qty", np.where(low > 0, amount.index, -1), LOWER, on_row=False)
        self.cite(rows, at_most, np.where(np.isfinite(rows[at_most]), amount.index, -1), UPPER, on_row=False)
        return amount

    def switch(self, name: str, keys: list[Row], where: Mask, *allows: Variables, stage: Array | int = 0) -> Variables:
        """A yes/no decision, without which the quantities `allows` are 0."""
        switch = self.variables(name, keys, where, upper=1.0, integer=True, follows=True, stage=stage)
        for quantity in allows:
            self.link(quantity, switch)
        return switch

    def link(self, quantity: Variables, switch: Variables) -> None:
        both = quantity.exists & switch.exists
        self.links.append(Links(quantity.index[both], switch.index[both]))

    def in_lots(self, name: str, rows: Rows, amount: Variables) -> None:
        size = rows["lot_size"]
        count = self.variables(name, rows.keys, amount.exists & ~np.isnan(size), integer=True)
        index = self.require(f"whole_{name}", rows.keys, amount - count * size, 0, 0, count.exists)
        self.lots.append(Lots(amount.index[index >= 0], count.variable, size[count.row, 0]))

    def require(
        self, name: str, keys: list[Row], amount: Linear, low: Numbers, high: Numbers, where: Mask = True
    ) -> Array:
        """Adds the rows low <= amount <= high, and returns their numbers; -1 where there is none."""
        index, rows = _constraints(amount, low, high, where)
        row, period = np.nonzero(index >= 0)
        by_period = amount.shape[1] == self.inputs.periods
        self.row_blocks.append(Block(name, self.row_count, keys, row, period if by_period else None))
        self.rows.append(rows)
        index[row, period] += self.row_count
        self.row_count += len(rows)
        return index

    def limit(
        self,
        amount: Linear,
        rows: Rows,
        column: str,
        side: int,
        where: Mask = True,
        *,
        times: Variables | None = None,
        scale: Numbers = 1.0,
        of: Array | None = None,
        keys: list[Row] | None = None,
        elastic: Mask = True,
    ) -> Array:
        """Limits `amount` to a column's value (x `scale`, x the variable `times`), wherever that is a limit.

        Row i of `amount` is limited by row i of `rows`, or by row `of[i]` and is then called `keys[i]`.
        """
        value = rows[column] if of is None else rows[column][of]
        where = where & np.isfinite(value)
        if side == LOWER and rows.table[column].low == 0:
            where = where & (value > 0)
        bound: Numbers = np.where(where, value, 0.0) * scale
        if times is not None:
            amount, bound, where = amount - times * bound, 0.0, where & times.exists
        low, high = -np.inf if side == UPPER else bound, np.inf if side == LOWER else bound
        index = self.require(f"{rows.table.name}_{column}", keys or rows.keys, amount, low, high, where)
        self.cite(rows, column, index, side, of=of, times=times, scale=scale, elastic=elastic)
        return index

    def within(
        self, amount: Linear, rows: Rows, low: str = "min_qty", high: str = "max_qty", where: Mask = True
    ) -> None:
        self.limit(amount, rows, low, LOWER, where)
        self.limit(amount, rows, high, UPPER, where)

    def within_totals(self, amount: Linear, rows: Rows) -> None:
        self.limit(amount.over_periods(), rows, "total_min", LOWER, self.inputs.reaches_end)
        self.limit(amount.over_periods(), rows, "total_max", UPPER)

    def cite(
        self,
        rows: Rows,
        column: str,
        index: Array,
        side: int = BOTH,
        *,
        on_row: bool = True,
        of: Array | None = None,
        times: Variables | None = None,
        scale: Numbers = 1.0,
        elastic: Mask = True,
    ) -> None:
        """Records that the rows (or variables) numbered `index` take their bound from this column."""
        row, period = np.nonzero(index >= 0)
        source = self.limit_sources.setdefault((rows.table.name, column), len(self.limit_sources))
        details = (on_row, index, side, scale, -1 if times is None else times.index, elastic)
        self.limits.append(
            Limits(
                np.full(len(row), source),
                row if of is None else of[row],
                period * rows.table[column].by_period,
                *(_at(each, index.shape, row, period) for each in details),
            )
        )

    def produce(self, rows: Rows, amount: Linear, site: str = "site", material: str = "material") -> None:
        self.flows.append((rows.tuples(site, material), amount))

    def consume(self, rows: Rows, amount: Linear, site: str = "site") -> None:
        self.produce(rows, amount * -1.0, site)

    def earn(self, line: str, money: Linear) -> None:
        self.money[line] = money.over_rows() + self.money.get(line, 0.0)

    def charge(self, line: str, money: Linear) -> None:
        self.earn(line, money * -1.0)

    def sell(self, line: str, amount: Linear, price: Array) -> None:
        """At a negative price it is no revenue but a cost."""
        self.earn(line, amount * np.maximum(price, 0))
        self.earn("disposal", amount * np.minimum(price, 0))

    def offer(self, source: str, rows: Rows, amount: Linear, counts: Variables | None = None) -> None:
        self.sources.setdefault(source, []).append(Source(rows, amount, counts))

    def decide(self, name: str, rows: Rows, amount: Linear) -> None:
        """Offers a quantity to measures, and marks it as one that freezing and hedging hold."""
        self.offer(name, rows, amount)
        self.decisions[name] = (rows.keys, amount)


def _at(values: Numbers, shape: tuple[int, ...], row: Array, period: Array) -> Array:
    return np.broadcast_to(values, shape)[row, period]


def _constraints(amount: Linear, low: Numbers, high: Numbers, where: Mask) -> tuple[Array, Constraints]:
    row, period = np.nonzero(np.broadcast_to(where, amount.shape))
    index = np.full(amount.shape, -1)
    if not len(row):
        return index, Constraints()
    index[row, period] = np.arange(len(row))
    own = index[amount.row, amount.period]
    low, high = (_at(each, amount.shape, row, period) - amount.constant[row, period] for each in (low, high))
    return index, Constraints.merged(low, high, own[own >= 0], amount.variable[own >= 0], amount.factor[own >= 0])
