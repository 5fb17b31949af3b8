"""The base model of Ovalle and others for a disrupted network, with the disruption as profiles of upper bounds."""

import pyomo.environ as pyo

from tests.benchmarks.baselines.common import arguments, grouped, read, solve


def upper_bound(changes, table, row, t):
    bound = row.max_qty
    for change in changes:
        selectors = {name: getattr(change, name) for name in ("activity", "origin", "destination", "mode", "material")}
        if (
            change.table_name == table
            and change.from_period <= t <= change.to_period
            and all(wanted is None or getattr(row, name) == wanted for name, wanted in selectors.items())
        ):
            end = change.value if change.end_value is None else change.end_value
            progress = (t - change.from_period) / max(change.to_period - change.from_period, 1)
            bound *= change.value + progress * (end - change.value)
    return bound


def build(folder, scenario):
    periods = [row.period for row in read(folder, "times")]
    last = periods[-1]
    changes = [row for row in read(folder, "scenario_changes") if row.scenario == scenario]
    plant = {row.facility: row.site for row in read(folder, "facilities")}
    arcs = dict(enumerate(read(folder, "arcs")))
    recipes = {(row.facility, row.activity): row for row in read(folder, "activities")}
    supply = {(row.site, row.material): row for row in read(folder, "purchases")}
    stock = {(row.site, row.material): row for row in read(folder, "stocks")}
    orders = {(row.site, row.material, row.due_period): row for row in read(folder, "orders")}
    terms = {(row.site, row.material): row for row in orders.values()}
    bill = grouped(
        ((plant[row.facility], row.material), (row.facility, row.activity, sign * row.per_unit))
        for table, sign in (("activity_inputs", -1), ("activity_outputs", 1))
        for row in read(folder, table)
    )
    into = grouped(((arc.destination, arc.material), a) for a, arc in arcs.items())
    out_of = grouped(((arc.origin, arc.material), a) for a, arc in arcs.items())

    m = pyo.ConcreteModel()  # The bounds are (15).
    m.flow_in = pyo.Var(list(arcs), periods, bounds=lambda m, a, t: (0, upper_bound(changes, "arcs", arcs[a], t)))
    m.flow_out = pyo.Var(list(arcs), periods, within=pyo.NonNegativeReals)
    m.inventory = pyo.Var(list(stock), periods, bounds=lambda m, n, j, t: (0, stock[n, j].max_qty))
    m.produce = pyo.Var(
        list(recipes), periods, bounds=lambda m, p, r, t: (0, upper_bound(changes, "activities", recipes[p, r], t))
    )
    m.buy = pyo.Var(
        list(supply), periods, bounds=lambda m, s, j, t: (0, upper_bound(changes, "purchases", supply[s, j], t))
    )
    m.deliver = pyo.Var(list(terms), periods, within=pyo.NonNegativeReals)
    m.unmet = pyo.Var(list(terms), periods, within=pyo.NonNegativeReals)
    m.cancel = pyo.Var(list(orders), within=pyo.Binary)

    @m.Objective(sense=pyo.maximize)  # (14)
    def profit(m):
        return sum(
            sum(row.price * m.deliver[key, t] - row.late_cost * m.unmet[key, t] for key, row in terms.items())
            - sum(arc.cost * m.flow_out[a, t] for a, arc in arcs.items())
            - sum(row.price * m.buy[key, t] for key, row in supply.items())
            - sum(row.cost * m.produce[key, t] for key, row in recipes.items())
            - sum(row.holding_cost * m.inventory[key, t] for key, row in stock.items())
            for t in periods
        ) - sum(row.cancel_cost * m.cancel[key] for key, row in orders.items())

    @m.Constraint(list(arcs), periods)  # (1), (2a)
    def travel(m, a, t):
        arrival = t + arcs[a].lead_time
        return m.flow_in[a, t] == (m.flow_out[a, arrival] if arrival <= last else 0)

    @m.Constraint(list(arcs), periods)  # (2b)
    def nothing_under_way(m, a, t):
        return m.flow_out[a, t] == 0 if t <= arcs[a].lead_time else pyo.Constraint.Skip

    @m.Constraint(list(stock), periods)  # (3), (4), (7)
    def balance(m, n, j, t):
        return m.inventory[n, j, t] == (
            (m.inventory[n, j, t - 1] if t > 1 else stock[n, j].initial_qty)
            + sum(m.flow_out[a, t] for a in into[n, j])
            - sum(m.flow_in[a, t] for a in out_of[n, j])
            + sum(share * m.produce[p, r, t] for p, r, share in bill[n, j])
        )

    @m.Constraint(list(terms), periods)  # (5)
    def delivered(m, c, j, t):
        return m.deliver[c, j, t] == sum(m.flow_out[a, t] for a in into[c, j])

    @m.Constraint(list(supply), periods)  # (6)
    def bought(m, s, j, t):
        return m.buy[s, j, t] == sum(m.flow_in[a, t] for a in out_of[s, j])

    @m.Constraint(list(stock))  # (9)
    def recovered(m, n, j):
        return m.inventory[n, j, last] == stock[n, j].final_target

    @m.Constraint(list(terms), periods)  # (11)
    def backlog(m, c, j, t):
        due = orders[c, j, t].quantity * (1 - m.cancel[c, j, t]) if (c, j, t) in orders else 0
        return m.unmet[c, j, t] == (m.unmet[c, j, t - 1] if t > 1 else 0) - m.deliver[c, j, t] + due

    return m


if __name__ == "__main__":
    options = arguments()
    solve(build(options.folder, options.scenario), options)
