"""Errors in forecasts, ages, resources and groups."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from dss.arrays import Index, Mask, Values
from dss.errors import Problem, did_you_mean, shown
from dss.inputs.groups import Groups, activity_groups
from dss.inputs.values import Inputs, Rows, places


def check_business(inputs: Inputs) -> list[Problem]:
    return [*_forecasts(inputs["sales"]), *_ages(inputs), *_resources(inputs), *_groups(inputs)]


def is_demand(sales: Rows) -> Mask:
    """The sales whose max_qty is what customers ask for."""
    has_cost = (sales["lost_cost"] > 0) | ~np.isnan(sales["late_cost"])
    return np.any(has_cost | (sales["initial_waiting"] > 0), axis=1, keepdims=True)


def may_be_scrapped(materials: Rows) -> Mask:
    return np.isfinite(materials["shelf_life"]) | ~np.isnan(materials["scrap_cost"])


def scrap_heaps(inputs: Inputs) -> Rows:
    """Every site with every material that may be scrapped, whether or not that can get there."""
    materials = inputs["materials"]
    goods = [materials.keys[row] for row in np.flatnonzero(may_be_scrapped(materials))]
    return inputs.goods_at([(*site, *material) for site in inputs["sites"].keys for material in goods])


def listed_by_age(wholes: Rows, ages: Rows) -> Values:
    """The part of each initial stock, or receipt, that its table of ages lists."""
    return np.bincount(owners(wholes, ages), ages["quantity"][:, 0], len(wholes)).astype(float)[:, None]


def owners(wholes: Rows, ages: Rows) -> Index:
    return places((key[:-1] for key in ages.keys), wholes.position)


def _forecasts(sales: Rows) -> list[Problem]:
    cause = "needs a value: with a lost_cost or a late_cost, it is what customers ask for in each period (0 for none)"
    return sales.problems("max_qty", is_demand(sales) & np.isinf(sales["max_qty"]), cause)


def _ages(inputs: Inputs) -> Iterator[Problem]:
    for table, column, is_given in (
        ("sales", "max_age", np.isfinite(inputs["sales"]["max_age"])),
        ("orders", "max_age", np.isfinite(inputs["orders"]["max_age"]) & inputs.orders_in_scenario()[:, None]),
        ("receipts", "age", inputs["receipts"]["age"] > 0),
        ("initial_ages", "age", inputs["initial_ages"]["age"] >= 0),
        ("receipt_ages", "age", inputs["receipt_ages"]["age"] > 0),
    ):
        rows = inputs[table]
        if is_given.any():
            yield from rows.problems(
                column,
                is_given & np.isinf(inputs.of_material(rows, "shelf_life")),
                lambda r, _, named=rows.names["material"]: f"{shown(named[r])} has no shelf_life, and so no age",
            )
    yield from _parts(inputs["stocks"], "initial_qty", inputs["initial_ages"])
    yield from _parts(inputs["receipts"], "quantity", inputs["receipt_ages"])


def _parts(wholes: Rows, column: str, ages: Rows) -> list[Problem]:
    listed = listed_by_age(wholes, ages)
    return wholes.problems(
        column,
        listed > wholes[column] * (1 + 1e-12),
        lambda r, _: f"is {shown(wholes[column][r, 0])}, but its {ages.table.name} add up to {shown(listed[r, 0])}",
    )


def _resources(inputs: Inputs) -> Iterator[Problem]:
    draws, facilities = inputs["activity_resources"], inputs["facilities"]
    resource = draws.rows_in(facilities, "resource")
    is_own, is_batch = resource == draws.rows_in(facilities), facilities["is_batch"][resource, 0] > 0
    yield from draws.problems("resource", is_own, "is the activity's own facility, whose use the activity's rate gives")
    yield from draws.problems("resource", is_batch & ~is_own, "is a batch facility, which cannot be shared")


def _groups(inputs: Inputs) -> Iterator[Problem]:
    facilities, groups = inputs["facilities"], Groups(inputs)
    yield from inputs["changeovers"].problems("to_group", groups.before == groups.after, "is the from_group itself")
    known = {*groups.keys, *activity_groups(inputs)}
    for row, (facility, group) in enumerate(facilities.tuples("facility", "initial_group")):
        if group is not None and (facility, group) not in known:
            hint = did_you_mean(group, sorted(name for owner, name in known if owner == facility))
            cause = f"{shown(group)} is no group of this facility's activities or changeovers{hint}"
            yield Problem(cause, "facilities", facilities.key(row), "initial_group")
