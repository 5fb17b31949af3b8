"""An analyst's own rules, as plain numbers. Their limits are the rows of the table `rules` among the inputs."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dss.arrays import Index, Mask, Values

OWN = "own"  # the name of all variables that the rules add
EXTRA_COST = -1  # in place of a row of `rules`

# The variables that rules can use, each with the table whose key indexes it.
VARIABLES = {
    "buy": "purchases",
    "ordered": "purchases",
    "sell": "sales",
    "lost": "sales",
    "waiting": "sales",
    "deliver": "orders",
    "owed": "orders",
    "cancel": "orders",
    "stock": "stocks",
    "shortfall": "stocks",
    "store": "storage_materials",
    "convert": "conversions",
    "run": "activities",
    "setup": "activities",
    "mix": "blend_inputs",
    "vendored": "facilities",
    "ship": "arcs",
    "shipment": "arcs",
    "change": "changeovers",
    "site_open": "sites",
    "facility_open": "facilities",
    "scrap": "result_scrap",  # no input table has its keys: see shelf_life.scrap_heaps
}
# The model has these only where something depends on them.
INDICATORS = ("ordered", "setup", "shipment", "lost", "site_open", "facility_open")


@dataclass(frozen=True)
class Terms:
    """The terms of own rules. Each adds `factor` x `name[row, period]`, or x the own variable `row`, to a `rule`."""

    rule: Index
    factor: Values
    name: NDArray[np.str_]
    row: Index
    period: Index


@dataclass(frozen=True)
class OwnVariables:
    """The variables that own rules add. Each has a row of `rules`, whose expression is that variable alone."""

    rule: Index
    least: Values
    most: Values
    integer: Mask


@dataclass(frozen=True)
class OwnRules:
    """The rules of the file or function `name`. `constant` and `place`, a file and line, are by row of `rules`."""

    name: str
    terms: Terms
    variables: OwnVariables
    constant: Values
    constant_cost: float
    place: list[str | None]
