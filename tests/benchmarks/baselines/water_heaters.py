"""Devoto and Fernández's lot-sizing model of a water heater plant. The cases have no data for its equation (15)."""

import pyomo.environ as pyo

from tests.benchmarks.baselines.common import arguments, grouped, read, solve


def build(folder):
    periods = [row.period for row in read(folder, "times")]
    heaters = {row.activity: row for row in read(folder, "activities")}
    parts = {row.material: row for row in read(folder, "purchases")}
    stock = {row.material: row for row in read(folder, "stocks")}
    order_cost = {row.supplier: row.order_cost for row in read(folder, "suppliers")}
    demand = {(row.material, row.due_period): row.quantity for row in read(folder, "orders")}
    needs = grouped((row.material, row) for row in read(folder, "activity_inputs"))
    tank_types = grouped((row.measure, row.activity) for row in read(folder, "measure_terms"))
    room = {row.storage_area: row.max_qty for row in read(folder, "storage_areas")}
    kept_in = grouped((row.storage_area, row) for row in read(folder, "storage_materials"))
    (line,) = read(folder, "facilities")
    supplies = grouped((row.supplier, part) for part, row in parts.items())
    in_lots = [part for part, row in parts.items() if row.lot_size]
    total_demand = sum(demand.values())

    m = pyo.ConcreteModel()
    m.make = pyo.Var(list(heaters), periods, within=pyo.NonNegativeReals)
    m.order = pyo.Var(list(parts), periods, within=pyo.NonNegativeReals)
    m.stock = pyo.Var(list(stock), periods, bounds=lambda m, j, i: (stock[j].min_qty, None))  # (8), (11)
    m.lots = pyo.Var(in_lots, periods, within=pyo.NonNegativeIntegers)
    m.setup = pyo.Var(list(heaters), periods, within=pyo.Binary)
    m.ordered = pyo.Var(list(parts), periods, within=pyo.Binary)
    m.called = pyo.Var(list(order_cost), periods, within=pyo.Binary)

    @m.Objective(sense=pyo.minimize)  # (1)
    def cost(m):
        return sum(
            sum(row.cost * m.make[h, i] + row.setup_cost * m.setup[h, i] for h, row in heaters.items())
            + sum(row.holding_cost * m.stock[j, i] for j, row in stock.items())
            + sum(cost * m.called[p, i] for p, cost in order_cost.items())
            for i in periods
        )

    def before(j, i):  # (9), (12)
        return m.stock[j, i - 1] if i > 1 else stock[j].initial_qty

    m.rules = pyo.ConstraintList()
    for i in periods:
        for h in heaters:
            m.rules.add(m.make[h, i] <= total_demand * m.setup[h, i])  # (2)
            m.rules.add(m.setup[h, i] <= m.make[h, i])  # (3)
            m.rules.add(m.stock[h, i] == before(h, i) - demand.get((h, i), 0) + m.make[h, i])  # (7)
        m.rules.add(sum(m.make[h, i] / row.rate for h, row in heaters.items()) <= line.max_capacity)  # (4)
        for j, row in parts.items():
            m.rules.add(m.order[j, i] >= row.min_order * m.ordered[j, i])  # (5)
            m.rules.add(m.order[j, i] <= row.max_qty * m.ordered[j, i])  # (6)
            used = sum(need.per_unit * m.make[need.activity, i] for need in needs[j])
            m.rules.add(m.stock[j, i] == before(j, i) - used + m.order[j, i])  # (10)
            m.rules.add(m.called[row.supplier, i] >= m.ordered[j, i])  # (17)
        for models in tank_types.values():
            m.rules.add(sum(m.setup[h, i] for h in models) <= 1)  # (13), (14)
        for j in in_lots:
            m.rules.add(m.order[j, i] == parts[j].lot_size * m.lots[j, i])  # (16)
        for p, offered in supplies.items():
            m.rules.add(m.called[p, i] <= sum(m.ordered[j, i] for j in offered))  # (18)
        for area, rows in kept_in.items():
            m.rules.add(sum((row.space or 1) * m.stock[row.material, i] for row in rows) <= room[area])  # (19), (20)
    return m


if __name__ == "__main__":
    options = arguments()
    solve(build(options.folder), options)
