"""What cannot be carried over exactly."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from dss.arrays import Mask
from dss.cycle.carry_over.draft import Draft
from dss.cycle.carry_over.executed import ExecutedPlan
from dss.errors import shown
from dss.inputs.periods.rows import rows_in_words
from dss.inputs.selectors import selectors_of
from dss.inputs.terms import steering_measures, term_weights
from dss.inputs.values import Rows

_Inexact = Iterator[tuple[Rows, Mask, str]]  # a table, those of its rows that are not carried exactly, and why


def add(past: ExecutedPlan, draft: Draft) -> None:
    for find in (_order_windows, _origins, _work_under_way, _revenue_measures, _vehicles_away):
        for rows, where, why in find(past):
            if keys := [rows.key(row) for row in np.flatnonzero(where).tolist()]:
                draft.notices.append(
                    f"The rule of {rows_in_words(rows.table.name, keys)} is not carried exactly: {why}."
                )
    if rules := past.run["rules"]:
        draft.notices.append(
            f"The own rules {shown(rules)} are not carried exactly: any period that they name keeps its number."
        )


def _order_windows(past: ExecutedPlan) -> _Inexact:
    purchases = past.inputs["purchases"]
    has_rule = (purchases["min_order"] > 0) | np.isfinite(purchases["window_max"])
    is_cut = np.any(has_rule & (purchases["order_window"] > 1), axis=1)
    yield purchases, is_cut, "an order window is cut, and what was bought before no longer counts in it"


def _origins(past: ExecutedPlan) -> _Inexact:
    sites = past.inputs["sites"]
    supplied = past.totals("arcs", "destination")
    is_used = np.array([key in supplied for key in sites.keys], dtype=bool)
    is_limited = np.isfinite(sites["max_origins"][:, 0])
    yield sites, is_used & is_limited, "origins already used no longer count in max_origins"


def _work_under_way(past: ExecutedPlan) -> _Inexact:
    inputs = past.inputs
    outputs = inputs["activity_outputs"]
    limits = inputs["facility_outputs"]
    coming = np.zeros((len(outputs), inputs.periods), dtype=bool)
    for each in (each for each in past.under_way if each["kind"] == "run"):
        row = outputs.position[each["key"]["facility"], each["key"]["activity"], each["material"]]
        coming[row, each["arrival_period"] - 1] = True

    limit = outputs.rows_in(limits)
    counted_in = np.zeros(limits["max_qty"].shape, dtype=bool)
    np.logical_or.at(counted_in, limit[limit >= 0], coming[limit >= 0])
    is_limited = np.isfinite(limits["max_qty"]) | (limits["min_qty"] > 0)
    why = "outputs under way are receipts now, and do not count in it"
    yield limits, np.any(counted_in & is_limited, axis=1), why

    terms = inputs["measure_terms"]
    measures = inputs["measures"]
    measure = terms.rows_in(measures)
    is_weighed = term_weights(inputs) != 0
    counts = np.zeros(len(measures), dtype=bool)
    for source, rows, where in (("outputs", outputs, coming), ("facilities", inputs["facilities"], past.busy > 0)):
        for term in terms.select({"source": source}).tolist():
            selected = rows.select(selectors_of(terms, term, "measure"))
            counts[measure[term]] |= (where[selected] & is_weighed[term]).any()
    yield measures, counts, "work under way no longer counts in it"


def _revenue_measures(past: ExecutedPlan) -> _Inexact:
    inputs = past.inputs
    terms = inputs["measure_terms"]
    measures = inputs["measures"]
    of_revenue = np.isin(np.arange(len(measures)), terms.rows_in(measures)[terms.select({"source": "revenue"})])
    of_revenue &= steering_measures(inputs, past.run["objective"]) & inputs["stocks"]["final_value"].any()
    yield measures, of_revenue, "final_value now counts in it from the new initial stock"


def _vehicles_away(past: ExecutedPlan) -> _Inexact:
    arcs = past.inputs["arcs"]
    trips = past.records("trips")
    away = {trip["vehicle"] for trip in trips if trip["period"] + trip["busy_periods"] > past.through + 1}
    fleets = {fleet for vehicle, fleet in past.inputs["vehicles"].tuples("vehicle", "fleet") if vehicle in away}
    is_free = np.array([fleet in fleets for fleet in arcs.names["fleet"]], dtype=bool) & (arcs["space"][:, 0] == 0)
    yield arcs, is_free, "its goods take no space, so a vehicle that is still away could carry them"
