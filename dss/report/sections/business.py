"""The network and what opens and closes in it, each line's groups, ages and scrap, and cover."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from dss.database.runs import Record
from dss.explain.cell_words import phrase
from dss.explain.changeovers import sequences
from dss.explain.cover import cover_finding, covers
from dss.explain.opening import moves, states
from dss.explain.shelf_life import perishables
from dss.inputs.groups import activity_groups
from dss.inputs.values import Array
from dss.report.stored import NOISE, Section, StoredPlan, in_use, listing, titled
from dss.wording import figure

_AGE_BANDS = 6
_THINNEST = 0.06  # of a period, so that a changeover that takes no time can be seen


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
    sites, arcs = plan.inputs["sites"], plan.inputs["arcs"]
    placed = np.flatnonzero(~np.isnan(sites["latitude"] + sites["longitude"])).tolist()
    if len(placed) < 2:
        return None
    number, is_open = {sites.keys[row][0]: at for at, row in enumerate(placed)}, states(sites, plan.rows)
    lanes: dict[tuple[int, int], float] = defaultdict(float)
    shipped, ends = plan.grid("arcs"), arcs.tuples("origin", "destination")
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
                yield _bar(rows.keys[row][0], start, end, "Open" if is_open[row, start] else "Closed", [])


def lines(plan: StoredPlan) -> Section | None:
    """Within a period, each group's bar is as long as its share of the work, and each changeover as its time."""
    facilities = sequences(plan.inputs, plan.rows)
    if not facilities:
        return None
    inputs, activities, started = plan.inputs, plan.inputs["activities"], plan.grid("activities")
    hours, groups = started * (1 + activities["rework_rate"]) / activities["rate"], activity_groups(inputs)
    work: dict[tuple[str, str, int], list[tuple[str, float, float]]] = defaultdict(list)
    for row, start in np.argwhere(started > NOISE).tolist():
        for t in range(start, start + max(int(activities["duration"][row, start]), 1)):
            work[groups[row][0], groups[row][1], t].append(
                (activities.keys[row][1], started[row, start], hours[row, start])
            )
    bars = []
    for sequence in facilities:
        name, group = sequence["facility"], sequence["begins"]
        capacity = inputs["facilities"]["max_capacity"][inputs["facilities"].position[name,]]
        for t in range(inputs.periods):
            made = [row for row in sequence["changeovers"] if row["period"] == t + 1]
            bars += _period(name, t, group, made, work, capacity[t], plan.currency)
            group = made[-1]["to_group"] if made else group
    totals = [each | {"count": len(each["changeovers"])} for each in facilities]
    titles = {"count": "Changeovers", "time": "Capacity used", "cost": titled("Cost", plan.currency)}
    return {"bars": bars, "totals": listing(totals, facility="Line", begins="Begins on", **titles)}


def _period(
    name: str,
    t: int,
    start: str,
    made: list[Record],
    work: dict[tuple[str, str, int], list[tuple[str, float, float]]],
    capacity: float,
    currency: str,
) -> list[Section]:
    """A group that is visited twice does its work on the first visit."""
    parts: list[tuple[str, float, list[str]]] = []
    for group, changeover in [(start, None), *((row["to_group"], row) for row in made)]:
        if changeover:
            told = [f"From {changeover['from_group']} to {group}", f"Time {figure(changeover['time'])}"]
            parts.append(("Changeover", changeover["time"], [*told, f"Cost {figure(changeover['cost'])} {currency}"]))
        if runs := work.pop((name, group, t), []):
            parts.append((group, sum(run[2] for run in runs), [f"{run[0]}: {figure(run[1])}" for run in runs]))
    whole = max(sum(part[1] for part in parts), capacity if np.isfinite(capacity) else 0, NOISE)
    lengths = np.maximum([part[1] / whole for part in parts], _THINNEST)
    ends = t + np.r_[0, lengths.cumsum()] / max(1, lengths.sum())
    return [_bar(name, ends[at], ends[at + 1], kind, told) | {"period": t} for at, (kind, _, told) in enumerate(parts)]


def _bar(lane: str, start: float, end: float, kind: str, told: list[str]) -> Section:
    return {"lane": lane, "start": start + 1, "length": end - start, "kind": kind, "label": kind, "lines": told}


def freshness(plan: StoredPlan) -> Section | None:
    rows, periods = perishables(plan.inputs, plan.rows), plan.inputs.periods
    if not rows:
        return None
    # By material and site; None is all sites together.
    ages: dict[tuple[str, str | None], dict[int, Array]] = defaultdict(lambda: defaultdict(lambda: np.zeros(periods)))
    scrap: dict[tuple[str, str | None], Array] = defaultdict(lambda: np.zeros(periods))
    width = {row["material"]: (row["oldest"] or 0) // _AGE_BANDS + 1 for row in rows}
    for row in plan.rows("ages"):
        for site in (None, row["site"]):
            ages[row["material"], site][row["age"] // width[row["material"]]][row["period"] - 1] += row["quantity"]
    for (at, material), amounts in plan.scrap().items():
        for site in (None, at):
            scrap[material, site] += amounts

    def view(material: str, site: str | None) -> Section:
        step = width[material]
        bands = [
            (f"Age {band * step}" + (f"-{band * step + step - 1}" if step > 1 else ""), amounts, band)
            for band, amounts in sorted(ages.get((material, site), {}).items())
        ]
        own = {"material": material, "site": site, "unit": plan.units[material]}
        return own | {"ages": bands, "scrap": scrap.get((material, site))}

    rank = {row["material"]: place for place, row in enumerate(rows)}
    return {
        "each": [view(*key) for key in sorted({*ages, *scrap}, key=lambda key: (rank[key[0]], key[1] or ""))],
        "list": listing(
            rows,
            material="Material",
            shelf_life="Shelf life",
            mean_age="Mean age in stock",
            oldest="Oldest in stock",
            scrapped="Scrapped",
            cost=titled("Cost of disposal", plan.currency),
        ),
    }


def cover(plan: StoredPlan) -> Section | None:
    rows = covers(plan.inputs, plan.rows)
    if not rows:
        return None
    stocks, held, needed = plan.inputs["stocks"], plan.grid("stocks"), plan.grid("stocks", "cover_needed")
    listed = [row | {"when": plan.when(row["short"]), "worst": plan.periods[row["period"] - 1]} for row in rows]
    return {
        "lead": plan.as_on_axes(cover_finding(rows) or "Every stock has its cover in every period."),
        "each": [
            {"name": phrase("{material}< at {site}>", row), "unit": plan.units[row["material"]]}
            | {"stock": held[at], "needed": needed[at]}
            for row in rows
            for at in [stocks.position[row["site"], row["material"]]]
        ],
        "list": listing(
            listed,
            material="Material",
            site="Site",
            when="Short in",
            worst="Thinnest period",
            stock="Stock then",
            needed="Needed then",
        ),
    }
