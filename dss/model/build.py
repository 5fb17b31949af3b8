"""From the values in force to the compiled model."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from dss.algebra.cells import Cells, Limits, block_of
from dss.algebra.linear import Linear
from dss.algebra.matrix import Balances, BigM, Carryovers, Changeovers, Columns, Constraints, Lots, Matrix
from dss.arrays import Values
from dss.errors import DataError
from dss.inputs.values import Inputs
from dss.limits import LARGEST_NUMBER, NO_LIMIT, SMALLEST_FACTOR
from dss.model import balance, measures, money, own_rules, past
from dss.model.inventory import cover, scrap, stock
from dss.model.network import arcs, closed_sites, opening, reachability
from dss.model.past import Past
from dss.model.plan import Plan
from dss.model.production import activities, conversions, under_way
from dss.model.solution import Compiled
from dss.model.trade import orders, purchases, sales
from dss.schema import LINES

# Each family may read what those before it decide, offer, produce and consume.
FAMILIES = (
    *(opening, purchases, sales, orders, stock, conversions, activities, arcs),
    *(under_way, cover, closed_sites, scrap, reachability, own_rules, measures, balance, money),
)
# Quantities that are given rather than limited.
_GIVEN = {("orders", "quantity"), ("receipts", "quantity"), ("stocks", "initial_qty"), ("activities", "under_way")}


@dataclass(frozen=True)
class Model(Compiled):
    """The compiled model, and the plan that it was written in."""

    plan: Plan

    def label(self, place: int) -> str:
        """The name of a variable or, counting on from the last of those, of a row."""
        variables = len(self.matrix.columns)
        blocks, number = (
            (self.plan.column_blocks, place) if place < variables else (self.plan.row_blocks, place - variables)
        )
        return block_of(blocks, number).label(number)


def build(inputs: Inputs, objective: str, frozen: Past | None = None, shared_through: int = 0) -> Model:
    """`frozen` decisions are fixed; those of periods 1..`shared_through` will be the same in several models."""
    plan = Plan(inputs, objective, frozen.through if frozen else shared_through)
    for family in FAMILIES:
        family.generate(plan, inputs)
    if frozen:
        past.generate(plan, frozen)
    model = _compiled(plan)
    _refuse_extremes(model)
    return model


def _compiled(plan: Plan) -> Model:
    inputs = plan.inputs
    sense = money.sense_of(plan.objective)
    cost, offset = _vector(money.goal(plan) * -sense, plan.column_count)
    loss, _ = _vector(-money.lines(plan, LINES), plan.column_count)
    matrix = Matrix(
        Columns.joined(plan.columns),
        Constraints.stacked(plan.rows),
        cost,
        offset,
        None if np.array_equal(cost, loss) else loss,
        _distinct(BigM.joined(plan.big_m), plan.column_count),
        Lots.joined(plan.lots),
        Balances.joined(plan.conserved),
        Carryovers.joined(plan.carryovers),
        Changeovers.joined(plan.changeovers),
        plan.subtour_rows,
    )
    sources = [(inputs[table], column) for table, column in plan.limit_sources]
    cells = Cells(sources, Limits.joined(plan.limits), plan.column_count, inputs.periods, _GIVEN)
    return Model(inputs, matrix, cells, sense, plan)


def _distinct(big_m: BigM, variables: int) -> BigM:
    return big_m[np.sort(np.unique(big_m.quantity * variables + big_m.indicator, return_index=True)[1])]


def _vector(amount: Linear, variables: int) -> tuple[Values, float]:
    return np.bincount(amount.variable, amount.factor, variables).astype(float), float(amount.constant.sum())


def _refuse_extremes(model: Model) -> None:
    """Each cell is within range by now, but their products need not be."""
    rows = model.matrix.rows
    cost = model.matrix.cost
    variables = len(model.matrix.columns)
    size = np.abs(rows.factor)
    advice = "which the solver cannot handle; change the units of the cells behind it"
    for entry in np.flatnonzero(~((size > SMALLEST_FACTOR) & (size < LARGEST_NUMBER)))[:1]:
        rule = model.label(variables + rows.row[entry])
        variable = model.label(rows.column[entry])
        raise DataError(f"in {rule}, {variable} has the factor {size[entry]:.3g}, {advice}")
    for variable in np.flatnonzero(~(np.abs(cost) < NO_LIMIT))[:1]:
        raise DataError(f"in the objective, {model.label(variable)} has the factor {cost[variable]:.3g}, {advice}")
