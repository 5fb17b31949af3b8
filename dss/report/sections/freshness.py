"""Stock by age, and scrap."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from dss.explain.shelf_life import perishables
from dss.inputs.values import Array
from dss.report.stored import Section, StoredPlan, listing, titled

_AGE_BANDS = 6


def freshness(plan: StoredPlan) -> Section | None:
    rows = perishables(plan.inputs, plan.rows)
    periods = plan.inputs.periods
    if not rows:
        return None
    # By material and site; None is all sites together.
    ages: dict[tuple[str, str | None], dict[int, Array]] = defaultdict(lambda: defaultdict(lambda: np.zeros(periods)))
    scrap: dict[tuple[str, str | None], Array] = defaultdict(lambda: np.zeros(periods))
    width = {row["material"]: (row["oldest"] or 0) // _AGE_BANDS + 1 for row in rows}
    for row in plan.rows("ages"):
        for site in (None, row["site"]):
            ages[row["material"], site][row["age"] // width[row["material"]]][row["period"] - 1] += row["quantity"]
    for (at, material), amounts in plan.scrap().items():
        for site in (None, at):
            scrap[material, site] += amounts

    def view(material: str, site: str | None) -> Section:
        step = width[material]
        bands = [
            (f"Age {band * step}" + (f"-{band * step + step - 1}" if step > 1 else ""), amounts, band)
            for band, amounts in sorted(ages.get((material, site), {}).items())
        ]
        own = {"material": material, "site": site, "unit": plan.units[material]}
        return own | {"ages": bands, "scrap": scrap.get((material, site))}

    rank = {row["material"]: place for place, row in enumerate(rows)}
    return {
        "each": [view(*key) for key in sorted({*ages, *scrap}, key=lambda key: (rank[key[0]], key[1] or ""))],
        "list": listing(
            rows,
            material="Material",
            shelf_life="Shelf life",
            mean_age="Mean age in stock",
            oldest="Oldest in stock",
            scrapped="Scrapped",
            cost=titled("Cost of disposal", plan.currency),
        ),
    }
