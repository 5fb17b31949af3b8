"""The sites and lanes on a map, and what opens and closes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from dss.explain.opening import moves, states
from dss.report.sections.schedule import gantt_bar
from dss.report.stored import Section, StoredPlan, in_use, listing, titled


def network(plan: StoredPlan) -> Section | None:
    made = [
        move | {"what": f"{move['name']} {move['move']}", "when": plan.periods[move["period"] - 1]}
        for move in moves(plan.inputs, plan.rows)
    ]
    section = {
        "map": _map(plan),
        "open": list(_open_and_closed(plan)),
        "moves": listing(
            made,
            what="What",
            kind="Kind",
            when="From period",
            cost=titled("Cost of the move", plan.currency),
            saves=titled("Fixed cost saved", plan.currency),
        ),
    }
    return section if any(section.values()) else None


def _map(plan: StoredPlan) -> Section | None:
    sites = plan.inputs["sites"]
    arcs = plan.inputs["arcs"]
    placed = np.flatnonzero(~np.isnan(sites["latitude"] + sites["longitude"])).tolist()
    if len(placed) < 2:
        return None
    number = {sites.keys[row][0]: at for at, row in enumerate(placed)}
    is_open = states(sites, plan.rows)
    lanes: dict[tuple[int, int], float] = defaultdict(float)
    shipped = plan.grid("arcs")
    ends = arcs.tuples("origin", "destination")
    for row in in_use(shipped):
        if ends[row][0] in number and ends[row][1] in number:
            lanes[number[ends[row][0]], number[ends[row][1]]] += shipped[row].sum()
    units = {plan.units[arcs.names["material"][row]] for row in in_use(shipped)}
    return {
        "sites": [
            {"name": sites.keys[row][0], "kind": sites.names["kind"][row] or "site", "is_open": bool(is_open[row, -1])}
            | {"latitude": sites["latitude"][row, 0], "longitude": sites["longitude"][row, 0]}
            | {"open_in": plan.when((np.flatnonzero(is_open[row]) + 1).tolist())}
            for row in placed
        ],
        "lanes": [(*lane, amount) for lane, amount in lanes.items()],
        "unit": units.pop() if len(units) == 1 else None,
        "unplaced": len({site for row in in_use(shipped) for site in ends[row]} - set(number)),
    }


def _open_and_closed(plan: StoredPlan) -> Iterator[Section]:
    """Gantt bars, for those that have a choice."""
    for rows in (plan.inputs["sites"], plan.inputs["facilities"]):
        is_open = states(rows, plan.rows, "is_open" if rows.table.name == "sites" else "is_kept_open")
        for row in np.flatnonzero((rows["starts_closed"][:, 0] > 0) | ~np.isnan(rows["close_cost"]).all(axis=1)):
            starts = np.flatnonzero(np.diff(is_open[row], prepend=-1)).tolist()
            for start, end in zip(starts, [*starts[1:], plan.inputs.periods]):
                state = "Open" if is_open[row, start] else "Closed"
                yield gantt_bar(rows.keys[row][0], start + 1, end - start, state, [])
