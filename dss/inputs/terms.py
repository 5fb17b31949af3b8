"""Which rows the terms of measures select."""

from __future__ import annotations

import numpy as np

from dss.errors import DataError, Problem, did_you_mean, shown
from dss.inputs.selectors import selectors_of
from dss.inputs.values import Array, Inputs
from dss.schema import SOURCES

MONEY_SOURCES = ("revenue", "cost")


def term_weights(inputs: Inputs) -> Array:
    """For each term and period: its weight, or 0 outside its periods."""
    terms = inputs["measure_terms"]
    period = np.arange(1, inputs.periods + 1)
    return terms["weight"] * ((period >= terms["from_period"]) & ~(period > terms["to_period"]))


def objective_measure(objective: str) -> str | None:
    """The measure in "maximize NAME" or "minimize NAME"."""
    return objective.partition(" ")[2] or None


def require_measure(inputs: Inputs, name: str) -> None:
    if name not in (measures := inputs["measures"].names["measure"]):
        raise DataError(Problem(f"there is no measure {shown(name)}{did_you_mean(name, measures)}", "measures"))


def steering_measures(inputs: Inputs, objective: str) -> Array:
    """The measures that can change the plan. The others are only reported."""
    measures = inputs["measures"]
    steering = np.count_nonzero(measures["cost"], axis=1) > 0
    for column in ("min_qty", "max_qty", "total_min", "total_max"):
        steering |= np.isfinite(measures[column]).any(axis=1)
    steering[inputs["measure_tiers"].rows_in(measures)] = True
    steering[measures.select({"measure": objective_measure(objective)})] = True
    return steering


def counted(inputs: Inputs, objective: str, source: str) -> Array:
    """The rows and periods of a source that a steering measure selects."""
    terms = inputs["measure_terms"]
    rows = inputs[SOURCES[source][0]]
    steers = steering_measures(inputs, objective)[terms.rows_in(inputs["measures"])]
    weights = term_weights(inputs)
    found = np.zeros((len(rows), inputs.periods), dtype=bool)
    for term in terms.select({"source": source}).tolist():
        found[rows.select(selectors_of(terms, term, "measure"))] |= steers[term] & (weights[term] != 0)
    return found
