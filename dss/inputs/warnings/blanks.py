"""Blank cells that mean something else than was meant."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from dss.errors import Problem, shown
from dss.inputs.timing import activity_starts, arc_starts, purchase_starts
from dss.inputs.values import Array, Inputs, Rows
from dss.schema import DEFAULT_ROWS
from dss.wording import period_runs

_AT_SITES = ("purchases", "sales", "stocks", "receipts", "orders", "facilities", "conversions", "storage_areas")


def open_maximums(inputs: Inputs) -> Iterator[Problem]:
    """A maximum with no value of its own, which the `_times` table fills in some periods only."""
    for rows in inputs.tables.values():
        for name, is_filled in rows.timed.items():
            if not rows.table[name].is_maximum:
                continue
            is_open = rows.blank[name] & ~is_filled & np.isinf(rows[name]) & _has_effect(inputs, rows, name)
            is_open &= (is_filled & np.isfinite(rows[name])).any(axis=1, keepdims=True)
            for row in np.flatnonzero(is_open.any(axis=1)).tolist():
                cause = (
                    f"this is blank in {period_runs((np.flatnonzero(is_open[row]) + 1).tolist())}, which means no "
                    f"limit, although other periods have one. In {rows.table.name}, write 0 if you mean nothing, "
                    "or 1e20 if you mean no limit"
                )
                yield Problem(cause, rows.table.name, rows.key(row), name, "warning")


def _has_effect(inputs: Inputs, rows: Rows, column: str) -> Array:
    match rows.table.name, column:
        case "activities", _:
            return activity_starts(inputs)
        case "arcs", _:
            return arc_starts(inputs)
        case "purchases", _:
            return purchase_starts(inputs)
        case "measures", _:
            return np.arange(inputs.periods) % rows["block_length"] == 0
        case _, "vendor_max":
            return ~np.isnan(rows["vendor_cost"])
    return np.array(True)


def stray_default_site(inputs: Inputs) -> Iterator[Problem]:
    """A blank site is stored as the default one. That looks unmeant if no arc and no table is its own."""
    main = DEFAULT_ROWS["sites"]
    arcs = inputs["arcs"]
    used = {name: sites for name in _AT_SITES if main in (sites := set(inputs[name].names["site"]))}
    is_described = any(site == main and kind for site, kind in inputs["sites"].tuples("site", "kind"))
    if is_described or {main} in used.values() or main in arcs.names["origin"] + arcs.names["destination"]:
        return
    for name in used:
        rows = inputs[name]
        own = rows.select({"site": main})
        these = f"this row and {len(own) - 1:,} more are" if len(own) > 1 else "this row is"
        cause = (
            f"{these} at the site {shown(main)}, which no arc links to the other sites. A blank site, as pivot "
            f"tables leave it under a filled one, means {shown(main)}. If you mean that site, give it a kind in sites"
        )
        yield Problem(cause, name, rows.key(own[0]), "site", "warning")
