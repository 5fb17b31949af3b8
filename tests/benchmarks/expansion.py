"""How long master data takes to expand, and how that grows with ten times the size.

`python -m tests.benchmarks.expansion ITEMS` times one size by itself.
"""

import sys
import time
from datetime import date, timedelta
from random import Random
from statistics import median

from dss.database.snapshot import Snapshot
from dss.inputs.scenarios import apply_scenario
from dss.inputs.values import read_values
from dss.schema.input_tables.calendars import WEEKDAYS
from tests.benchmarks import output
from tests.benchmarks.output import Verdict, figure

SMALL, LARGE = 1_000, 10_000
LINES_PER_ITEM = 6
LEVELS = 6  # of components below a product
MOST_SECONDS = 5
MOST_GROWTH = 15


def factory(items, seed=1):
    """A synthetic factory over 13 weeks and 9 months. Its lowest level is bought, and every tenth part is a phantom."""
    random = Random(seed)
    names = [f"item {number}" for number in range(items)]
    levels = [names[level :: LEVELS + 1] for level in range(LEVELS + 1)]
    phantoms = {name for level in levels[1:-1] for name in level[::10]}
    machines = [f"machine {number}" for number in range(max(3, items // 100))]
    starts = [date(2027, 1, 4) + timedelta(weeks=week) for week in range(14)] + [date(2027, m, 1) for m in range(5, 13)]
    parents = [(name, below) for level, below in zip(levels, levels[1:]) for name in level]  # noqa: RUF007
    boms = []
    for number in range(items * LINES_PER_ITEM):
        material, below = parents[number % len(parents)]
        line = {"material": material, "component": random.choice(below), "line": number // len(parents) + 1}
        line |= {"per_unit": random.randint(1, 4), "operation_no": random.choice([None, 20])}
        boms.append(line | {"to_date": str(random.choice(starts)) if random.random() < 0.05 else None})
    return Snapshot.from_records(
        {
            "settings": [
                {"end_date": "2028-01-01", "rates_per": "week", "carrying_rate": 0.2, "consume_back_days": 14}
            ],
            "times": [{"period": period, "start_date": str(start)} for period, start in enumerate(starts, 1)],
            "materials": [
                {"material": name, "unit_cost": 9, "price": 90, "is_phantom": name in phantoms} for name in names
            ],
            "calendars": [{"calendar": "days"} | dict.fromkeys(WEEKDAYS[:5], 16)],
            "facilities": [{"facility": name, "calendar": "days", "efficiency": 0.85} for name in machines],
            "boms": boms,
            "routings": [
                {
                    "material": name,
                    "operation_no": number,
                    "facility": random.choice(machines),
                    "run_hours": 0.1,
                    "wait_days": random.randint(0, 5),
                }
                for name, _ in parents
                if name not in phantoms
                for number in (10, 20, 30)
            ],
            "purchases": [{"material": name, "price": 1, "lead_days": random.randint(3, 60)} for name in levels[-1]],
            "forecasts": [
                {"material": name, "from_date": f"2027-{month:02}-01", "quantity": 40}
                for name in levels[0]
                for month in range(1, 13)
            ],
            "orders": [
                {
                    "order_id": name,
                    "site": "main",
                    "customer": "market",
                    "material": name,
                    "due_date": "2027-01-20",
                    "quantity": 15,
                }
                for name in levels[0]
            ],
        }
    )


def measured(items, repeats):
    """The seconds from the stored rows to the values in force, and the expanded inputs."""
    snapshot = factory(items)
    seconds = []
    for _ in range(repeats):
        started = time.perf_counter()
        inputs, _ = apply_scenario(read_values(snapshot), "base")
        seconds.append(time.perf_counter() - started)
    return median(seconds), inputs


def run(repeats, scratch, sizes=(SMALL, LARGE)):
    seconds = {}
    rows = []
    for items in sizes:
        seconds[items], inputs = measured(items, repeats)
        counts = (items, *(len(inputs[table]) for table in ("boms", "activities", "activity_inputs", "stocks")))
        rows.append([*(f"{count:,}" for count in counts), figure(seconds[items])])
    output.table(["items", "BOM lines", "activities", "their inputs", "stocks", "expansion, s"], rows)
    if sizes != (SMALL, LARGE):
        return []
    case = f"{LARGE:,} items"
    growth = seconds[LARGE] / seconds[SMALL]
    return [
        Verdict(case, f"expand in under {MOST_SECONDS} s", f"{seconds[LARGE]:.1f} s", seconds[LARGE] < MOST_SECONDS),
        Verdict(case, f"at most {MOST_GROWTH} x as long as {SMALL:,}", f"{growth:.1f} x", growth <= MOST_GROWTH),
    ]


if __name__ == "__main__":
    run(1, None, (int(sys.argv[1]),))
