"""No sales where goods cannot reach. Both rules follow from the others, and only make the relaxation tighter.

asked[s] = initial_waiting + sum over t of max_qty
sum over t of sell[s, t] <= initial_waiting + sum over t of max_qty x open[site, t]      (at a site that never opens)
sum over t of sell[s, t] <= given + (asked[s] - given) x sum of supplies[origin, site]   (if only arcs bring more)
"""

from __future__ import annotations

import numpy as np

from dss.algebra.linear import Linear, constant
from dss.arrays import Values
from dss.inputs.values import Inputs, Rows, places
from dss.model.network.opening import moves
from dss.model.plan import Plan

_MOVED = ("arcs", "stocks")
_PLENTY = 1e9


def generate(plan: Plan, inputs: Inputs) -> None:
    sales = inputs["sales"]
    if plan.open.exists.any() or plan.supplies.exists.any():
        sold = plan.named("sell").over_periods()
        asked = sales["max_qty"].sum(axis=1, keepdims=True)
        asked[asked > _PLENTY] = np.inf
        _while_open(plan, inputs, sold, asked)
        if plan.supplies.exists.any():
            _from_chosen_origins(plan, inputs, sold, asked + sales["initial_waiting"])


def _while_open(plan: Plan, inputs: Inputs, sold: Linear, asked: Values) -> None:
    sales = inputs["sales"]
    sites = inputs["sites"]
    is_open = plan.open_for(sales)
    may_open = moves(sites)[0][sales.rows_in(sites)]
    only_closes = is_open.exists.any(axis=1, keepdims=True) & ~may_open.any(axis=1, keepdims=True)
    most = (is_open + ~is_open.exists) * np.where(np.isfinite(asked), sales["max_qty"], 0)
    plan.tighten(sold - most.over_periods(), sales["initial_waiting"], only_closes & np.isfinite(asked))


def _from_chosen_origins(plan: Plan, inputs: Inputs, sold: Linear, asked: Values) -> None:
    sales = inputs["sales"]
    arcs = inputs["arcs"]
    position = {key: row for row, key in enumerate(dict.fromkeys(sales.tuples("site", "material")))}

    def at_sales(rows: Rows, amount: Linear, site: str = "site") -> Linear:
        by_place = amount.into(places(rows.tuples(site, "material"), position), len(position))
        return by_place.take(places(sales.tuples("site", "material"), position))

    given = sum(
        at_sales(inputs[table], constant(inputs[table][column])).constant
        for table, column in (("stocks", "initial_qty"), ("receipts", "quantity"))
    )
    local = {
        key for term in plan.balance_terms if not term.takes and term.rows.table.name not in _MOVED for key in term.keys
    }
    is_local = np.array([key in local for key in sales.tuples("site", "material")], dtype=bool)[:, None]
    lanes = at_sales(arcs, plan.supplies, "destination").over_periods()
    applies = lanes.has_terms() & ~is_local & np.isfinite(asked) & (asked > given)
    plan.tighten(sold - lanes * np.where(applies, asked - given, 0), given, applies)
