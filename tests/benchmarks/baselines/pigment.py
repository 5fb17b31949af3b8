"""Pigment sequencing with the line's setting as a flow from each period into the next.

The weaker form, change[i, j, t] >= set_for[i, t - 1] + set_for[j, t] - 1, has so poor a bound that it is no rival.
"""

import pyomo.environ as pyo

from tests.benchmarks.baselines.common import arguments, read_data, solve


def build(data):
    demand = data["demand"]
    items, periods = range(len(demand)), range(len(demand[0]))

    m = pyo.ConcreteModel()
    m.make = pyo.Var(items, periods, within=pyo.Binary)
    m.set_for = pyo.Var(items, periods, within=pyo.Binary)
    m.change = pyo.Var(items, items, periods[1:], within=pyo.Binary)
    m.stock = pyo.Var(items, periods, within=pyo.NonNegativeReals)

    @m.Objective(sense=pyo.minimize)
    def cost(m):
        changing = sum(data["changeover"][i][j] * m.change[i, j, t] for i, j, t in m.change)
        return changing + data["hold"] * sum(m.stock.values())

    @m.Constraint(items, periods)
    def balance(m, i, t):
        return (m.stock[i, t - 1] if t else 0) + m.make[i, t] == demand[i][t] + m.stock[i, t]

    @m.Constraint(items, periods)
    def only_if_set(m, i, t):
        return m.make[i, t] <= m.set_for[i, t]

    @m.Constraint(periods)
    def one_setting(m, t):
        return sum(m.set_for[i, t] for i in items) == 1

    @m.Constraint(items, periods[1:])
    def leaves(m, i, t):
        return sum(m.change[i, j, t] for j in items) == m.set_for[i, t - 1]

    @m.Constraint(items, periods[1:])
    def arrives(m, j, t):
        return sum(m.change[i, j, t] for i in items) == m.set_for[j, t]

    return m


if __name__ == "__main__":
    options = arguments()
    solve(build(read_data(options.folder)), options)
