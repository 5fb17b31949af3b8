"""Sites and facilities that stay closed, or that count as open unawares."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from dss.errors import Problem, shown
from dss.inputs.selectors import selectors_of
from dss.inputs.values import Inputs
from dss.schema import DEFAULT_ROWS, INPUT_TABLES


def never_open(inputs: Inputs) -> Iterator[Problem]:
    cause = "it starts closed and has no open_cost, so it stays closed. An open_cost of 0 lets it open for free"
    for rows in (inputs["sites"], inputs["facilities"]):
        never = (rows["starts_closed"][:, 0] > 0) & np.isnan(rows["open_cost"]).all(axis=1)
        yield from rows.warnings("open_cost", never, cause)


def unused_site_counted(inputs: Inputs) -> Iterator[Problem]:
    """Every database has the site `main`, and it is open even where nothing happens there."""
    terms = inputs["measure_terms"]
    main = DEFAULT_ROWS["sites"]
    counting = [
        term for term in terms.select({"source": "open_sites"}).tolist() if not selectors_of(terms, term, "measure")
    ]
    if counting and not any(
        main in rows.names[column.name]
        for name, rows in inputs.tables.items()
        for column in INPUT_TABLES[name].columns
        if column.refers == "sites"
    ):
        cause = f"this term names no site, so the unused site {shown(main)} counts as open too"
        yield from (Problem(cause, "measure_terms", terms.key(term), "site", "warning") for term in counting)
