"""Adds dates and some of the master data to a random data set."""

from datetime import datetime, timedelta
from itertools import accumulate

from tests.oracle.master_data import WEEKDAYS
from tests.oracle.random_cells import MASTER_DATA_CELLS, RAW

# The days of the first periods; the last figure goes on.
PERIOD_DAYS = ((7,), (1,), (1, 1, 3), (7, 7, 14), (3, 4, 7), (7, 10, 31), (0.5, 1))
STARTS = ("2027-01-04", "2027-01-27", "2027-02-26", "2028-02-21")


def add_master_data(maker):
    _dates(maker)
    share = maker.pick((0.4, 0.7, 1))
    for subject, add in _SUBJECTS.items():
        if maker.chance(share) and not (maker.linear and subject == "price breaks"):
            cells = {table: dict(own) for table, own in MASTER_DATA_CELLS.get(subject, {}).items()}
            for column in ("setup_hours", "min_batch", "lot_size") if maker.linear and "routings" in cells else ():
                del cells["routings"][column]
            for table, own in cells.items():
                maker.cells[table] = maker.cells.get(table, {}) | own
                for row in maker.tables[table]:
                    maker.fill(table, row, own)
            add(maker)


def _dates(maker):
    pattern = maker.pick(PERIOD_DAYS)
    lengths = [pattern[min(t, len(pattern)) - 1] for t in maker.periods]
    maker.start = datetime.fromisoformat(maker.pick(STARTS))
    maker.days = sum(lengths)
    bounds = [maker.start + timedelta(days) for days in accumulate(lengths, initial=0)]
    texts = [bound.strftime("%Y-%m-%d %H:%M" if 0.5 in pattern else "%Y-%m-%d") for bound in bounds]
    for row, text in zip(maker.tables["times"], texts):
        row["start_date"] = text
    maker.tables["settings"][0]["end_date"] = texts[-1]


def _date(maker, days):
    return (maker.start + timedelta(days)).date().isoformat()


def _some_day(maker):
    """Counted from the plan's start, and now and then outside the plan."""
    return maker.random.randint(-2, int(maker.days) + 1)


def _rates(maker):
    maker.tables["settings"][0]["rates_per"] = "day" if maker.days < 12 else "week"


def _days(maker):
    """A row's own count of periods goes, as it may not stand beside days. Those in _times tables stay."""
    for table, column in (("purchases", "lead_time"), ("arcs", "lead_time"), ("stocks", "min_cover")):
        for row in maker.tables[table]:
            row.pop(column, None)
    for row in maker.tables["orders"]:
        if maker.chance(0.7):
            row["due_date"] = _date(maker, _some_day(maker))
            if maker.chance(0.7):
                del row["due_period"]


def _calendars(maker):
    for calendar in ("short", "long"):
        maker.add("calendars", calendar=calendar, **dict.fromkeys(WEEKDAYS[:2], 2))
        first = _some_day(maker)
        maker.add("calendar_days", calendar=calendar, date=_date(maker, first - 3))
        maker.add("calendar_days", calendar=calendar, date=_date(maker, first), to_date=_date(maker, first + 2))
    for row in maker.tables["facilities"]:
        row.pop("max_capacity", None)
        row.pop("vendor_max", None)
        row["calendar"] = maker.pick(("short", "long"))


def _routings(maker):
    """A pump has a shaft, which is made too, and a kit, which is a phantom with another inside."""
    for material in ("pump", "shaft", "kit", "bag"):
        is_phantom = material in ("kit", "bag")
        maker.tables["materials"].append({"material": material, "family": "pumps", "is_phantom": is_phantom})
    maker.tables["materials"][-4]["whole_units"] = maker.whole(0.4)
    facilities = maker.tables["facilities"][:2]
    sites = sorted({row["site"] for row in facilities})
    for material, operations in (("pump", (10, 20, 30)[: maker.pick((1, 2, 3))]), ("shaft", (5,))):
        for site in sites:
            for operation in operations:
                for facility in maker.some([row["facility"] for row in facilities if row["site"] == site], 1, 2):
                    maker.add("routings", material=material, operation_no=operation, facility=facility)
        for component in ("shaft", "kit") if material == "pump" else maker.some(RAW, 1, 2):
            maker.add("boms", material=material, component=component, operation_no=maker.pick((None, *operations)))
    switch = _some_day(maker)
    maker.add("boms", material="kit", component="ore", to_date=_date(maker, switch - 1))
    maker.add("boms", material="kit", component="bag", from_date=_date(maker, switch))
    maker.add("boms", material="bag", component="flux")
    maker.add("boms", material="bag", component="flux", line=2, to_date=_date(maker, _some_day(maker)))
    for site in sites:
        maker.add("sales", site=site, material="pump", customer="market", price=150, max_qty=6)
        maker.add("stocks", site=site, material="pump")
    if maker.chance(0.3):
        row = maker.pick(maker.tables["routings"])
        maker.add("activities", {}, facility=row["facility"], activity=f"{row['material']}/{row['operation_no']}")
        for column in ("cost", "rate", "setup_time", "min_batch", "lot_size", "wait_time"):
            maker.tables["activities"][-1].pop(column, None)


def _forecasts(maker):
    keys = [
        {name: row[name] for name in ("site", "material", "customer")}
        for row in maker.tables["sales"] + maker.tables["orders"]
        if row["customer"] != "dump"
    ]
    for key in {tuple(key.values()): key for key in maker.some(keys, 1, 3)}.values():
        for row in maker.tables["sales"]:
            if key.items() <= row.items():
                row.pop("max_qty", None)
        if maker.chance(0.25):
            for month in (0, 1):
                first = (maker.start.replace(day=1) + timedelta(32 * month)).replace(day=1)
                maker.add("forecasts", **key, from_date=first.date().isoformat())
            continue
        for day in {_some_day(maker) for _ in range(maker.pick((1, 2, 3)))}:
            to_date = _date(maker, day + maker.pick((0, 2, 9))) if maker.chance(0.3) else None
            maker.add("forecasts", **key, from_date=_date(maker, day), to_date=to_date)


def _prices(maker):
    for row in maker.tables["sales"] + maker.tables["orders"]:
        if row["customer"] != "dump" and maker.chance(0.3):
            row.pop("price", None)


def _consumption(maker):
    """Orders where there are sales to consume."""
    for number, sale in enumerate(
        maker.some([row for row in maker.tables["sales"] if row["customer"] != "dump"], 2, 4)
    ):
        place = {"site": sale["site"], "material": sale["material"], "customer": maker.pick((sale["customer"], "shop"))}
        maker.add("orders", order_id=f"firm {number}", **place, late_cost=1)


def _price_breaks(maker):
    for row in maker.some(maker.tables["purchases"], 2, 4):
        price = row.get("price", 3)
        for from_qty, share in maker.some(((3, 1.1), (5, 0.8), (9.5, 0.6), (20, 0.3)), 1, 3) if price > 0 else ():
            key = {name: row[name] for name in ("site", "material", "supplier")}
            maker.tables["price_breaks"].append(key | {"from_qty": from_qty, "price": round(price * share, 2)})


def _nothing_more(maker):
    pass


_SUBJECTS = {
    "routings": _routings,
    "rates": _rates,
    "consumption": _consumption,
    "days": _days,
    "calendars": _calendars,
    "forecasts": _forecasts,
    "prices": _prices,
    "carrying": _nothing_more,
    "usage and waits": _nothing_more,
    "price breaks": _price_breaks,
    "detail": _nothing_more,
}
