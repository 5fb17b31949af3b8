"""The ages that perishable goods can have, at each place and in each period. A place is a site and a material.

A layer is a place and an age. Goods that no limit on age can reach before the plan ends share the layer YOUNG, and
those that come too old the layer of shelf_life + 1. So a long shelf life adds little or nothing to the model.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from dss.algebra.linear import Linear, spread, total
from dss.arrays import Index, Mask, Values
from dss.errors import DataError, Problem
from dss.inputs.flows import receipt_periods
from dss.inputs.shelf_life import listed_by_age, owners
from dss.inputs.values import Rows, places
from dss.limits import MAX_MODEL_SIZE
from dss.model.plan import Plan

YOUNG = -1
_FRESH = ("purchases", "activity_outputs", "conversions")
_WIDTH = 2**32  # more than any age


@dataclass(frozen=True, eq=False)
class Carrier:
    """Stocks or arcs: `amount` leaves the place `origin`, and is at `destination` when it is `takes` periods older."""

    rows: Rows
    amount: Linear
    origin: Index
    destination: Index
    takes: Index


@dataclass(frozen=True, eq=False)
class Given:
    """Initial stock and receipts."""

    place: Index
    period: Index
    age: Index
    quantity: Values


class Layers:
    """The perishable goods of each site, material and age.

    Layers are sorted by `place` and `age`. `possible` says when each can hold anything.
    """

    def __init__(self, plan: Plan, heaps: Rows) -> None:
        inputs = self.inputs = plan.inputs
        self.heaps = heaps
        self.shelf_life = inputs.of_material(heaps, "shelf_life")[:, 0]
        self._position = {key: row for row, key in enumerate(heaps.keys) if np.isfinite(self.shelf_life[row])}
        self._never_too_old = self._least_limits()
        self.given = self._given()
        self.fresh = total(
            [
                term.amount.into(places(term.keys, self._position), len(heaps))
                for term in plan.balance_terms
                if term.rows.table.name in _FRESH and not term.takes
            ]
        )
        stocks = inputs["stocks"]
        arcs = inputs["arcs"]
        kept = self.place_of(stocks)
        leaves = self.place_of(arcs, "origin")
        arrives = self.place_of(arcs, "destination")
        self.carriers = (
            Carrier(stocks, plan.named("stock"), kept, kept, plan.flows.carried_over.delays(plan.periods)),
            Carrier(arcs, plan.named("ship"), leaves, arrives, plan.flows.arrived.delays(plan.periods)),
        )
        self.place, self.age = self._list()
        self._codes = self.place * _WIDTH + self.age
        self.keys = [(*heaps.keys[place], age_name(age)) for place, age in zip(self.place.tolist(), self.age.tolist())]
        self.possible = self._spread()

    def __len__(self) -> int:
        return len(self.place)

    def place_of(self, rows: Rows, site: str = "site") -> Index:
        """Each row's place; -1 if its material keeps for ever."""
        return places(rows.tuples(site, "material"), self._position)

    def at(self, place: Index) -> tuple[Index, Index]:
        """The pairs (i, layer) of each layer at `place[i]`."""
        return pairs_at(self.place, place)

    def is_young(self, place: Index, age: Index | int, period: Index | int) -> Mask:
        return np.asarray(age + self.inputs.horizon - 1 - period <= self._never_too_old[place])

    def find(self, place: Index, age: Index | int, period: Index | int) -> Index:
        """The layer of goods that have this age in this period."""
        own = np.where(self.is_young(place, age, period), YOUNG, np.minimum(age, self.shelf_life[place] + 1))
        return np.searchsorted(self._codes, place * _WIDTH + own.astype(int))

    def after(self, layer: Index, destination: Index, takes: Index | int) -> Index:
        """The layer in which goods arrive; -1 if they would be too old."""
        age = np.where(self.age[layer] == YOUNG, YOUNG, self.age[layer] + takes)
        code = destination * _WIDTH + age
        found = np.searchsorted(self._codes, code).clip(max=len(self) - 1)
        return np.where((self._codes[found] == code) & (age <= self.shelf_life[destination]), found, -1)

    def may_carry(self, carrier: Carrier, row: Index, layer: Index) -> Mask:
        """Where each row can take goods of that layer along, if there are any."""
        age = self.age[layer, None]
        keeps = (age == YOUNG) | (age + carrier.takes[row] <= self.shelf_life[self.place[layer], None])
        return carrier.amount.has_terms()[row] & keeps

    def _least_limits(self) -> Values:
        """For each place, the greatest age at which its material can still be kept, and sold to anyone."""
        materials = self.inputs["materials"]
        least = materials["shelf_life"][:, 0] - 1
        for rows in (self.inputs["sales"], self.inputs["orders"]):
            np.minimum.at(least, rows.rows_in(materials), rows["max_age"][:, 0])
        return least[self.heaps.rows_in(materials)]

    def _given(self) -> Given:
        stocks, listed, receipts = (self.inputs[table] for table in ("stocks", "initial_ages", "receipts"))
        aged = self.inputs["receipt_ages"]
        arrives = receipt_periods(receipts)
        parts = (
            (stocks, 0, 1, stocks["initial_qty"] - listed_by_age(stocks, listed)),
            (listed, 0, listed["age"], listed["quantity"]),
            (receipts, arrives, receipts["age"], receipts["quantity"] - listed_by_age(receipts, aged)),
            (aged, arrives[owners(receipts, aged)], aged["age"], aged["quantity"]),
        )
        place, period, age, quantity = np.vstack(
            [np.hstack(np.broadcast_arrays(self.place_of(rows)[:, None], *columns)) for rows, *columns in parts]
        ).T
        kept = (place >= 0) & (period < self.inputs.periods) & (quantity > 1e-12)
        return Given(place[kept].astype(int), period[kept].astype(int), age[kept].astype(int), quantity[kept])

    def _list(self) -> tuple[Index, Index]:
        """All places of a material have the same ages: those through which goods can pass that are not young."""
        perishable = np.array(list(self._position.values()), dtype=int)
        given = self.given
        place, period, age = (
            np.r_[each, fresh]
            for each, fresh in zip(
                (given.place, given.period, given.age), (perishable, *np.zeros((2, len(perishable))))
            )
        )
        material = self.heaps.names["material"]
        shelf_life = self.shelf_life[place]
        first = np.minimum(age, shelf_life + 1)
        last = np.maximum(first, np.minimum(shelf_life, age + self.inputs.periods - 1 - period))
        ages: dict[str, set[int]] = defaultdict(lambda: {YOUNG})
        for row in np.flatnonzero(~self.is_young(place, age, period)).tolist():
            ages[material[place[row]]].update(range(int(first[row]), int(last[row]) + 1))
        origins = (each for carrier in self.carriers for each in carrier.origin[carrier.origin >= 0].tolist())
        size = sum(len(ages[material[each]]) for each in (*perishable.tolist(), *origins)) * self.inputs.periods
        if size > MAX_MODEL_SIZE:
            cause = (
                f"the model is too large: rows x ages x periods come to {size:,}, and the limit is {MAX_MODEL_SIZE:,}"
            )
            raise DataError(Problem(cause, "materials", column="shelf_life"))
        layers = [(each, age) for each in perishable.tolist() for age in sorted(ages[material[each]])]
        place, age = np.array(layers, dtype=int).reshape(-1, 2).T
        return place, age

    def _spread(self) -> Mask:
        arcs = self.carriers[1]
        given = self.given
        periods = self.inputs.periods
        # Goods that go round in no time need no source, so they count as fresh.
        at_once = arcs.amount.has_terms() & (arcs.takes == 0) & (arcs.origin >= 0)[:, None]
        leaves, arrives = np.zeros((2, len(self.heaps), periods), dtype=bool)
        arc, period = np.nonzero(at_once)
        leaves[arcs.origin[arc], period] = arrives[arcs.destination[arc], period] = True
        place, new = np.nonzero(self.fresh.has_terms() | (leaves & arrives))
        possible = np.zeros((len(self), periods), dtype=bool)
        possible[self.find(place, 0, new), new] = True
        possible[self.find(given.place, given.age, given.period), given.period] = True

        parts = []
        for carrier in self.carriers:
            row, layer = self.at(carrier.origin)
            parts.append((layer, carrier.destination[row], carrier.takes[row], self.may_carry(carrier, row, layer)))
        layer, destination, takes, may_carry = map(np.concatenate, zip(*parts))
        for t in range(periods):
            waiting = np.flatnonzero(may_carry[:, t] & (t + takes[:, t] < periods))
            while (is_ready := possible[layer[waiting], t]).any():
                own = waiting[is_ready]
                waiting = waiting[~is_ready]
                possible[self.after(layer[own], destination[own], takes[own, t]), t + takes[own, t]] = True
        return possible


def pairs_at(ordered: Index, wanted: Index) -> tuple[Index, Index]:
    """The pairs (i, j) with wanted[i] = ordered[j]."""
    first, end = np.searchsorted(ordered, wanted), np.searchsorted(ordered, wanted, side="right")
    owner, nth = spread(end - first)
    return owner, first[owner] + nth


def age_name(age: int) -> str | int:
    return "young" if age == YOUNG else age
