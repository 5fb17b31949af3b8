"""A second model of the tables, as plain as possible, for the real one to be held against."""

import itertools
import math

from tests.oracle.program import BIG, Program, total
from tests.oracle.rules import RULES
from tests.oracle.values import Values


def optimum(tables, scenario="base", objective=None, maximize=None, minimize=None, **highs_options):
    """The best objective value, or "infeasible" or "unbounded". Takes the tables as `tests.support.fill` does."""
    v = Values(tables, scenario)
    p = Program(v)
    for rule in RULES:
        rule(p, v)
    for terms in p.balance.values():
        p.equal(total(terms), 0)
    measures = _measures(p, v)

    if maximize or minimize:
        return p.best(measures[maximize or minimize], 1 if maximize else -1, **highs_options)
    objective = objective or v.settings["objective"]
    rates = v.settings["interest_rate"] if objective == "discounted_profit" else dict.fromkeys(v.periods, 0)
    weight = {t: math.prod(1 / (1 + rates[u]) for u in range(1, t + 1)) for t in v.periods}
    revenue, cost = (total(weight[t] * total(money[t]) for t in v.periods) for money in (p.revenue, p.cost))
    goal = {"cost": cost, "revenue": revenue}.get(objective, revenue - cost)
    return p.best(goal, -1 if objective == "cost" else 1, **highs_options)


def _measures(p, v):
    for row in v["measures"]:
        tiers = v.all("measure_tiers", measure=row["measure"])
        for t in v.periods:
            value = _value(p, v, row, t)
            p.cost[t].append(_tiered(p, value, row["cost"][t], tiers) if tiers else row["cost"][t] * value)
    for t in v.periods:
        p.sources["revenue"].append(({}, t, total(p.revenue[t])))
        p.sources["cost"].append(({}, t, total(p.cost[t])))
    totals = {}
    for row in v["measures"]:
        values = [_value(p, v, row, t) for t in v.periods]
        length = row["block_length"][1]
        for t in v.periods[::length]:
            p.between(row["min_qty"][t], total(values[t - 1 : t - 1 + length]), row["max_qty"][t])
        totals[row["measure"]] = total(values)
        p.between(row["total_min"][1], total(values), row["total_max"][1])
    return totals


def _value(p, v, measure, t):
    return total(
        term["weight"][t] * quantity
        for term in v.all("measure_terms", measure=measure["measure"])
        if (term["from_period"] or 1) <= t <= (term["to_period"] or v.last)
        for row, period, quantity in p.sources[term["source"]]
        if period == t and v.selects(term, row)
    )


def _tiered(p, value, first_cost, tiers):
    """The value lies in exactly one tier."""
    ends = [0, *(tier["from_qty"] for tier in tiers), 10 * BIG]
    costs = [first_cost, *(tier["cost"][1] for tier in tiers)]
    choices = []
    parts = []
    amounts = []
    so_far = 0
    for (start, end), cost in zip(itertools.pairwise(ends), costs):
        chosen = p.yes_no()
        further = p.quantity()
        p.at_most(further, (end - start) * chosen)
        choices.append(chosen)
        parts.append(start * chosen + further)
        amounts.append(so_far * chosen + cost * further)
        so_far += cost * (end - start)
    p.equal(total(choices), 1)
    p.equal(total(parts), value)
    return total(amounts)
