"""Errors in the terms of measures."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from dss.errors import Problem, shown
from dss.inputs.selectors import check_selectors, selectors_of
from dss.inputs.terms import MONEY_SOURCES
from dss.inputs.values import Inputs
from dss.schema import SOURCES


def check_measures(inputs: Inputs) -> Iterator[Problem]:
    terms = inputs["measure_terms"]
    measures = inputs["measures"]
    priced = {measures.keys[row][0] for row in np.flatnonzero(measures["cost"].any(axis=1))}
    priced |= set(inputs["measure_tiers"].names["measure"])
    for term, (measure, source) in enumerate(terms.tuples("measure", "source")):
        selectors = selectors_of(terms, term, "measure")
        targets = [inputs[table] for table in SOURCES[source]]
        if source == "scrap":
            targets = [inputs.goods_at([(selectors.get("site"), *key) for key in inputs["materials"].keys])]
        yield from check_selectors(terms, term, selectors, targets, source)
        if source in MONEY_SOURCES and measure in priced:
            cause = f"a measure of {shown(source)} can have no cost or tiers of its own"
            yield Problem(cause, "measures", {"measure": measure}, "cost")
    is_reversed = terms["from_period"] > terms["to_period"]
    yield from terms.problems("from_period", is_reversed, "the term's first period comes after its to_period")
