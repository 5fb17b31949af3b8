"""The stocks that fall short of their cover."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import groupby

from dss.database.runs import Reader, Record
from dss.errors import shown
from dss.explain.cell_words import phrase
from dss.inputs.values import Inputs
from dss.wording import figure, units_of


def covers(inputs: Inputs, read: Reader) -> list[Record]:
    """For each stock with something to cover: the `periods` of that, those that are `short`, and its worst period."""
    if not inputs["stocks"]["min_cover"].any():
        return []
    found = []
    needing = (row for row in read("stocks") if row["cover_needed"])
    for (site, material), rows in groupby(needing, key=lambda row: (row["site"], row["material"])):
        own = list(rows)
        worst = min(own, key=lambda row: round(row["quantity"] / row["cover_needed"], 6))
        short = [row["period"] for row in own if row["quantity"] < row["cover_needed"] * (1 - 1e-6) - 1e-6]
        found.append(
            {"site": site, "material": material, "periods": len(own), "short": short, "period": worst["period"]}
            | {"stock": worst["quantity"], "needed": worst["cover_needed"]}
        )
    return sorted(found, key=lambda row: (-len(row["short"]), row["stock"] / row["needed"]))


def cover_finding(rows: list[Record], units: Mapping[str, str | None]) -> str | None:
    """`units` are by material."""
    if not (short := [row for row in rows if row["short"]]):
        return None
    first = short[0]
    name = phrase("{material}< at {site}>", first | {"material": shown(first["material"])})
    stock = units_of(first["stock"], units[first["material"]], first["material"])
    worst = f"in period {first['period']} it holds {stock}, where {figure(first['needed'])} are needed"
    if len(short) == 1:
        return f"The stock of {name} falls short of its minimum cover: {worst}."
    return f"{len(short):,} stocks fall short of their minimum cover, most often that of {name}: {worst}."
