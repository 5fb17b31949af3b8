"""The sales that have a service level, and how much their demand varies from day to day."""

from __future__ import annotations

import math
import statistics
from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np

from dss.errors import DataError, Problem, refuse_errors
from dss.inputs.expansion.timeline import Timeline
from dss.inputs.values import Inputs
from dss.studies.safety_stock.sources import Place

_WEEK = 7


@dataclass(frozen=True)
class Demand:
    """One sale. `deviation` is the standard deviation of one day's demand."""

    place: Place
    service_level: float
    deviation: float
    service_days: int


def demands(inputs: Inputs, timeline: Timeline) -> list[Demand]:
    sales = inputs["sales"]
    places = sales.tuples("site", "material")
    rows = np.flatnonzero(~np.isnan(sales["service_level"][:, 0])).tolist()
    if not rows:
        cause = "no sale has one, so there is no safety stock to place; fill in a fraction such as 0.95"
        raise DataError(Problem(cause, "sales", column="service_level"))
    deviations = {row: float(sales["demand_sd"][row, 0]) for row in rows}
    unknown = [row for row in rows if math.isnan(deviations[row])]
    weekly = weekly_sales(inputs, timeline) if unknown else {}
    cause = "this is empty, and actuals does not have two whole weeks of sales of this material at this site"
    refuse_errors(
        Problem(cause, "sales", sales.key(row), "demand_sd") for row in unknown if len(weekly.get(places[row], ())) < 2
    )
    # Actuals name no customer, so the sales of one place share its variance.
    sharing = Counter(places[row] for row in unknown)
    for row in unknown:
        deviations[row] = statistics.stdev(weekly[places[row]]) / math.sqrt(_WEEK * sharing[places[row]])
    return [
        Demand(places[row], float(sales["service_level"][row, 0]), deviations[row], int(sales["service_days"][row, 0]))
        for row in rows
    ]


def weekly_sales(inputs: Inputs, timeline: Timeline) -> dict[Place, list[float]]:
    """For each place that has sold anything, its total in each whole week that the sales in actuals cover."""
    actuals = inputs["actuals"]
    sold = actuals.select({"kind": "sell"})
    if not len(sold):
        return {}
    days = timeline.whole_days(actuals.names["date"])[sold].astype(int)
    weeks = _whole_weeks(days.tolist())
    places = actuals.tuples("site", "material")
    totals: dict[Place, list[float]] = defaultdict(lambda: [0.0] * len(weeks))
    for row, week in zip(sold.tolist(), (days // _WEEK).tolist()):
        if week in weeks:
            totals[places[row]][week - weeks.start] += float(actuals["quantity"][row, 0])
    return dict(totals)


def _whole_weeks(days: list[int]) -> range:
    """Days and weeks count from the plan's start, so the week before it is -1, and is over."""
    first, last = min(days), max(days)
    if len({day % _WEEK for day in days}) == 1:  # each row is a week's total
        return range(first // _WEEK, last // _WEEK + 1)
    end = 0 if last // _WEEK == -1 else (last + 1) // _WEEK
    return range(math.ceil(first / _WEEK), end)
