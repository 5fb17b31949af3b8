"""Small plans whose costs are worked out by hand in the tests, and random ones."""

from random import Random

import dss
from tests.oracle.random_data import SCENARIOS, random_tables
from tests.plants import mill
from tests.support import fill

BAKE = {"facility": "oven", "activity": "bake"}
# 200 of flour are bought in period 1 and arrive in 2, where they and 50 in stock are baked into 125 loaves.
# 100 of those leave in period 3, after a night in stock, and are sold in 4 (60) and ordered for 4 (40).
CHAIN = {
    "times": 4,
    "suppliers": [{"supplier": "mill", "order_cost": 20}],
    "purchases": [
        {"material": "flour", "supplier": "mill", "price": 1, "lead_time": 1, "max_qty": 200, "order_cost": 10}
        | {"load_size": 150, "load_cost": 5}
    ],
    "stocks": [
        {"material": "flour", "initial_qty": 50, "initial_cost": 0.6, "holding_cost": 0.1},
        {"material": "bread", "holding_cost": 0.2},
    ],
    "stock_times": [{"material": "bread", "period": 4, "min_qty": 25}],
    "facilities": [{"facility": "oven", "max_capacity": 0, "fixed_cost": 7}],
    "facility_times": [{"facility": "oven", "period": 2, "max_capacity": 125}],
    "activities": [BAKE | {"cost": 0.4, "setup_cost": 50}],
    "activity_inputs": [BAKE | {"material": "flour", "per_unit": 2}],
    "activity_outputs": [BAKE | {"material": "bread"}],
    "arcs": [
        {"origin": "main", "destination": "shop", "material": "bread", "cost": 0.3, "lead_time": 1, "fixed_cost": 20}
    ],
    "sales": [{"site": "shop", "material": "bread", "price": 9, "max_qty": 0}],
    "sale_times": [{"site": "shop", "material": "bread", "period": 4, "max_qty": 60}],
    "orders": [{"order_id": "A", "site": "shop", "material": "bread", "due_period": 4, "quantity": 40, "price": 3}],
}

MELT, ROLL = {"facility": "furnace", "activity": "melt"}, {"facility": "mill", "activity": "roll"}
# 100 of slab are melted from 80 of ore and the 20 of scrap that rolling them into 80 of coil leaves.
SCRAP_LOOP = {
    "purchases": [{"material": "ore", "price": 10}],
    "activities": [MELT | {"cost": 2}, ROLL | {"cost": 1}],
    "activity_inputs": [
        MELT | {"material": "ore", "per_unit": 0.8},
        MELT | {"material": "scrap", "per_unit": 0.2},
        ROLL | {"material": "slab"},
    ],
    "activity_outputs": [
        MELT | {"material": "slab"},
        ROLL | {"material": "coil", "per_unit": 0.8},
        ROLL | {"material": "scrap", "per_unit": 0.2},
    ],
    "sales": [{"material": "coil", "price": 20, "max_qty": 80}],
}


def with_scrap_share(share):
    *others, scrap = SCRAP_LOOP["activity_outputs"]
    return SCRAP_LOOP | {"activity_outputs": [*others, scrap | {"cost_share": share}]}


def random_plan(db, seed):
    """Random data with every rule, and with costs for what is given and shares for some outputs."""
    tables, random = random_tables(seed, business=True), Random(seed)
    for table, column in (("stocks", "initial_cost"), ("receipts", "unit_cost"), ("activity_outputs", "cost_share")):
        for row in tables.get(table, ()):
            row[column] = random.choice([None, None, 0, 0.3, 2])
    try:
        run = fill(db, tables).optimize(SCENARIOS[seed % 3], gap=0.01)
    except dss.DataError:  # some yes/no decision lacks a bound
        return None
    return run if run.has_plan else None


BAR = {"material": "bar"}
# The mill makes 10 bars a period from ore at 2.
RIVALS = mill(
    sales=[BAR | {"customer": "big", "price": 5, "max_qty": 8}, BAR | {"customer": "small", "price": 4, "max_qty": 8}],
    scenarios=[{"scenario": "more"}],
    scenario_changes=[
        {"scenario": "more", "step": 1, "table_name": "facilities", "column_name": "max_capacity"}
        | {"operation": "set", "value": 12}
    ],
)


def demanding(quantities, **sale):
    periods = [BAR | {"period": t, "max_qty": most} for t, most in enumerate(quantities, 1)]
    return mill(len(quantities), sales=[BAR | {"price": 5} | sale], sale_times=periods)
