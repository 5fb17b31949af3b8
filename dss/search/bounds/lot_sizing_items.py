"""Each material as a lot-sizing problem of its own, read off the balance rows.

An item is the sum of the balances between which goods move freely, each set back by the time it takes to get there.
Counting every variable from its lower bound, that sum reads in each period t

    surplus[t - 1] - backlog[t - 1] + supplies[t] = demand[t] + sales[t] + other uses[t] + surplus[t] - backlog[t]

with all terms at least 0. Surplus is stock and what is under way; backlog is what is owed, or short of a safety stock.
Where all supplies of a product are made from an item, the product's sum is added to it: its echelon.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array

from dss.algebra.linear import spread
from dss.algebra.matrix import Arrays, Matrix
from dss.arrays import Index, Mask, Values
from dss.search.structure.terms import balance_terms

_MOST_TERMS = 300  # in a period of one echelon; more would make its cuts too dense to pay


@dataclass(frozen=True)
class Terms(Arrays):
    """`factor` x `variable`, in `period`."""

    period: Index
    variable: Index
    factor: Values

    def moved(self, by: int, times: float = 1.0) -> Terms:
        return Terms(self.period + by, self.variable, self.factor * times)

    def sums(self, values: Values, periods: int) -> Values:
        return np.bincount(self.period, self.factor * values[self.variable], periods).astype(float)


@dataclass(frozen=True)
class Item:
    """`held` is what its surplus comes to at least, in every plan; `demand` is net of that."""

    demand: Values
    held: Values
    supplies: Terms
    sales: Terms  # uses with a maximum, which may fall short of it
    uses: Terms
    surplus: Terms
    backlog: Terms
    own: Item | None = None  # without the products
    products: list[Product] = field(default_factory=list)

    def parts(self) -> tuple[Terms, ...]:
        return self.supplies, self.sales, self.uses, self.surplus, self.backlog


@dataclass(frozen=True)
class Product:
    """Each unit supplied to `item` in its period t takes at least `per_unit` of its input in that one's t + `shift`."""

    item: Item
    per_unit: float
    shift: int


def find_items(matrix: Matrix, indicator: Index, flow: Values) -> list[Item]:
    """Those with a supply that needs an indicator. `indicator` is each variable's, or -1; `flow` is the relaxation."""
    items = list(_own_items(matrix, indicator, flow))
    inputs = _inputs_of(items, len(indicator))
    try:
        order = list(TopologicalSorter({product: set(own) for product, own in inputs.items()}).static_order())
    except CycleError:
        order = []
        inputs = {}
    made: dict[int, list[Product]] = {}
    for number in dict.fromkeys([*reversed(order), *range(len(items))]):
        items[number] = _net(_echelon(items[number], made.get(number, [])), matrix)
        for each, (per_unit, shift) in inputs.get(number, {}).items():
            made.setdefault(each, []).append(Product(items[number], per_unit, shift))
    return [item for item in items if (indicator[item.supplies.variable] >= 0).any()]


def _own_items(matrix: Matrix, indicator: Index, flow: Values) -> Iterator[Item]:
    balances = matrix.balances
    lower = matrix.columns.lower
    balance, variable, factor = balance_terms(matrix)
    if not len(balance):
        return
    item, period = _gathered(matrix, indicator, flow)
    count = item.max() + 1
    periods = period.max() + 1
    given = matrix.rows.lower[balances.row] * balances.sign - np.bincount(balance, factor * lower[variable], len(item))
    demand = np.bincount(item * periods + period, given, count * periods).reshape(count, periods)

    # A variable's entries in one item add up to a supply or a use; the rest moves goods through time.
    order = np.lexsort((period[balance], variable, item[balance]))
    balance = balance[order]
    variable = variable[order]
    factor = factor[order]
    item, period, ends_plan = item[balance], period[balance], balances.period[balance] == balances.period.max()
    is_first = np.r_[True, (np.diff(item) != 0) | (np.diff(variable) != 0)]
    group = is_first.cumsum() - 1
    is_last = np.r_[is_first[1:], True]
    total = np.bincount(group, factor)
    total = np.where(np.abs(total) > 1e-12 * np.bincount(group, np.abs(factor)), total, 0.0)[group]
    is_end = (np.bincount(variable)[variable] == 1) & (total < 0)
    is_sale = is_end & np.isfinite(matrix.columns.upper[variable])
    total[is_end & ~is_sale & ends_plan] = 0  # the closing stock stays a surplus
    is_supply = is_first & (total > 0)
    is_use = is_last & (total < 0)
    rest = factor - total * (is_supply | is_use)
    ahead = _running_sums(rest, is_first, group)
    length = np.where(is_last, periods, np.r_[period[1:], 0]) - period
    moves = np.abs(ahead) > 1e-12 * np.abs(factor)

    def terms(where: Mask, size: Values, lasting: bool = False) -> list[Terms]:
        each, nth = spread(np.where(where, length if lasting else 1, 0))
        found = Terms(period[each] + nth, variable[each], size[each])
        starts = np.searchsorted(item[each], range(count + 1))
        return [found[a:b] for a, b in pairwise(starts)]

    flows = terms(is_supply, total), terms(is_sale, -total), terms(is_use & ~is_sale, -total)
    for own, *parts in zip(
        demand, *flows, terms(moves & (ahead < 0), -ahead, True), terms(moves & (ahead > 0), ahead, True)
    ):
        yield Item(own, np.zeros(periods), *parts)


def _running_sums(values: Values, is_first: Mask, group: Index) -> Values:
    """Within each group. One sum over all of them would leave a large group's rounding in a small one."""
    sums = values.copy()
    nth = np.arange(len(values)) - np.flatnonzero(is_first)[group]
    for step in range(1, nth.max() + 1):
        at = np.flatnonzero(nth == step)
        sums[at] += sums[at - 1]
    return sums


def _gathered(matrix: Matrix, indicator: Index, flow: Values) -> tuple[Index, Index]:
    """For each balance row, its item and its period there. Any delays are valid; the busiest lanes' are the best."""
    balance, variable, factor = balance_terms(matrix)
    balances = matrix.balances
    entries = np.bincount(variable, minlength=len(indicator))
    place = np.unique(balances.place, return_inverse=True)[1]
    source, target = np.full((2, len(indicator)), -1)
    source[variable[factor < 0]], target[variable[factor > 0]] = balance[factor < 0], balance[factor > 0]
    is_move = (entries == 2) & (source >= 0) & (target >= 0) & (indicator < 0)
    is_move &= (balances.material[source] == balances.material[target]) & (place[source] != place[target])
    source, target = source[is_move], target[is_move]
    moves = np.c_[place[source], place[target], balances.period[target] - balances.period[source]]
    code = np.ravel_multi_index(
        tuple((moves - moves.min(axis=0, initial=0)).T), np.ptp(np.r_[moves, [[0] * 3]], axis=0) + 1
    )
    _, first, lane = np.unique(code, return_index=True, return_inverse=True)
    lanes = moves[first][np.argsort(-np.bincount(lane, flow[is_move]), kind="stable")]

    item = np.arange(count := int(place.max()) + 1)
    delay = np.zeros(count, dtype=int)
    members = {each: [each] for each in item.tolist()}
    for origin, destination, takes in lanes.tolist():
        if item[origin] != item[destination]:
            joining = members.pop(item[destination])
            delay[joining] += delay[origin] + takes - delay[destination]
            item[joining] = item[origin]
            members[item[origin]] += joining
    for own in members.values():
        delay[own] -= delay[own].min()
    return np.unique(item, return_inverse=True)[1][place], balances.period - delay[place] + delay.max()


def _inputs_of(items: list[Item], variables: int) -> dict[int, dict[int, tuple[float, int]]]:
    """For each item, those that every one of its supplies draws on, with `per_unit` and `shift` as in a Product."""
    uses = Terms.joined([item.uses for item in items])
    user = np.repeat(np.arange(len(items)), [len(item.uses) for item in items])
    by_variable = csr_array((np.arange(len(uses)) + 1, (uses.variable, user)), shape=(variables, len(items)))
    found: dict[int, dict[int, tuple[float, int]]] = {}
    for number, item in enumerate(items):
        supplies = item.supplies
        drawn = by_variable[supplies.variable].tocsc()
        for each in np.flatnonzero(np.diff(drawn.indptr) == max(1, len(supplies))).tolist():
            used = uses[drawn.data[drawn.indptr[each] : drawn.indptr[each + 1]] - 1]
            shifts = np.unique(used.period - supplies.period)
            if len(shifts) == 1:
                found.setdefault(number, {})[each] = float((used.factor / supplies.factor).min()), int(shifts[0])
    return found


def _echelon(item: Item, products: list[Product]) -> Item:
    periods = len(item.demand)
    if sum(len(part) for product in products for part in product.item.parts()) > _MOST_TERMS * periods:
        return item
    demand = item.demand.copy()
    held = item.held.copy()
    kept = list[Product]()
    taken = set[int]()
    parts = [[part] for part in item.parts()]
    for product in products:
        made = product.item
        shift = product.shift
        if taken.intersection(made.supplies.variable.tolist()):
            continue  # a co-product: its input is counted already
        taken.update(made.supplies.variable.tolist())
        kept.append(product)
        # What falls before the first period counts in it. The product has no supply after the last one.
        when = np.arange(periods) + shift
        demand += product.per_unit * np.bincount(when.clip(0), made.demand, periods)[:periods]
        held += (
            product.per_unit * made.held[(np.arange(periods) - shift).clip(0, periods - 1)] * (when - 2 * shift >= 0)
        )
        for own, terms in zip(parts[1:3], (made.sales, made.uses)):
            moved = terms.moved(shift, product.per_unit)
            own.append(replace(moved, period=moved.period.clip(0))[moved.period < periods])
        for own, terms in zip(parts[3:], (made.surplus, made.backlog)):
            own.append(_lasting(terms, periods, shift, product.per_unit))
        parts[2].append(made.supplies.moved(shift, -product.per_unit))
    if not kept:
        return item
    supplies, sales, uses, surplus, backlog = (_merged(Terms.joined(own)) for own in parts)
    return Item(demand, held, supplies, sales, uses, surplus, backlog, item, kept)


def _lasting(terms: Terms, periods: int, shift: int, times: float) -> Terms:
    """A level, moved in time. That of the last period goes on where the move leaves room after it."""
    each, nth = spread(np.where(terms.period == periods - 1, 1 + max(0, -shift), 1))
    moved = Terms(terms.period[each] + nth + shift, terms.variable[each], terms.factor[each] * times)
    return moved[(moved.period >= 0) & (moved.period < periods)]


def _merged(terms: Terms) -> Terms:
    width = terms.period.max(initial=0) + 1
    codes, at = np.unique(terms.variable * width + terms.period, return_inverse=True)
    sums = np.bincount(at, terms.factor, len(codes)).astype(float)
    return Terms(codes % width, codes // width, sums)[sums > 1e-12 * np.bincount(at, np.abs(terms.factor), len(codes))]


def _net(item: Item, matrix: Matrix) -> Item:
    """Opening stock that cannot have been used up, and the rest of a whole lot, are held in every plan."""
    columns = matrix.columns
    periods = len(item.demand)
    most = (item.demand + item.sales.sums(columns.upper - columns.lower, periods)).cumsum()
    supplied = np.zeros(periods)
    made = item.supplies.variable
    size = np.zeros(len(columns))
    size[matrix.lots.quantity] = matrix.lots.size
    lots = np.unique(size[made] * item.supplies.factor)
    if len(lots) == 1 and lots[0] > 0 and not len(item.backlog) and not columns.lower[made].any():
        supplied = np.ceil(np.maximum.accumulate(item.demand.cumsum()).clip(0) / lots[0] - 1e-6) * lots[0]
    held = (supplied - most).clip(0) * (np.arange(periods) < item.uses.period.min(initial=periods))
    return replace(item, demand=item.demand + np.diff(held, prepend=0), held=item.held + held)
