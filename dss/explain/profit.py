"""The lines of a plan's profit, and the products that add nothing to it."""

from __future__ import annotations

from collections.abc import Iterable

from dss.database.runs import Record
from dss.errors import shown
from dss.explain.cell_words import phrase
from dss.explain.headline import money
from dss.wording import counted, figure


def line_totals(profit: Iterable[Record]) -> dict[str, float]:
    totals: dict[str, float] = {}
    for row in profit:
        totals[row["line"]] = totals.get(row["line"], 0.0) + row["amount"]
    return totals


def largest_cost(profit: list[Record], run: Record, currency: str | None) -> list[str]:
    costs = {line: -amount for line, amount in line_totals(profit).items() if amount < 0 and line != "final_value"}
    if not costs or run["cost"] <= 0:
        return []
    line = max(costs, key=costs.__getitem__)
    return [f"The largest cost is {line}: {money(costs[line], currency)}, {costs[line] / run['cost']:.0%} of all cost."]


def attention_rank(row: Record) -> tuple[bool, float]:
    """Forced sales by the money that they lose, then unsold ones by how near they are to paying."""
    lacking = (row["break_even_price"] or 0) - row["price"]
    if row["reason"] == "forced":
        return False, -lacking * row["quantity"]
    return True, float("inf") if row["break_even_price"] is None else lacking / row["price"]


def products_finding(rows: list[Record], currency: str | None) -> str | None:
    if not rows:
        return None
    first, products = rows[0], len({row["material"] for row in rows})
    where = phrase("<at {site} ><to {customer} >", first)
    sold = f"sold {where}".rstrip()
    state = f"is not {sold}"
    if first["reason"] == "forced":
        state = f"is {sold} only because a minimum forces it in {counted(first['periods'], 'period')}"
    pays = first["break_even_price"]
    price = "" if pays is None else f"; it would pay from {money(pays, currency)}, not at {figure(first['price'])}"
    more = f" ({products:,} products need attention)" if products > 1 else ""
    return f"{shown(first['material'])} {state}{price}{more}."
