"""Cost to serve, row by row as the manual words it, with one dense solve for the cost per unit of all balances."""

from collections import defaultdict

import numpy as np

from dss.verify.data import Data

MATERIAL, MAKING, TRANSPORT, HOLDING = np.eye(4)


class Step:
    """Something that the plan does, at a cost."""

    def __init__(self, cost, takes=(), gives=()):
        self.cost = cost
        self.takes = list(takes)  # balances, and the quantity of each
        self.gives = list(gives)  # balances, and the share of the cost that each gets


def unit_costs(run):
    """The four costs per unit, by site, material and period."""
    data = Data(run.snapshot, run.scenario)
    steps = [*_given(data), *_purchases(data, run), *_runs(data, run), *_moves(data, run)]
    leaving = defaultdict(float)
    for step in steps:
        for balance, quantity in step.takes:
            leaving[balance] += quantity
    for row in (*run.records("sales"), *run.records("scrap")):
        leaving[row["site"], row["material"], row["period"]] += row["quantity"]
    for row in run.records("deliveries"):
        order = data.row("orders", row["order_id"])
        leaving[order.site, order.material, row["period"]] += row["quantity"]
    number = {balance: place for place, balance in enumerate(each for each in leaving if leaving[each] > 0)}
    system = np.diag([leaving[balance] for balance in number])
    entering = np.zeros((len(number), 4))
    for step in steps:
        for target, share in (each for each in step.gives if each[0] in number):
            entering[number[target]] += share * step.cost
            for source, quantity in (each for each in step.takes if each[1] > 0):
                system[number[target], number[source]] -= share * quantity
    # A loop that nothing leaves makes the system singular. A slight leak gives the others their costs all the same.
    return dict(zip(number, np.linalg.solve(system + 1e-12 * np.diag([leaving[each] for each in number]), entering)))


def _done(data, run, table):
    for row in run.records(table):
        if row["quantity"] > 0:
            own = data.row(table, *(row[name] for name in data[table][0].table.key))
            yield own, row["period"], row["quantity"], row


def _spread(cost, weights):
    for step, weight in weights:
        step.cost = step.cost + cost * weight / sum(weight for _, weight in weights)


def _given(data):
    for row in data["stocks"]:
        yield Step(MATERIAL * row.initial_qty * row.initial_cost, gives=[((*row.key, 1), 1)])
    for row in data["receipts"]:
        arrival = row.site, row.material, row.period + row.delay
        yield Step(MATERIAL * row.quantity * row.unit_cost, gives=[(arrival, 1)])


def _purchases(data, run):
    orders = defaultdict(list)
    for row, t, quantity, result in _done(data, run, "purchases"):
        cost = quantity * result["price"] + row.order_cost[t] + (result["loads"] or 0) * row.load_cost[t]
        step = Step(MATERIAL * cost, gives=[((row.site, row.material, result["arrival_period"]), 1)])
        orders[row.supplier, t].append((step, abs(result["price"]) * quantity, quantity))
    for (supplier, t), bought in orders.items():
        has_value = any(value for _, value, _ in bought)
        weights = [(step, value if has_value else quantity) for step, value, quantity in bought]
        _spread(MATERIAL * data.row("suppliers", supplier).order_cost[t], weights)
        yield from (step for step, _, _ in bought)


def _runs(data, run):
    steps = {}
    users = defaultdict(list)
    groups = defaultdict(list)
    for row, t, quantity, _ in _done(data, run, "activities"):
        site = data.row("facilities", row.facility).site
        own = {"facility": row.facility, "activity": row.activity}
        step = steps[*row.key, t] = Step(MAKING * (quantity * row.cost[t] + row.setup_cost[t]))
        step.takes = [
            ((site, each.material, t), quantity * each.per_unit[t]) for each in data.where("activity_inputs", **own)
        ]
        for output, share in _shares([each for each in data.where("activity_outputs", **own) if each.per_unit[t]], t):
            delay = row.duration[t] if output.delay[t] is None else output.delay[t]
            step.gives.append(((site, output.material, t + delay + row.wait_time[t]), share))
        work = quantity * (1 + row.rework_rate[t])
        for now in range(t, t + max(row.duration[t], 1)):
            used = work / row.rate[t] + row.setup_time[t] * (now == t)
            users[row.facility, now] += [(step, used)] * (used > 0)
            groups[row.facility, now, row.setup_group or row.activity].append((step, used))
            for each in data.where("activity_resources", **own):
                if used := work * each.per_unit[t] + each.setup_time[t] * (now == t):
                    users[each.resource, now].append((step, used))
    for row, t, quantity, _ in _done(data, run, "blend_inputs"):
        site = data.row("facilities", row.facility).site
        steps[row.facility, row.activity, t].takes.append(((site, row.material, t), quantity))
    for row in run.records("facilities"):
        facility = data.row("facilities", row["facility"])
        t = row["period"]
        cost = (facility.vendor_cost[t] or 0) * row["vendored"] + facility.usage_cost[t] * row["used"]
        _spread(MAKING * cost, users[row["facility"], t])
    made = run.records("changeovers")
    for place, row in enumerate(made):
        at = row["facility"], row["period"]
        ahead = [groups[*at, each["to_group"]] for each in made[place:] if (each["facility"], each["period"]) == at]
        _spread(MAKING * row["cost"], next(filter(None, ahead), []))
    return steps.values()


def _shares(outputs, t):
    shares = {each: each.cost_share for each in outputs if each.cost_share is not None}
    others = [each for each in outputs if each not in shares]
    largest = [each for each in others if each.per_unit[t] == max(other.per_unit[t] for other in others)]
    shares |= dict.fromkeys(largest, max(1 - sum(shares.values()), 0) / max(len(largest), 1))
    return [(output, share / sum(shares.values())) for output, share in shares.items() if share]


def _moves(data, run):
    for row, t, quantity, _ in _done(data, run, "conversions"):
        gives = [((row.site, row.to_material, t), 1)] if row.yield_rate[t] else []
        yield Step(MAKING * quantity * row.cost[t], [((row.site, row.material, t), quantity)], gives)
    for row, t, quantity, _ in _done(data, run, "stocks"):
        yield Step(HOLDING * quantity * row.holding_cost[t], [((*row.key, t), quantity)], [((*row.key, t + 1), 1)])
    shipments = {}
    trips = defaultdict(list)
    for row, t, quantity, result in _done(data, run, "arcs"):
        takes = [((row.origin, row.material, t), quantity)]
        arrival = result["arrival_period"]
        cost = TRANSPORT * (quantity * row.cost[t] + row.fixed_cost[t])
        shipments[row, t] = Step(cost, takes, [((row.destination, row.material, arrival), 1)])
    for row in run.records("trips"):
        arc = data.row("arcs", row["origin"], row["destination"], row["mode"], row["material"])
        trips[data.row("vehicles", row["vehicle"]), row["period"]].append((arc, row["quantity"]))
    for (vehicle, t), loads in trips.items():
        spans = [max(1, arc.lead_time[t] + arc.return_time) for arc, _ in loads]
        cost = vehicle.busy_cost[t] * max(spans) + vehicle.handling_cost[t] * sum(spans)
        has_space = any(arc.space for arc, _ in loads)
        _spread(TRANSPORT * cost, [(shipments[arc, t], load * (arc.space if has_space else 1)) for arc, load in loads])
    yield from shipments.values()
