"""Capacitated facility location in its strong form, with a link for each warehouse and town."""

import pyomo.environ as pyo

from tests.benchmarks.baselines.common import arguments, read_data, solve


def build(data):
    warehouses, towns = range(len(data["capacity"])), range(len(data["demand"]))

    m = pyo.ConcreteModel()
    m.open = pyo.Var(warehouses, within=pyo.Binary)
    m.share = pyo.Var(warehouses, towns, within=pyo.Binary if data["single"] else pyo.UnitInterval)

    @m.Objective(sense=pyo.minimize)
    def cost(m):
        fixed = sum(data["fixed"][i] * m.open[i] for i in warehouses)
        return fixed + sum(data["cost"][i][j] * m.share[i, j] for i, j in m.share)

    @m.Constraint(towns)
    def served(m, j):
        return sum(m.share[i, j] for i in warehouses) == 1

    @m.Constraint(warehouses)
    def capacity(m, i):
        return sum(data["demand"][j] * m.share[i, j] for j in towns) <= data["capacity"][i] * m.open[i]

    @m.Constraint(warehouses, towns)
    def only_if_open(m, i, j):
        return m.share[i, j] <= m.open[i]

    return m


if __name__ == "__main__":
    options = arguments()
    solve(build(read_data(options.folder)), options)
