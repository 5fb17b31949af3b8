"""Small data sets for tests outside the model, with their optima by hand."""

from random import Random

from dss import resources
from tests.model.plants import change

SEEDS = resources.folder("seeds")


def mill(periods=1, **more):
    """Ore costs 2 and a bar sells for 5. The mill makes 10 a period of the 15 wanted: 30 a period."""
    roll = {"facility": "mill", "activity": "roll"}
    return {
        "times": periods,
        "purchases": [{"material": "ore", "price": 2}],
        "facilities": [{"facility": "mill", "max_capacity": 10}],
        "activities": [roll],
        "activity_inputs": [roll | {"material": "ore"}],
        "activity_outputs": [roll | {"material": "bar"}],
        "sales": [{"material": "bar", "price": 5, "max_qty": 15}],
    } | more


def step(number, cell, operation, value, scenario="s", **more):
    return change(cell, operation, value, scenario, number, **more)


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
