"""Periods of cover. out[k, t] is what sales, deliveries, inputs, conversions and departures take from a balance.

need[k, t] = out[k, t + 1] + out[k, t + 2] + ..., over min_cover periods; a fraction takes that share of the last
stock[k, t] + shortfall[k, t] >= need[k, t]        (the shortfall is the one of safety_stock)
Where a site can open again within the cover, the need is split, and the stock must cover only what is due:
need[k, t] = due[k, t] + waived[k, t]              due > 0 only if keeps[site, t], and waived > 0 only if not
"""

from __future__ import annotations

import numpy as np

from dss.algebra.cells import LOWER
from dss.algebra.linear import Linear, Variables, constant, total
from dss.algebra.parameter import Parameter
from dss.arrays import Index, Mask
from dss.inputs.timing import is_covered
from dss.inputs.values import Inputs, Rows, places
from dss.model.network.opening import moves
from dss.model.plan import Plan, yes_unless
from dss.model.solution import Solution


def generate(plan: Plan, inputs: Inputs) -> None:
    stocks = inputs["stocks"]
    covered = is_covered(inputs)
    need = _keep_cover(plan, stocks, covered) if covered.any() else plan.nothing(len(stocks))
    plan.report(_report, plan.named("stock"), plan.keeps, need)


def _keep_cover(plan: Plan, stocks: Rows, covered: Mask) -> Linear:
    stock = plan.named("stock")
    shortfall = plan.named("shortfall")
    need, last = _look_ahead(plan, stocks, covered)
    due, split = _waive_while_closed(plan, plan.inputs, covered, need)
    to_cover = due + need * ~due.exists
    rows = plan.require("cover", stocks.keys, stock + shortfall >= to_cover, covered)
    # One more period of cover asks for what goes out in the last of them once more.
    plan.cite(
        Parameter(stocks, "min_cover") * last, np.where(due.exists, split, rows), LOWER, elastic=~shortfall.exists
    )
    return to_cover


def _look_ahead(plan: Plan, stocks: Rows, covered: Mask) -> tuple[Linear, Variables]:
    """The need, and what goes out in the last period of each cover."""
    taken = [
        -term.amount.into(places(term.keys, stocks.position), len(stocks)) for term in plan.balance_terms if term.takes
    ]
    out = total(taken) * np.any(covered, axis=1, keepdims=True)
    cover = stocks["min_cover"] * covered
    length = np.ceil(cover)
    none = plan.nothing(len(stocks))
    ahead = {by: out.later(-by) for by in range(1, int(min(length.max(), plan.periods - 1)) + 1)}
    whole = total([none, *(amount * (by < length) for by, amount in ahead.items())])
    last = _as_variables(plan, stocks, covered, total([none, *(each * (by == length) for by, each in ahead.items())]))
    return whole + last * (cover - length + 1), last


def _as_variables(plan: Plan, stocks: Rows, where: Mask, amount: Linear) -> Variables:
    """Most often the amount is a single sale, which needs no new variable."""
    terms = np.zeros(amount.shape)
    index = np.full(amount.shape, -1)
    np.add.at(terms, (amount.row, amount.period), np.where(amount.factor == 1, 1, 2))
    index[amount.row, amount.period] = amount.variable
    single = Variables(index, amount.blocks).only((terms == 1) & ~plan.inputs.whole_units(stocks))
    summed = plan.variables("last_covered", stocks.keys, where & ~single.exists)
    plan.require("last_of_cover", stocks.keys, summed == amount, summed.exists)
    return summed.otherwise(single)


def _waive_while_closed(plan: Plan, inputs: Inputs, covered: Mask, need: Linear) -> tuple[Variables, Index]:
    """A site that stays closed has no need anyway."""
    stocks = inputs["stocks"]
    sites = inputs["sites"]
    site = stocks.rows_in(sites)
    openings = moves(sites)[0].cumsum(axis=1)[site]
    end = np.minimum(plan.period + np.ceil(stocks["min_cover"]), plan.periods - 1).astype(int)
    reopens = covered & plan.keeps.exists[site] & (np.take_along_axis(openings, end, axis=1) > openings)
    is_needed = constant(reopens).into(site, len(sites)).constant > 0
    lapses = plan.variables("keeps_nothing", sites.keys, is_needed, upper=1.0, integer=True)
    plan.require("keeps_or_not", sites.keys, lapses + plan.keeps == 1, is_needed)
    due = plan.variables("cover_due", stocks.keys, reopens)
    waived = plan.variables("waived", stocks.keys, reopens)
    plan.only_if(due, plan.keeps.take(site))
    plan.only_if(waived, lapses.take(site))
    return due, plan.require("cover_split", stocks.keys, due + waived == need, reopens)


def _report(solution: Solution, stock: Linear, keeps: Variables, need: Linear) -> None:
    stocks = solution.inputs["stocks"]
    safety_stock = yes_unless(keeps.take(stocks.rows_in(solution.inputs["sites"]))) * stocks["safety_stock"]
    shortfall = np.maximum(solution[safety_stock - stock], solution[need - stock]).clip(0)
    solution.by_period("result_stocks", stocks.keys, cover_needed=solution[need], shortfall=shortfall)
