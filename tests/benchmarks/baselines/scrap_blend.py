"""The stainless-steel blending exercise."""

import pyomo.environ as pyo

from tests.benchmarks.baselines.common import arguments, read, solve


def build(folder):
    months = [row.period for row in read(folder, "times")]
    scraps = {row.material: row for row in read(folder, "purchases")}
    holding = {row.material: row.holding_cost for row in read(folder, "stocks")}
    demand = {(row.material, row.period): row.min_qty for row in read(folder, "sale_times")}
    content = {(row.material, row.constituent): row.content for row in read(folder, "compositions")}
    elements = [row.constituent for row in read(folder, "constituents")]
    (furnace,) = read(folder, "facilities")
    products = list(holding)

    m = pyo.ConcreteModel()
    m.make = pyo.Var(products, months, within=pyo.NonNegativeReals)
    m.stock = pyo.Var(products, months, within=pyo.NonNegativeReals)
    m.buy = pyo.Var(products, list(scraps), months, within=pyo.NonNegativeReals)

    @m.Objective(sense=pyo.minimize)  # (1)
    def cost(m):
        purchases = sum(scraps[j].price * m.buy[i, j, t] for i, j, t in m.buy)
        return purchases + sum(holding[i] * m.stock[i, t] for i, t in m.stock)

    @m.Constraint(products, months)  # (2)
    def balance(m, i, t):
        return m.make[i, t] + (m.stock[i, t - 1] if t > 1 else 0) == demand[i, t] + m.stock[i, t]

    @m.Constraint(months)  # (3)
    def capacity(m, t):
        return sum(m.make[i, t] for i in products) <= furnace.max_capacity

    @m.Constraint(list(scraps), months)  # (4)
    def supply(m, j, t):
        return sum(m.buy[i, j, t] for i in products) <= scraps[j].max_qty

    @m.Constraint(products, months)  # (5)
    def mass(m, i, t):
        return m.make[i, t] == sum(m.buy[i, j, t] for j in scraps)

    @m.Constraint(elements, products, months)  # (6), (7)
    def composition(m, e, i, t):
        return content[i, e] * m.make[i, t] == sum(content[j, e] * m.buy[i, j, t] for j in scraps)

    return m


if __name__ == "__main__":
    options = arguments()
    solve(build(options.folder), options)
