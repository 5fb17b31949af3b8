"""A small workshop that uses all kinds of master data, drawn from a seed."""

from datetime import date, timedelta
from random import Random

from tests.dated_plants import WEEKDAYS, line, operation, periods
from tests.plants import change, changed


def random_workshop(seed):
    random = Random(seed)

    def day(latest=45):
        return str(date(2027, 1, 4) + timedelta(random.randint(-5, latest)))

    def maybe(value):
        return value if random.random() < 0.6 else None

    offsets = [0, *sorted(random.sample(range(1, 40), 3))]
    settings = {
        "end_date": "2027-02-20",
        "rates_per": maybe(random.choice(["day", "week"])),
        "carrying_rate": maybe(0.4),
    }
    settings |= {
        "consume_back_days": maybe(7),
        "consume_ahead_days": maybe(10),
        "detail_days": maybe(random.randint(0, 30)),
    }
    settings |= {"objective": maybe("discounted_profit"), "interest_rate": maybe(0.002)}
    tables = {
        "settings": [settings],
        "times": periods(*(str(date(2027, 1, 4) + timedelta(days)) for days in offsets)),
        "materials": [
            {"material": "pump", "unit_cost": 30, "price": 80, "whole_units": seed % 3 == 0},
            {"material": "kit", "is_phantom": True},
            {"material": "steel", "unit_cost": maybe(4)},
        ],
        "calendars": [{"calendar": "days"} | {weekday: random.randint(0, 3) for weekday in WEEKDAYS}],
        "calendar_days": [{"calendar": "days", "date": day(), "hours": maybe(6)}],
        "facilities": [
            {
                "facility": "lathe",
                "calendar": "days",
                "efficiency": maybe(0.8),
                "overtime_share": maybe(0.2),
                "vendor_cost": 5,
            },
            {"facility": "bench", "max_capacity": maybe(9), "usage_cost": maybe(3)},
        ],
        "routings": [
            operation(
                "pump", 10, "lathe", run_hours=0.7, setup_hours=maybe(1), wait_days=maybe(5), yield_rate=maybe(0.9)
            ),
            operation("pump", 20, "bench", run_hours=maybe(0.3), cost=maybe(2), min_batch=maybe(3), lot_size=maybe(2)),
        ],
        "boms": [
            line("pump", "kit", operation_no=maybe(20)),
            line("kit", "steel", per_unit=2, scrap_share=maybe(0.1), to_date=maybe(day())),
        ],
        "purchases": [
            {
                "material": "steel",
                "price": 5,
                "lead_days": maybe(random.randint(1, 9)),
                "order_cost": maybe(6),
                "max_qty": 90,
            }
        ],
        "price_breaks": [{"material": "steel", "from_qty": random.randint(5, 30), "price": 4}],
        "stocks": [
            {
                "material": "steel",
                "initial_qty": 9,
                "holding_cost": maybe(0.1),
                "cover_days": maybe(4),
                "shortfall_cost": 1,
            }
        ],
        "arcs": [{"origin": "main", "destination": "depot", "material": "pump", "cost": 1, "lead_days": maybe(4)}],
        "forecasts": [
            {"site": "depot", "material": "pump", "from_date": first, "quantity": random.randint(3, 25)}
            for first in sorted({day(), day(), day(5)})
        ],
        "orders": [
            {
                "order_id": str(number),
                "site": "depot",
                "material": "pump",
                "due_date": day(),
                "quantity": 4,
                "late_cost": 1,
                "scenario": scenario,
            }
            for number, scenario in enumerate([None, None, "s", "other"])
        ],
        "measures": [{"measure": "hours", "cost": 0.1}],
        "measure_terms": [{"measure": "hours", "term": 1, "source": "facilities", "calendar": maybe("days")}],
    }
    return changed(
        tables,
        change("sales.max_qty", "scale", 1.5),
        change("routings.run_hours", "scale", 1.2),
        change("purchases.lead_days", "add", 3),
    )
