"""A placement as edits of the table `stocks`."""

from __future__ import annotations

import math

from dss import progress
from dss.database.runs import Record
from dss.database.snapshot import Snapshot
from dss.errors import DataError, Problem, refuse_errors
from dss.files.editing import Edit
from dss.option_names import option
from dss.studies.safety_stock.sources import Place, place_name
from dss.wording import some_of

_WEEK = 7
_DAYS_OF_A_RATE = {"day": 1, "week": _WEEK}


def stock_edits(
    snapshot: Snapshot, stages: list[Record], shortfall_rate: float | None, period_days: float
) -> list[Edit]:
    """A stage that is to hold nothing loses the safety stock that it had. Other stocks keep theirs."""
    stocks = {(row["site"], row["material"]): row for row in snapshot.records("stocks")}
    materials = {row["material"]: row for row in snapshot.records("materials")}
    weeks = _DAYS_OF_A_RATE.get(snapshot.setting("rates_per"), period_days) / _WEEK
    changes: dict[Place, Record] = {}
    for stage in stages:
        place = stage["site"], stage["material"]
        quantity = round(stage["safety_stock"], 6)
        if quantity or stocks.get(place, {}).get("safety_stock"):
            is_whole = materials.get(stage["material"], {}).get("whole_units")
            changes[place] = {"safety_stock": (math.ceil(quantity) if is_whole else quantity) or None}
    unpriced = [
        place
        for place, values in changes.items()
        if values["safety_stock"] and stocks.get(place, {}).get("shortfall_cost") is None
    ]
    for place, cost in _weekly_shortfall_costs(unpriced, materials, shortfall_rate).items():
        changes[place]["shortfall_cost"] = float(f"{cost * weeks:.9g}")
    _tell_of_values_by_period(snapshot, {(stage["site"], stage["material"]) for stage in stages})
    return [
        Edit("stocks", stocks[place], values)
        if place in stocks
        else Edit("stocks", None, {"site": place[0], "material": place[1], **values})
        for place, values in changes.items()
    ]


def _weekly_shortfall_costs(
    places: list[Place], materials: dict[str, Record], rate: float | None
) -> dict[Place, float]:
    if not places:
        return {}
    if rate is None:
        cause = (
            f"this is empty for {some_of(list(map(place_name, places)), 3)}, so a plan could never use that safety "
            f"stock. Give {option('shortfall_rate')}, the share of the unit_cost that a missing unit costs each week, "
            "such as 0.02"
        )
        raise DataError(Problem(cause, "stocks", column="shortfall_cost"))
    unit_costs = {material: materials.get(material, {}).get("unit_cost") for _, material in places}
    cause = f"{option('shortfall_rate')} is a share of this, so fill it in, or give the stock its own shortfall_cost"
    refuse_errors(
        Problem(cause, "materials", {"material": material}, "unit_cost")
        for material, unit_cost in unit_costs.items()
        if unit_cost is None
    )
    return {place: rate * materials[place[1]]["unit_cost"] for place in places}


def _tell_of_values_by_period(snapshot: Snapshot, stages: set[Place]) -> None:
    rows = snapshot.records("stock_times")
    given = {(row["site"], row["material"]) for row in rows if row["safety_stock"] is not None}
    if names := list(map(place_name, sorted(given & stages))):
        listed = some_of(names, 5)
        progress.notice(f"warning: stock_times has a safety_stock for {listed}, which still wins in its periods")
