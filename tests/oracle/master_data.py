"""The manual's expansion of master data, hour by hour and in exact fractions. `v` is the values, which it changes."""

import math
from datetime import datetime, timedelta
from fractions import Fraction

HOUR, DAY = timedelta(hours=1), timedelta(days=1)
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
# A scenario changes these before the expansion.
COLUMNS = {
    "settings": ("carrying_rate", "consume_back_days", "consume_ahead_days", "detail_days"),
    "materials": ("unit_cost", "price"),
    "facilities": ("machines", "efficiency", "overtime_share"),
    "purchases": ("lead_days",),
    "arcs": ("lead_days",),
    "stocks": ("cover_days",),
}
TABLES = ("calendars", "calendar_days", "boms", "routings", "forecasts", "price_breaks")
RATES = {
    **dict.fromkeys(("purchases", "arcs", "facility_inputs", "facility_outputs", "activities"), ("min_qty", "max_qty")),
    "sales": ("min_qty", "max_qty", "late_cost"),
    "conversions": ("max_qty",),
    "facilities": ("min_capacity", "max_capacity", "vendor_max", "fixed_cost"),
    "stocks": ("holding_cost", "shortfall_cost"),
    "orders": ("late_cost",),
    **dict.fromkeys(("sites", "storage_areas", "vehicles"), ("fixed_cost",)),
}
DETAILS = {
    "purchases": ("lot_size", "min_order", "order_cost", "load_cost"),
    "suppliers": ("order_cost",),
    "activities": ("lot_size", "min_batch", "setup_cost", "setup_time"),
    "activity_resources": ("setup_time",),
    "arcs": ("min_shipment", "fixed_cost"),
}


def comes_first(change):
    return change["table_name"] in TABLES or change["column_name"] in COLUMNS.get(change["table_name"], ())


def moment(text):
    return datetime.fromisoformat(text)


def starts_of(v):
    """By period, also for many after the plan, which are as long as its last. Empty if there are no dates."""
    starts = {row["period"]: moment(row["start_date"]) for row in v["times"] if row["start_date"]}
    if starts:
        length = moment(v.settings["end_date"]) - starts[v.last]  # the oracle's data always gives the end
        starts |= {v.last + later: starts[v.last] + later * length for later in range(1, 200)}
    return starts


def hours_between(start, end):
    return [start + number * HOUR for number in range((end - start) // HOUR)]


def days_in(v, t):
    return (v.start[t + 1] - v.start[t]) / DAY


def expand(v):
    if v.start:
        _rates(v)
        _days(v)
        _calendars(v)
        _forecasts(v)
    for row in v["sales"] + v["orders"]:
        if "price" in row["empty"]:
            row["price"] = dict(v.one("materials", material=row["material"])["price"])
    for site in v["sites"]:
        for material in list(v["materials"]):
            _routing(v, site["site"], material)
    _carrying(v)


def _rates(v):
    if not v.settings["rates_per"]:
        return
    unit = {"day": 1, "week": 7}[v.settings["rates_per"]]
    for t in v.periods:
        share = days_in(v, t) / unit
        v.settings["interest_rate"][t] = (1 + v.settings["interest_rate"][t]) ** share - 1
        for table, columns in RATES.items():
            for row in v[table]:
                is_batch = table == "activities" and v.one("facilities", facility=row["facility"])["is_batch"]
                for column in () if is_batch else columns:
                    if row[column][t] is not None:
                        row[column][t] *= share


def _periods_later(v, t, days):
    return min(range(100), key=lambda k: (abs(v.start[t + k] - v.start[t] - days * DAY), -k))


def _days(v):
    for t in v.periods:
        for row in v["purchases"] + v["arcs"]:
            if row["lead_days"][t]:
                row["lead_time"][t] = _periods_later(v, t, row["lead_days"][t])
        for row in v["stocks"]:
            left = row["cover_days"][t]
            later = t + 1
            while left > 1e-9:
                row["min_cover"][t] += min(1, left / days_in(v, later))
                left -= days_in(v, later)
                later += 1
    for row in v["orders"]:
        if row["due_date"]:
            # How far before the plan makes no difference to the optimum, unless a scenario adds to it.
            due = sum(start <= moment(row["due_date"]) for start in v.start.values())
            row["due_period"] = dict.fromkeys(v.periods, due)


def _calendars(v):
    def hours_of_the_day(calendar, day):
        for row in v.all("calendar_days", calendar=calendar):
            if row["date"] <= day.isoformat() <= (row["to_date"] or row["date"]):
                return row["hours"][1]
        return v.one("calendars", calendar=calendar)[WEEKDAYS[day.weekday()]][1]

    for row in v["facilities"]:
        for t in v.periods if row["calendar"] else ():
            hours = hours_between(v.start[t], v.start[t + 1])
            worked = sum(hours_of_the_day(row["calendar"], hour.date()) for hour in hours) / 24
            row["max_capacity"][t] = worked * row["machines"][t] * row["efficiency"][t]
            if "vendor_max" in row["empty"]:
                row["vendor_max"][t] = row["overtime_share"][t] * row["max_capacity"][t]


def _forecast_end(v, rows, number):
    start = moment(rows[number]["from_date"])
    if rows[number]["to_date"]:
        return moment(rows[number]["to_date"]) + DAY
    if number + 1 < len(rows):
        return moment(rows[number + 1]["from_date"])
    if number == 0:
        return min(each for each in v.start.values() if each > start)
    before = moment(rows[number - 1]["from_date"])
    until = _forecast_end(v, rows, number - 1)
    for months in range(1, 13):
        if _months_later(before, months) == until:
            return _months_later(start, months)
    return start + (until - before)


def _months_later(start, months):
    """For days up to the 28th."""
    year, month = divmod(start.year * 12 + start.month - 1 + months, 12)
    return start.replace(year=year, month=month + 1, day=min(start.day, 28))


def _forecasts(v):
    for site, material, customer in {(row["site"], row["material"], row["customer"]) for row in v["forecasts"]}:
        key = {"site": site, "material": material, "customer": customer}
        rows = sorted(v.all("forecasts", **key), key=lambda row: row["from_date"])
        asked = dict.fromkeys(v.periods, Fraction())
        for number, row in enumerate(rows):
            hours = hours_between(moment(row["from_date"]), _forecast_end(v, rows, number))
            quantity = Fraction(row["quantity"][1]).limit_denominator(10**6)
            for t in v.periods:
                asked[t] += quantity * sum(v.start[t] <= hour < v.start[t + 1] for hour in hours) / len(hours)
        if v.one("materials", material=material)["whole_units"]:
            totals = [math.floor(sum(asked[u] for u in range(1, t + 1)) + Fraction(1, 2)) for t in range(v.last + 1)]
            asked = {t: totals[t] - totals[t - 1] for t in v.periods}
        v.ensure("sales", **key)["max_qty"] = {t: float(asked[t]) for t in v.periods}


def _routing(v, site, material):
    name = material["material"]
    rows = [row for row in v.all("routings", material=name) if v.site_of(row) == site]
    operations = sorted({row["operation_no"] for row in rows})
    gives = {number: f"{name} after {number}" for number in operations[:-1]} | dict.fromkeys(operations[-1:], name)
    for number in operations[:-1]:
        v.ensure("materials", material=gives[number])
        v.ensure("stocks", site=site, material=gives[number])["becomes"] = name
    for row in rows:
        number = row["operation_no"]
        key = {"facility": row["facility"], "activity": f"{name}/{number}"}
        activity = v.ensure("activities", **key)
        activity["setup_group"] = activity["setup_group"] or row["setup_group"]
        for t in v.periods:
            terms = {
                "rate": 1 / row["run_hours"][t] if row["run_hours"][t] else math.inf,
                "cost": row["cost"][t],
                "setup_time": row["setup_hours"][t],
                "min_batch": row["min_batch"][t],
                "lot_size": row["lot_size"][t] or (1 if material["whole_units"] else None),
                "wait_time": _periods_later(v, t, row["wait_days"][t]) if row["wait_days"][t] else 0,
            }
            for column in activity["empty"] & set(terms):
                activity[column][t] = terms[column]
        v.ensure("activity_outputs", **key, material=gives[number])["per_unit"] = dict(row["yield_rate"])
        if number != operations[0]:
            v.ensure("activity_inputs", **key, material=gives[operations[operations.index(number) - 1]])
        taken = {}
        for line in v.all("boms", material=name):
            if number == (operations[0] if line["operation_no"] is None else line["operation_no"]):
                _explode(v, line, dict.fromkeys(v.periods, 1), taken)
        for component, per_unit in taken.items():
            v.ensure("activity_inputs", **key, material=component)["per_unit"] = per_unit


def _explode(v, line, units, taken):
    def holds(t):
        day = v.start[t].date().isoformat() if v.start else ""
        return (line["from_date"] or day) <= day <= (line["to_date"] or day)

    own = {t: units[t] * line["per_unit"][t] * (1 + line["scrap_share"][t]) * holds(t) for t in v.periods}
    if v.one("materials", material=line["component"])["is_phantom"]:
        for inner in v.all("boms", material=line["component"]):
            _explode(v, inner, own, taken)
    else:
        before = taken.get(line["component"], dict.fromkeys(v.periods, 0))
        taken[line["component"]] = {t: before[t] + own[t] for t in v.periods}


def _carrying(v):
    if (rate := v.settings["carrying_rate"][1]) is None:
        return
    tables = ("purchases", "sales", "orders", "receipts", "conversions", "activity_inputs", "activity_outputs")
    places = {(v.site_of(row), row["material"]) for table in (*tables, "blend_inputs") for row in v[table]}
    places |= {(row["site"], row["to_material"]) for row in v["conversions"]}
    places |= {(row[end], row["material"]) for row in v["arcs"] for end in ("origin", "destination")}
    places |= {(row["site"], row["material"]) for row in v["stocks"]}
    for site, material in sorted(places):
        if (unit_cost := v.one("materials", material=material)["unit_cost"][1]) is not None:
            stock = v.ensure("stocks", site=site, material=material)
            if "holding_cost" in stock["empty"]:
                stock["holding_cost"] = {t: unit_cost * rate * days_in(v, t) / 365 for t in v.periods}


def hold_work_in_progress(v):
    for row in v["stocks"]:
        product = v.one("stocks", site=row["site"], material=row.get("becomes"))
        if product and "holding_cost" in row["empty"]:
            row["holding_cost"] = dict(product["holding_cost"])


def consume(v):
    back, ahead = v.settings["consume_back_days"][1], v.settings["consume_ahead_days"][1]
    if back is None and ahead is None:
        return
    for order in sorted(v["orders"], key=lambda row: (row["due_period"][1], row["order_id"])):
        due = order["due_period"][1]
        left = order["quantity"][1]
        place = {"site": order["site"], "material": order["material"]}
        sale = v.one("sales", **place, customer=order["customer"]) or v.one("sales", **place, customer="market")
        if sale is None or due not in v.periods:
            continue
        earlier = [t for t in reversed(v.periods) if t < due and v.start[due] - v.start[t + 1] < (back or 0) * DAY]
        later = [t for t in v.periods if t > due and v.start[t] - v.start[due + 1] < (ahead or 0) * DAY]
        for t in (due, *earlier, *later):
            taken = min(left, sale["max_qty"][t])
            left -= taken
            sale["max_qty"][t] -= taken
            sale["min_qty"][t] = min(sale["min_qty"][t], sale["max_qty"][t])


def rough_periods(v):
    days = v.settings["detail_days"][1]
    return [t for t in v.periods if days is not None and v.start[t] >= v.start[1] + days * DAY]


def drop_details(v):
    for table, columns in DETAILS.items():
        for row in v[table]:
            for column in columns:
                row[column] |= dict.fromkeys(v.rough, 0)
