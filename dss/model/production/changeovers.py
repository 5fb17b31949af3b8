"""Changeovers, as a flow between a facility's groups g, h. One unit flows through each period, and on into the next.

sum over g of set_for[g, 1] = 1                    (set_for[initial_group, 1] = 1)
entered[g, t] = sum over h of change[h, g, t] <= 1
set_for[g, t + 1] = set_for[g, t] + entered[g, t] - sum over h of change[g, h, t]
run[a, t] > 0 only if visits[its group, u] in each period u of the run (on a batch facility: set_for, after the first)
visits[g, t] <= set_for[g, t] + entered[g, t]
No round of changeovers is apart from the group on which the period begins:
change[g, h, t] + change[h, g, t] <= set_for[g, t] + set_for[h, t] + entered[h, t]
turn[h, t] >= turn[g, t] + 1 if change[g, h, t] and not set_for[h, t]      (with four groups or more)
cost: cost x change
"""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from dss.algebra.linear import Linear, Variables
from dss.algebra.matrix import Carryovers, Changeovers
from dss.arrays import Mask
from dss.inputs.groups import Groups
from dss.inputs.values import Inputs, Rows, places
from dss.model.plan import Plan
from dss.model.solution import Solution


def generate(plan: Plan, inputs: Inputs, work: Variables) -> Linear:
    """`work` is each activity's run, or a setup that stands for it. Returns the time that each changeover takes."""
    changeovers = inputs["changeovers"]
    groups = Groups(inputs)
    change = plan.variables("change", changeovers.keys, upper=1.0, integer=True)
    set_for = _begin(plan, inputs["facilities"], groups)
    entered = _flow(plan, groups, set_for, change)
    turn = _stay_connected(plan, changeovers, groups, set_for, entered, change)
    visits = _run_only_when_set(plan, inputs, groups, set_for, entered, work)
    plan.carryovers.append(Carryovers(*(each.index.ravel() for each in (visits, set_for, entered, turn))))
    ends = set_for.take(groups.before), set_for.take(groups.after)
    plan.changeovers.append(Changeovers(*(each.index.ravel() for each in (change, *ends))))
    plan.charge("changeovers", change * changeovers["cost"])
    plan.decide("changeovers", changeovers, change)
    plan.hold("groups", groups.keys, set_for)
    plan.report(_report, groups, set_for, change)
    return change * changeovers["time"]


def _begin(plan: Plan, facilities: Rows, groups: Groups) -> Variables:
    initial = groups.initial[groups.facility][:, None]
    is_first = plan.period == 0
    is_initial = is_first & (initial == np.arange(len(groups))[:, None])
    set_for = plan.variables("set_for", groups.keys, lower=is_initial * 1.0, upper=1.0, integer=True)
    chosen = set_for.into(groups.facility, len(facilities))
    plan.require("one_group", facilities.keys, chosen == 1, chosen.has_terms() & is_first)
    return set_for


def _flow(plan: Plan, groups: Groups, set_for: Variables, change: Variables) -> Variables:
    arriving = change.into(groups.after, len(groups))
    entered = plan.variables("entered", groups.keys, arriving.has_terms(), upper=1.0)
    plan.require("enter", groups.keys, entered == arriving, entered.exists)
    in_the_end = set_for + entered - change.into(groups.before, len(groups))
    is_last = plan.period == plan.periods - 1
    plan.require("stay_set", groups.keys, set_for.later(-1) == in_the_end, ~is_last)
    plan.require("end_set", groups.keys, in_the_end >= 0, is_last)
    return entered


def _stay_connected(
    plan: Plan, changeovers: Rows, groups: Groups, set_for: Variables, entered: Variables, change: Variables
) -> Variables:
    """Rounds of two groups get a tight rule of their own. Longer ones are barred by numbering the groups in turn."""
    keys = changeovers.keys
    before = groups.before
    after = groups.after
    count = np.bincount(groups.facility)[groups.facility][:, None]
    back = places(changeovers.tuples("facility", "to_group", "from_group"), changeovers.position)
    reached = set_for.take(before) + set_for.take(after) + entered.take(after)
    pairs = plan.require(
        "there_and_back", keys, change + change.take(back) <= reached, (back >= 0)[:, None] & (count[after] > 2)
    )
    turn = plan.variables("turn", groups.keys, count > 3, upper=count - 1.0)
    is_exempt = 1 - change + set_for.take(after)
    rule = turn.take(after) + is_exempt * count[after] >= turn.take(before) + 1
    longer = plan.require("in_turn", keys, rule, count[after] > 3)
    plan.subtour_rows = np.r_[pairs[pairs >= 0], longer[longer >= 0]]
    return turn


def _run_only_when_set(
    plan: Plan, inputs: Inputs, groups: Groups, set_for: Variables, entered: Variables, work: Variables
) -> Variables:
    activities = inputs["activities"]
    facilities = inputs["facilities"]
    work = work.only((groups.of_activity >= 0)[:, None])
    length = np.maximum(activities["duration"], 1)
    is_long_batch: Mask = (facilities["is_batch"][activities.rows_in(facilities)] > 0) & (length > 1)
    running = work.only(~is_long_batch).during(length).into(groups.of_activity, len(groups))
    visits = plan.indicator("visits", groups.keys, running.has_terms())
    plan.require("visit", groups.keys, visits <= set_for + entered, visits.exists)
    plan.terms_only_if(running, visits)
    carried_over = work.only(is_long_batch).during(length - 1).later(1)
    plan.terms_only_if(carried_over.into(groups.of_activity, len(groups)), set_for)
    return visits


def _report(solution: Solution, groups: Groups, set_for: Variables, change: Variables) -> None:
    changeovers = solution.inputs["changeovers"]
    facilities = solution.inputs["facilities"]
    group, period = np.nonzero(solution[set_for] > 0)
    start = np.full((len(facilities), solution.inputs.periods), -1)
    start[groups.facility[group], period] = group
    names = np.array([*(name for _, name in groups.keys), None], dtype=object)
    solution.by_period("result_facilities", facilities.keys, start_group=names[start])

    made = defaultdict(list)
    for row, t in np.argwhere(solution[change] > 0).tolist():
        made[int(groups.facility[groups.before[row]]), t].append(row)
    records = [
        dict(zip(changeovers.table.key, changeovers.keys[row]), period=t + 1, step=step)
        | {column: float(changeovers[column][row, t]) for column in ("cost", "time")}
        for (facility, t), rows in sorted(made.items())
        for step, row in enumerate(_in_order(groups, start[facility, t], rows), 1)
    ]
    solution.by_record("result_changeovers", records)


def _in_order(groups: Groups, start: int, rows: list[int]) -> list[int]:
    """Only the first group can be left twice, and then the round that comes back to it is made first."""
    onward = {groups.before[row]: row for row in rows if groups.before[row] != start}
    chains = [[row] for row in rows if groups.before[row] == start]
    for chain in chains:
        while groups.after[chain[-1]] in onward:
            chain.append(onward.pop(groups.after[chain[-1]]))
    return [row for chain in sorted(chains, key=lambda chain: groups.after[chain[-1]] != start) for row in chain]
