"""Small seeded data sets that mix every feature. Most have a plan in each of SCENARIOS; a few have none or no bound."""

from collections import defaultdict
from random import Random

from dss.schema import INPUT_TABLES, OBJECTIVES, SOURCES
from tests.oracle.model import optimum
from tests.oracle.random_business_rules import add_business_rules
from tests.oracle.random_cells import CELLS, MADE, RAW, WHOLE_NUMBER_CELLS
from tests.oracle.random_master_data import add_master_data
from tests.oracle.random_scenarios import SCENARIOS, add_changes, is_legal, selectors_for
from tests.oracle.values import Values

BUSINESS_SOURCES = ("lost_sales", "scrap", "changeovers", "open_sites", "open_facilities")
COUNTED = ("setups", "shipments", "cancellations", "changeovers", "open_sites", "open_facilities")


def random_tables(seed, linear=None, business=False, master_data=False, may_have_no_plan=False):
    """With `linear` there is no whole-number decision; by default that holds for every fifth seed.

    With `business` it also has some or all of the business rules, and
    with `master_data` dates and some or all of that. `may_have_no_plan` saves the solve that tries them.
    """
    random = Random(seed)
    needs_plan = random.random() < 0.9 and not may_have_no_plan
    while True:
        maker = _Maker(random, seed % 5 == 0 if linear is None else linear, business, master_data)
        tables = maker.make()
        if is_legal(Values(tables)) and not (needs_plan and optimum(tables, mip_rel_gap=1e9) == "infeasible"):
            add_changes(tables, maker.cells, random)
            return {name: rows for name, rows in tables.items() if rows}


class _Maker:
    """Draws the tables of one data set."""

    def __init__(self, random, linear, business, master_data):
        self.random = random
        self.linear = linear
        self.business = business
        self.master_data = master_data
        self.pick = random.choice
        self.tables = defaultdict(list)
        self.periods = range(1, random.randint(3, 5) + 1)
        self.sites = ("main", "north", "south")[: self.pick((1, 2, 2, 3))]
        self.limited = self.pick(("purchases", "sales"))  # the side on which every row has some maximum
        self.density = self.pick((0.5, 1, 1))
        left_out = WHOLE_NUMBER_CELLS if linear else {}
        self.cells = {
            table: {name: cell for name, cell in cells.items() if name not in left_out.get(table, ())}
            for table, cells in CELLS.items()
        }

    def make(self):
        for part in (self.basics, self.making, self.trade, self.orders, self.stock, self.moving):
            part()
        if self.business:
            add_business_rules(self)
        if self.master_data:
            add_master_data(self)
        self.measures()
        return self.tables

    def chance(self, probability):
        return self.random.random() < probability

    def whole(self, probability):
        return not self.linear and self.chance(probability)

    def some(self, choices, fewest, most):
        return self.random.sample(choices, min(self.random.randint(fewest, most), len(choices)))

    def add(self, table, cells=None, **given):
        """A row with random cells, some of them changing by period."""
        self.tables[table].append(dict(given))
        return self.fill(table, self.tables[table][-1], self.cells.get(table, {}) | (cells or {}))

    def fill(self, table, row, cells):
        declared = INPUT_TABLES[table]
        given = set(row)
        by_period = defaultdict(dict)
        for name, (probability, choices) in cells.items():
            probability *= self.density if probability < 0.45 else 1
            if name not in given and self.chance(probability):
                row[name] = self.pick(choices)
            if name not in given and declared[name].by_period and self.chance(probability / 3):
                for period in self.some(self.periods, 1, 2):
                    by_period[period][name] = self.pick(choices)
        for period, values in by_period.items():
            key = {name: row[name] for name in declared.key} | {"period": period}
            times = self.tables[declared.companion]
            if not (found := [each for each in times if key.items() <= each.items()]):
                times.append(key)
            (found or times)[-1].update(values)
        return row

    def basics(self):
        self.add("settings", objective=self.pick((None, "profit", *OBJECTIVES)))
        change = self.pick((2, 3, 9, 9))
        first, second = self.pick((("day", "night"), (None, "night")))
        self.tables["times"] = [{"period": t, "shift": first if t <= change else second} for t in self.periods]
        for material in (*RAW, *MADE):
            family = self.pick(("raw" if material in RAW else "made",) * 3 + (None,))
            self.add("materials", material=material, family=family, whole_units=self.whole(0.12))
        for supplier in ("market", "mine"):
            self.add("suppliers", supplier=supplier)
        for parent, scenario in zip((None, *SCENARIOS), SCENARIOS):
            self.add("scenarios", scenario=scenario, parent=parent, probability=self.pick((1, 2, 3)))

    def making(self):
        for facility in ("furnace", "mill"):
            site = self.pick(("main", "main", *self.sites))
            self.add("facilities", facility=facility, site=site, is_batch=self.whole(0.3))
        if self.chance(0.6):
            self.blends()
        for number in range(self.random.randint(2, 3)):
            key = {"facility": self.pick(("furnace", "mill", "mill")), "activity": f"make {number}"}
            self.add("activities", **key)
            level = self.random.randrange(len(MADE))
            for material in self.some((*RAW, *MADE[:level]), 1, 2):
                self.add("activity_inputs", **key, material=material)
            for material in self.some(MADE[level:], 1, 2):
                self.add("activity_outputs", **key, material=material)
        for side, tables in (("inputs", ("activity_inputs", "blend_inputs")), ("outputs", ("activity_outputs",))):
            moved = sorted({(row["facility"], row["material"]) for table in tables for row in self.tables[table]})
            for facility, material in self.some(moved, 0, 2):
                self.add(f"facility_{side}", facility=facility, material=material)
        routes = [("ore", "flux"), ("scrap", "melt"), ("melt", "wire"), ("sheet", "wire"), ("wire", "scrap")]
        for material, to_material in self.some(routes, 0, 3):
            self.add("conversions", site=self.pick(self.sites), material=material, to_material=to_material)

    def blends(self):
        second = self.chance(0.5)
        for constituent in ("carbon", "sulphur")[: self.pick((1, 2))]:
            for material, low in zip(RAW, self.some((0, 1, 2, 5, 6), 3, 3)):
                key = {"material": material, "constituent": constituent}
                exact, ranged = {"content": (1, (low, low + 1))}, {"min_content": (1, (low, low + 0.5))}
                if low:
                    self.add(
                        "compositions", self.pick((exact, ranged | {"max_content": (1, (low + 0.5, low + 1))})), **key
                    )
            low, high = {"min_content": (1, (1.5, 2, 3))}, {"max_content": (1, (3, 3.5, 4.5))}
            specs = (low, high, low | high, {"content": (1, (2.5, 3))})
            if second:
                ends = self.pick(({"content": 3}, {"min_content": 2, "max_content": 4}))
                self.add("compositions", material="melt", constituent=constituent, **ends)
            self.add("compositions", self.pick(specs), material="alloy" if second else "melt", constituent=constituent)
        mixes = {"melt": RAW, "alloy": ("melt", *self.some(RAW, 1, 2))}
        for blend in ("melt", "alloy")[: 1 + second]:
            key = {"facility": "furnace", "activity": f"blend {blend}"}
            self.add("activities", **key, blend_spec=blend if second or self.chance(0.9) else None)
            self.add("activity_outputs", **key, material=blend)
            for material in mixes[blend]:
                self.add("blend_inputs", **key, material=material)
            if self.chance(0.2):
                self.add("activity_inputs", **key, material="flux", per_unit=0.1)

    def trade(self):
        for material in (*RAW, *self.some(MADE, 0, 1)):
            for supplier in self.some(("market", "mine"), 1, 1 + self.chance(0.3)):
                key = {"site": self.pick(("main", *self.sites)), "material": material, "supplier": supplier}
                subsidy = {"price": -1, "max_qty": 5} if self.chance(0.04) else {}
                self.limit("purchases", self.add("purchases", **key, **subsidy), ("window_max",))
        for material in self.some((*MADE, "ore"), 2, 4):
            key = {"site": self.pick(self.sites), "material": material, "customer": self.pick(("market", "shop"))}
            self.limit("sales", self.add("sales", **key), ())
        # Dear purchases and paid disposal keep most data sets feasible.
        backstop = self.pick((0.3, 0.7, 0.9))
        dump_limit = {"max_qty": 40} if self.limited == "sales" else {}
        for site in self.sites:
            for material in (*RAW, *MADE):
                place = {"site": site, "material": material}
                if self.chance(backstop):
                    self.tables["purchases"].append(place | {"supplier": "spot", "price": 30, "max_qty": 25})
                if self.chance(backstop):
                    self.tables["sales"].append(place | {"customer": "dump", "price": -3} | dump_limit)
        for material in self.some(RAW, 0, 2):
            period = self.pick((*self.periods, 8))
            self.add("receipts", site=self.pick(self.sites), material=material, period=period)

    def limit(self, table, row, more):
        if table == self.limited:
            column = self.pick(("max_qty", "max_qty", "total_max", *(more if row.get("order_window", 1) < 4 else ())))
            row.setdefault(column, self.pick((10, 18, 30)))

    def orders(self):
        for number in range(self.random.randint(0, 3)):
            place = {"site": self.pick(self.sites), "material": self.pick((*MADE, "ore"))}
            scenario = self.pick((None, None, None, *SCENARIOS[1:]))
            key = {"customer": self.pick(("market", "shop")), "scenario": scenario}
            order = self.add("orders", order_id=f"order {number}", **place, **key)
            times = [row for row in self.tables["order_times"] if row["order_id"] == order["order_id"]]
            for twin in range(self.pick((0, 1, 2))):
                name = {"order_id": f"order {number}.{twin}"}
                other = {column: self.pick(CELLS["orders"][column][1]) for column in ("due_period", "quantity")}
                other["latest_period"] = self.pick((None, None, 2, 3, 4))
                self.tables["orders"].append(order | name | other | {"customer": self.pick(("market", "shop"))})
                self.tables["order_times"] += [row | name for row in times]

    def stock(self):
        places = self.some([(site, material) for site in self.sites for material in (*RAW, *MADE)], 3, 8)
        for site, material in places:
            prized = {"final_value": 12, "max_qty": 15} if self.chance(0.08) else {}
            self.add("stocks", site=site, material=material, **prized)
        for area in self.some(("yard", "shed", "silo"), 0, 3):
            site = self.add("storage_areas", storage_area=area, site=self.pick(("main", *self.sites)))["site"]
            held = [material for at, material in places if at == site]
            for material in self.some(held if self.chance(0.9) else RAW, 1, 3):
                self.add("storage_materials", storage_area=area, material=material)

    def moving(self):
        lanes = [(origin, destination) for origin in self.sites for destination in self.sites if origin != destination]
        fleet = "trucks" if lanes and self.whole(0.6) else None
        for vehicle in ("own", "hired")[: self.pick((1, 2)) if fleet else 0]:
            self.add("vehicles", vehicle=vehicle, fleet=fleet)
        wanted = [row for table in ("sales", "orders") for row in self.tables[table] if row.get("customer") != "dump"]
        useful = {(*lane, row["material"]) for row in wanted for lane in lanes if lane[1] == row["site"]}
        useful |= {(*lane, material) for lane in lanes for material in RAW}
        for origin, destination, material in self.some(sorted(useful), 3, 7):
            for mode in self.some(("road", "rail"), 1, 1 + self.chance(0.15)):
                key = {"origin": origin, "destination": destination, "mode": mode, "material": material}
                self.add("arcs", **key, fleet=self.pick((fleet, fleet, None)), load_group=self.pick((None, *"aaab")))

    def measures(self):
        sources = [name for name, tables in SOURCES.items() if not tables or self.tables[tables[0]]]
        sources = [name for name in sources if not (self.linear and name in COUNTED)]
        sources = [name for name in sources if self.business or name not in BUSINESS_SOURCES]
        for number in range(self.pick((0, 1, 2, 3))):
            measure = f"measure {number}"
            source = self.pick(sources)
            self.add("measures", self.measure_cells(source), measure=measure)
            self.term(measure, 1, source)
            if SOURCES[source] and self.chance(0.3):
                other = self.pick([name for name in sources if SOURCES[name]])
                self.term(measure, 2, other, weight=self.pick((1, 0.5, -0.5, -1)))
            if SOURCES[source] and self.whole(0.4):
                for from_qty in self.some((0, 1, 2) if source in COUNTED else (0, 2, 5.5, 9, 15), 1, 3):
                    self.add("measure_tiers", {"cost": (1, (-0.5, 0, 0.5, 2, 6))}, measure=measure, from_qty=from_qty)

    def measure_cells(self, source):
        unit = 1 if source in COUNTED else 8 if SOURCES[source] else 150
        cells = {
            "max_qty": (0.45, (unit, 2 * unit, 3 * unit)),
            "total_max": (0.3, (2 * unit, 5 * unit)),
            "block_length": (0.4, (1, 2, 3)),
            "actual": (0.2, (0, unit)),
        }
        if source != "cost":  # the oracle could meet a least cost by paying for nothing
            cells |= {"min_qty": (0.12, (-1, 0, 1)), "total_min": (0.15, (1, 2 * unit))}
        return cells | ({"cost": (0.5, (-0.3, 0.5, 1, 4))} if SOURCES[source] else {})

    def term(self, measure, term, source, **given):
        for table in SOURCES[source][:1]:
            given |= selectors_for(table, self.pick(self.tables[table]), self.tables, self.random)
        if source == "scrap" and self.chance(0.4):
            given["site"] = self.pick(self.sites)
        if self.chance(0.25):
            first = self.pick(self.periods)
            given |= {"from_period": first, "to_period": self.pick((None, first, first + 1))}
        self.add("measure_terms", measure=measure, term=term, source=source, **given)
