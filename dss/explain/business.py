"""What a plan does about opening and closing, changeovers, ages and cover."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import groupby

import numpy as np

from dss.arrays import Values
from dss.database.runs import Record
from dss.errors import shown
from dss.explain.cell_words import phrase
from dss.explain.findings import Reader, money
from dss.inputs.values import Inputs, Rows
from dss.wording import counted, figure, units_of


def business_findings(inputs: Inputs, read: Reader, currency: str | None) -> list[str]:
    units: dict[str, str | None] = dict(inputs["materials"].tuples("material", "unit"))
    found = [_moved(moves(inputs, read), currency), _scrapped(perishables(inputs, read), units, currency)]
    return [sentence for sentence in (*found, cover_finding(covers(inputs, read))) if sentence]


def states(rows: Rows, read: Reader, column: str = "is_open") -> Values:
    """1 where each site or facility is open."""
    is_open, name = np.ones(rows["fixed_cost"].shape), rows.table.key[0]
    if (rows["starts_closed"] > 0).any() or not np.isnan(rows["close_cost"]).all():
        for row in read(rows.table.name):
            is_open[rows.position[row[name],], row["period"] - 1] = row[column]
    return is_open


def moves(inputs: Inputs, read: Reader) -> list[Record]:
    """Each opening and closing, with its `cost`, and the fixed cost that it `saves` until the next move or the end.

    A site's fixed cost includes that of its facilities and storage areas. For an opening, the saving is below 0.
    """
    sites, facilities, areas = inputs["sites"], inputs["facilities"], inputs["storage_areas"]
    site_open, facility_open = states(sites, read), states(facilities, read, "is_kept_open")
    site, of_site = facilities.rows_in(sites), sites["fixed_cost"].copy()
    np.add.at(of_site, site, facilities["fixed_cost"] * facility_open)
    np.add.at(of_site, areas.rows_in(sites), areas["fixed_cost"])
    found = [
        *_moves(sites, site_open, of_site),
        *_moves(facilities, facility_open, facilities["fixed_cost"] * site_open[site]),
    ]
    return sorted(found, key=lambda move: move["period"])


def _moves(rows: Rows, is_open: Values, fixed_cost: Values) -> Iterator[Record]:
    change = np.diff(is_open, axis=1, prepend=1 - rows["starts_closed"])
    for row, t in np.argwhere(change).tolist():
        opens, end = change[row, t] > 0, t + 1 + np.append(change[row, t + 1 :] != 0, True).argmax()
        yield {
            "kind": rows.table.key[0],
            "name": rows.keys[row][0],
            "move": "opens" if opens else "closes",
            "period": t + 1,
            "cost": float(rows["open_cost" if opens else "close_cost"][row, t]),
            "saves": float(-change[row, t] * fixed_cost[row, t:end].sum()) + 0.0,
        }


def _moved(made: list[Record], currency: str | None) -> str | None:
    if not made:
        return None
    listed = ", ".join(f"{shown(move['name'])} {move['move']} in period {move['period']}" for move in made[:3])
    more = f", and there are {counted(len(made) - 3, 'more move')}" if len(made) > 3 else ""
    cost, saves = (sum(move[name] for move in made) for name in ("cost", "saves"))
    effect = f"{'saves' if saves > 0 else 'adds'} {money(abs(saves), currency)} of fixed cost" if saves else ""
    both = " and ".join(filter(None, [f"costs {money(cost, currency)}", effect]))
    return f"{listed}{more}. That {both}, before any change in transport and sales."


def sequences(inputs: Inputs, read: Reader) -> list[Record]:
    """For each facility with changeovers: the group that it `begins` on, the `changeovers`, their `time` and `cost`."""
    if not len(inputs["changeovers"]):
        return []
    made = {name: list(rows) for name, rows in groupby(read("changeovers"), key=lambda row: row["facility"])}
    return [
        {"facility": row["facility"], "begins": row["start_group"], "changeovers": made.get(row["facility"], [])}
        | {column: sum(each[column] for each in made.get(row["facility"], [])) for column in ("time", "cost")}
        for row in read("facilities")
        if row["period"] == 1 and row["start_group"] is not None
    ]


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


def _scrapped(rows: list[Record], units: Mapping[str, str | None], currency: str | None) -> str | None:
    if not (scrapped := [row for row in rows if row["scrapped"]]):
        return None
    first, cost = scrapped[0], sum(row["cost"] for row in scrapped)
    others = f" and some of {counted(len(scrapped) - 1, 'other material')}" if scrapped[1:] else ""
    price = f"; disposal {'costs' if cost > 0 else 'earns'} {money(abs(cost), currency)}" if cost else ""
    amount = units_of(first["scrapped"], units[first["material"]], first["material"])
    return f"The plan scraps {amount} of {shown(first['material'])}{others}{price}."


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


def cover_finding(rows: list[Record]) -> str | None:
    if not (short := [row for row in rows if row["short"]]):
        return None
    first = short[0]
    return (
        f"Cover falls short for {len(short):,} of {counted(len(rows), 'stock')}, most often for "
        f"{phrase('{material}< at {site}>', first | {'material': shown(first['material'])})}: "
        f"{figure(first['stock'])} against {figure(first['needed'])} in period {first['period']}."
    )
