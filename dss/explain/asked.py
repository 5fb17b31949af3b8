"""The rows and periods of a run's inputs that a question names."""

from __future__ import annotations

import numpy as np

from dss.arrays import Index, Mask
from dss.errors import DataError, Problem, did_you_mean, shown
from dss.inputs.values import Inputs

_THINGS = {"orders": "order", "facilities": "facility", "suppliers": "supplier"}


def named_row(inputs: Inputs, run_id: int, table: str, name: str) -> int:
    rows = inputs[table]
    if (name,) not in rows.position:
        hint = did_you_mean(name, rows.names[rows.table.key[0]])
        raise DataError(Problem(f"run {run_id} had no {_THINGS[table]} {shown(name)}{hint}", table))
    return rows.position[name,]


def named_sales(inputs: Inputs, run_id: int, material: str, site: str | None, customer: str | None) -> Index:
    sales = inputs["sales"]
    wanted = {}
    known = np.arange(len(inputs["sales"]))
    for column, name in (("material", material), ("site", site), ("customer", customer)):
        if name is None:
            continue
        wanted[column] = name
        if not len(found := sales.select(wanted)):
            hint = did_you_mean(name, sorted({sales.names[column][row] for row in known}))
            if len(orders := inputs["orders"].select(wanted)):
                order_id = shown(inputs["orders"].keys[orders[0]][0])
                hint = f"; it has orders for that, such as {order_id}, which you can ask about as an order"
            what = ", ".join(f"{each} {shown(value)}" for each, value in wanted.items())
            raise DataError(Problem(f"run {run_id} had no sale with {what}{hint}", "sales"))
        known = found
    return known


def named_periods(inputs: Inputs, run_id: int, period: int | str | None) -> Mask:
    """A period's number or label; all periods for None."""
    numbers = np.arange(inputs.periods) + 1
    labels = inputs["times"].names["label"]
    if period is None:
        return numbers > 0
    chosen = np.array([str(period) == str(number) for number in numbers])
    if not chosen.any() and not (chosen := np.array([label == period for label in labels])).any():
        hint = did_you_mean(str(period), [label for label in labels if label])
        raise DataError(
            f"Run {run_id} has the periods 1 to {inputs.periods}, and no period {shown(period)}{hint or '.'}"
        )
    return chosen


def sale_in_words(material: str, site: str | None, customer: str | None) -> str:
    return material + f" to {customer}" * (customer is not None) + f" at {site}" * (site is not None)
