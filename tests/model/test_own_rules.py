"""Own rules on what opens, what is lost, and changeovers."""

import pyomo.environ as pyo

from tests.plants import (
    DEPOTS,
    FILLER,
    edited,
)
from tests.support import fill, solved


def test_own_rules_can_use_these_variables(sqlite_db):
    def constraint(rule):
        return lambda m: m.add_component("own", pyo.Constraint(expr=rule(m)))

    depots = edited(DEPOTS, "sites.close_cost", 1, row=1)
    rules = constraint(lambda m: m.site_open["east", 1] + m.site_open["west", 1] <= 1)
    assert solved(fill(sqlite_db, depots), rules=rules).profit == 7 * 3 - 1
    rules = constraint(lambda m: m.lost["town", "a", "market", 1] >= 3)
    assert solved(sqlite_db, rules=rules).profit == 6 * 4 + 3
    rules = constraint(lambda m: m.change["line", "white", "red", 1] == 0)
    assert solved(fill(sqlite_db, FILLER), rules=rules).profit == 24 - 7
