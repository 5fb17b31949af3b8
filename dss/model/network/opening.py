"""Sites and facilities open and close. There is a decision only from the first period in which one may be closed.

open[x, 0] = 0 if it starts_closed, else 1
opens[x, t] >= open[x, t] - open[x, t - 1]         (none where open_cost is NULL)
closes[x, t] = opens[x, t] - open[x, t] + open[x, t - 1]     (none where close_cost is NULL)
working[f, t] = open[f, t] and open[its site, t]
keeps[s, t] = open[s, t] and open[s, t + 1]
cost: fixed_cost x open (of a facility: working) + open_cost x opens + close_cost x closes
"""

from __future__ import annotations

import numpy as np

from dss.algebra.linear import Variables
from dss.arrays import Mask
from dss.database.snapshot import Row
from dss.inputs.values import Inputs, Rows
from dss.model.plan import Plan, yes_unless
from dss.model.solution import Solution


def generate(plan: Plan, inputs: Inputs) -> None:
    sites = inputs["sites"]
    facilities = inputs["facilities"]
    plan.open = _open_and_close(plan, sites, "site")
    own = _open_and_close(plan, facilities, "facility")
    plan.working = _both(plan, "working", facilities.keys, own, plan.open_for(facilities))
    plan.keeps = _keep_stock(plan, inputs)
    for rows, is_open in ((sites, plan.open), (facilities, plan.working)):
        plan.charge("fixed", yes_unless(is_open) * rows["fixed_cost"])
        plan.offer(f"open_{rows.table.name}", rows, yes_unless(is_open))
    plan.report(_report, plan.open, own, plan.working)


def moves(rows: Rows) -> tuple[Mask, Mask]:
    """Where each site or facility can open, and where it can close."""
    starts_closed = rows["starts_closed"] > 0
    may_open, may_close = ~np.isnan(rows["open_cost"]), ~np.isnan(rows["close_cost"])
    return (
        may_open & (starts_closed | (may_close.cumsum(axis=1) > may_close)),
        may_close & (~starts_closed | (may_open.cumsum(axis=1) > may_open)),
    )


def _open_and_close(plan: Plan, rows: Rows, kind: str) -> Variables:
    can_open, can_close = moves(rows)
    at_first = rows["starts_closed"] == 0
    may_be_open = at_first | (can_open.cumsum(axis=1) > 0)
    may_be_closed = ~at_first | (can_close.cumsum(axis=1) > 0)
    exists = may_be_closed | plan.inputs.in_own_rules(f"{kind}_open")
    is_open = plan.variables(f"{kind}_open", rows.keys, exists, lower=~may_be_closed, upper=may_be_open, integer=True)
    state = yes_unless(is_open)
    change = state - state.later(1) - at_first * (plan.period == 0)
    is_free = may_be_open & may_be_closed
    plan.require(f"{kind}_cannot_open", rows.keys, change <= 0, is_free & ~can_open & _were(may_be_closed, ~at_first))
    plan.require(f"{kind}_cannot_close", rows.keys, change >= 0, is_free & ~can_close & _were(may_be_open, at_first))

    # Where it can move only one way, the change itself is that move.
    is_paid = can_open & can_close & (rows["open_cost"] + rows["close_cost"] > 0)
    either = plan.variables(f"{kind}_opens", rows.keys, is_paid, upper=1.0, follows=True)
    plan.require(f"{kind}_opening", rows.keys, either >= change, is_paid)
    opens = either + change * (can_open & ~can_close)
    plan.charge("opening", opens * np.where(can_open, rows["open_cost"], 0))
    plan.charge("closing", (opens - change) * np.where(can_close, rows["close_cost"], 0))
    plan.hold(f"open_{rows.table.name}", rows.keys, state, untouched=at_first)
    return is_open


def _were(state: Mask, at_first: Mask) -> Mask:
    return np.hstack([at_first, state[:, :-1]])


def _both(plan: Plan, name: str, keys: list[Row], one: Variables, other: Variables) -> Variables:
    """Yes if both are. Where there is no variable, that is a yes."""
    both = plan.variables(name, keys, one.exists & other.exists, upper=1.0, integer=True)
    plan.require(f"{name}_first", keys, both <= one, both.exists)
    plan.require(f"{name}_second", keys, both <= other, both.exists)
    plan.require(f"{name}_both", keys, both >= one + other - 1, both.exists)
    return both.otherwise(one).otherwise(other)


def _keep_stock(plan: Plan, inputs: Inputs) -> Variables:
    """A site that cannot open in t + 1 is open in t if it is open then; one that cannot close, the other way round."""
    sites = inputs["sites"]
    can_open, can_close = (np.pad(each[:, 1:], ((0, 0), (0, 1))) for each in moves(sites))
    has_stock = np.isin(np.arange(len(sites)), inputs["stocks"].rows_in(sites))[:, None]
    then = Variables(np.roll(plan.open.index, -1, axis=1), plan.open.blocks)
    now = plan.open.only(has_stock & (can_open | ~can_close))
    return _both(plan, "keeps", sites.keys, now, then.only(has_stock & can_close))


def _report(solution: Solution, site: Variables, own: Variables, working: Variables) -> None:
    inputs = solution.inputs
    solution.by_period("result_sites", inputs["sites"].keys, is_open=solution[yes_unless(site)])
    solution.by_period(
        "result_facilities",
        inputs["facilities"].keys,
        is_open=solution[yes_unless(working)],
        is_kept_open=solution[yes_unless(own)],
    )
