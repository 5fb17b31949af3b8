"""Data sets with dates and master data, small enough to solve by hand."""

from tests.plants import SHOP, having

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


def periods(*starts):
    return [{"period": period, "start_date": start} for period, start in enumerate(starts, 1)]


def dated(tables, *starts, **settings):
    """By default three weeks from Monday, 4 January 2027."""
    times = periods(*(starts or ("2027-01-04", "2027-01-11", "2027-01-18")))
    settings.setdefault("end_date", None if starts else "2027-01-25")
    return tables | {"times": times, "settings": [tables.get("settings", [{}])[0] | settings]}


def uneven(tables, **settings):
    """Two weeks from 18 January, and then February and March: 7, 7, 28 and 31 days."""
    return dated(tables, "2027-01-18", "2027-01-25", "2027-02-01", "2027-03-01", end_date="2027-04-01", **settings)


def operation(material, number, facility="mill", **columns):
    return {"material": material, "operation_no": number, "facility": facility, **columns}


def line(material, component, **columns):
    return {"material": material, "component": component, **columns}


def forecast(from_date, quantity, **columns):
    return {"material": "a", "from_date": from_date, "quantity": quantity, **columns}


def order(order_id, due_date, quantity, **columns):
    return {"order_id": order_id, "material": "a", "due_date": due_date, "quantity": quantity, "price": 5, **columns}


DATED_SHOP = dated(SHOP)  # 90
UNLIMITED_SHOP = having(DATED_SHOP, sales__max_qty=None)

# The mill works an hour a day, in which it makes one b of one a, at a margin of 3: 21 x 3.
WORKSHOP = dated(
    {
        "purchases": [{"material": "a", "price": 2}],
        "sales": [{"material": "b", "price": 5, "max_qty": 100}],
        "calendars": [{"calendar": "days"} | dict.fromkeys(WEEKDAYS, 1)],
        "facilities": [{"facility": "mill", "calendar": "days"}],
        "routings": [operation("b", 10, run_hours=1)],
        "boms": [line("b", "a")],
    }
)

# As WORKSHOP, and a bench with time to spare finishes each b: 63.
TWO_OPERATIONS = WORKSHOP | {"routings": [*WORKSHOP["routings"], operation("b", 20, "bench")]}
