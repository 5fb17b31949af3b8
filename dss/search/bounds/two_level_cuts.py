"""Lot-sizing inequalities over an input and the products made from it.

Take a product's demand in l, a period k <= l, and any j from k to l. If the input is not supplied in k..j and the
product is not set up in j + 1..l, then that demand is met from what there was of either before k.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from dss.algebra.matrix import Constraints
from dss.arrays import Index, Values
from dss.search.bounds.lot_sizing_items import Item, Product, Terms

_LOOK_AHEAD = 12


def two_level_cuts(item: Item, indicator: Index, above: Values, lower: Values) -> Iterator[Constraints]:
    """One for each k, with the products that fall short. Like `above`, they count variables from `lower`."""
    own = item.own
    periods = len(item.demand)
    values = above[:-1] + lower
    products = [each for each in item.products if not len(each.item.backlog) and not len(each.item.sales)]
    if not own or not products or len(own.backlog) or (indicator[own.supplies.variable] < 0).any():
        return
    supplied = np.r_[0, np.bincount(own.supplies.period, values[indicator[own.supplies.variable]], periods).cumsum()]
    due, set_up, ahead = (np.array(each) for each in zip(*(_made(each, indicator, above, values) for each in products)))
    stock = own.surplus.sums(above, periods)
    last_receipt = np.flatnonzero(own.demand < 0).max(initial=0)
    for k in range(last_receipt + 1, periods):
        span = np.arange(k, min(k + _LOOK_AHEAD, periods))
        before = supplied[span + 1] - supplied[k] - set_up[:, span]
        best = np.minimum.accumulate(before, axis=1)
        split = np.maximum.accumulate(np.where(before == best, span, 0), axis=1)
        share = 1 - best - set_up[:, span]
        counts = (share > 1e-4) & (due[:, span] > 0) & np.logical_and.accumulate(due[:, span] >= 0, axis=1)
        lacking = (share * due[:, span] * counts).sum(axis=1) - ahead[:, k - 1]
        if lacking.clip(0).sum() < stock[k - 1] * 1.001 + 0.001 * due[:, k].clip(0).sum() + 1e-6:
            continue
        limit = 0.0
        stocks = [own.surplus[own.surplus.period == k - 1]]
        needed = list[Terms]()
        for user in np.flatnonzero(lacking > 0).tolist():
            product = products[user]
            at = np.flatnonzero(counts[user])
            made = product.item
            shift = product.shift
            amounts = due[user, span[at]]
            limit += product.per_unit * made.held[k - 1 - shift] + amounts.sum()
            stocks.append(made.surplus[made.surplus.period == k - 1 - shift].moved(0, product.per_unit))
            needed.append(_indicators_within(own.supplies, indicator, np.full(len(at), k), split[user, at], amounts))
            needed.append(
                _indicators_within(made.supplies.moved(shift), indicator, split[user, at] + 1, span[at], amounts)
            )
        on = Terms.joined(needed)
        row = Terms.joined([*stocks, *needed])
        limit -= float(on.factor @ lower[on.variable])
        yield Constraints.merged(np.array([limit]), np.array([np.inf]), 0 * row.period, row.variable, row.factor)


def _indicators_within(supplies: Terms, indicator: Index, first: Index, last: Index, amounts: Values) -> Terms:
    """Each supply's indicator, x the amounts in whose periods it lies."""
    factor = amounts @ ((supplies.period >= first[:, None]) & (supplies.period <= last[:, None]))
    return Terms(supplies.period, indicator[supplies.variable], factor)[factor > 0]


def _made(product: Product, indicator: Index, above: Values, values: Values) -> tuple[Values, Values, Values]:
    """In the periods and units of its input: a product's demand, its setups so far, and its surplus."""
    made = product.item
    periods = len(product.item.demand)
    own = indicator[product.item.supplies.variable]
    when = np.arange(periods) - product.shift
    inside = (when >= 0) & (when < periods)
    when = when.clip(0, periods - 1)
    on = np.bincount(made.supplies.period, np.where(own >= 0, values[own], 2.0), periods)  # no setup: as good as set up
    ahead = np.where(inside, made.surplus.sums(above, periods)[when] - made.held[when], np.inf)
    return made.demand[when] * inside * product.per_unit, (on[when] * inside).cumsum(), ahead * product.per_unit
