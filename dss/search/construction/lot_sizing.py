"""Lot sizes for one item, by the rule of Silver and Meal."""

from __future__ import annotations

import math


def silver_meal(
    needs: list[float],
    *,
    setup_cost: float,
    holding_cost: float,
    least: float = 0.0,
    multiple: float = 0.0,
    most_stock: float = math.inf,
    longest: float = math.inf,
) -> list[float]:
    """The lot of each period. A lot covers one more period for as long as its cost per period does not rise."""
    lots = [0.0] * len(needs)
    stock = 0.0
    for first, need in enumerate(needs):
        stock -= need
        if stock > -1e-6:
            continue
        size = -stock
        cost = setup_cost
        ahead = 0.0
        for length, later in enumerate(needs[first + 1 :], 1):
            holding = holding_cost * length * later
            if length >= longest or holding * length >= cost or ahead + later > most_stock:
                break
            cost += holding
            ahead += later
        size = max(size + ahead, least)
        lots[first] = math.ceil(size / multiple - 1e-9) * multiple if multiple else size
        stock += lots[first]
    return lots
