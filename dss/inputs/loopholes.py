"""Warnings about legal data that the optimiser will exploit, and about groups and sites that it cannot use."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from dss.arrays import Index, Values
from dss.errors import Problem, shown
from dss.inputs.groups import Groups
from dss.inputs.selectors import selectors_of
from dss.inputs.timing import due_periods
from dss.inputs.values import Inputs, Rows
from dss.schema import DEFAULT_ROWS, INPUT_TABLES


def loopholes(inputs: Inputs) -> list[Problem]:
    groups = Groups(inputs)
    return [
        *_young_again(inputs),
        *_ways_round(inputs["changeovers"], groups),
        *_worth_the_wait(inputs),
        *_bought_for_scrap(inputs),
        *_never_set(inputs, groups),
        *_never_open(inputs),
        *_counted_in_vain(inputs),
    ]


def _following(steps: Iterable[tuple[Any, Any]]) -> dict[Any, list[Any]]:
    following = defaultdict(list)
    for before, after in steps:
        following[before].append(after)
    return following


def _reached(following: dict[Any, list[Any]], start: Any) -> set[Any]:
    reached, untried = {start}, [start]
    while untried:
        new = set(following.get(untried.pop(), ())) - reached
        reached |= new
        untried += new
    return reached


def _young_again(inputs: Inputs) -> Iterator[Problem]:
    conversions, arcs = inputs["conversions"], inputs["arcs"]
    works = np.any((conversions["max_qty"] > 0) & (conversions["yield_rate"] > 0), axis=1)
    suspects = np.flatnonzero(works & np.isfinite(inputs.of_material(conversions, "shelf_life")[:, 0])).tolist()
    if not suspects:
        return
    steps = list(zip(conversions.tuples("site", "material"), conversions.tuples("site", "to_material")))
    moves = zip(arcs.tuples("origin", "material"), arcs.tuples("destination", "material"))
    following = _following([*(steps[row] for row in np.flatnonzero(works)), *moves])
    for row in suspects:
        if steps[row][0] in _reached(following, steps[row][1]):
            cause = f"is in a loop of conversions that makes {shown(steps[row][0][1])} young again, so it never expires"
            yield Problem(cause, "conversions", conversions.key(row), "to_material", "warning")


def _ways_round(changeovers: Rows, groups: Groups) -> Iterator[Problem]:
    for column, better in (("cost", "cheaper"), ("time", "quicker")):
        least, through = _shortest(changeovers[column], groups)
        yield from changeovers.problems(
            column,
            through >= 0,
            lambda r, t, v=changeovers[column], least=least, through=through, better=better: (
                f"is {shown(v[r, t])}, but the way through {shown(groups.keys[through[r, t]][1])} is {better}, "
                f"at {shown(least[r, t])}; the plan may take it without running anything there"
            ),
            "warning",
        )


def _shortest(lengths: Values, groups: Groups) -> tuple[Values, Index]:
    """For each changeover and period, the shortest way; and a group on it, or -1 if it is the changeover itself."""
    least, through = lengths.copy(), np.full(lengths.shape, -1)
    for facility in np.unique(groups.facility).tolist():
        own, rows = np.flatnonzero(groups.facility == facility), groups.facility[groups.before] == facility
        pairs = groups.before[rows] - own[0], groups.after[rows] - own[0]
        distinct, period = np.unique(lengths[rows], axis=1, return_inverse=True)
        way = np.full((len(own), len(own), distinct.shape[1]), np.inf)
        way[pairs], via = distinct, np.full(way.shape, -1)
        for middle, group in enumerate(own.tolist()):
            detour = way[:, middle, None] + way[None, middle]
            is_shorter = detour < way * (1 - 1e-9)
            way[is_shorter], via[is_shorter] = detour[is_shorter], group
        least[rows], through[rows] = way[pairs][:, period.ravel()], via[pairs][:, period.ravel()]
    return least, through


def _worth_the_wait(inputs: Inputs) -> Iterator[Problem]:
    period, (due, deadline) = np.arange(inputs.periods), due_periods(inputs)
    may_wait = {
        "sales": inputs["sales"]["max_qty"].cumsum(axis=1) > 0,
        "orders": (period >= due) & (period < deadline) & inputs.orders_in_scenario()[:, None],
    }
    for table, is_asked in may_wait.items():
        rows = inputs[table]
        rise = np.diff(rows["price"], axis=1, append=rows["price"][:, -1:])
        yield from rows.problems(
            "late_cost",
            is_asked & (rise > rows["late_cost"] + 1e-9 * np.abs(rows["price"])),
            lambda r, t, cost=rows["late_cost"], rise=rise: (
                f"is {shown(cost[r, t])}, but the price then rises by {shown(rise[r, t])}, "
                "so it pays to keep customers waiting"
            ),
            "warning",
        )


def _bought_for_scrap(inputs: Inputs) -> list[Problem]:
    purchases = inputs["purchases"]
    salvage = -inputs.of_material(purchases, "scrap_cost")
    return purchases.problems(
        "price",
        (salvage > 0) & (salvage > purchases["price"]) & (purchases["max_qty"] > 0),
        lambda r, t: (
            f"is {shown(purchases['price'][r, t])}, but the material's scrap_cost gives a salvage value of "
            f"{shown(salvage[r, 0])}, so it pays to buy it for scrap"
        ),
        "warning",
    )


def _never_set(inputs: Inputs, groups: Groups) -> Iterator[Problem]:
    following = _following(zip(groups.before.tolist(), groups.after.tolist()))
    listed = {*groups.before.tolist(), *groups.after.tolist()}
    reached = {group for start in groups.initial[groups.initial >= 0].tolist() for group in _reached(following, start)}
    told = {-1}
    for row, group in enumerate(groups.of_activity.tolist()):
        if group in told:
            continue
        told.add(group)
        name, initial = shown(groups.keys[group][1]), groups.initial[groups.facility[group]]
        if initial >= 0 and group not in reached:
            cause = f"the group {name} can never be reached: no changeovers lead there from the initial_group"
        elif initial < 0 and group not in listed:
            cause = f"the group {name} can never be reached or left: the facility's changeovers do not name it"
        else:
            continue
        yield Problem(cause, "activities", inputs["activities"].key(row), "setup_group", "warning")


def _never_open(inputs: Inputs) -> Iterator[Problem]:
    for rows in (inputs["sites"], inputs["facilities"]):
        never = (rows["starts_closed"][:, 0] > 0) & np.isnan(rows["open_cost"]).all(axis=1)
        yield from rows.problems(
            "open_cost", never, "is empty, so this stays closed; 0 lets it open for free", "warning"
        )


def _counted_in_vain(inputs: Inputs) -> Iterator[Problem]:
    """Every database has the site `main`, and it is open even where nothing happens there."""
    terms, main = inputs["measure_terms"], DEFAULT_ROWS["sites"]
    counting = [
        term for term in terms.select({"source": "open_sites"}).tolist() if not selectors_of(terms, term, "measure")
    ]
    if counting and not any(
        main in rows.names[column.name]
        for name, rows in inputs.tables.items()
        for column in INPUT_TABLES[name].columns
        if column.refers == "sites"
    ):
        cause = f"is empty, so the unused site {shown(main)} counts as open too"
        yield from (Problem(cause, "measure_terms", terms.key(term), "site", "warning") for term in counting)
