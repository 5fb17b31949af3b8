"""What cannot be carried over exactly, and what the new periods lack."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from dss.arrays import Mask
from dss.cycle.carry_over.draft import Draft, rows_in_words
from dss.cycle.carry_over.executed import ExecutedPlan
from dss.database.snapshot import Row
from dss.errors import shown
from dss.inputs.selectors import selectors_of
from dss.inputs.terms import steering_measures, term_weights
from dss.inputs.values import Rows
from dss.schema import INPUT_TABLES
from dss.wording import period_runs


def add(past: ExecutedPlan, tables: Draft) -> None:
    for rows, where, what in (*_cut(past), *_origins(past), *_under_way(past)):
        if keys := [rows.key(row) for row in np.flatnonzero(where).tolist()]:
            tables.notices.append(f"not carried exactly: {rows_in_words(rows.table.name, keys)}: {what}")
    if past.run["rules"]:
        tables.notices.append(f"not carried exactly: the own rules {shown(past.run['rules'])} are not moved on")
    if tables.periods == past.inputs.periods:
        tables.notices += _forecasts(past)


Remarks = Iterator[tuple[Rows, Any, str]]


def _is_limited(rows: Rows) -> Mask:
    return np.isfinite(rows["max_qty"]) | (rows["min_qty"] != rows.table["min_qty"].null)


def _cut(past: ExecutedPlan) -> Remarks:
    purchases, measures = past.inputs["purchases"], past.inputs["measures"]
    has_rule = (purchases["min_order"] > 0) | np.isfinite(purchases["window_max"])
    is_cut = (has_rule & (purchases["order_window"] > 1)).any(axis=1)
    yield purchases, is_cut, "an order window is cut, and what was bought before no longer counts in it"
    is_cut = (_is_limited(measures) & (past.through % measures["block_length"] > 0)).any(axis=1)
    yield measures, is_cut, "a block is cut, and blocks now count from the new period 1"


def _origins(past: ExecutedPlan) -> Remarks:
    sites, supplied = past.inputs["sites"], past.totals("arcs", "destination")
    is_used = np.array([key in supplied for key in sites.keys], dtype=bool)
    yield (
        sites,
        is_used & np.isfinite(sites["max_origins"][:, 0]),
        "origins already used no longer count in max_origins",
    )


def _under_way(past: ExecutedPlan) -> Remarks:
    inputs, goods = past.inputs, past.costs.goods
    outputs, limits, arcs = inputs["activity_outputs"], inputs["facility_outputs"], inputs["arcs"]
    coming, busy = (
        np.zeros((len(inputs[name]), inputs.periods), dtype=bool) for name in ("activity_outputs", "facilities")
    )
    for each in (each for each in past.under_way if each["kind"] == "run"):
        row = outputs.position[each["key"]["facility"], each["key"]["activity"], each["material"]]
        coming[row, each["arrival_period"] - 1] = True
    step, facility, period, used = goods.capacity_used
    goes_on = (goods.period[step] < past.through) & (period >= past.through) & (used > 0)
    busy[facility[goes_on], period[goes_on]] = True

    limited, own = np.zeros(limits["max_qty"].shape, dtype=bool), outputs.rows_in(limits)
    np.logical_or.at(limited, own[own >= 0], coming[own >= 0])
    yield limits, (limited & _is_limited(limits)).any(axis=1), "outputs under way are receipts now, and do not count"

    terms, measures, weights = inputs["measure_terms"], inputs["measures"], term_weights(inputs) != 0
    counts, measure = np.zeros(len(measures), dtype=bool), terms.rows_in(measures)
    for source, rows, where in (("outputs", outputs, coming), ("facilities", inputs["facilities"], busy)):
        for term in terms.select({"source": source}).tolist():
            counts[measure[term]] |= (where[rows.select(selectors_of(terms, term, "measure"))] & weights[term]).any()
    yield measures, counts, "work under way no longer counts in it"

    of_revenue = np.isin(np.arange(len(measures)), measure[terms.select({"source": "revenue"})])
    of_revenue &= steering_measures(inputs, past.run["objective"]) & inputs["stocks"]["final_value"].any()
    yield measures, of_revenue, "final_value now counts in it from the new initial stock"

    away = {
        trip["vehicle"] for trip in past.records("trips") if trip["period"] + trip["busy_periods"] > past.through + 1
    }
    fleets = {fleet for vehicle, fleet in inputs["vehicles"].tuples("vehicle", "fleet") if vehicle in away}
    is_free = np.array([fleet in fleets for fleet in arcs.names["fleet"]], dtype=bool) & (arcs["space"][:, 0] == 0)
    yield arcs, is_free, "it takes no space, so a vehicle that is still away could carry it"


def _forecasts(past: ExecutedPlan) -> Iterator[str]:
    """A value by period is taken for a forecast if it is demand, reaches the end, or fills half of the periods."""
    last = past.inputs.periods
    new = period_runs(range(last - past.through + 1, last + 1))
    for name, table in INPUT_TABLES.items():
        if not table.companion_of or not past.snapshot.tables[name]:
            continue
        owner, width = past.inputs[table.companion_of], len(table.key) - 1
        for place, column in list(enumerate(table.columns))[width + 1 :]:
            filled: dict[Row, list[int]] = defaultdict(list)
            for row in past.snapshot.tables[name]:
                if row[place] is not None:
                    filled[row[:width]].append(row[width])
            is_demand = (name, column.name) == ("sale_times", "max_qty")
            keys = [key for key, own in filled.items() if is_demand or own[-1] == last or 2 * len(own) >= last > 2]
            if keys and column.name not in ("under_way", "actual"):
                own_values = dict(zip(owner.keys, past.snapshot.column(owner.table.name, column.name)))
                is_open = column.is_maximum and any(own_values[key] is None for key in keys)
                named = rows_in_words(owner.table.name, [dict(zip(table.key, key)) for key in keys])
                until = "the row's own value holds" + ", and where that is empty there is no limit" * is_open
                yield f"{name}.{column.name} needs a forecast in {new} for {named}; until then {until}"
    ramps = [row for row in past.snapshot.records("scenario_changes") if row["end_value"] is not None]
    if steps := [row for row in ramps if row["to_period"] is None]:
        named = rows_in_words("scenario_changes", steps)
        yield f"the ramp of {named} still ends on its date, and so changes nothing in {new}"
