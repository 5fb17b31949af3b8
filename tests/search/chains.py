"""Small random plants with setups on several levels."""

from collections import defaultdict
from random import Random

from dss.schema import INPUT_TABLES

LEVELS = ("ore", "melt", "sheet", "can")


class Chain:
    """A small plant that makes each level from the ones before, to meet firm demand."""

    def __init__(self, seed, trucks=False):
        self.random, self.tables = Random(seed), defaultdict(list)
        self.periods = range(1, self.random.randint(5, 7) + 1)
        self.tables["times"] = [{"period": period} for period in self.periods]
        levels = LEVELS[: self.random.randint(2, 4)]
        self.buying(levels)
        for level in range(1, len(levels)):
            for name in ("usual", "other")[: 1 + self.chance(0.2)]:
                self.making(levels, level, name)
        site = "depot" if trucks or self.chance(0.35) else "main"
        if site == "depot":
            self.moving(levels[-1], trucks)
        for material in levels:
            self.stock("main", material)
        self.selling(site, levels[-1])
        if self.chance(0.3):
            self.selling("main", levels[-2])

    def chance(self, probability):
        return self.random.random() < probability

    def add(self, table, key, **cells):
        """A cell is a value, or (chance, *choices). Where it can, a choice sometimes differs in a few periods."""
        declared, row, by_period = INPUT_TABLES[table], dict(key), defaultdict(dict)
        for name, cell in cells.items():
            if not isinstance(cell, tuple):
                row[name] = cell
            elif self.chance(cell[0]):
                row[name] = self.random.choice(cell[1:])
                if declared[name].by_period and self.chance(0.3):
                    for period in self.random.sample(self.periods, 2):
                        by_period[period][name] = self.random.choice((*cell[1:], 0)[: len(cell) - (cell[0] == 1)])
        self.tables[table].append(row)
        for period, values in by_period.items():
            self.tables[declared.companion].append(key | values | {"period": period})
        return row

    def buying(self, levels):
        for supplier in ("near", "far")[: 1 + self.chance(0.25)]:
            self.add("suppliers", {"supplier": supplier}, order_cost=(0.4, 15, 40))
            for material in (levels[0], levels[1])[: 1 + self.chance(0.15)]:
                key = {"material": material, "supplier": supplier}
                rules = {"lot_size": (0.2, 4, 7.5), "min_order": (0.2, 6, 20), "order_window": (0.2, 2, 3)}
                self.add("purchases", key, price=(1, 1, 2, 3), max_qty=400, order_cost=(0.8, 20, 60), **rules)

    def making(self, levels, level, name):
        key = {"facility": levels[level], "activity": name}
        if name == "usual":
            self.add("facilities", {"facility": levels[level]}, max_capacity=(1, 60, 150, 300))
        rules = {"setup_time": (0.15, 5), "min_batch": (0.15, 8), "lot_size": (0.2, 3, 5), "duration": (0.25, 1)}
        self.add("activities", key, cost=(0.5, 1, 2), setup_cost=(0.9, 10, 30, 70), **rules)
        for material in dict.fromkeys((levels[level - 1], self.random.choice(levels[:level]))):
            self.add("activity_inputs", key | {"material": material}, per_unit=(0.5, 0.5, 1, 1.5))
        self.add("activity_outputs", key | {"material": levels[level]}, per_unit=(0.4, 0.8, 1, 2), delay=(0.1, 0))
        if self.chance(0.25):  # a co-product, or scrap that goes back up the chain
            other = self.random.choice([each for each in levels if each != levels[level]])
            self.add("activity_outputs", key | {"material": other}, per_unit=(1, 0.1, 0.2), delay=(0.3, 0))

    def moving(self, material, trucks):
        for mode in ("road", "rail")[: 1 + self.chance(0.25)]:
            key = {"origin": "main", "destination": "depot", "mode": mode, "material": material}
            rules = {"lead_time": (0.5, 1), "min_shipment": (0.2, 6), "fleet": "trucks" if trucks else None}
            self.add("arcs", key, cost=(0.5, 1), fixed_cost=(0.8, 10, 35), max_qty=200, **rules)
        for name in ("small", "large") if trucks else ():
            cells = {"capacity": (1, 7, 12, 20), "busy_cost": (1, 5, 12), "min_load": (0.3, 0.5)}
            self.add("vehicles", {"vehicle": name}, fleet="trucks", **cells)
        self.stock("depot", material)

    def stock(self, site, material):
        key = {"site": site, "material": material}
        if self.chance(0.93):
            least = {"min_qty": (0.2, 1, 3), "safety_stock": (0.2, 2, 4), "shortfall_cost": (0.3, 2)}
            final = {"final_target": (0.15, 6, 10), "deviation_cost": (0.4, 3)}
            self.add("stocks", key, holding_cost=(1, 0.5, 1, 3), initial_qty=(0.5, 4, 9), **least, **final)
        if self.chance(0.12):
            self.add("receipts", key, period=self.random.choice(self.periods), quantity=(1, 3, 8), delay=(0.3, 1))

    def selling(self, site, material):
        key = {"site": site, "material": material}
        self.add("sales", key, price=self.random.choice((0, 2, 9)), max_qty=15, total_min=(0.2, 20, 35))
        for period in self.periods[2:]:
            self.add("sale_times", key, period=period, min_qty=(0.85, 2, 5, 7.5, 11))
        for number in range(self.random.randint(0, 2)):
            terms = {"late_cost": (0.6, 1, 4), "latest_period": (0.6, 4, 5, 9), "cancel_cost": (0.2, 30)}
            due = self.random.choice(self.periods[2:])
            self.add("orders", {"order_id": f"{material} {number}"}, **key, due_period=due, quantity=(1, 4, 9), **terms)
