"""A plan as MRP and a finite scheduler would make it, with no solver and in time proportional to the data.

From the top level down: net the requirements, size the lots (Silver and Meal), load them backward from their due
periods, and explode them into requirements of their inputs. Then from the bottom level up: schedule the lots forward,
earliest due first, as soon as there are room and inputs. Only the indicators are kept; simplex sets the quantities.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from dss.algebra.labels import Kind
from dss.arrays import Index, Mask, Values
from dss.search.construction.lot_sizing import silver_meal
from dss.search.fix_and_round.loading import SCHEDULED, Inventory, Limits, Load, entries
from dss.search.structure.supply_network import SupplyNetwork
from dss.solver.options import Clock

_WORTH_A_SPLIT = 0.3  # of a lot; a smaller part gets no period of its own
_NOISE = 1e-6
_CLOSED = 1e9  # the cost of a unit from a site or lane that is closed


@dataclass(frozen=True)
class Guide:
    """What MRP is to follow: a relaxed plan's `values`, the costs at its prices, or a plan's sites and lanes."""

    values: Values | None = None
    priced_cost: Values | None = None
    design: Values | None = None


@dataclass(frozen=True)
class _Lot:
    """So much for a place, wanted by the period `due`. It is to arrive no sooner than `release`."""

    due: int
    release: int
    place: int
    quantity: float


class Mrp:
    """Material requirements planning on a supply network."""

    def __init__(self, network: SupplyNetwork, limits: Limits, guide: Guide) -> None:
        self._network = network
        self._limits = limits
        self._guide = guide
        matrix = network.matrix
        self._cost = matrix.cost if guide.priced_cost is None else guide.priced_cost
        self._weight = self._weights_of_sources()
        preference = self._preferences()
        kept = network.without_circles(preference)
        self._level = network.levels(kept)
        self._sources = network.by_place(np.flatnonzero(kept)[np.argsort(preference[kept], kind="stable")].tolist())
        has_lots = (np.diff(limits.needs.indptr) > 0) | (limits.lot > 1)
        self._is_sized = np.bincount(network.place_of_source, has_lots[network.typical] & kept, network.places) > 0
        empty = Load(limits, limits.room)
        sized = np.flatnonzero(self._is_sized[network.place_of_source]).tolist()
        self._largest = {source: empty.most(network.typical.item(source)) for source in sized}
        self._share = self._shares_of_sources(kept)
        self._setup_cost = self._setup_costs()
        self._holding_cost, self._longest, self._most_stock = self._stocks()

    def decisions(self, lot_factor: float, clock: Clock) -> Values:
        """The indicators, and NaN for all else. `lot_factor` scales the costs of setups, and so the lots."""
        network = self._network
        columns = self._network.matrix.columns
        net = network.given(self._independent_demand())
        load = Load(self._limits, self._limits.room)
        lots: dict[int, list[_Lot]] = {}
        unsized: dict[int, Values] = {}
        for level in range(int(self._level.max(initial=0)) + 1):
            needs = self._requirements(net, level)
            unsized[level] = self._lot_for_lot(needs, level)
            wanted = self._sized(needs, level, lot_factor)
            quantity = np.zeros(len(columns))
            lots[level] = self._load_backward(wanted, load, quantity, clock)
            load.room -= unsized[level] @ self._limits.use
            net += ((quantity + unsized[level]) @ network.flows).reshape(net.shape)

        load = Load(self._limits, self._limits.room - sum(unsized.values()) @ self._limits.use)
        inventory = Inventory(network)
        for level in sorted(lots, reverse=True):
            for lot in sorted(lots[level], key=lambda lot: (lot.due, lot.release)) if not clock.is_over else ():
                self._placed(lot, range(lot.release, network.periods), load, inventory)
            inventory.book_all(unsized[level])

        decided = np.where(columns.of_kind(*SCHEDULED) & ~self._are_left_open(), columns.lower, np.nan)
        decided[list(load.is_on)] = 1
        decided[(columns.lower > 0) @ self._limits.needs > 0] = 1
        if self._guide.design is not None:
            decided = np.where(columns.of_kind(Kind.DESIGN), self._guide.design, decided)
        return decided

    def _independent_demand(self) -> Values:
        """The values of the variables that MRP does not plan."""
        columns = self._network.matrix.columns
        guide = self._guide.values
        is_sale = columns.of_kind(Kind.SALE) & (self._network.node < 0)
        if guide is not None:
            is_planned = columns.of_kind(Kind.STOCK, Kind.SHORTFALL) | (self._network.node >= 0)
            return np.where(is_planned, columns.lower, guide)
        return np.where(is_sale & (self._cost < 0) & np.isfinite(columns.upper), columns.upper, columns.lower)

    def _are_left_open(self) -> Mask:
        """The indicators of places whose requirements only simplex can find: ingredients, and markets with no limit."""
        network = self._network
        columns = self._network.matrix.columns
        is_unbounded = columns.of_kind(Kind.SALE) & (network.node < 0) & (self._cost < 0) & np.isinf(columns.upper)
        is_unknown = (is_unbounded | columns.of_kind(Kind.INGREDIENT)) & (self._guide.values is None)
        is_open = (is_unknown @ abs(network.flows)).reshape(network.places, -1).any(axis=1)
        for _ in range(int(self._level.max(initial=0))):
            is_open |= is_open[network.place_of_source] @ network.inputs > 0
        is_left = (network.node < 0) | np.append(is_open, True)[network.node // network.periods]
        is_left &= ~columns.of_kind(*SCHEDULED) & (columns.upper > 0)
        is_planned = ~is_left & (network.node >= 0)
        return (is_planned @ self._limits.needs == 0) & (is_left @ self._limits.needs > 0)

    def _requirements(self, net: Values, level: int) -> Values:
        """What must arrive in each period, so that the projected stock is never below 0."""
        missing = np.maximum.accumulate(-net.cumsum(axis=1), axis=1).clip(0)
        return np.diff(missing, axis=1, prepend=0) * (self._level == level)[:, None]

    def _lot_for_lot(self, needs: Values, level: int) -> Values:
        """The quantities of the places that have no setups. What cannot come in time comes as soon as it can."""
        network = self._network
        place = network.place_of_source
        sources = np.flatnonzero((self._share > 0) & (self._level[place] == level) & ~self._is_sized[place])
        arriving = network.arriving[sources]
        period = np.maximum.accumulate(np.where(arriving >= 0, np.arange(network.periods), -1), axis=1)
        period = np.where(period < 0, (arriving >= 0).argmax(axis=1)[:, None], period)
        variable = np.take_along_axis(arriving, period, axis=1)
        quantity = needs[place[sources]] * self._share[sources, None] / network.output[variable]
        return np.bincount(variable.ravel(), quantity.ravel(), len(network.node)).astype(float)

    def _sized(self, needs: Values, level: int, lot_factor: float) -> list[_Lot]:
        network = self._network
        limits = self._limits
        lots = []
        for place in np.flatnonzero(self._is_sized & (self._level == level) & (needs.sum(axis=1) > _NOISE)).tolist():
            sources = self._sources[place]
            variable = network.typical[sources[0]]
            output = network.output[network.typical[sources[0]]]
            earliest = int((network.arriving[sources] >= 0).any(axis=0).argmax())
            sizes = silver_meal(
                [needs[place, : earliest + 1].sum(), *needs[place, earliest + 1 :].tolist()],
                setup_cost=lot_factor * self._setup_cost[variable],
                holding_cost=self._holding_cost[place],
                least=limits.least[variable] * output,
                multiple=limits.lot[variable] * output,
                most_stock=self._most_stock[place],
                longest=self._longest[place],
            )
            lots += [_Lot(earliest + t, earliest + t, place, size) for t, size in enumerate(sizes) if size]
        return self._joined(sorted(lots, key=lambda lot: lot.due), lot_factor)

    def _joined(self, lots: list[_Lot], lot_factor: float) -> list[_Lot]:
        """A lot comes earlier if holding it costs less than a visit or a supplier's order that it can then share."""
        network = self._network
        limits = self._limits
        columns = self._network.matrix.columns
        last: dict[int, tuple[int, float]] = {}  # by series of shared indicators: its period, and the holding paid
        joined = []
        for lot in lots:
            source = self._sources[lot.place][0]
            variable = network.arriving.item(source, lot.due)
            needs = entries(limits.needs, variable) if variable >= 0 else ()
            shared = next((each for each, _ in needs if columns.kind[each] in (Kind.VISIT, Kind.JOINT_ORDER)), None)
            if shared is not None:
                series = columns.series.item(shared)
                start = columns.period.item(variable)
                opened, paid = last.get(series, (-network.periods, math.inf))
                early = start - opened
                paid += early * self._holding_cost[lot.place] * lot.quantity
                may_wait = early < self._longest[lot.place] and early <= lot.due
                if may_wait and paid <= lot_factor * limits.setup_cost[shared]:
                    last[series] = opened, paid
                    lot = replace(lot, due=lot.due - early, release=lot.due - early)
                else:
                    last[series] = start, 0.0
            joined.append(lot)
        return joined

    def _load_backward(self, lots: list[_Lot], load: Load, quantity: Values, clock: Clock) -> list[_Lot]:
        """Gives the lots with the periods that they have found room in. Adds their variables to `quantity`."""
        network = self._network
        loaded = []
        for lot in sorted(lots, key=lambda lot: -lot.due) if not clock.is_over else ():
            periods = range(lot.due, max(-1, lot.due - int(self._longest[lot.place])), -1)
            parts, left = self._placed(lot, periods, load)
            for variable, amount in parts:
                quantity[variable] += amount
                arrival = network.node.item(variable) % network.periods
                loaded.append(replace(lot, release=arrival, quantity=amount * network.output[variable]))
            if left:
                loaded.append(replace(lot, release=periods[-1], quantity=left))
                arriving = network.arriving[self._sources[lot.place][0]]
                variable = arriving[
                    np.where(arriving >= 0, np.abs(np.arange(len(arriving)) - lot.due), np.inf).argmin()
                ]
                quantity[variable] += left / network.output[variable]
        return loaded

    def _placed(
        self, lot: _Lot, periods: range, load: Load, inventory: Inventory | None = None
    ) -> tuple[list[tuple[int, float]], float]:
        """Puts the lot into the first periods that take a good part of it. Gives those parts, and what is left."""
        network = self._network
        limits = self._limits
        parts = []
        left = lot.quantity
        for period in periods:
            for source in self._sources[lot.place]:
                if (variable := network.arriving.item(source, period)) < 0:
                    continue
                output = network.output.item(variable)
                is_started = variable in load.quantity
                least = 0.0 if is_started else limits.least.item(variable)
                amount = min(max(left / output, least), load.most(variable))
                if inventory and amount > _NOISE:
                    amount = min(amount, inventory.most(variable))
                worthwhile = _WORTH_A_SPLIT * min(left / output, self._largest[source]) * (not is_started)
                if amount < max(least * (1 - 1e-9), worthwhile, _NOISE):
                    continue
                load.place(variable, amount)
                if inventory:
                    inventory.book(variable, amount)
                parts.append((variable, amount))
                left -= amount * output
                if left <= 0.05 * amount * output:  # simplex will find room for so little
                    return parts, 0.0
        return parts, left

    def _weights_of_sources(self) -> Values:
        """What the guide takes from each source."""
        network = self._network
        guide = self._guide.values
        if guide is None:
            return np.zeros(len(network.typical))
        supply = network.source >= 0
        return np.bincount(network.source[supply], (guide * network.output)[supply], len(network.typical)).astype(float)

    def _preferences(self) -> Values:
        """The sources that the guide uses most come first, and then the cheapest."""
        matrix = self._network.matrix
        cost = self._cost.copy()
        if (design := self._guide.design) is not None:
            pairs = matrix.big_m[matrix.columns.of_kind(Kind.DESIGN)[matrix.big_m.indicator]]
            cost[pairs.quantity[design[pairs.indicator] == 0]] = _CLOSED
        return np.where(self._weight > _NOISE, -self._weight, self._network.unit_costs(cost))

    def _shares_of_sources(self, kept: Mask) -> Values:
        place = self._network.place_of_source
        weight = self._weight * kept
        weight[[sources[0] for sources in self._sources.values()]] += _NOISE
        return weight / np.bincount(place, weight)[place].clip(_NOISE)

    def _setup_costs(self) -> Values:
        """For each variable, the cost of its own indicators and its part of the shared ones."""
        limits = self._limits
        priced = 0.0 if self._guide.priced_cost is None else (self._cost - self._network.matrix.cost).clip(0)
        users = (self._network.node >= 0) @ limits.needs.sign()
        return limits.needs.sign() @ ((limits.setup_cost + priced) / users.clip(1))

    def _stocks(self) -> tuple[Values, Index, Values]:
        """For each place: its holding cost, the most periods that a lot can last, and the most that it can hold."""
        network = self._network
        matrix = self._network.matrix
        flows = network.flows.tocoo()
        own = matrix.columns.of_kind(Kind.STOCK)[flows.row] & (flows.data > 0)
        stock = flows.row[own]
        place = flows.col[own] // network.periods
        count = np.bincount(place, minlength=network.places)
        holding_cost = np.bincount(place, self._cost[stock].clip(0) / flows.data[own], network.places) / count.clip(1)
        most = np.zeros(network.places)
        np.maximum.at(most, place, self._limits.most[stock] * flows.data[own])
        shelf_life = np.full(network.places, np.inf)
        shelf_life[network.node_of_balance // network.periods] = matrix.balances.shelf_life
        # Half of a shelf life is left for the way to the customer.
        longest = np.where(count > 0, np.minimum(network.periods, np.floor(shelf_life / 2) + 1), 1)
        return holding_cost, longest.astype(int), most
