"""Changeovers that a detour beats, and groups that no changeover reaches."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from dss.arrays import Index, Values
from dss.errors import Problem, shown
from dss.inputs.groups import Groups
from dss.inputs.values import Inputs, Rows
from dss.inputs.warnings.graphs import reachable, successors


def detours(inputs: Inputs) -> list[Problem]:
    groups = Groups(inputs)
    changeovers = inputs["changeovers"]
    return [*_beaten(changeovers, groups, "cost", "costs"), *_beaten(changeovers, groups, "time", "takes")]


def _beaten(changeovers: Rows, groups: Groups, column: str, verb: str) -> list[Problem]:
    least, through = _shortest(changeovers[column], groups)

    def cause(row: int, period: int) -> str:
        group = shown(groups.keys[through[row, period]][1])
        return (
            f"this changeover {verb} {shown(changeovers[column][row, period])}, but the way through {group} {verb} "
            f"only {shown(least[row, period])}. The plan may go that way without running anything of {group}"
        )

    return changeovers.warnings(column, through >= 0, cause)


def _shortest(lengths: Values, groups: Groups) -> tuple[Values, Index]:
    """For each changeover and period, the shortest way; and a group on it, or -1 if it is the changeover itself."""
    least = lengths.copy()
    through = np.full(lengths.shape, -1)
    for facility in np.unique(groups.facility).tolist():
        own = np.flatnonzero(groups.facility == facility)
        rows = groups.facility[groups.before] == facility
        pairs = groups.before[rows] - own[0], groups.after[rows] - own[0]
        distinct, period = np.unique(lengths[rows], axis=1, return_inverse=True)
        way = np.full((len(own), len(own), distinct.shape[1]), np.inf)
        way[pairs] = distinct
        via = np.full(way.shape, -1)
        for middle, group in enumerate(own.tolist()):  # Floyd and Warshall
            detour = way[:, middle, None] + way[None, middle]
            is_shorter = detour < way * (1 - 1e-9)
            way[is_shorter] = detour[is_shorter]
            via[is_shorter] = group
        least[rows] = way[pairs][:, period.ravel()]
        through[rows] = via[pairs][:, period.ravel()]
    return least, through


def unreachable_groups(inputs: Inputs) -> Iterator[Problem]:
    groups = Groups(inputs)
    following = successors(zip(groups.before.tolist(), groups.after.tolist()))
    listed = {*groups.before.tolist(), *groups.after.tolist()}
    reached = {group for start in groups.initial[groups.initial >= 0].tolist() for group in reachable(following, start)}
    told = {-1}
    for row, group in enumerate(groups.of_activity.tolist()):
        if group in told:
            continue
        told.add(group)
        name = shown(groups.keys[group][1])
        initial = groups.initial[groups.facility[group]]
        if initial >= 0 and group not in reached:
            cause = f"the group {name} can never be reached: no changeovers lead there from the initial_group"
        elif initial < 0 and group not in listed:
            cause = f"the group {name} can never be reached or left: the facility's changeovers do not name it"
        else:
            continue
        yield Problem(cause, "activities", inputs["activities"].key(row), "setup_group", "warning")
