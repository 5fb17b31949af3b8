"""Dutta and Fourer's multi-period model of a steel mill (their Appendix 1)."""

import pyomo.environ as pyo

from tests.benchmarks.baselines.common import arguments, grouped, read, solve


def build(folder):
    periods = [row.period for row in read(folder, "times")]
    materials = [row.material for row in read(folder, "materials")]
    buy = {row.material: row for row in read(folder, "purchases")}
    sell = {row.material: row for row in read(folder, "sales")}
    stock = {row.material: row for row in read(folder, "stocks")}
    conversions = {(row.material, row.to_material): row for row in read(folder, "conversions")}
    facilities = {row.facility: row for row in read(folder, "facilities")}
    activities = {(row.facility, row.activity): row for row in read(folder, "activities")}
    areas = {row.storage_area: row for row in read(folder, "storage_areas")}
    stored = [(row.material, row.storage_area) for row in read(folder, "storage_materials")]
    buy_price = {(row.material, row.period): row.price for row in read(folder, "purchase_times")}
    sell_max = {(row.material, row.period): row.max_qty for row in read(folder, "sale_times")}
    capacity = {(row.facility, row.period): row.max_capacity for row in read(folder, "facility_times")}
    inputs = grouped(((row.facility, row.material), row) for row in read(folder, "activity_inputs"))
    outputs = grouped(((row.facility, row.material), row) for row in read(folder, "activity_outputs"))

    users, makers = grouped((j, i) for i, j in inputs), grouped((j, i) for i, j in outputs)
    converts_to, converts_from = grouped(conversions.keys()), grouped((to, j) for j, to in conversions)
    run_at, areas_of, kept_in = grouped(activities.keys()), grouped(stored), grouped((s, j) for j, s in stored)
    vendors = [i for i, row in facilities.items() if row.vendor_cost is not None]

    m = pyo.ConcreteModel()
    m.buy = pyo.Var(list(buy), periods, bounds=lambda m, j, t: (0, buy[j].max_qty))
    m.sell = pyo.Var(
        list(sell), periods, bounds=lambda m, j, t: (sell[j].min_qty or 0, sell_max.get((j, t), sell[j].max_qty))
    )
    m.inventory = pyo.Var(list(stock), periods, within=pyo.NonNegativeReals)
    m.stored = pyo.Var(stored, periods, within=pyo.NonNegativeReals)
    m.convert = pyo.Var(list(conversions), periods, within=pyo.NonNegativeReals)
    m.used = pyo.Var(list(inputs), periods, within=pyo.NonNegativeReals)
    m.made = pyo.Var(list(outputs), periods, within=pyo.NonNegativeReals)
    m.act = pyo.Var(list(activities), periods, within=pyo.NonNegativeReals)
    m.vendor = pyo.Var(vendors, periods, within=pyo.NonNegativeReals)

    @m.Objective(sense=pyo.maximize)  # (1), (2)
    def profit(m):
        return sum(
            sum(row.price * m.sell[j, t] for j, row in sell.items())
            - sum(buy_price.get((j, t), row.price) * m.buy[j, t] for j, row in buy.items())
            - sum(row.cost * m.convert[j, to, t] for (j, to), row in conversions.items())
            - sum(row.cost * m.act[i, k, t] for (i, k), row in activities.items())
            - sum(row.holding_cost * m.inventory[j, t] for j, row in stock.items())
            - sum(facilities[i].vendor_cost * m.vendor[i, t] for i in vendors)
            for t in periods
        )

    @m.Constraint(materials, periods)  # (3), (18)
    def balance(m, j, t):
        comes = sum(m.made[i, j, t] for i in makers[j])
        comes += sum(conversions[source, j].yield_rate * m.convert[source, j, t] for source in converts_from[j])
        goes = sum(m.used[i, j, t] for i in users[j]) + sum(m.convert[j, to, t] for to in converts_to[j])
        if j in buy:
            comes += m.buy[j, t]
        if j in sell:
            goes += m.sell[j, t]
        if j in stock:
            comes += m.inventory[j, t - 1] if t > 1 else stock[j].initial_qty or 0
            goes += m.inventory[j, t]
        return comes == goes

    @m.Constraint(list(inputs), periods)  # (4)
    def facility_input(m, i, j, t):
        return m.used[i, j, t] == sum(row.per_unit * m.act[i, row.activity, t] for row in inputs[i, j])

    @m.Constraint(list(outputs), periods)  # (5)
    def facility_output(m, i, j, t):
        return m.made[i, j, t] == sum(row.per_unit * m.act[i, row.activity, t] for row in outputs[i, j])

    @m.Constraint(list(run_at), periods)  # (6), with the re-treatment of section 4.5
    def facility_capacity(m, i, t):
        hours = sum(
            (1 + (activities[i, k].rework_rate or 0)) / activities[i, k].rate * m.act[i, k, t] for k in run_at[i]
        )
        vendored = m.vendor[i, t] if facilities[i].vendor_cost is not None else 0
        return hours <= capacity.get((i, t), facilities[i].max_capacity) + vendored

    @m.Constraint(list(areas), periods)  # (7)
    def storage_capacity(m, s, t):
        return sum(m.stored[j, s, t] for j in kept_in[s]) <= areas[s].max_qty

    @m.Constraint(list(areas_of), periods)  # (8)
    def storage_total(m, j, t):
        return sum(m.stored[j, s, t] for s in areas_of[j]) == m.inventory[j, t]

    for j, row in stock.items():  # (11), in the last period
        if row.final_target is not None:
            m.inventory[j, periods[-1]].bounds = (row.final_target, row.final_target)
    return m


if __name__ == "__main__":
    options = arguments()
    solve(build(options.folder), options)
