"""Products x depots x weeks: plants pack products from ingredients, and ship them to depots that sell them."""

import math
from collections import Counter, defaultdict
from itertools import permutations
from random import Random

from tests.benchmarks.generators.tables import Tables, names

FAMILIES, RECIPES, WEEKS_A_YEAR = 8, 4, 52


def goods(
    folder, seed=1, products=100, depots=10, plants=3, lines=0, periods=52, setups=False, lot_sizes=False, firm=False
):
    """Consumer goods with a winter peak that the lines can only meet by building stock.

    Linear unless there are setups (with minimum batches and orders) or lot sizes. `lines` is per plant, and 0 suits it
    to the products. With `firm`, demand comes as orders that are delivered late rather than lost.
    """
    network = _Network(Random(seed), products, depots, plants, lines, periods, has_setups=setups)
    if lot_sizes:
        network.add_lot_sizes()
    if firm:
        network.make_demand_firm()
    return network.tables.write(folder)


def chilled(folder, seed=1, products=30, depots=5, plants=3, lines=0, periods=26):
    """The goods network with every business rule: shelf life, cover, crews, changeovers and depots that may close."""
    network = _Network(Random(seed), products, depots, plants, lines, periods, has_setups=True)
    network.tables["settings"][0]["title"] = "Chilled food network (synthetic)"
    network.make_perishable()
    network.add_crews()
    network.add_changeovers()
    network.let_depots_close()
    return network.tables.write(folder)


class _Network:
    """Capacities, supplies and racks are all sized on the mean demand over a year."""

    def __init__(self, random, products, depots, plants, lines, periods, has_setups):
        self.random, self.has_setups = random, has_setups
        self.tables = Tables(periods, title="Consumer goods network (synthetic)", currency="EUR")
        self.periods = range(1, periods + 1)
        self.plants, self.depots = names("plant", plants), names("depot", depots)
        self.ingredients = names("ingredient", max(4, products // 4))
        lines = lines or max(1, round(0.65 * math.sqrt(products / plants) + 0.1))
        self.lines = {line: plant for plant in self.plants for line in names(f"{plant} line", lines)}
        self.places = {site: (random.random(), random.random()) for site in self.plants + self.depots}
        self.tables["sites"] = [{"site": site} for site in self.places]
        self.hours, self.needs, self.throughput, self.volumes = Counter(), Counter(), Counter(), {}

        for number, product in enumerate(names("product", products)):
            self.tables.add("materials", material=product, unit="case", family=f"family {number % FAMILIES + 1}")
            price = random.uniform(14, 40)
            served = self._sell(product, price)
            for plant in self._make(product, price):
                self._ship(product, price, plant, served)
        self._size_lines()
        self._buy_ingredients()
        for depot, cases in self.throughput.items():
            self.tables.add("storage_areas", storage_area=f"{depot} racks", site=depot, max_qty=round(3.2 * cases))

    def _sell(self, product, price):
        random, add = self.random, self.tables.add
        size, swing, peak = random.lognormvariate(4.5, 0.9), random.uniform(0.1, 0.5), random.gauss(48.5, 6)
        served = random.sample(self.depots, random.randint(math.ceil(0.6 * len(self.depots)), len(self.depots)))
        self.volumes[product] = 0
        for depot in served:
            key, mean = {"site": depot, "material": product}, size * random.uniform(0.4, 1.6)
            self.volumes[product] += mean
            self.throughput[depot] += mean
            add("sales", **key, price=round(price * random.uniform(0.95, 1.05), 2), max_qty=0)
            for period in self.periods:
                season = 1 + swing * math.cos(2 * math.pi * (period - peak) / WEEKS_A_YEAR)
                add("sale_times", **key, period=period, max_qty=round(mean * season * random.uniform(0.8, 1.2)))
            costs = {"holding_cost": round(0.005 * price, 3), "shortfall_cost": round(0.03 * price, 3)}
            add("stocks", **key, initial_qty=round(mean * random.uniform(2, 3)), safety_stock=round(mean), **costs)
            add("storage_materials", storage_area=f"{depot} racks", material=product)
        return served

    def _make(self, product, price):
        """Returns the plants that make it."""
        random, add = self.random, self.tables.add
        recipe = {each: round(random.uniform(0.2, 1.5), 2) for each in random.sample(self.ingredients, 4)}
        lines = random.sample(list(self.lines), min(len(self.lines), random.choice((1, 2, 2))))
        share = self.volumes[product] / len(lines)
        for line in lines:
            key, rate = {"facility": line, "activity": f"pack {product}"}, random.randint(150, 400)
            setup = {
                "setup_cost": random.randint(200, 900),
                "setup_time": round(random.uniform(0.3, 1.2), 1),
                "min_batch": round(self.volumes[product] / 2),
            }
            cost = round(price * random.uniform(0.12, 0.2), 2)
            add("activities", **key, cost=cost, rate=rate, **(setup if self.has_setups else {}))
            add("activity_outputs", **key, material=product)
            self.hours[line] += share / rate
            for ingredient, per_unit in recipe.items():
                add("activity_inputs", **key, material=ingredient, per_unit=per_unit)
                self.needs[self.lines[line], ingredient] += share * per_unit
        return dict.fromkeys(self.lines[line] for line in lines)

    def _ship(self, product, price, plant, served):
        self.tables.add("stocks", site=plant, material=product, holding_cost=round(0.004 * price, 3))
        for depot in served:
            distance = math.dist(self.places[plant], self.places[depot])
            terms = {"cost": round(0.3 + 1.4 * distance, 3), "lead_time": 1 if distance < 0.7 else 2}
            self.tables.add("arcs", origin=plant, destination=depot, material=product, **terms)

    def _size_lines(self):
        for line, hours in self.hours.items():
            capacity = math.ceil(hours * (1.27 if self.has_setups else 1.07))
            overtime = {"vendor_cost": 900, "vendor_max": round(0.15 * capacity)}
            self.tables.add("facilities", facility=line, site=self.lines[line], max_capacity=capacity, **overtime)
            for period in self.periods:
                if self.random.random() < 0.06:  # maintenance
                    self.tables.add("facility_times", facility=line, period=period, max_capacity=round(0.4 * capacity))

    def _buy_ingredients(self):
        self.tables["materials"] += [{"material": ingredient} for ingredient in self.ingredients]
        for (plant, ingredient), need in self.needs.items():
            key, price = {"site": plant, "material": ingredient}, round(self.random.uniform(0.8, 2.5), 2)
            order = {"order_cost": self.random.randint(50, 200), "min_order": round(1.2 * need)}
            self.tables.add(
                "purchases", **key, price=price, max_qty=round(4 * need), **(order if self.has_setups else {})
            )
            self.tables.add("stocks", **key, initial_qty=round(need), holding_cost=round(0.01 * price, 3))

    def add_lot_sizes(self):
        for activity in self.tables["activities"]:
            activity["lot_size"] = max(1, round(self.volumes[activity["activity"].removeprefix("pack ")] / 4))
        for purchase in self.tables["purchases"]:
            purchase["lot_size"] = max(1, purchase["max_qty"] // 10)

    def make_demand_firm(self):
        prices = {(sale["site"], sale["material"]): sale["price"] for sale in self.tables.pop("sales")}
        for site, material, period, quantity in (row.values() for row in self.tables.pop("sale_times")):
            if quantity:
                price = prices[site, material]
                order = {"order_id": f"{material}/{site}/{period}", "site": site, "material": material}
                terms = {"price": price, "late_cost": round(0.05 * price, 2)}
                self.tables.add("orders", **order, due_period=period, quantity=quantity, **terms)

    def make_perishable(self):
        random = self.random
        for material in self.tables["materials"]:
            if material["material"] in self.volumes:
                material |= {"shelf_life": random.randint(5, 9), "scrap_cost": round(random.uniform(0.2, 1), 2)}
        for sale in self.tables["sales"]:
            sale |= {"lost_cost": round(sale["price"] / 10, 2), "late_cost": round(sale["price"] / 20, 2), "max_age": 4}
        for stock in self.tables["stocks"]:
            if stock.pop("safety_stock", None) is not None:
                stock["min_cover"] = random.choice((0.5, 1, 1.5))
        for purchase in self.tables["purchases"]:
            purchase["lead_time"] = random.randint(0, 2)

    def add_crews(self):
        man_hours = Counter()
        people = {line: self.random.randint(3, 5) for line in self.hours}
        for line, hours in self.hours.items():
            man_hours[self.lines[line]] += people[line] * hours
        for activity in self.tables["activities"]:
            line = activity["facility"]
            work = {"resource": f"{self.lines[line]} crew", "per_unit": round(people[line] / activity["rate"], 4)}
            self.tables.add("activity_resources", facility=line, activity=activity["activity"], **work)
        for plant, hours in man_hours.items():
            sizes = {"max_capacity": math.ceil(1.05 * hours), "vendor_cost": 45, "vendor_max": round(0.21 * hours)}
            self.tables.add("facilities", facility=f"{plant} crew", site=plant, **sizes)

    def add_changeovers(self):
        """Cleaning between recipes takes the place of most of each setup."""
        groups = defaultdict(set)
        for activity in self.tables["activities"]:
            group = f"recipe {(int(activity['activity'].split()[-1]) - 1) % RECIPES + 1}"
            activity |= {"setup_group": group, "setup_cost": round(activity["setup_cost"] / 4)}
            del activity["setup_time"]
            groups[activity["facility"]].add(group)
        for line, each in groups.items():
            for before, after in permutations(sorted(each), 2):
                cleaning = {"cost": self.random.randint(300, 550), "time": round(self.random.uniform(0.6, 1.1), 1)}
                self.tables.add("changeovers", facility=line, from_group=before, to_group=after, **cleaning)

    def let_depots_close(self):
        for site in self.tables["sites"]:
            if cases := self.throughput[site["site"]]:
                rent = round(cases * self.random.uniform(1.2, 3.8))
                site |= {"fixed_cost": rent, "close_cost": 20000, "max_origins": 2}
