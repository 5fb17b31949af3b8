"""What can be scrapped, and how old the goods are that a plan starts with."""

from __future__ import annotations

import numpy as np

from dss.arrays import Index, Mask, Values
from dss.inputs.values import Inputs, Rows, places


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
    """For each row of a table of ages, the stock or receipt that it is a part of."""
    return places((key[:-1] for key in ages.keys), wholes.position)
