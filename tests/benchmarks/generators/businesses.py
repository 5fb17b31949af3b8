"""Businesses of many trades. The seed draws the shape too, so that no method can be tuned to one.

Capacities follow from the demand and the load, and prices from the full cost, so a plan that serves most of the demand
has a clear profit. Every rule may be bent or avoided, except for a few deadlines that lie far enough ahead.
"""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import permutations
from random import Random

from tests.benchmarks.generators.tables import Tables, names
from tests.benchmarks.generators.trades import TRADES, draw_shape

VARIABLES = (3_500, 75_000)  # by `_estimated_variables`, which may be a third too low
CONSTITUENTS = ("solids", "fat")
LEVEL_NAMES = ("product", "assembly", "part", "blank")
PERIODS_IN_A_SHIFT = 6


def business(folder, seed=1):
    """A business whose trade, size and rules the seed draws. Seeds in a row take the trades in turn."""
    return draw_tables(seed).write(folder)


def draw_tables(seed):
    random = Random(seed)
    while True:
        tables = _Business(random, draw_shape(random, TRADES[seed % len(TRADES)])).tables
        if VARIABLES[0] <= _estimated_variables(tables) <= VARIABLES[1]:
            return tables


@dataclass(eq=False)
class _Item:
    """A material that is made or bought."""

    name: str
    family: str
    value: float = 0.0  # what a unit costs, fixed costs aside
    making_cost: float = 0.0
    components: dict = field(default_factory=dict)  # item -> units for one of this
    is_blend: bool = False
    shelf_life: int | None = None
    need: Counter = field(default_factory=Counter)  # plant -> units in an average period


class _Business:
    """Draws the rows of one shape: items first, then demand, and from the demand all that must meet it."""

    def __init__(self, random, shape):
        self.random = random
        self.shape = shape
        self.rules = shape.rules
        self.tables = Tables(shape.periods, title=f"{shape} (synthetic)", currency="EUR")
        self.plants = names("plant", shape.plants)
        self.depots = names("depot", shape.depots)
        self.markets = names("region", shape.regions) or self.depots or self.plants
        self.places = {site: (random.random(), random.random()) for site in self.plants + self.depots + self.markets}
        self.throughput = defaultdict(Counter)  # depot -> product -> units in an average period
        self.raws = []
        self.levels = []
        self._draw_items()
        self._sell()
        self._explode_needs()
        for plant in self.plants:
            self._make(plant)
            self._buy(plant)
        self._stock()
        self._add_sites()
        self._add_measures()

    def _spread(self, low=0.7, high=1.4):
        return self.random.uniform(low, high)

    def _quantity(self, amount):
        return max(1, round(amount)) if amount > 20 or "whole_units" in self.rules else _figure(amount)

    def _fixed_cost(self, item, need):
        """The cost of a run or an order for which the economic lot lasts about one cycle."""
        return _figure(self.shape.holding * item.value * need * self.shape.cycle**2 / 2 * self._spread(0.5, 2))

    # Items

    def _draw_items(self):
        random, shape = self.random, self.shape
        is_trader = shape.trade.name == "Wholesale"
        raw_count = shape.products if is_trader else max(6, round(shape.products * self._spread(0.15, 0.6)))
        self.raws = [_Item(name, "raw", _figure(random.lognormvariate(1, 0.6))) for name in names("raw", raw_count)]
        families = names("family", max(3, round(shape.products / self._spread(3, 8))))
        count = shape.products
        for word in LEVEL_NAMES[: shape.levels]:
            self.levels.append([_Item(name, word) for name in names(word, count)])
            count = max(3, round(count * self._spread(0.25, 0.9)))
        for number, product in enumerate(self.levels[0]):
            product.family = families[number * len(families) // shape.products]
        below = self.raws
        for level in reversed(self.levels):
            for number, item in enumerate(level):
                first = below[number * len(below) // len(level)]
                if is_trader:
                    item.components = {first: 1}
                elif below is self.raws and "blends" in self.rules:
                    self._draw_blend(item)
                else:
                    self._draw_components(item, first, below)
                material_cost = sum(part.value * units for part, units in item.components.items())
                item.making_cost = _figure(material_cost * self._spread(0.05, 0.3))
                item.value = material_cost + item.making_cost
            below = level
        if "shelf_life" in self.rules:
            for product in random.sample(self.levels[0], round(shape.products * self._spread(0.5, 1))):
                product.shelf_life = random.randint(4, 9)

    def _draw_components(self, item, first, below):
        random = self.random
        in_pieces = self.shape.trade.unit == "piece"
        others = random.sample(below, random.randint(0, 2 if in_pieces else 1))
        for part in (first, *others, *random.sample(self.raws, random.randint(0, 2))):
            item.components[part] = random.choice((1, 1, 2, 4)) if in_pieces else round(self._spread(0.1, 1), 2)

    def _draw_blend(self, item):
        """The components are one mix that meets the specification."""
        weights = {raw: self._spread(0.3, 2) for raw in self.random.sample(self.raws, self.random.randint(3, 6))}
        item.components = {raw: weight / sum(weights.values()) for raw, weight in weights.items()}
        item.is_blend = True

    def _explode_needs(self):
        for level in self.levels:
            for item in level:
                for part, units in item.components.items():
                    for plant, need in item.need.items():
                        part.need[plant] += units * need

    def _items(self):
        return [item for level in (*self.levels, self.raws) for item in level if item.need]

    # Demand and distribution

    def _sell(self):
        random, shape = self.random, self.shape
        scale = self._spread(8, 60) if "whole_units" in self.rules else self._spread(60, 1500)
        ordered_share = self._spread(0.3, 1) if "orders" in self.rules else 0
        freight = self._spread(0.02, 0.08) * sum(item.value for item in self.levels[0]) / shape.products
        makers, peaks = {}, {}
        for product in self.levels[0]:
            plants = makers.setdefault(product.family, random.sample(self.plants, random.randint(1, shape.plants)))
            peak = peaks.setdefault(product.family, random.random())
            volume = scale * random.lognormvariate(0, 0.8)
            price = _figure((product.value + 2 * freight) * shape.markup * self._spread(0.9, 1.15))
            is_ordered = random.random() < ordered_share
            markets = random.sample(self.markets, random.randint(math.ceil(len(self.markets) / 2), len(self.markets)))
            for market in markets:
                mean = max(1, volume * self._spread() / len(markets))
                demand = self._demand(mean, peak)
                (self._add_orders if is_ordered else self._add_forecast)(market, product, price, demand)
                self._supply_market(market, product, mean, freight)
                product.need.update(dict.fromkeys(plants, mean / len(plants)))
            for depot in self.depots:
                if product in self.throughput[depot]:
                    for plant in plants:
                        self._add_arc(plant, depot, product, self.throughput[depot][product], freight)
        if "vehicles" in self.rules:
            self._add_vehicles(freight)

    def _demand(self, mean, peak):
        periods = self.shape.periods
        seasons = (1 + self.shape.season * math.cos(2 * math.pi * (t / periods - peak)) for t in range(periods))
        return [round(mean * season * self._spread(0.6, 1.4)) for season in seasons]

    def _late_cost(self, price):
        return _figure(price * self._spread(0.1, 0.5) / self.shape.periods)

    def _add_forecast(self, site, product, price, demand):
        key = {"site": site, "material": product.name, "customer": "market"}
        terms = {}
        if "lost_sales" in self.rules:
            terms["lost_cost"] = _figure((price - product.value) * self._spread(0.1, 0.5))
        if "late_sales" in self.rules:
            terms["late_cost"] = self._late_cost(price)
        self.tables.add("sales", **key, price=price, **terms)
        for period, quantity in enumerate(demand, 1):
            self.tables.add("sale_times", **key, period=period, max_qty=quantity)

    def _add_orders(self, site, product, price, demand):
        random, periods = self.random, self.shape.periods
        earliest_deadline = max(periods // 2, 6 + 2 * self.shape.levels)
        due = 0
        while (due := due + (gap := random.randint(1, 6))) <= periods:
            terms = {"quantity": max(1, sum(demand[due - gap : due])), "late_cost": self._late_cost(price)}
            if "deadlines" in self.rules and due >= earliest_deadline and random.random() < 0.25:
                terms["latest_period"] = due + random.randint(1, 3)
            elif "cancelling" in self.rules and random.random() < 0.5:
                terms["cancel_cost"] = _figure(terms["quantity"] * price * self._spread(0.05, 0.25))
                terms["latest_period"] = due + random.randint(0, 3)
            order_id = f"order {len(self.tables['orders']) + 1}"
            key = {"order_id": order_id, "site": site, "material": product.name}
            self.tables.add("orders", **key, due_period=due, price=price, **terms)

    def _distance(self, one, other):
        return math.dist(self.places[one], self.places[other])

    def _supply_market(self, market, product, mean, freight):
        if self.shape.regions:
            nearest = sorted(self.depots, key=lambda depot: self._distance(depot, market))[:3]
            for depot in nearest:
                self.throughput[depot][product] += mean / len(nearest)
                cost = _figure(freight * (0.2 + 1.5 * self._distance(depot, market)))
                self.tables.add("arcs", origin=depot, destination=market, material=product.name, cost=cost)
        elif self.depots:
            self.throughput[market][product] += mean

    def _lead_time(self, plant, depot):
        return 0 if self.shape.period == "month" else int(self._distance(plant, depot) > 0.45)

    def _add_arc(self, plant, depot, product, flow, freight):
        arc = {"origin": plant, "destination": depot, "material": product.name}
        arc["cost"] = _figure(freight * (0.3 + self._distance(plant, depot)))
        arc["lead_time"] = self._lead_time(plant, depot)
        if "shipment_costs" in self.rules:
            arc["fixed_cost"] = _figure(self._fixed_cost(product, flow) / 2)
        if "vehicles" in self.rules:
            arc |= {"cost": _figure(arc["cost"] / 3), "fleet": f"{plant} fleet", "load_group": depot}
        self.tables.add("arcs", **arc)

    def _add_vehicles(self, freight):
        for plant in self.plants:
            if volume := sum(product.need[plant] for product in self.levels[0]):
                trucks = names(f"{plant} truck", self.random.randint(2, 3))
                capacity = self._quantity(volume * self._spread(1.3, 2) / len(trucks))
                terms = {"capacity": capacity, "busy_cost": _figure(capacity * freight / 2)}
                for truck in trucks:
                    self.tables.add("vehicles", vehicle=truck, fleet=f"{plant} fleet", **terms)

    # Making

    def _make(self, plant):
        crew_hours = 0
        for depth, level in enumerate(self.levels):
            items = [item for item in level if item.need[plant]]
            in_vessels = "vessels" in self.rules and depth == self.shape.levels - 1
            count = math.ceil(len(items) / self._spread(*((2, 4) if in_vessels else (5, 14))))
            facilities = names(f"{plant} {'vessel' if in_vessels else LEVEL_NAMES[depth] + ' line'}", count)
            own = [items[n * len(items) // count : (n + 1) * len(items) // count] for n in range(count)]
            flexibility = self._spread(0, 0.6) if count > 1 else 0
            for number, facility in enumerate(facilities):
                guests = [item for item in own[number - 1] if self.random.random() < flexibility]
                if in_vessels:
                    self._add_vessel(plant, facility, own[number], guests)
                else:
                    crew_hours += self._add_line(plant, facility, own[number], guests, depth)
        if crew_hours:
            capacity = self._capacity(_figure(crew_hours * self._spread(0.8, 1)), self.levels[0], plant)
            self.tables.add("facilities", facility=f"{plant} crew", site=plant, **capacity)

    def _capacity(self, hours, items, plant):
        if "vendoring" not in self.rules:
            return {"max_capacity": hours}
        hourly_cost = sum(item.making_cost * item.need[plant] for item in items) / hours
        overtime = _figure(hours * self._spread(0.1, 0.3))
        return {
            "max_capacity": hours,
            "vendor_cost": _figure(hourly_cost * self._spread(0.5, 2)),
            "vendor_max": overtime,
        }

    def _add_line(self, plant, line, own, guests, depth):
        """`guests` belong to another line, and are slower and dearer here. Gives the crew's hours at full capacity."""
        shape, hours = self.shape, self.shape.hours
        changes_over = "changeovers" in self.rules and depth == 0
        lost_share = self._spread(0.05, 0.2) if changes_over or "setups" in self.rules else 0
        slowness = {item: self._spread() for item in own} | {item: self._spread(1.1, 1.6) for item in guests}
        pace = sum(item.need[plant] * slowness[item] for item in own) / (shape.load * hours * (1 - lost_share))
        crew = self.random.randint(1, 4) if "resources" in self.rules else 0
        for item, slow in slowness.items():
            key = {"facility": line, "activity": item.name}
            need, rate = item.need[plant], _figure(pace / slow)
            terms = {"rate": rate, "cost": _figure(item.making_cost * (1.15 if item in guests else 1))}
            largest = 0.5 * hours * rate
            if "setups" in self.rules:
                terms["setup_cost"] = self._fixed_cost(item, need)
                setup_time = lost_share * hours * shape.cycle / len(own) * self._spread()
                terms["setup_time"] = _figure(min(setup_time, hours / 4))
            if "min_batches" in self.rules:
                terms["min_batch"] = self._quantity(min(largest, need * self._spread(1, shape.cycle)))
            if "lots" in self.rules:
                terms["lot_size"] = self._quantity(min(largest, need * self._spread(0.3, 2)))
            elif "whole_units" in self.rules:
                terms["lot_size"] = 1
            if changes_over:
                terms["setup_group"] = item.family
            self._add_activity(plant, key, item, terms, own)
            if crew:
                self.tables.add("activity_resources", **key, resource=f"{plant} crew", per_unit=_figure(crew / rate))
        facility = {"facility": line, "site": plant, **self._capacity(hours, own, plant)}
        if changes_over and len(groups := list(dict.fromkeys(item.family for item in slowness))) > 1:
            cost = sum(self._fixed_cost(item, item.need[plant]) for item in own) / len(groups)
            self._add_changeovers(line, groups, cost, min(lost_share * shape.cycle / len(groups), 0.15) * hours)
            facility["initial_group"] = groups[0]
        self.tables.add("facilities", **facility)
        return crew * hours

    def _add_changeovers(self, line, groups, cost, time):
        """Going back to an earlier group needs a wash, but never so long a one that a detour pays."""
        for (first, from_group), (second, to_group) in permutations(enumerate(groups), 2):
            effort = self._spread(0.7, 0.9) if first < second else self._spread(1.1, 1.35)
            pair = {"from_group": from_group, "to_group": to_group}
            self.tables.add(
                "changeovers", facility=line, **pair, cost=_figure(cost * effort), time=_figure(time * effort)
            )

    def _add_vessel(self, plant, vessel, own, guests):
        durations = {item: self.random.randint(1, 3) for item in own + guests}
        size = self._quantity(sum(item.need[plant] * durations[item] for item in own) / (0.85 * self.shape.load))
        self.tables.add("facilities", facility=vessel, site=plant, max_capacity=size, is_batch=True)
        for item, duration in durations.items():
            terms = {"cost": item.making_cost, "duration": duration}
            terms["min_batch"] = self._quantity(size * self._spread(0.3, 0.7))
            terms["setup_cost"] = _figure(size * item.value * self._spread(0.01, 0.05))
            self._add_activity(plant, {"facility": vessel, "activity": item.name}, item, terms, own)

    def _add_activity(self, plant, key, item, terms, siblings):
        self.tables.add("activities", **key, **terms, blend_spec=item.name if item.is_blend else None)
        self.tables.add("activity_outputs", **key, material=item.name, per_unit=1)
        for part, units in item.components.items():
            if item.is_blend:
                self.tables.add("blend_inputs", **key, material=part.name, max_share=min(1, round(2 * units + 0.1, 2)))
            else:
                self.tables.add("activity_inputs", **key, material=part.name, per_unit=units)
        if "co_products" in self.rules and self.random.random() < 0.4:
            other = self.random.choice(siblings)
            if other is item:
                self._add_offcuts(plant, key, item)
            else:
                share = min(0.3, other.need[plant] / item.need[plant] * self._spread(0.1, 0.4))
                self.tables.add("activity_outputs", **key, material=other.name, per_unit=_figure(share))

    def _add_offcuts(self, plant, key, item):
        """A buyer takes some, and the rest costs a fee."""
        offcuts = {"site": plant, "material": f"offcuts of {key['activity']} on {key['facility']}"}
        self.tables.add("materials", material=offcuts["material"], family="offcuts")
        self.tables.add("activity_outputs", **key, material=offcuts["material"], per_unit=0.2)
        taken = self._quantity(0.2 * item.need[plant])
        self.tables.add("sales", **offcuts, customer="market", price=_figure(0.2 * item.value), max_qty=taken)
        self.tables.add("sales", **offcuts, customer="disposal", price=-_figure(0.1 * item.value))

    # Buying and stock

    def _buy(self, plant):
        random, cycle = self.random, self.shape.cycle
        raws = [raw for raw in self.raws if raw.need[plant]]
        suppliers = names(f"{plant} supplier", math.ceil(len(raws) / self._spread(3, 12)))
        for number, supplier in enumerate(suppliers):
            supplied = raws[number :: len(suppliers)]
            order_cost = sum(self._fixed_cost(raw, raw.need[plant]) for raw in supplied)
            self.tables.add(
                "suppliers", supplier=supplier, order_cost=_figure(order_cost * ("order_costs" in self.rules))
            )
            lead_time = random.randint(0, 3) if "lead_times" in self.rules else 0
            for raw in supplied:
                need = raw.need[plant]
                key = {"site": plant, "material": raw.name}
                terms = {"price": raw.value, "lead_time": lead_time}
                if "min_orders" in self.rules and random.random() < 0.7:
                    terms["min_order"] = self._quantity(need * self._spread(1, cycle))
                if "packs" in self.rules:
                    terms["lot_size"] = self._quantity(need * self._spread(0.2, 2))
                if "loads" in self.rules and random.random() < 0.6:
                    terms["load_size"] = self._quantity(need * self._spread(0.5, 3))
                    terms["load_cost"] = _figure(terms["load_size"] * raw.value * self._spread(0.02, 0.08))
                self.tables.add("purchases", **key, supplier=supplier, **terms)
                if len(terms) > 2 and random.random() < 0.3:
                    self.tables.add(
                        "purchases",
                        **key,
                        supplier="market",
                        price=_figure(1.25 * raw.value),
                        max_qty=self._quantity(need),
                    )
                held = self._quantity(need * (lead_time + self._spread(0.5, 2)))
                self._add_stock(plant, raw, held, max_qty=self._quantity(held + need * self._spread(3, 6) * cycle))

    def _add_stock(self, site, item, initial_qty, **terms):
        holding_cost = _figure(item.value * self.shape.holding * (1.2 if site in self.depots else 1))
        self.tables.add(
            "stocks", site=site, material=item.name, initial_qty=initial_qty, holding_cost=holding_cost, **terms
        )

    def _stock(self):
        start = self.shape.cycle / 2
        for level in self.levels:
            for item in level:
                for plant, need in item.need.items():
                    sells = level is self.levels[0] and not self.depots
                    held = self._quantity(need * self._spread(0.3, 1 + start))
                    self._add_stock(plant, item, held, **(self._buffer(item, need) if sells else {}))
        for depot in self.depots:
            is_candidate = "opening" in self.rules and depot == self.depots[-1]
            for product, flow in self.throughput[depot].items():
                held = 0 if is_candidate else self._quantity(flow * self._spread(1, 1 + start))
                self._add_stock(depot, product, held, **self._buffer(product, flow))
        if "storage_areas" in self.rules:
            for site in self.depots or self.plants:
                self._add_storage_area(site)
        self._add_materials()

    def _buffer(self, product, flow):
        terms = {}
        if "safety_stock" in self.rules:
            terms["safety_stock"] = self._quantity(flow * self._spread(0.5, 2))
        if "cover" in self.rules:
            terms["min_cover"] = self.random.choice((0.5, 1, 1.5, 2))
        if terms:
            terms["shortfall_cost"] = _figure(product.value * self.shape.holding * self._spread(2, 5))
        return terms

    def _add_storage_area(self, site):
        products = {product.name for product in self.levels[0]}
        stocks = [row for row in self.tables["stocks"] if row["site"] == site and row["material"] in products]
        area, space_taken = f"{site} store", 0
        for stock in stocks:
            space = round(self._spread(), 1)
            space_taken += space * stock["initial_qty"]
            self.tables.add("storage_materials", storage_area=area, material=stock["material"], space=space)
        self.tables.add(
            "storage_areas", storage_area=area, site=site, max_qty=math.ceil(space_taken * self._spread(1.1, 2))
        )

    def _add_materials(self):
        contents = {raw: {name: round(self._spread(0.05, 0.6), 2) for name in CONSTITUENTS} for raw in self.raws}
        for item in self._items():
            is_whole = "whole_units" in self.rules and (item in self.levels[0] or item in self.raws)
            terms = {"unit": self.shape.trade.unit, "family": item.family, "whole_units": is_whole}
            self.tables.add("materials", material=item.name, **terms, shelf_life=item.shelf_life)
            for constituent in CONSTITUENTS if "blends" in self.rules else ():
                key = {"material": item.name, "constituent": constituent}
                if item in contents:
                    self.tables.add("compositions", **key, content=contents[item][constituent])
                elif item.is_blend:
                    mean = sum(share * contents[raw][constituent] for raw, share in item.components.items())
                    self.tables.add(
                        "compositions", **key, min_content=_figure(0.95 * mean), max_content=_figure(1.05 * mean)
                    )
        if "blends" in self.rules:
            self.tables["constituents"] = [{"constituent": name} for name in CONSTITUENTS]

    # Sites and measures

    def _add_sites(self):
        for site in self.places:
            terms = {}
            if "opening" in self.rules and site in self.depots:
                turnover = sum(product.value * flow for product, flow in self.throughput[site].items())
                rent = _figure(turnover * self._spread(0.03, 0.1))
                terms = {"fixed_cost": rent, "open_cost": _figure(rent * self._spread(1, 4))}
                terms |= {"close_cost": _figure(rent * self._spread(0.5, 3)), "starts_closed": site == self.depots[-1]}
            if "single_sourcing" in self.rules and site in self.markets:
                terms["max_origins"] = 1
            self.tables.add("sites", site=site, **terms)
        if any(sale["customer"] == "disposal" for sale in self.tables["sales"]):
            self.tables.add("customers", customer="disposal")
        if "vessels" in self.rules:
            for row in self.tables["times"]:
                row["shift"] = f"day {(row['period'] - 1) // PERIODS_IN_A_SHIFT + 1}"

    def _add_measures(self):
        lines = [row for row in self.tables["facilities"] if " line " in row["facility"]]
        turnover = sum(product.value * product.need.total() for product in self.levels[0])
        if "emission_cap" in self.rules:
            usual = self._add_hourly_measure("CO2", lines)
            cap = self._quantity(usual * self.shape.periods * self._spread(0.8, 0.95))
            self.tables.add("measures", measure="CO2", unit="t", total_max=cap)
        if "tariffs" in self.rules:
            usual = self._add_hourly_measure("power", lines)
            cost = turnover * self._spread(0.02, 0.05) / usual
            self.tables.add("measures", measure="power", unit="MWh", cost=_figure(cost))
            self.tables.add("measure_tiers", measure="power", from_qty=_figure(0.9 * usual), cost=_figure(3 * cost))
        if "discounts" in self.rules:
            for supplier in self.tables["suppliers"][:4]:
                self._add_discount(supplier["supplier"])

    def _add_hourly_measure(self, measure, lines):
        """Gives its value in a period of average demand."""
        weights = [round(self._spread(0.5, 2), 2) for _ in lines]
        for term, (line, weight) in enumerate(zip(lines, weights), 1):
            selection = {"source": "facilities", "facility": line["facility"]}
            self.tables.add("measure_terms", measure=measure, term=term, **selection, weight=weight)
        return sum(weights) * self.shape.hours * min(1, self.shape.load)

    def _add_discount(self, supplier):
        """Freight for each unit, which falls once a period's order is large."""
        raws = {raw.name: raw for raw in self.raws}
        bought = [
            (raws[row["material"]], row["site"]) for row in self.tables["purchases"] if row.get("supplier") == supplier
        ]
        volume = sum(raw.need[plant] for raw, plant in bought)
        cost = 0.06 * sum(raw.value * raw.need[plant] for raw, plant in bought) / volume
        measure = f"freight from {supplier}"
        self.tables.add("measures", measure=measure, cost=_figure(cost))
        self.tables.add("measure_terms", measure=measure, term=1, source="purchases", supplier=supplier)
        self.tables.add("measure_tiers", measure=measure, from_qty=self._quantity(1.5 * volume), cost=_figure(cost / 3))


def _figure(number):
    """Three digits, as people enter them."""
    return float(f"{number:.3g}")


def _estimated_variables(tables):
    """From the tables alone, so that a change to the model leaves each seed's business as it is."""

    def count(table, *extras):
        return sum(1 + sum(bool(row.get(column)) for column in extras) for row in tables[table])

    lives = {row["material"]: row.get("shelf_life") or 0 for row in tables["materials"]}
    trucks = len(tables["vehicles"]) / max(1, len({row["fleet"] for row in tables["vehicles"]}))
    each_period = (
        count("purchases", "min_order", "lot_size", "load_size")
        + count("sales", "lost_cost", "late_cost", "late_cost")
        + count("stocks", "shortfall_cost")
        + count("activities", "lot_size")
        + sum(bool(row.get("setup_cost") or row.get("min_batch")) for row in tables["activities"])
        + count("arcs", "fixed_cost")
        + trucks * len(tables["arcs"])
        + count("blend_inputs")
        + count("storage_materials")
        + 2 * count("changeovers")
        + sum(lives[row["material"]] for table in ("stocks", "arcs") for row in tables[table]) / 2
    )
    return (each_period + len(tables["orders"]) * 0.6) * len(tables["times"])
