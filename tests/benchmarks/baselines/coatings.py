"""Amaro and Barbosa-Póvoa's scheduling model, for the closed supply chain."""

from itertools import combinations

import pyomo.environ as pyo

from tests.benchmarks.baselines.common import arguments, grouped, read, solve


class Data:
    def __init__(self, folder):
        def by_state(table):
            return {(row.site, row.material): row for row in read(folder, table) if is_closed(row)}

        def by_hour(table, column):
            return {(row.site, row.material, row.period): getattr(row, column) for row in read(folder, table)}

        self.day = {row.period: row.shift for row in read(folder, "times")}
        self.hours = list(self.day)
        self.site = {row.facility: row.site for row in read(folder, "facilities")}
        self.tasks = {(row.facility, row.activity): row for row in read(folder, "activities")}
        self.inputs, self.outputs = read(folder, "activity_inputs"), read(folder, "activity_outputs")
        self.flows = dict(enumerate(read(folder, "arcs")))
        self.vehicles = {row.vehicle: row for row in read(folder, "vehicles")}
        self.states, self.supply, self.demand = by_state("stocks"), by_state("purchases"), by_state("sales")
        self.load_cost = by_hour("purchase_times", "load_cost")
        self.demand_max = by_hour("sale_times", "max_qty")
        self.stock_min = by_hour("stock_times", "min_qty")

    def starts(self, length):
        """The hours at which an event of this length ends within its day and the horizon: (4.18), (4.19)."""
        return [t for t in self.hours if t + length in self.day and self.day[t] == self.day[t + length - 1]]


def is_closed(row):
    return getattr(row, "supplier", "market") == getattr(row, "customer", "market") == "market"


def under_way(starts, event, length, t):
    return [starts[*event, s] for s in range(t - length + 1, t + 1) if (*event, s) in starts]


def add_tasks(m, data):
    runs = [(j, i, t) for (j, i), task in data.tasks.items() for t in data.starts(task.duration)]
    m.runs = pyo.Var(runs, within=pyo.Binary)
    m.batch = pyo.Var(runs, within=pyo.NonNegativeReals)
    for j, suitable in grouped(data.tasks.keys()).items():
        for t in data.hours:
            if running := [y for i in suitable for y in under_way(m.runs, (j, i), data.tasks[j, i].duration, t)]:
                m.rules.add(sum(running) <= 1)  # (4.2)
    for j, i, t in runs:
        m.rules.add(m.batch[j, i, t] <= data.tasks[j, i].max_qty * m.runs[j, i, t])  # (4.5)
    return sum(
        data.tasks[j, i].setup_cost * m.runs[j, i, t] + data.tasks[j, i].cost * m.batch[j, i, t] for j, i, t in runs
    )


def add_transport(m, data):
    flows = data.flows
    served = grouped((flow.fleet, f) for f, flow in flows.items())
    trips = [
        (v, f, t)
        for v, vehicle in data.vehicles.items()
        for f in served[vehicle.fleet]
        for t in data.starts(flows[f].lead_time)
    ]
    hired = [v for v, vehicle in data.vehicles.items() if vehicle.busy_cost]
    m.leaves = pyo.Var(trips, within=pyo.Binary)
    m.cargo = pyo.Var(trips, within=pyo.NonNegativeReals)
    m.busy = pyo.Var(hired, data.hours, within=pyo.Binary)
    compatible = {
        f: [g for g in served[flow.fleet] if g != f and flow.load_group and flows[g].load_group == flow.load_group]
        for f, flow in flows.items()
    }

    def space(v, chosen, t):
        return sum(flows[f].space * m.cargo[v, f, t] for f in chosen if (v, f, t) in m.cargo)

    for v, vehicle in data.vehicles.items():
        own = served[vehicle.fleet]
        for t in data.hours:
            moving = {f: under_way(m.leaves, (v, f), flows[f].lead_time, t) for f in own}
            for f, g in combinations(own, 2):
                if g not in compatible[f] and (moving[f] or moving[g]):
                    m.rules.add(sum(moving[f]) + sum(moving[g]) <= 1)  # (4.1)
            leaving = [f for f in own if (v, f, t) in m.leaves]
            for f in leaving:
                if len(compatible[f]) == len(own) - 1:
                    m.rules.add(sum(moving[f]) <= 1)  # (4.3)
                if gone := [
                    y for g in compatible[f] for y in under_way(m.leaves, (v, g), flows[f].lead_time - 1, t - 1)
                ]:
                    m.rules.add(sum(gone) / len(compatible[f]) + m.leaves[v, f, t] <= 1)  # (4.4)
                m.rules.add(space(v, [f], t) <= vehicle.capacity * m.leaves[v, f, t])  # (4.7)
                least = vehicle.min_load * vehicle.capacity
                m.rules.add(space(v, [f, *compatible[f]], t) >= least * m.leaves[v, f, t])  # (4.9)
            if leaving:
                m.rules.add(space(v, leaving, t) <= vehicle.capacity)  # (4.8)
            if v in hired:
                most_on_board = 1 + max(len(compatible[f]) for f in own)
                m.rules.add(m.busy[v, t] >= sum(sum(each) for each in moving.values()) / most_on_board)  # (4.17)
    return (
        sum(vehicle.fixed_cost or 0 for vehicle in data.vehicles.values()) * len(data.hours)
        + sum((data.vehicles[v].handling_cost or 0) * flows[f].lead_time * m.leaves[v, f, t] for v, f, t in trips)
        + sum(data.vehicles[v].busy_cost * m.busy[v, t] for v, t in m.busy)
    )


def add_market(m, data):
    supply, demand = data.supply, data.demand
    charge = {(*s, t): data.load_cost.get((*s, t), row.load_cost) for s, row in supply.items() for t in data.hours}
    unprogrammed = [key for key, cost in charge.items() if cost]
    m.receive = pyo.Var(list(supply), data.hours, bounds=lambda m, n, j, t: (0, supply[n, j].max_qty))  # (4.15)
    m.deliver = pyo.Var(  # (4.12)
        list(demand), data.hours, bounds=lambda m, n, j, t: (0, data.demand_max.get((n, j, t), demand[n, j].max_qty))
    )
    m.charges = pyo.Var(unprogrammed, within=pyo.NonNegativeIntegers)
    for n, j, t in unprogrammed:
        m.rules.add(m.charges[n, j, t] >= m.receive[n, j, t] / supply[n, j].load_size)  # (4.16)
    for s, row in demand.items():
        if weekly := getattr(row, "total_min", None):
            m.rules.add(sum(m.deliver[s, t] for t in data.hours) >= weekly)
    return (
        sum(demand[n, j].price * m.deliver[n, j, t] for n, j, t in m.deliver)
        - sum(supply[n, j].price * m.receive[n, j, t] for n, j, t in m.receive)
        - sum(charge[key] * m.charges[key] for key in unprogrammed)
    )


def add_states(m, data):
    states = data.states
    m.stock = pyo.Var(  # (4.11)
        list(states),
        data.hours,
        bounds=lambda m, n, j, t: (data.stock_min.get((n, j, t), states[n, j].min_qty), states[n, j].max_qty),
    )
    change = grouped((key, m.receive[key]) for key in m.receive)
    for key in m.deliver:
        change[key].append(-m.deliver[key])
    for v, f, t in m.cargo:
        flow = data.flows[f]
        change[flow.origin, flow.material, t].append(-m.cargo[v, f, t])
        change[flow.destination, flow.material, t + flow.lead_time].append(m.cargo[v, f, t])
    for rows, sign in ((data.inputs, -1), (data.outputs, 1)):
        for row in rows:
            duration = data.tasks[row.facility, row.activity].duration
            for t in data.starts(duration):
                amount = sign * row.per_unit * m.batch[row.facility, row.activity, t]
                change[data.site[row.facility], row.material, t + duration if sign > 0 else t].append(amount)
    for n, j, t in m.stock:
        before = m.stock[n, j, t - 1] if t > 1 else states[n, j].initial_qty
        m.rules.add(m.stock[n, j, t] == before + sum(change[n, j, t]))  # (4.20)
    assets = sum(row.final_value * (m.stock[s, data.hours[-1]] - row.initial_qty) for s, row in states.items())
    return assets - sum(states[n, j].holding_cost * m.stock[n, j, t] for n, j, t in m.stock)


def build(folder):
    data = Data(folder)
    m = pyo.ConcreteModel()
    m.rules = pyo.ConstraintList()
    costs = add_tasks(m, data) + add_transport(m, data)
    trade = add_market(m, data)
    m.profit = pyo.Objective(expr=trade + add_states(m, data) - costs, sense=pyo.maximize)  # (4.30)
    return m


if __name__ == "__main__":
    options = arguments()
    solve(build(options.folder), options)
