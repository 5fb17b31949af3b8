"""An integrated steel mill, in the shape of Dutta and Fourer's: one linear program."""

import math
from random import Random

from tests.benchmarks.generators.tables import Tables, names

# By kind of facility: how many there are, their tons an hour, and the chance that a step can run on two.
SHOPS = {
    "melt shop": (4, 62, 1),
    "refining": (4, 64, 0.53),
    "caster": (4, 66, 0.53),
    "hot mill": (4, 60, 1),
    "pickler": (8, 22, 0.22),
    "cold mill": (10, 14, 0.22),
    "annealer": (8, 13, 0.22),
    "coater": (6, 12, 0.22),
    "trimmer": (10, 24, 0.22),
}
HOT_END = {"melt shop": "melt", "refining": "liquid", "caster": "slab", "hot mill": "hot band"}
FINISHING = {"pickler": 0.8, "cold mill": 0.62, "annealer": 0.45, "coater": 0.3}  # the share of coils that pass each
FAMILIES = {"ES": (720, 0.012), "CS": (530, 0.004), "SS": (1240, 0.05)}  # price of a plain coil, tons of each alloy
YARDS = {"scrap yard": 30000, "slab yard": 12000, "coil store": 15000}


def mill(folder, seed=1, periods=12, scale=1):
    """A steel mill with 58 facilities, 23 grades and 104 coils, each times `scale`."""
    random = Random(seed)
    tables = Tables(periods, title="Integrated steel mill (synthetic)", currency="USD")
    shops = {kind: names(kind, count * scale) for kind, (count, *_) in SHOPS.items()}
    scraps, alloys, fluxes = names("scrap", 8 * scale), names("alloy", 12 * scale), names("flux", 4 * scale)
    _equip(random, tables, shops, periods)
    _supply(random, tables, scraps, alloys, fluxes, periods)
    tables["storage_areas"] = [{"storage_area": yard, "max_qty": tons * scale} for yard, tons in YARDS.items()]

    def make(kind, material, family, inputs):
        _, rate, second = SHOPS[kind]
        tables.add("materials", material=material, unit="t", family=family)
        for facility in random.sample(shops[kind], 1 + (random.random() < second)):
            key, loss = {"facility": facility, "activity": f"make {material}"}, 1 / random.uniform(0.9, 0.995)
            speed = {"rate": round(rate * random.uniform(0.6, 1.4), 1), "rework_rate": 0.03 * (random.random() < 0.25)}
            tables.add("activities", **key, cost=round(random.uniform(14, 48), 2), **speed)
            for each, tons in inputs.items():
                tables.add("activity_inputs", **key, material=each, per_unit=round(tons * loss, 4))
            for each, tons in ((material, 1), ("home scrap", round((loss - 1) / 2, 4))):
                tables.add("activity_outputs", **key, material=each, per_unit=tons)
        return {material: 1}

    grades = []
    for number in range(23 * scale):
        family = list(FAMILIES)[number % 3]
        grade = f"{family}{number // 3 + 1}"
        inputs = dict.fromkeys(random.sample(scraps, 3), 0.33) | {random.choice(fluxes): 0.05}
        inputs |= dict.fromkeys(random.sample(alloys, 2), FAMILIES[family][1])
        for kind, form in HOT_END.items():
            inputs = make(kind, f"{grade} {form}", f"{family} in process", inputs)
        _store(tables, f"{grade} slab", "slab yard", holding_cost=3)
        grades.append((family, grade, inputs))
    for number in range(104 * scale):
        family, grade, inputs = grades[number % len(grades)]
        coil = f"{grade}-{number // len(grades) + 1}"
        route = [kind for kind, share in FINISHING.items() if random.random() < share]
        for kind in route:
            inputs = make(kind, f"{coil} after {kind}", f"{family} in process", inputs)
        make("trimmer", f"{coil} coil", family, inputs)
        price = FAMILIES[family][0] * (1 + 0.12 * len(route)) * random.uniform(0.8, 1.2)
        _sell(random, tables, f"{coil} coil", price, periods)

    for family in FAMILIES:
        tables.add("measures", measure=f"{family} sales", unit="t")
        tables.add("measure_terms", measure=f"{family} sales", term=1, source="sales", family=family)
    tables.add("measures", measure="hot mill output", unit="t")
    for term, facility in enumerate(shops["hot mill"], 1):
        tables.add("measure_terms", measure="hot mill output", term=term, source="activities", facility=facility)
    return tables.write(folder)


def _equip(random, tables, shops, periods):
    for kind, facilities in shops.items():
        for facility in facilities:
            hours, vendor_cost = random.randint(380, 600), 5200 if kind == "pickler" else None
            tables.add("facilities", facility=facility, max_capacity=hours, vendor_cost=vendor_cost)
            for period in range(1, periods + 1):
                if random.random() < 1 / 12:  # maintenance
                    tables.add("facility_times", facility=facility, period=period, max_capacity=round(0.6 * hours))


def _supply(random, tables, scraps, alloys, fluxes, periods):
    tables["materials"] += [
        {"material": each, "unit": "t", "family": "raw"} for each in (*scraps, *alloys, *fluxes, "home scrap")
    ]
    for scrap in scraps:
        price = random.uniform(120, 190)
        tables.add("purchases", material=scrap, price=round(price, 2), max_qty=random.randint(7000, 14000))
        for period, factor in _cycle(random, 0.12, periods):
            tables.add("purchase_times", material=scrap, period=period, price=round(price * factor, 2))
        tables.add("conversions", material="home scrap", to_material=scrap, yield_rate=0.97, cost=9)
        _store(tables, scrap, "scrap yard", initial_qty=1500, holding_cost=1.2, final_target=1500)
    for materials, prices in ((alloys, (900, 6000)), (fluxes, (45, 80))):
        for material in materials:
            tables.add("purchases", material=material, price=round(random.uniform(*prices), 2))


def _sell(random, tables, coil, price, periods):
    tons = random.randint(400, 1700)
    tables.add("sales", material=coil, price=round(price, 2), min_qty=round(0.08 * tons), max_qty=tons)
    for period, factor in _cycle(random, 0.4, periods):
        tables.add("sale_times", material=coil, period=period, max_qty=round(tons * factor))
    _store(tables, coil, "coil store", holding_cost=round(0.008 * price, 2))


def _store(tables, material, yard, **terms):
    tables.add("stocks", material=material, **terms)
    tables.add("storage_materials", storage_area=yard, material=material)


def _cycle(random, swing, periods):
    phase = random.uniform(0, 2 * math.pi)
    return [(period, 1 + swing * math.sin(period / 2 + phase)) for period in range(1, periods + 1)]
