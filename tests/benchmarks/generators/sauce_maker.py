"""A sauce maker: minimum orders with no maximum, and changeovers said through tokens."""

import math
from collections import Counter
from random import Random

from tests.benchmarks.generators.tables import Tables, names

# Price, smallest order, weeks on the road, and stock at each plant for twelve products.
SUPPLIES = {
    "carton": (0.3, 10000, 2, 25000),
    "jar": (0.12, 100000, 4, 350000),
    "tomato paste": (1.1, 5000, 3, 25000),
    "oil": (1.3, 10000, 2, 40000),
    "egg": (2.5, 500, 1, 8000),
    "sugar": (0.7, 1000, 1, 8000),
    "veg": (0.6, 0, 0, 0),
}
IN_BULK = ("tomato paste", "oil")
# Kilograms for a case of the smallest jars, the price of a case of none, and the week of the peak.
RECIPES = (
    ({"tomato paste": 1.05, "sugar": 0.6}, 9, 26),
    ({"oil": 1.8, "egg": 0.24}, 12, 24),
    ({"tomato paste": 0.15, "veg": 1.35}, 9, 0),
)
CASES_AN_HOUR = {1: 126, 2: 102, 3: 78, 4: 54}  # by the jar's size, in quarters of a litre
CHAINS = {"discounter": (0.8, 0.4, 0.9), "supermarket": (1, 0.2, 1.4)}  # share of the list price, range of freight


def sauces(folder, seed=1, families=3, depots=4, periods=26):
    """A sauce maker's weeks. Each family comes in four jars and runs on two lines; the last depot is spare."""
    if families < 2 or depots < 2:
        raise ValueError("a sauce maker needs at least two families and two depots")
    random = Random(seed)
    tables = Tables(periods, title="Sauces and soups (synthetic)", currency="GBP")
    plants = {line: f"plant {number // 2 + 1}" for number, line in enumerate(names("line", families))}
    depots = names("depot", depots)
    tables["sites"] = [{"site": site} for site in (*dict.fromkeys(plants.values()), *depots, *CHAINS)]
    tables["customers"] = [{"customer": customer} for customer in ("grocer", "wholesale", *CHAINS)]
    lanes = _lanes(random, dict.fromkeys(plants.values()), depots)
    shares = {depot: random.uniform(0.7, 1.5) * 3 / (len(depots) - 1) for depot in depots[:-1]}
    _supply(random, tables, dict.fromkeys(plants.values()), families / 3)
    _staff(random, tables, plants)
    for number, family in enumerate(names("sauce", families)):
        recipe, price, peak = RECIPES[number % len(RECIPES)]
        lines = [f"line {(number + step) % families + 1}" for step in (0, 1)]
        _pack(tables, family, recipe, lines)
        for size in CASES_AN_HOUR:
            product = f"{family}-{250 * size}"
            tables.add("materials", material=product, unit="case", family=family)
            _sell(random, tables, product, price + 4 * size, peak, shares, periods)
            tables.add("stocks", site=depots[-1], material=product, holding_cost=0.08)
            for plant in dict.fromkeys(plants.values()):
                tables.add("stocks", site=plant, material=product, holding_cost=0.06)
            for lane in lanes:
                if lane["origin"] in (*depots, *map(plants.get, lines)):
                    tables.add("arcs", **lane, material=product)
    return tables.write(folder)


def _lanes(random, plants, depots):
    lanes = []
    for depot in depots:
        for plant in plants:
            cost = round(random.uniform(0.3, 0.9), 1)
            lanes.append({"origin": plant, "destination": depot, "cost": cost, "lead_time": int(cost > 0.7)})
        for chain, (_, *freight) in CHAINS.items():
            lanes.append({"origin": depot, "destination": chain, "cost": round(random.uniform(*freight), 2)})
    return lanes


def _supply(random, tables, plants, scale):
    for material, (price, smallest, weeks, stock) in SUPPLIES.items():
        source, price = f"{material} works", round(price * random.uniform(0.9, 1.1), 3)
        tables.add("sites", site=source)
        tables.add("materials", material=material, family="raw")
        offers = [(source, price, smallest), (f"{source}, bulk", round(0.91 * price, 3), 2 * smallest)]
        for supplier, asked, least in offers[: 1 + (material in IN_BULK)]:
            tables.add("suppliers", supplier=supplier)
            tables.add("purchases", site=source, material=material, supplier=supplier, price=asked, min_order=least)
        for plant in plants:
            tables.add("arcs", origin=source, destination=plant, material=material, lead_time=weeks)
            held = round(stock * scale * 2 / len(plants))
            tables.add("stocks", site=plant, material=material, initial_qty=held, holding_cost=round(price / 200, 5))
            if weeks > 1 and random.random() < 0.5:
                tables.add("receipts", site=plant, material=material, period=random.randint(1, 2), quantity=held // 2)


def _staff(random, tables, plants):
    people = Counter()
    for term, (line, plant) in enumerate(plants.items(), 1):
        tables.add("facilities", facility=line, site=plant, max_capacity=64, vendor_cost=40, vendor_max=24)
        people[plant] += (crew := random.randint(3, 4))
        tables.add("measure_terms", measure=f"crew {plant}", term=term, source="facilities", facility=line, weight=crew)
    for plant, count in people.items():
        tables.add("measures", measure=f"crew {plant}", unit="man-hours", max_qty=75 * count)
        tables.add("measure_tiers", measure=f"crew {plant}", from_qty=60 * count, cost=27)


def _pack(tables, family, recipe, lines):
    """Each case uses up a token, which only a changeover in the same week can make."""
    for line in lines:
        token, change = f"ready {family} {line}", {"facility": line, "activity": f"changeover {family}"}
        tables.add("materials", material=token)
        tables.add("activities", **change, rate=1000000, setup_cost=300, setup_time=4)
        tables.add("activity_outputs", **change, material=token)
        for size, rate in CASES_AN_HOUR.items():
            key = {"facility": line, "activity": f"{family}-{250 * size}"}
            tables.add("activities", **key, cost=0.5, rate=rate)
            tables.add("activity_outputs", **key, material=key["activity"])
            filling = {material: round(size * kilograms, 2) for material, kilograms in recipe.items()}
            for material, per_unit in ({"carton": 1, "jar": 12, token: 1} | filling).items():
                tables.add("activity_inputs", **key, material=material, per_unit=per_unit)


def _sell(random, tables, product, price, peak, shares, periods):
    def forecast(share):
        mean = 325 * share * random.uniform(0.75, 1.25)
        seasons = (1 + 0.25 * math.cos(2 * math.pi * (period - peak) / 52) for period in range(1, periods + 1))
        return [round(mean * season * random.uniform(0.88, 1.12)) for season in seasons]

    def offer(site, customer, asked, weeks):
        key = {"site": site, "material": product, "customer": customer}
        tables.add("sales", **key, price=round(asked, 2))
        for period, cases in enumerate(weeks, 1):
            tables.add("sale_times", **key, period=period, max_qty=cases)

    for chain, (share_of_price, *_) in CHAINS.items():
        offer(chain, chain, share_of_price * price, forecast(0.9))
    for depot, share in shares.items():
        key, weeks = {"site": depot, "material": product}, forecast(share)
        offer(depot, "grocer", price, weeks)
        if depot == "depot 1":
            firm = forecast(0.55)
            for period, cases in enumerate(firm, 1):
                terms = {"due_period": period, "quantity": cases, "price": price, "late_cost": 0.4}
                tables.add("orders", order_id=f"{product}/{period}", **key, customer="wholesale", **terms)
            weeks = [free + ordered for free, ordered in zip(weeks, firm)]
        tables.add("stocks", **key, initial_qty=2 * weeks[0], holding_cost=0.08, shortfall_cost=0.5)
        for period in range(1, periods + 1):
            ahead = weeks[min(period, max(periods - 2, 0)) :][:2]
            tables.add("stock_times", **key, period=period, max_qty=round(20000 * share), safety_stock=sum(ahead))
