"""Problems of the literature, as tables and as `data.json`. All minimise cost, and all have a plan."""

import math
from random import Random

from tests.benchmarks.generators.tables import Tables, names

DRAWS = 1000


def lot_sizing(folder, seed=1, items=12, periods=15, backlog=False, overtime=False):
    """Items on one line, with setup times after Trigeiro, Thomas and McClain.

    With backlog, demand is lumpy and may be late, as in pp08a. With overtime, items start one after another, as in
    set1ch. Neither has setup times.
    """
    draw = _with_backlog if backlog else _with_overtime if overtime else _with_setup_times
    data = {"kind": "clsp"} | draw(Random(seed), items, periods) | ({"overtime": 5} if overtime else {})
    tables, products = Tables(periods, objective="cost"), names("item", items)
    tables.add("facilities", facility="line", vendor_cost=data.get("overtime"))
    for period, capacity in enumerate(data["capacity"], 1):
        tables.add("facility_times", facility="line", period=period, max_capacity=capacity)
    for i, item in enumerate(products):
        late = {"late_cost": data["backlog"][i], "latest_period": periods} if backlog else {}
        setup = {"setup_cost": data["setup_cost"][i], "setup_time": data["setup_time"][i]}
        _add_item(tables, item, data["hold"][i], data["demand"][i], setup, late)
    return tables.write(folder, data)


def _with_setup_times(random, items, periods):
    def demand(period):
        return 0 if period < 4 and random.random() < 0.25 else random.randint(75, 125)

    for _ in range(DRAWS):
        data = {
            "capacity": [round(items * (121.3 if periods < 30 else 125.7))] * periods,
            "hold": [random.randint(1, 5) for _ in range(items)],
            "setup_cost": [200 * random.randint(1, 5) for _ in range(items)],
            "setup_time": [10 * random.randint(1, 5) for _ in range(items)],
            "demand": [[demand(period) for period in range(periods)] for _ in range(items)],
        }
        if _has_greedy_plan(data):
            return data
    raise ValueError("no draw of these sizes has a plan")


def _has_greedy_plan(data):
    """Makes what is due, then works ahead on the items that are set up, those with the longest setups first."""
    owed = [list(row) for row in data["demand"]]
    for period, spare in enumerate(data["capacity"]):
        running = sorted((i for i, row in enumerate(owed) if row[period]), key=lambda i: -data["setup_time"][i])
        spare -= sum(owed[i][period] + data["setup_time"][i] for i in running)
        if spare < 0:
            return False
        for later in range(period + 1, len(data["capacity"])):
            for i in running:
                made = min(spare, owed[i][later])
                owed[i][later] -= made
                spare -= made
    return True


def _with_backlog(random, items, periods):
    sizes = [random.uniform(2, 8) for _ in range(items)]
    demand = [[10 * int(random.uniform(0, 2 * size + 0.5)) for _ in range(periods)] for size in sizes]
    mean = sum(map(sum, demand)) / periods
    return {
        "capacity": [math.ceil(mean * (0.95 + 0.26 * (period + 0.5) / periods)) for period in range(periods)],
        "hold": [1] * items,
        "setup_cost": [50 * random.randint(2, 10) for _ in range(items)],
        "setup_time": [0] * items,
        "demand": demand,
        "backlog": [2] * items,
    }


def _with_overtime(random, items, periods):
    demand = []
    for _ in range(items):
        size, start = random.uniform(15, 80), random.choice((0, 0, 1, 2, 3, 5))
        demand.append([round(size * random.uniform(0.75, 1.25)) * (period >= start) for period in range(periods)])
    return {
        "capacity": [round(1.49 * sum(map(sum, demand)) / periods)] * periods,
        "hold": [random.choice((1, 1.5, 1.5, 1.75)) for _ in range(items)],
        "setup_cost": [random.randint(330, 990) for _ in range(items)],
        "setup_time": [0] * items,
        "demand": demand,
    }


def multi_level(folder, seed=1, items=50, periods=12, shared_parts=0):
    """One product assembled over many levels with no limit on capacity, after Dellaert and Jeunet.

    The parts form a tree, and `shared_parts` of them go into a second assembly too.
    """
    random = Random(seed)
    bom = [[part, random.randint(max(0, part - 10), max(0, part - 4)), 1] for part in range(1, items)]
    for part, first, _ in random.sample(bom[1:], shared_parts):
        bom.append([part, random.choice([other for other in range(part) if other != first]), 1])
    hold = [random.uniform(0.2, 3.6) for _ in range(items)]
    for part, assembly, per_unit in sorted(bom, reverse=True):
        hold[assembly] += per_unit * hold[part]
    data = {
        "kind": "multilevel",
        "setup_cost": [10 * random.randint(5, 90) for _ in range(items)],
        "hold": [round(cost, 2) for cost in hold],
        "bom": bom,
        "demand": [[5 * random.randint(0, 36) * (item == 0) for _ in range(periods)] for item in range(items)],
    }
    tables, products = Tables(periods, objective="cost"), names("item", items)
    tables.add("facilities", facility="line")
    for i, item in enumerate(products):
        _add_item(tables, item, data["hold"][i], data["demand"][i], {"setup_cost": data["setup_cost"][i]})
    for part, assembly, per_unit in bom:
        key = {"facility": "line", "activity": products[assembly], "material": products[part]}
        tables.add("activity_inputs", **key, per_unit=per_unit)
    return tables.write(folder, data)


def location(folder, seed=1, warehouses=16, towns=50, capacity_ratio=1.7, single=False):
    """Which warehouses to open, after Beasley; if each town has a single one, after Holmberg, Ronnqvist and Yuan.

    `capacity_ratio` is all capacity over all demand: from 1.4 to 13 in those authors' problems.
    """
    random = Random(seed)
    sources, sinks = ([(random.random(), random.random()) for _ in range(count)] for count in (warehouses, towns))
    if single:
        demand = [random.randint(10, 50) for _ in sinks]
        sizes, fixed = [random.uniform(1, 3) for _ in sources], [random.randint(250, 600) for _ in sources]
        cost = [[round(10 + 750 * math.dist(source, sink)) for sink in sinks] for source in sources]
    else:
        demand = [min(13000, math.ceil(random.lognormvariate(6.2, 1.35))) for _ in sinks]
        sizes, fixed = [1] * warehouses, [2500 * random.randint(3, 10)] * warehouses
        cost = [[round(80 * math.dist(at, sink) * need, 3) for sink, need in zip(sinks, demand)] for at in sources]
    capacity = [math.ceil(capacity_ratio * sum(demand) * size / sum(sizes)) for size in sizes]
    # No warehouse need leave more room unused than the largest town takes.
    if sum(capacity) - single * warehouses * (max(demand) - 1) < sum(demand):
        raise ValueError("these warehouses may be too small for the towns: raise the capacity ratio")

    tables = Tables(1, objective="cost")
    tables.add("materials", material="goods")
    for town, need in zip(names("town", towns), demand):
        tables.add("sites", site=town, max_origins=1 if single else None)
        tables.add("orders", order_id=town, site=town, material="goods", due_period=1, quantity=need)
    for i, warehouse in enumerate(names("warehouse", warehouses)):
        tables.add("sites", site=warehouse, starts_closed=1, open_cost=fixed[i])
        tables.add("purchases", site=warehouse, material="goods", max_qty=capacity[i])
        for j, town in enumerate(names("town", towns)):
            tables.add("arcs", origin=warehouse, destination=town, material="goods", cost=cost[i][j] / demand[j])
    data = {"kind": "cfl", "single": single, "capacity": capacity, "fixed": fixed, "demand": demand, "cost": cost}
    return tables.write(folder, data)


def pigment(folder, seed=1, items=5, periods=20, orders=16):
    """One unit a period on a line whose changeovers depend on the sequence: problem 58 of CSPLib."""
    if orders > periods:
        raise ValueError("the line makes one unit a period, so there cannot be more orders than periods")
    random = Random(seed)
    demand = [[0] * periods for _ in range(items)]
    # Each order is due no earlier than a period of its own. The latest go first, so that a free place is always left.
    for made in sorted(random.sample(range(periods), orders), reverse=True):
        near = range(made, min(periods, made + periods // 3 + 1))
        item, due = random.choice([(i, t) for i in range(items) for t in near if not demand[i][t]])
        demand[item][due] = 1
    changeover = [[random.randint(100, 199) * (i != j) for j in range(items)] for i in range(items)]

    tables, pigments = Tables(periods, objective="cost"), names("pigment", items)
    tables.add("facilities", facility="line", max_capacity=1)
    for i, item in enumerate(pigments):
        _add_item(tables, item, 10, demand[i], {"lot_size": 1})
        for other, cost in zip(pigments, changeover[i]):
            if other != item:
                tables.add("changeovers", facility="line", from_group=item, to_group=other, cost=cost)
    return tables.write(folder, {"kind": "psp", "demand": demand, "hold": 10, "changeover": changeover})


def _add_item(tables, item, holding_cost, demand, making, lateness=None):
    tables.add("materials", material=item)
    tables.add("stocks", material=item, holding_cost=holding_cost)
    tables.add("activities", facility="line", activity=item, **making)
    tables.add("activity_outputs", facility="line", activity=item, material=item)
    for period, quantity in enumerate(demand, 1):
        if quantity:
            order = {"order_id": f"{item}/{period}", "material": item, "due_period": period, "quantity": quantity}
            tables.add("orders", **order, **(lateness or {}))
