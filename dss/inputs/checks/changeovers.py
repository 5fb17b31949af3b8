"""Errors in changeovers and their groups."""

from __future__ import annotations

from collections.abc import Iterator

from dss.errors import Problem, did_you_mean, shown
from dss.inputs.groups import Groups, activity_groups
from dss.inputs.values import Inputs


def check_changeovers(inputs: Inputs) -> Iterator[Problem]:
    facilities = inputs["facilities"]
    groups = Groups(inputs)
    cause = "a changeover must lead to another group than its from_group"
    yield from inputs["changeovers"].problems("to_group", groups.before == groups.after, cause)
    known = {*groups.keys, *activity_groups(inputs)}
    for row, (facility, group) in enumerate(facilities.tuples("facility", "initial_group")):
        if group is not None and (facility, group) not in known:
            hint = did_you_mean(group, sorted(name for owner, name in known if owner == facility))
            cause = f"none of this facility's activities or changeovers has the group {shown(group)}{hint}"
            yield Problem(cause, "facilities", facilities.key(row), "initial_group")
