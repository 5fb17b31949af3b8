"""How old a plan's stock gets, and what it scraps."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from dss.database.runs import Reader, Record
from dss.errors import shown
from dss.explain.headline import money
from dss.inputs.values import Inputs
from dss.wording import counted, units_of


def perishables(inputs: Inputs, read: Reader) -> list[Record]:
    """For each material that is in stock with an age, or is scrapped. The one whose scrap costs most comes first."""
    materials = inputs["materials"]
    sums: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for row in read("ages"):
        own = sums[row["material"]]
        own["held"] += row["quantity"]
        own["aged"] += row["quantity"] * row["age"]
        own["oldest"] = max(own["oldest"], row["age"])
    for row in read("scrap"):
        sums[row["material"]]["scrapped"] += row["quantity"]
        sums[row["material"]]["cost"] += row["amount"]
    lives = {key[0]: int(life) for key, life in zip(materials.keys, materials["shelf_life"][:, 0]) if life < np.inf}
    found = [
        {"material": name, "shelf_life": lives.get(name), "scrapped": own["scrapped"], "cost": own["cost"]}
        | {"mean_age": own["aged"] / own["held"] if own["held"] else None}
        | {"oldest": int(own["oldest"]) if own["held"] else None}
        for name, own in sums.items()
    ]
    return sorted(found, key=lambda row: (-row["cost"], -row["scrapped"], -(row["mean_age"] or 0)))


def scrap_finding(rows: list[Record], units: Mapping[str, str | None], currency: str | None) -> str | None:
    if not (scrapped := [row for row in rows if row["scrapped"]]):
        return None
    first = scrapped[0]
    cost = sum(row["cost"] for row in scrapped)
    others = f" and some of {counted(len(scrapped) - 1, 'other material')}" if scrapped[1:] else ""
    price = f", and the disposal {'costs' if cost > 0 else 'earns'} {money(abs(cost), currency)}" if cost else ""
    amount = units_of(first["scrapped"], units[first["material"]], first["material"])
    return f"The plan scraps {amount} of {shown(first['material'])}{others}{price}."
