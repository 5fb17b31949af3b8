"""Shelf life. Stocks and shipments are split by the ages a that can occur; sales and other uses need no split.

stock[k, t] = sum over a < shelf_life of stock_aged[k, a, t]
ship[r, t] = sum over a <= shelf_life - lead_time of ship_aged[r, a, t]
left[place, a, t] = what comes in at age a - stock_aged - ship_aged of that age >= 0
sum over a > A of left[place, a, t] <= scrap + the uses that take ages above A     (for each max_age, or shelf_life, A)
The youngest age is what the balance leaves over, so a balance's dual is the worth of one more unit of that age.
"""

from __future__ import annotations

import numpy as np

from dss.algebra.linear import Linear, Variables, constant, total
from dss.arrays import Index, Mask
from dss.inputs.values import Inputs, Rows
from dss.model.inventory.age_layers import Carrier, Layers, age_name, pairs_at
from dss.model.inventory.age_report import Split, report_ages
from dss.model.plan import Plan

Uses = list[tuple[Index, Index, Linear]]  # for the rows of a table: the place, the greatest age, and the amount


def generate(plan: Plan, inputs: Inputs, heaps: Rows, scrap: Variables) -> None:
    if np.isinf(inputs.of_material(heaps, "shelf_life")).all():
        return
    layers = Layers(plan, heaps)
    splits = [_split(plan, layers, carrier, name) for carrier, name in zip(layers.carriers, ("stock", "ship"))]
    going = total([split.amount.into(split.layer, len(layers)) for split in splits])
    left = total([_given(layers), *(_arriving(layers, split) for split in splits)]) - going
    uses = _uses(plan, layers)
    _keep_layers(
        plan, layers, left, going.has_terms(), scrap + total([used.into(at, len(heaps)) for at, _, used in uses])
    )
    _use_in_time(plan, layers, left, scrap, uses)
    plan.report(report_ages, layers, splits)


def _split(plan: Plan, layers: Layers, carrier: Carrier, name: str) -> Split:
    """Where only one age can be carried, that is the whole amount."""
    rows = carrier.rows
    row, layer = layers.at(carrier.origin)
    carries = layers.may_carry(carrier, row, layer) & layers.possible[layer]
    choices = _count(carries, row, len(rows))
    has_goods = _count(layers.possible[layer], row, len(rows)) > 0
    keys = [(*rows.keys[own], age_name(age)) for own, age in zip(row.tolist(), layers.age[layer].tolist())]
    part = plan.variables(f"{name}_aged", keys, carries & (choices[row] > 1), detail=True)
    is_split = carrier.amount.has_terms() & has_goods & (choices != 1)
    plan.require(f"{name}_by_age", rows.keys, carrier.amount == part.into(row, len(rows)), is_split)
    return Split(carrier, row, layer, part + carrier.amount.take(row) * (carries & ~part.exists))


def _count(where: Mask, owner: Index, owners: int) -> Index:
    return constant(where).into(owner, owners).constant.astype(int)


def _given(layers: Layers) -> Linear:
    given = layers.given
    amounts = np.zeros(layers.possible.shape)
    np.add.at(amounts, (layers.find(given.place, given.age, given.period), given.period), given.quantity)
    return constant(amounts)


def _arriving(layers: Layers, split: Split) -> Linear:
    takes = split.carrier.takes[split.row]
    destination = split.carrier.destination[split.row]
    return total(
        [
            (split.amount * (takes == time)).later(time).into(layers.after(split.layer, destination, time), len(layers))
            for time in np.union1d(takes, [0]).tolist()
        ]
    )


def _uses(plan: Plan, layers: Layers) -> Uses:
    uses = []
    for term in plan.balance_terms:
        if term.takes and term.rows.table.name != "arcs":
            place = layers.place_of(term.rows)
            own = np.flatnonzero(place >= 0)
            oldest = layers.shelf_life[place[own]]
            if "max_age" in term.rows.table:
                oldest = np.minimum(oldest, term.rows["max_age"][own, 0])
            uses.append((place[own], oldest.astype(int), -term.amount.take(own)))
    return uses


def _keep_layers(plan: Plan, layers: Layers, left: Linear, goes_on: Mask, taken: Linear) -> None:
    """No more of an age is kept or shipped than there is. For the youngest: all that is left of the others is taken."""
    so_far = np.vstack([np.zeros(plan.periods), layers.possible.cumsum(axis=0)])
    is_older = layers.possible & (so_far[:-1] > so_far[np.searchsorted(layers.place, layers.place)])
    plan.require("age", layers.keys, left >= 0, is_older & goes_on)
    count = len(layers.heaps)
    is_needed = (_count(is_older, layers.place, count) > 0) & (_count(goes_on & ~is_older, layers.place, count) > 0)
    plan.require("youngest", layers.heaps.keys, (left * is_older).into(layers.place, count) <= taken, is_needed)


def _use_in_time(plan: Plan, layers: Layers, left: Linear, scrap: Variables, uses: Uses) -> None:
    limits = sorted({limit for place, oldest, _ in uses for limit in zip(place.tolist(), oldest.tolist())})
    place, oldest = np.array(limits, dtype=int).reshape(-1, 2).T
    limit, layer = layers.at(place)
    limit, layer = (each[layers.age[layer] > oldest[limit]] for each in (limit, layer))
    outlets: list[Linear] = [scrap.take(place)]
    is_used = np.zeros((len(limits), plan.periods), dtype=bool)
    for own_place, own_oldest, amount in uses:
        use, at = pairs_at(place, own_place)
        is_lenient = own_oldest[use] > oldest[at]
        is_own = own_oldest[use] == oldest[at]
        outlets.append(amount.take(use[is_lenient]).into(at[is_lenient], len(limits)))
        is_used |= amount.take(use[is_own]).into(at[is_own], len(limits)).has_terms()
    keys = [(*layers.heaps.keys[own], age) for own, age in limits]
    may_be_older = _count(layers.possible[layer], limit, len(limits)) > 0
    too_old = left.take(layer).into(limit, len(limits))
    plan.require("max_age", keys, too_old <= total(outlets), is_used & may_be_older)
