"""Capacitated lot sizing with setup times, backlog or overtime, as the textbooks first state it."""

import pyomo.environ as pyo

from tests.benchmarks.baselines.common import arguments, read_data, solve


def build(data):
    demand, capacity, setup_time = data["demand"], data["capacity"], data["setup_time"]
    backlog, overtime = data.get("backlog"), data.get("overtime")
    items, periods = range(len(demand)), range(len(capacity))

    m = pyo.ConcreteModel()
    m.make = pyo.Var(items, periods, within=pyo.NonNegativeReals)
    m.stock = pyo.Var(items, periods, within=pyo.NonNegativeReals)
    m.setup = pyo.Var(items, periods, within=pyo.Binary)
    m.owed = pyo.Var(items, periods[:-1] if backlog else [], within=pyo.NonNegativeReals)
    m.extra = pyo.Var(periods if overtime else [], within=pyo.NonNegativeReals)

    @m.Objective(sense=pyo.minimize)
    def cost(m):
        return (
            sum(data["hold"][i] * m.stock[i, t] + data["setup_cost"][i] * m.setup[i, t] for i, t in m.make)
            + sum(backlog[i] * m.owed[i, t] for i, t in m.owed)
            + sum(overtime * m.extra[t] for t in m.extra)
        )

    def net_stock(i, t):
        return 0 if t < 0 else m.stock[i, t] - (m.owed[i, t] if backlog and t < periods[-1] else 0)

    @m.Constraint(items, periods)
    def balance(m, i, t):
        return net_stock(i, t - 1) + m.make[i, t] == demand[i][t] + net_stock(i, t)

    @m.Constraint(items, periods)
    def set_up(m, i, t):
        wanted = sum(demand[i] if backlog else demand[i][t:])
        return m.make[i, t] <= (wanted if overtime else min(wanted, capacity[t] - setup_time[i])) * m.setup[i, t]

    @m.Constraint(periods)
    def line(m, t):
        used = sum(m.make[i, t] + setup_time[i] * m.setup[i, t] for i in items)
        return used <= capacity[t] + (m.extra[t] if overtime else 0)

    return m


if __name__ == "__main__":
    options = arguments()
    solve(build(read_data(options.folder)), options)
