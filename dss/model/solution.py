"""A solved plan, as the families read it to fill their result tables."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from dss.algebra.cells import Cells
from dss.algebra.linear import Linear, Variables
from dss.algebra.matrix import Matrix
from dss.arrays import Index, Mask, Values, Where
from dss.database.runs import Columns
from dss.database.snapshot import Row
from dss.inputs.values import Inputs, Rows
from dss.schema import RESULT_TABLES

NOISE = 1e-9


@dataclass(frozen=True)
class Compiled:
    """A model as a matrix, with the cells behind its limits.

    The matrix minimises; the objective's value is -sense x that.
    """

    inputs: Inputs
    matrix: Matrix
    cells: Cells
    sense: int


class Solution:
    """The values and duals of a solved model.

    `duals` are those of the minimised cost, for the variables and then the rows; None if there are none.

    What the methods return is rows x periods. Their duals are changes of the objective, and NaN if there are none.
    """

    def __init__(
        self,
        model: Compiled,
        values: Values,
        duals: Values | None = None,
        balance_duals: Values | None = None,
        unreachable: Mask | None = None,
        priced: Values | None = None,  # the plan that the duals belong to, if a tie was broken since
    ) -> None:
        self.model = model
        self.inputs = model.inputs
        self.values = values
        self.tables: dict[str, Columns] = {}
        count = len(values) + len(model.matrix.rows)
        self._duals = np.full(count, np.nan) if duals is None else duals * -model.sense
        self._balance_duals = self._duals
        if balance_duals is not None:
            self._balance_duals = np.where(np.isnan(balance_duals), self._duals, balance_duals * -model.sense)
        self._unreachable = np.zeros(len(values), dtype=bool) if unreachable is None else unreachable
        self._absent = np.nan if duals is None else 0.0
        self.cell_duals = np.full(len(model.cells), np.nan)
        if duals is not None:
            self.cell_duals = clean(model.cells.duals(values if priced is None else priced, duals) * -model.sense)

    def __getitem__(self, amount: Linear) -> Values:
        """What the expression comes to in this plan."""
        return clean(amount.value(self.values))

    def bound_dual(self, amount: Variables) -> Values:
        """What raising the bound at which each variable stands would gain."""
        return clean(np.append(self._duals, self._absent)[amount.index])

    def held_dual(self, amount: Variables) -> Values:
        """The dual where the lower bound is what binds; else 0."""
        dual = self.bound_dual(amount)
        return np.where(dual * self.model.sense > 0, 0.0, dual)

    def row_dual(self, index: Index) -> Values:
        """The duals of the rows that `Plan.require` or `Plan.limit` numbered."""
        return clean(np.where(index >= 0, self._duals[np.where(index >= 0, len(self.values) + index, 0)], self._absent))

    def balance_dual(self, index: Index) -> Values:
        """As `row_dual`, but with the worth of a first unit where nothing flows."""
        return clean(self._balance_duals[len(self.values) + index])

    def can_rise(self, amount: Variables) -> Mask:
        """False where no price would make more of it possible."""
        return ~np.append(self._unreachable, True)[amount.index]

    def dual(self, rows: Rows, *columns: str) -> Values:
        """The summed duals of these columns' cells, for each row and period."""
        cells = self.model.cells
        found = np.full((len(rows), self.inputs.periods), self._absent)
        for column in columns:
            own = cells.of_column(rows, column)
            duals = np.zeros(rows[column].shape)
            duals[cells.row[own], cells.period[own]] = self.cell_duals[own]
            found = found + duals
        return found

    def quantities(self, rows: Rows, amount: Linear, per_unit: str | None = None, /, **more: Any) -> None:
        """The result table of `rows`, with the limits in force, the price or cost `per_unit`, and `more` columns."""
        columns: dict[str, Any] = {"quantity": self[amount], "min_qty": rows.numbers.get("min_qty", 0.0)}
        columns["max_qty"] = rows.numbers.get("max_qty", np.inf)
        if "dual" not in more:
            columns["dual"] = (
                self.bound_dual(amount) if isinstance(amount, Variables) else self.dual(rows, "min_qty", "max_qty")
            )
        if per_unit:
            columns |= {per_unit: rows[per_unit], "amount": columns["quantity"] * rows[per_unit] + 0.0}
        self.by_period(f"result_{rows.table.name}", rows.keys, **(columns | more))

    def by_period(self, table: str, keys: list[Row], where: Where = True, **columns: Any) -> None:
        """Fills a result table: one row for each key and period in which `where` holds.

        Several families may each fill some columns of the same rows.
        """
        declared = RESULT_TABLES[table]
        shape = (len(keys), self.inputs.periods)
        row, period = np.nonzero(np.broadcast_to(where, shape))
        if not (filled := self.tables.setdefault(table, {})):
            names = [name for name in declared.key if name not in ("run_id", "period")]
            filled |= {name: np.array(values, dtype=object)[row].tolist() for name, values in zip(names, zip(*keys))}
            filled["period"] = (period + 1).tolist()
        for name, values in columns.items():
            own = np.broadcast_to(values, shape)[row, period]
            filled[name] = stored(own, declared[name].kind == "whole") if declared[name].numeric else own.tolist()

    def by_record(self, table: str, records: list[dict[str, Any]]) -> None:
        """Fills a result table from rows that all have the same columns."""
        self.tables[table] = {name: [record[name] for record in records] for name in next(iter(records), ())}


def clean(values: Values) -> Values:
    """Without the solver's noise around 0."""
    return np.where(np.abs(values) < NOISE, 0.0, values)


def stored(values: Values, whole: bool = False) -> list[Any]:
    """As Python's own numbers, with NULL for what is not finite."""
    finite = np.isfinite(values)
    numbers = np.where(finite, values, 0).astype(int if whole else float)
    return numbers.tolist() if finite.all() else np.where(finite, numbers.astype(object), np.array(None)).tolist()
