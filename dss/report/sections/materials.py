"""Each material at each site over time: what comes in, what goes out, its stock and its worth."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

import numpy as np

from dss.report.movements import Movement
from dss.report.stored import Section, StoredPlan, in_use, largest

_LABELS = {
    "bought": "Bought from {}",
    "received": "Already on its way",
    "made": "Made by {}",
    "converted from": "Converted from {}",
    "arrived": "Arrived from {}",
    "sold": "Sold to {}",
    "delivered": "Delivered to {}",
    "used": "Used by {}",
    "converted to": "Converted to {}",
    "shipped": "Shipped to {}",
    "scrapped": "Scrapped",
}
_SERIES = 5  # in each direction; more colours could not be told apart


def materials(plan: StoredPlan, moved: list[Movement]) -> Section | None:
    """Those that move or are in stock, with their work in progress. The one with most to show comes first."""
    stocks = plan.inputs["stocks"]
    stock = plan.grid("stocks")
    terms: dict[tuple[str, ...], dict[bool, dict[str, Any]]] = defaultdict(lambda: {True: {}, False: {}})
    for each in moved:
        side = terms[each.site, each.material][each.comes_in]
        label = _LABELS[each.kind].format(each.party)
        side[label] = side.get(label, 0) + each.amounts
    unfinished = plan.work_in_progress()
    in_stock = (stocks.keys[row] for row in in_use(stock))
    places = dict.fromkeys(place for place in (*terms, *in_stock, *unfinished) if place not in plan.in_progress)
    duals = {place: np.full(plan.inputs.periods, np.nan) for place in places}
    for row in plan.rows("balances"):
        if row["dual"] is not None and (place := (row["site"], row["material"])) in duals:
            duals[place][row["period"] - 1] = row["dual"]

    def material(place: tuple[str, ...]) -> Section:
        own: Section = {"site": place[0], "material": place[1], "unit": plan.units[place[1]], "dual": duals[place]}
        own |= {"in": largest(terms[place][True], _SERIES), "out": largest(terms[place][False], _SERIES)}
        own |= {"in_progress": unfinished[place]} if place in unfinished else {}
        if (row := stocks.position.get(place)) is not None:
            limits = {name: stocks[name][row] for name in ("min_qty", "max_qty", "safety_stock")}
            own |= {name: values for name, values in limits.items() if (np.isfinite(values) & (values > 0)).any()}
            own |= {"stock": stock[row], "initial": stocks["initial_qty"][row, 0]}
            own["final_target"] = stocks["final_target"][row, 0]
        return own

    costs = plan.run.costs
    taken_from = costs.goods.takes.balance % max(len(costs.goods.places), 1)
    worth = dict(zip(costs.goods.places, np.bincount(taken_from, costs.in_takes.sum(axis=1))))
    ranked = sorted(map(material, places), key=lambda own: _interest(own, worth), reverse=True)
    return {"each": ranked} if places else None


def _interest(material: Section, worth: dict[tuple[str, ...], float]) -> tuple[bool, float, float]:
    """By the cost in what leaves its balance, since quantities are in different units."""
    stock_moves = "stock" in material and np.ptp(material["stock"]) > 0
    moved = sum(amounts.sum() for _, amounts in material["out"])
    return bool(stock_moves), worth.get((material["site"], material["material"]), 0), moved
