"""Random changes to a random data set, and the test of whether they leave it legal."""

import math

from dss.schema import INPUT_TABLES, SELECTORS
from tests.oracle.business_rules import is_demand
from tests.oracle.random_cells import PAIRS
from tests.oracle.values import MAXIMA, Values

SCENARIOS = ("base", "disruption", "recovery")  # each the parent of the next
_ONLY_SET = ("min_load", "min_share", "order_window", "due_period", "latest_period")  # to keep them in range, or whole


def add_changes(tables, cells, random):
    for scenario in SCENARIOS[1:]:
        for step in range(1, random.randint(2, 4) + 1):
            tables["scenario_changes"].append({"scenario": scenario, "step": step} | _change(tables, cells, random))
            if not is_legal(Values(tables, scenario)):
                tables["scenario_changes"].pop()


def selectors_for(table, row, tables, random):
    """Some of the selectors that pick this row."""
    names = {name: row[name] for name in SELECTORS if row.get(name) and name in INPUT_TABLES[table]}
    if "material" in names:
        names["family"] = next(each for each in tables["materials"] if each["material"] == row["material"])["family"]
    if "facility" in names:
        names["site"] = next(each for each in tables["facilities"] if each["facility"] == row["facility"])["site"]
    return {name: value for name, value in names.items() if value and random.random() < 0.4}


def is_legal(values):
    for name, table in INPUT_TABLES.items():
        pairs = [pair for pair in PAIRS if pair[0] in table and not table.companion_of]
        if any(_above(row[low], row[high]) for low, high in pairs for row in values[name]):
            return False
    if any(_above(row["min_qty"], row["max_qty"]) for row in values.unconsumed):
        return False
    if any(is_demand(row) and math.inf in row["max_qty"].values() for row in values["sales"]):
        return False
    aged = [row for row in values["sales"] + values["orders"] if row["max_age"][1] < math.inf]
    aged += [row for row in values["receipts"] if row["age"][1]] + values["initial_ages"]
    if any(values.one("materials", material=row["material"])["shelf_life"][1] == math.inf for row in aged):
        return False
    for row in values["stocks"]:
        parts = values.all("initial_ages", site=row["site"], material=row["material"])
        if sum(part["quantity"][1] for part in parts) > row["initial_qty"][1]:
            return False
    return not any(_above(row["delay"], values.duration(row)) for row in values["activity_outputs"])


def _above(low, high):
    return any(None not in (low[t], high[t]) and low[t] > high[t] for t in low)


def _change(tables, cells, random):
    table = random.choice([name for name in cells if tables.get(name) and cells[name] and name != "measure_terms"])
    column = INPUT_TABLES[table][random.choice(list(cells[table]))]
    choices = cells[table][column.name][1]
    operation = random.choice(("set", "scale", "add"))
    if column.name in _ONLY_SET:
        operation = "set"
    amounts = {
        "set": choices,
        "scale": (0.5, 0.7, 1.3, 2) + (0,) * (column.name in MAXIMA or column.name == "quantity"),
        "add": (0.1, 0.2) if table == "settings" else (0.5, 1, 2),
    }[operation]
    change = {"table_name": table, "column_name": column.name, "operation": operation, "value": random.choice(amounts)}
    if (column.by_period or table == "receipts") and random.random() < 0.7:
        first = random.randint(1, len(tables["times"]) - 1)
        change |= {"from_period": first, "to_period": random.choice((None, first + 1, first + 2, first + 5))}
        if random.random() < 0.5:
            change["end_value"] = random.choice(amounts)
    elif (
        operation == "set"
        and not column.required
        and column.name not in ("price", "due_period")
        and random.random() < 0.3
    ):
        change["value"] = None
    return change | selectors_for(table, random.choice(tables[table]), tables, random)
