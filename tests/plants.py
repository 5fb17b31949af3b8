"""Data sets small enough to solve by hand, and ways to vary them."""

import copy
from random import Random

from dss import resources
from dss.schema import INPUT_TABLES

SEEDS = resources.folder("seeds")


def edited(tables, cell, value, row=0):
    """A copy in which "table.column" of that row has another value."""
    table, column = cell.split(".")
    tables = copy.deepcopy(tables)
    tables[table][row][column] = value
    return tables


def having(tables, **cells):
    """having(shop, sales__price=6) edits the first row of each table that is named."""
    for cell, value in cells.items():
        tables = edited(tables, cell.replace("__", "."), value)
    return tables


def key_of(table, record):
    declared = INPUT_TABLES[table]
    return {name: record.get(name, declared[name].default) for name in declared.key}


def by_period(tables, cell, values, row=0):
    """A copy in which the cell has these values by period, through its table's companion."""
    table, column = cell.split(".")
    key, companion = key_of(table, tables[table][row]), INPUT_TABLES[table].companion
    records = [dict(record) for record in tables.get(companion, [])]
    for period, value in values.items():
        wanted = key | {"period": period}
        if not (found := [record for record in records if key_of(companion, record) == wanted]):
            records.append(wanted)
        (found or records)[-1][column] = value
    return tables | {companion: records}


def measured(tables, source, term=None, **columns):
    """Adds the measure "m", of one term."""
    return tables | {
        "measures": [*tables.get("measures", []), {"measure": "m", **columns}],
        "measure_terms": [
            *tables.get("measure_terms", []),
            {"measure": "m", "term": 1, "source": source} | (term or {}),
        ],
    }


def change(cell, operation, value, scenario="s", step=1, **more):
    table, column = cell.split(".")
    names = {"scenario": scenario, "step": step, "table_name": table, "column_name": column}
    return names | {"operation": operation, "value": value, **more}


def step(number, cell, operation, value, scenario="s", **more):
    return change(cell, operation, value, scenario, number, **more)


def changed(tables, *changes):
    """Adds changes to the scenario "s", numbered in the order given."""
    return tables | {"scenario_changes": [each | {"step": step} for step, each in enumerate(changes, start=1)]}


def at_a_loss(tables):
    """Each unit sold now loses 1, so only a minimum makes anything happen."""
    return having(tables, purchases__price=6)


# Buys at 2 and sells 10 a period at 5: 90.
SHOP = {
    "settings": [{}],
    "times": 3,
    "materials": [{"material": "a"}],
    "suppliers": [{"supplier": "market"}],
    "purchases": [{"material": "a", "price": 2}],
    "sales": [{"material": "a", "price": 5, "max_qty": 10}],
}

# The price doubles in period 2, so 10 are bought ahead and save 1.5 each: 30 + 10 + 15.
STORE = SHOP | {
    "times": 2,
    "purchase_times": [{"material": "a", "period": 2, "price": 4}],
    "stocks": [{"material": "a", "holding_cost": 0.5}],
}

# As STORE, with room for 8: 40 + 8 x 1.5.
YARD = STORE | {
    "storage_areas": [{"storage_area": "yard", "max_qty": 8}],
    "storage_materials": [{"storage_area": "yard", "material": "a"}],
}

# Delivers 4 in periods 2 and 3, and owes 6 and then 2: 8 x 3 - 8.
BACKLOG = {
    "times": 3,
    "purchases": [{"material": "a", "price": 2, "max_qty": 4}],
    "orders": [{"order_id": "o", "material": "a", "due_period": 2, "quantity": 10, "price": 5, "late_cost": 1}],
}

# As SHOP, but what is sold has to be converted first: 90.
CONVERTER = having(SHOP, sales__material="b") | {"conversions": [{"material": "a", "to_material": "b"}]}

ROLL = {"facility": "mill", "activity": "roll"}


def _rolling(takes, gives, capacity):
    return {
        "facilities": [{"facility": "mill", "max_capacity": capacity}],
        "activities": [dict(ROLL)],
        "activity_inputs": [ROLL | {"material": takes}],
        "activity_outputs": [ROLL | {"material": gives}],
    }


def mill(periods=1, **more):
    """Ore costs 2 and a bar sells for 5. The mill makes 10 a period of the 15 wanted: 30 a period."""
    trade = {"purchases": [{"material": "ore", "price": 2}], "sales": [{"material": "bar", "price": 5, "max_qty": 15}]}
    return {"times": periods} | trade | _rolling("ore", "bar", 10) | more


def fills_one_period_of(periods):
    """Bars sell in the first period only, so the mill is set up once, for 5: 25. In `dear` they sell for 6."""
    return mill(
        periods,
        settings=[{"currency": "EUR"}],
        activities=[mill()["activities"][0] | {"setup_cost": 5}],
        sales=[{"material": "bar", "price": 5, "max_qty": 15}],
        sale_times=[{"material": "bar", "period": period, "max_qty": 0} for period in range(2, periods + 1)],
        scenario_changes=[step(1, "sales.price", "set", 6, "dear")],
    )


# As SHOP, but what is sold has to be made, 8 a period: 72.
MILL = having(SHOP, sales__material="b") | {
    **_rolling("a", "b", 8),
    "facility_inputs": [{"facility": "mill", "material": "a"}],
    "facility_outputs": [{"facility": "mill", "material": "b"}],
}

# A quarter of the mix must be rich, so it costs 3: 10 x (10 - 3).
MELT = {"facility": "furnace", "activity": "melt"}
FURNACE = {
    "times": 1,
    "purchases": [{"material": "lean", "price": 2}, {"material": "rich", "price": 6}],
    "sales": [{"material": "alloy", "price": 10, "max_qty": 10}],
    "activities": [MELT | {"blend_spec": "alloy"}],
    "activity_outputs": [MELT | {"material": "alloy"}],
    "blend_inputs": [MELT | {"material": "lean"}, MELT | {"material": "rich"}],
    "compositions": [
        {"material": "alloy", "constituent": "nickel", "min_content": 2},
        {"material": "lean", "constituent": "nickel", "content": 1},
        {"material": "rich", "constituent": "nickel", "content": 5},
    ],
}

# Here the lean ingredient is the dear one, and a quarter of the mix must be lean: 70 again.
DILUTER = edited(
    having(FURNACE, purchases__price=6, compositions__min_content=None, compositions__max_content=4),
    "purchases.price",
    2,
    row=1,
)

# As SHOP, but it sells at another site: 90. A truck of 6 is at hand, though the arc needs none.
LANE = having(SHOP, sales__site="north") | {
    "arcs": [{"origin": "main", "destination": "north", "material": "a"}],
    "vehicles": [{"vehicle": "own", "fleet": "trucks", "capacity": 6}],
}
TRUCKED = having(LANE, arcs__fleet="trucks")  # 18 x 3


# As SHOP, but only 4 can be bought in period 1, and 16 in period 2: 24 x 3.
SHORT = by_period(having(SHOP, purchases__max_qty=10), "purchases.max_qty", {1: 4, 2: 16})

# As SHOP, but the price is 4 after period 1. All is bought then, and just lasts: 90.
PERISHING = by_period(having(SHOP, materials__shelf_life=2), "purchases.price", {2: 4, 3: 4}) | {
    "stocks": [{"material": "a"}]
}

# Nothing can be bought. Of 20 in stock, 6 are at their last age and the rest have one period more: 100.
AGEING = PERISHING | {
    "purchases": [],
    "purchase_times": [],
    "stocks": [{"material": "a", "initial_qty": 20}],
    "initial_ages": [{"material": "a", "age": 2, "quantity": 6}],
}

# As MILL, but a crew's 3 hours make only 6 a period: 54.
CREWED = MILL | {
    "facilities": [*MILL["facilities"], {"facility": "crew", "max_capacity": 3}],
    "activity_resources": [ROLL | {"resource": "crew", "per_unit": 0.5}],
}

# One period, in which a line fills 4 white and 4 red at a margin of 3, with the cheaper changeover: 24 - 2.
FILLER = {
    "times": 1,
    "facilities": [{"facility": "line", "max_capacity": 10}],
    "activities": [{"facility": "line", "activity": colour, "cost": 2} for colour in ("white", "red")],
    "activity_outputs": [{"facility": "line", "activity": colour, "material": colour} for colour in ("white", "red")],
    "sales": [{"material": colour, "price": 5, "max_qty": 4} for colour in ("white", "red")],
    "changeovers": [
        {"facility": "line", "from_group": "white", "to_group": "red", "cost": 2},
        {"facility": "line", "from_group": "red", "to_group": "white", "cost": 7},
    ],
}

# One period, in which a town takes 6 from the east at a margin of 4, and 4 from the west at 3: 36.
DEPOTS = {
    "times": 1,
    "sites": [{"site": "town"}, {"site": "east"}, {"site": "west"}],
    "purchases": [
        {"site": "east", "material": "a", "price": 1, "max_qty": 6},
        {"site": "west", "material": "a", "price": 2, "max_qty": 7},
    ],
    "arcs": [{"origin": depot, "destination": "town", "material": "a"} for depot in ("east", "west")],
    "sales": [{"site": "town", "material": "a", "price": 5, "max_qty": 10}],
}


def _exactly(quantity):
    return {"min_qty": quantity, "max_qty": quantity}


# One period in which limits and subsidies settle every quantity. Revenue is 70 + 20 + 6, and cost 30 + 10 - 5 + 1.
WORKS = {
    "times": 1,
    "materials": [{"material": "b"}, {"material": "a", "family": "raw"}],
    "facilities": [{"facility": "mill"}, {"facility": "furnace"}],
    "purchases": [
        {"material": "a", "supplier": "mine", "price": 1, **_exactly(30)},
        {"site": "north", "material": "b", "price": 2, **_exactly(5)},
    ],
    "conversions": [
        {"material": "a", "to_material": "b", "cost": -1, "max_qty": 2},
        {"material": "a", "to_material": "c", "cost": -1, "max_qty": 3},
    ],
    "activities": [ROLL | {"rate": 2, **_exactly(4)}, MELT | _exactly(6)],
    "activity_inputs": [ROLL | {"material": "a", "per_unit": 2}],
    "blend_inputs": [MELT | {"material": "a"}],
    "activity_outputs": [ROLL | {"material": "b"}, MELT | {"material": "c", "per_unit": 0.5}],
    "arcs": [
        {"origin": "main", "destination": "north", "material": "a", **_exactly(7)},
        {"origin": "north", "destination": "main", "mode": "rail", "material": "b", **_exactly(1)},
    ],
    "orders": [
        {"order_id": "short", "material": "c", "due_period": 1, "quantity": 8, "price": 1, "late_cost": 0},  # gets 6
        {"order_id": "met", "material": "a", "customer": "shop", "due_period": 1, "quantity": 1},
        {"order_id": "dropped", "material": "d", "due_period": 1, "quantity": 9, "cancel_cost": 1},
    ],
    "stocks": [{"material": "a"}, {"site": "north", "material": "a"}],  # 3 and 7
    "sales": [
        {"material": "b", "customer": "shop", "price": 10},
        {"site": "north", "material": "b", "price": 5},
    ],  # 7, 4
}


def hard_to_prove():
    """Plans are found at once, but proving the best takes hours: 40 yes/no lots must split five demands evenly."""
    random = Random(1)
    lots = [{"facility": "shop", "activity": f"lot {n}", "max_qty": 1, "lot_size": 1} for n in range(40)]
    gives = [
        {"facility": "shop", "activity": lot["activity"], "material": material, "per_unit": random.randint(1, 99)}
        for lot in lots
        for material in "abcde"
    ]
    halves = {material: sum(g["per_unit"] for g in gives if g["material"] == material) // 2 for material in "abcde"}
    return {
        "activities": lots,
        "activity_outputs": gives,
        "stocks": [{"material": name, "final_target": half, "deviation_cost": 1} for name, half in halves.items()],
    }


def cells(rows):
    """The cells that rows of result_limits or result_conflicts name, as "table.column"."""
    return sorted(f"{row['table_name']}.{row['column_name']}" for row in rows)


# Earns 30 a period and costs 40, so it closes at once and for good.
LOSING = SHOP | {"sites": [{"site": "main", "fixed_cost": 40, "close_cost": 5}]}
