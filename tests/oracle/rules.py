"""The manual's rules for goods, one variable and one constraint at a time. `p` is the program, `v` the values."""

import math
from collections import defaultdict

from tests.oracle import business_rules
from tests.oracle.program import BIG, total


def purchases(p, v):
    for row in v["purchases"]:
        in_time = [t for t in v.periods if t + row["lead_time"][t] <= v.last]
        bought = {
            t: p.goods(row, t, *((row["min_qty"][t], row["max_qty"][t]) if t in in_time else (0, 0))) for t in v.periods
        }
        p.between(row["total_min"][1], total(bought.values()), row["total_max"][1])
        for t, q in bought.items():
            if t in in_time:
                p.bring(row["site"], row["material"], t + row["lead_time"][t], q)
            p.sources["purchases"].append((row, t, q))
            p.cost[t].append(_paid(p, v, row, t, q))
            p.lots(q, row["lot_size"][t])
            if row["order_cost"][t]:
                p.cost[t].append(row["order_cost"][t] * p.switch(q))
            if row["load_size"][t]:
                loads = p.quantity(whole=True)
                p.at_most(q, row["load_size"][t] * loads)
                p.cost[t].append(row["load_cost"][t] * loads)
            window = range(t, t + row["order_window"][t])
            if window[-1] <= v.last:
                p.between(0, total(bought[u] for u in window), row["window_max"][t])
                if row["min_order"][t]:
                    p.switch(total(bought[u] for u in window), row["min_order"][t])
    for supplier in v["suppliers"]:
        for t in v.periods:
            own = [q for row, u, q in p.sources["purchases"] if (row["supplier"], u) == (supplier["supplier"], t)]
            if supplier["order_cost"][t]:
                p.cost[t].append(supplier["order_cost"][t] * p.switch(total(own)))


def _paid(p, v, row, t, q):
    """The whole quantity is bought at exactly one of the prices that it is large enough for."""
    breaks = v.all("price_breaks", site=row["site"], material=row["material"], supplier=row["supplier"])
    offers = [(each["from_qty"], each["price"][t]) for each in breaks if each["price"][t] < row["price"][t]]
    if not offers or t in v.rough:
        return row["price"][t] * q
    offers.append((0, row["price"][t]))
    parts = [p.quantity() for _ in offers]
    p.at_most(total(p.switch(part, least) for part, (least, _) in zip(parts, offers)), 1)
    p.equal(total(parts), q)
    return total(price * part for part, (_, price) in zip(parts, offers))


def sales(p, v):
    for row in v["sales"]:
        sold = {
            t: p.goods(row, t, row["min_qty"][t], math.inf if business_rules.is_demand(row) else row["max_qty"][t])
            for t in v.periods
        }
        business_rules.demand(p, v, row, sold)
        p.between(row["total_min"][1], total(sold.values()), row["total_max"][1])
        for t, q in sold.items():
            p.take(row["site"], row["material"], t, q, row["max_age"][t])
            p.sources["sales"].append((row, t, q))
            p.sell(t, row["price"][t], q)


def receipts(p, v):
    for row in v["receipts"]:
        if (t := row["period"] + row["delay"][1]) <= v.last:
            p.bring(row["site"], row["material"], t, row["quantity"][1], row["age"][1])


def orders(p, v):
    for row in v["orders"]:
        due = max(row["due_period"][1], 1)
        latest = row["latest_period"][1]
        if due > v.last:
            continue
        cancelled = 0 if row["cancel_cost"][1] is None else p.yes_no()
        p.cost[due].append((row["cancel_cost"][1] or 0) * cancelled)
        p.sources["cancellations"].append((row, due, cancelled))
        before = row["quantity"][1] * (1 - cancelled)
        for t in range(due, v.last + 1):
            deadline = row["late_cost"][t] is None or (latest is not None and t == max(latest, due))
            q = p.goods(row, t)
            owed = p.quantity(0, 0 if deadline else math.inf)
            p.equal(before, q + owed)
            before = owed
            p.take(row["site"], row["material"], t, q, row["max_age"][t])
            p.sell(t, row["price"][t], q)
            p.cost[t].append((row["late_cost"][t] or 0) * owed)
            p.sources["deliveries"].append((row, t, q))
            p.sources["backlog"].append((row, t, owed))


def stocks(p, v):
    held = {}
    for row in v["stocks"]:
        site, material = row["site"], row["material"]
        aged = [(each["quantity"][1], each["age"]) for each in v.all("initial_ages", site=site, material=material)]
        for quantity, age in [*aged, (row["initial_qty"][1] - sum(quantity for quantity, _ in aged), 1)]:
            p.bring(site, material, 1, quantity, age)
        for t in v.periods:
            q = held[site, material, t] = p.quantity(0, row["max_qty"][t])
            p.carry(site, site, material, t, q, 1)
            p.sources["stocks"].append((row, t, q))
            p.cost[t].append(row["holding_cost"][t] * q)
            shortfall = _bent(p, t, row["shortfall_cost"][t])
            waived = BIG * (1 - p.keeps[site, t])
            p.at_most(row["min_qty"][t], q + waived)
            p.at_most(row["safety_stock"][t], q + shortfall + waived)
            p.at_most(business_rules.cover(p, v, row, t), q + shortfall + waived)
        if row["final_target"][1] is not None:
            above, below = (_bent(p, v.last, row["deviation_cost"][1]) for _ in range(2))
            p.equal(q, row["final_target"][1] + above - below)
        p.revenue[v.last].append(row["final_value"][1] * (q - row["initial_qty"][1]))
    split = defaultdict(list)
    for area in v["storage_areas"]:
        for t in v.periods:
            space = []
            for row in v.all("storage_materials", storage_area=area["storage_area"]):
                q = p.quantity(row["min_qty"][t], row["max_qty"][t])
                split[area["site"], row["material"], t].append(q)
                space.append(row["space"][t] * q)
            p.between(area["min_qty"][t], total(space), area["max_qty"][t])
            p.cost[t].append(area["fixed_cost"][t] * p.open["site", area["site"], t])
    for place, parts in split.items():
        p.equal(total(parts), held.get(place, 0))


def _bent(p, t, cost, most=math.inf):
    amount = p.quantity(0, 0 if cost is None else most)
    p.cost[t].append((cost or 0) * amount)
    return amount


def conversions(p, v):
    for row in v["conversions"]:
        for t in v.periods:
            q = p.quantity(0, row["max_qty"][t])
            p.take(row["site"], row["material"], t, q)
            p.bring(row["site"], row["to_material"], t, row["yield_rate"][t] * q)
            p.cost[t].append(row["cost"][t] * q)
            p.sources["conversions"].append((row, t, q))


def facilities(p, v):
    uses = defaultdict(lambda: defaultdict(list))
    for facility in v["facilities"]:
        used = uses[facility["facility"]]
        running = defaultdict(list)
        sequences = business_rules.changeovers(p, v, facility, used)
        for row in v.all("activities", facility=facility["facility"]):
            for t in v.periods:
                length = max(row["duration"][t], 1)
                is_too_late = t + row["duration"][t] + row["wait_time"][t] > v.last
                if is_too_late or (facility["is_batch"] and not p.one_shift(t, length)):
                    continue
                q, setup = _activity(p, v, facility["site"], row, t)
                used[t].append(row["setup_time"][t] * setup)
                for u in range(t, t + length):
                    used[u].append((1 + row["rework_rate"][t]) / row["rate"][t] * q)
                    running[u].append(setup)
                for draw in v.all("activity_resources", facility=row["facility"], activity=row["activity"]):
                    uses[draw["resource"]][t].append(draw["setup_time"][t] * setup)
                    for u in range(t, t + length):
                        uses[draw["resource"]][u].append((1 + row["rework_rate"][t]) * draw["per_unit"][t] * q)
                if sequences:
                    business_rules.set_for(p, sequences, facility, row, t, length, q)
        for t in v.periods if facility["is_batch"] else ():
            p.at_most(total(running[t]), 1)
    for facility in v["facilities"]:
        for t in v.periods:
            used = uses[facility["facility"]]
            is_open = p.open["facility", facility["facility"], t]
            p.only_if(total(used[t]), is_open)
            vendored = _bent(p, t, facility["vendor_cost"][t], facility["vendor_max"][t])
            p.at_most(facility["min_capacity"][t] * is_open, total(used[t]))
            p.between(-math.inf, total(used[t]) - vendored, facility["max_capacity"][t])
            p.cost[t].append(facility["usage_cost"][t] * total(used[t]))
            p.sources["facilities"].append((facility, t, total(used[t])))
    for source in ("inputs", "outputs"):
        for limit in v[f"facility_{source}"]:
            for t in v.periods:
                wanted = (limit["facility"], limit["material"], t)
                moved = [q for row, u, q in p.sources[source] if (row["facility"], row["material"], u) == wanted]
                p.between(limit["min_qty"][t], total(moved), limit["max_qty"][t])


def _activity(p, v, site, row, t):
    key = {"facility": row["facility"], "activity": row["activity"]}
    q = p.quantity(row["min_qty"][t], row["max_qty"][t])
    setup = p.switch(q, row["min_batch"][t])
    p.lots(q, row["lot_size"][t])
    p.cost[t].append(row["cost"][t] * q + row["setup_cost"][t] * setup)
    p.sources["activities"].append((row, t, q))
    p.sources["setups"].append((row, t, setup))
    inputs = [(each, each["per_unit"][t] * q) for each in v.all("activity_inputs", **key)]
    for each, amount in inputs + _mix(p, v, v.all("blend_inputs", **key), row["blend_spec"], t, q):
        p.take(site, each["material"], t, amount)
        p.sources["inputs"].append((each, t, amount))
    for each in v.all("activity_outputs", **key):
        ready = t + (row["duration"][t] if each["delay"][t] is None else each["delay"][t]) + row["wait_time"][t]
        p.bring(site, each["material"], ready, each["per_unit"][t] * q)
        p.sources["outputs"].append((each, ready, each["per_unit"][t] * q))
    return q, setup


def _mix(p, v, ingredients, blend_spec, t, q):
    def end(material, constituent, which):
        row = v.one("compositions", material=material, constituent=constituent)
        return 0 if row is None else row["content"][t] if row[which][t] is None else row[which][t]

    mix = [(row, p.quantity()) for row in ingredients]
    if not mix:
        return mix
    p.equal(total(part for _, part in mix), q)
    for row, part in mix:
        p.at_most(row["min_share"][t] * q, part)
        p.at_most(part, min(row["max_share"][t], 1) * q)
    for constituent in [row["constituent"] for row in v.all("compositions", material=blend_spec)]:
        for which, sign in (("min_content", -1), ("max_content", 1)):
            if (limit := end(blend_spec, constituent, which)) is not None:
                held = total(end(row["material"], constituent, which) * part for row, part in mix)
                p.at_most(sign * held, sign * limit * q)
    return mix


def arcs(p, v):
    on_board = defaultdict(list)
    for row in v["arcs"]:
        for t in v.periods:
            span = max(1, row["lead_time"][t] + row["return_time"][t])
            if t + row["lead_time"][t] > v.last or (row["fleet"] and not p.one_shift(t, span)):
                continue
            q = p.goods(row, t, row["min_qty"][t], row["max_qty"][t])
            shipment = p.switch(q, row["min_shipment"][t])
            p.taken[row["origin"], row["material"], t].append(q)
            p.carry(row["origin"], row["destination"], row["material"], t, q, row["lead_time"][t])
            p.cost[t].append(row["cost"][t] * q + row["fixed_cost"][t] * shipment)
            p.sources["arcs"].append((row, t, q))
            p.sources["shipments"].append((row, t, shipment))
            if row["fleet"]:
                loads = {vehicle["vehicle"]: p.goods(row, t) for vehicle in v.all("vehicles", fleet=row["fleet"])}
                p.equal(total(loads.values()), q)
                for vehicle, load in loads.items():
                    on_board[vehicle, t].append((row, span, load, p.switch(load)))
    for vehicle in v["vehicles"]:
        _vehicle(p, v, vehicle, on_board)


def _vehicle(p, v, vehicle, on_board):
    busy = defaultdict(list)
    for t in v.periods:
        p.cost[t].append(vehicle["fixed_cost"][t])
        if not (cargo := on_board[vehicle["vehicle"], t]):
            continue
        away = [p.yes_no() for _ in range(max(span for _, span, _, _ in cargo))]
        for periods_later, still_away in enumerate(away):
            busy[t + periods_later].append(still_away)
            p.cost[t].append(vehicle["busy_cost"][t] * still_away)
        for place, (row, span, _, carried) in enumerate(cargo):
            p.cost[t].append(vehicle["handling_cost"][t] * span * carried)
            for still_away in away[:span]:
                p.at_most(carried, still_away)
            for other, _, _, also_carried in cargo[:place]:
                if row["load_group"] is None or row["load_group"] != other["load_group"]:
                    p.at_most(carried + also_carried, 1)
        filled = total(row["space"][t] * load for row, _, load, _ in cargo)
        p.between(0, filled, vehicle["capacity"][t])
        p.at_most(vehicle["min_load"][t] * min(vehicle["capacity"][t], BIG) * away[0], filled)
    for trips in busy.values():
        p.at_most(total(trips), 1)


RULES = (business_rules.opening, purchases, sales, receipts, orders, conversions, facilities, arcs, stocks)
RULES += (business_rules.origins, business_rules.scrap)
