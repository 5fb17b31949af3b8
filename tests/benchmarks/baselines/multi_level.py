"""Multi-level lot sizing with no capacity. A setup allows all that is still needed of its item."""

from functools import cache

import pyomo.environ as pyo

from tests.benchmarks.baselines.common import arguments, grouped, read_data, solve


def build(data):
    demand = data["demand"]
    items, periods = range(len(demand)), range(len(demand[0]))
    goes_into = grouped((part, (assembly, per_unit)) for part, assembly, per_unit in data["bom"])

    @cache
    def still_needed(i, t):
        return sum(demand[i][t:]) + sum(per_unit * still_needed(j, t) for j, per_unit in goes_into[i])

    m = pyo.ConcreteModel()
    m.make = pyo.Var(items, periods, within=pyo.NonNegativeReals)
    m.stock = pyo.Var(items, periods, within=pyo.NonNegativeReals)
    m.setup = pyo.Var(items, periods, within=pyo.Binary)

    @m.Objective(sense=pyo.minimize)
    def cost(m):
        return sum(data["hold"][i] * m.stock[i, t] + data["setup_cost"][i] * m.setup[i, t] for i, t in m.make)

    @m.Constraint(items, periods)
    def balance(m, i, t):
        used = sum(per_unit * m.make[j, t] for j, per_unit in goes_into[i])
        return (m.stock[i, t - 1] if t else 0) + m.make[i, t] == demand[i][t] + used + m.stock[i, t]

    @m.Constraint(items, periods)
    def set_up(m, i, t):
        return m.make[i, t] <= still_needed(i, t) * m.setup[i, t]

    return m


if __name__ == "__main__":
    options = arguments()
    solve(build(read_data(options.folder)), options)
