"""The sites and facilities that a plan opens and closes."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from dss.arrays import Values
from dss.database.runs import Reader, Record
from dss.errors import shown
from dss.explain.headline import money
from dss.inputs.values import Inputs, Rows
from dss.wording import joined


def states(rows: Rows, read: Reader, column: str = "is_open") -> Values:
    """1 where each site or facility is open."""
    is_open = np.ones(rows["fixed_cost"].shape)
    name = rows.table.key[0]
    if (rows["starts_closed"] > 0).any() or not np.isnan(rows["close_cost"]).all():
        for row in read(rows.table.name):
            is_open[rows.position[row[name],], row["period"] - 1] = row[column]
    return is_open


def moves(inputs: Inputs, read: Reader) -> list[Record]:
    """Each opening and closing, with its `cost`, and the fixed cost that it `saves` until the next move or the end.

    A site's fixed cost includes that of its facilities and storage areas. For an opening, the saving is below 0.
    """
    sites = inputs["sites"]
    facilities = inputs["facilities"]
    areas = inputs["storage_areas"]
    site_open = states(sites, read)
    facility_open = states(facilities, read, "is_kept_open")
    site = facilities.rows_in(sites)
    of_site = sites["fixed_cost"].copy()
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
        opens = change[row, t] > 0
        end = t + 1 + np.append(change[row, t + 1 :] != 0, True).argmax()
        yield {
            "kind": rows.table.key[0],
            "name": rows.keys[row][0],
            "move": "opens" if opens else "closes",
            "period": t + 1,
            "cost": float(rows["open_cost" if opens else "close_cost"][row, t]),
            "saves": float(-change[row, t] * fixed_cost[row, t:end].sum()) + 0.0,
        }


def moves_finding(made: list[Record], currency: str | None) -> str | None:
    if not made:
        return None
    listed = [f"{move['move']} {shown(move['name'])} in period {move['period']}" for move in made[:3]]
    listed += [f"opens or closes {len(made) - 3:,} more"] * (len(made) > 3)
    cost, saves = (sum(move[name] for move in made) for name in ("cost", "saves"))
    effect = f"{'saves' if saves > 0 else 'adds'} {money(abs(saves), currency)} of fixed cost" if saves else ""
    both = " and ".join(filter(None, [f"costs {money(cost, currency)}", effect]))
    return f"The plan {joined(listed)}. That {both}, before any change in transport and sales."
