"""The lines of a plan's profit, and the products that add nothing to it."""

from __future__ import annotations

from collections.abc import Iterable

from dss.database.runs import Record
from dss.errors import shown
from dss.explain.cell_words import phrase
from dss.explain.headline import money
from dss.wording import counted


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
    share = costs[line] / run["cost"]
    return [f"The largest cost line is {line}, with {money(costs[line], currency)}, or {share:.0%} of all costs."]


def attention_rank(row: Record) -> tuple[bool, float]:
    """Forced sales by the money that they lose, then unsold ones by how near they are to paying."""
    lacking = (row["break_even_price"] or 0) - row["price"]
    if row["reason"] == "forced":
        return False, -lacking * row["quantity"]
    return True, float("inf") if row["break_even_price"] is None else lacking / row["price"]


def products_finding(rows: list[Record], currency: str | None) -> str | None:
    if not rows:
        return None
    first = rows[0]
    sold = f"sold {phrase('<at {site} ><to {customer} >', first)}".rstrip()
    told = f"{shown(first['material'])} is not {sold}."
    if first["reason"] == "forced":
        forced = f"In {counted(first['periods'], 'period')}"
        told = f"{forced}, {shown(first['material'])} is {sold} only because a minimum forces it."
    if (pays := first["break_even_price"]) is not None:
        told += f" {paying_price(pays, first['price'], currency)}"
    if (products := len({row["material"] for row in rows})) > 1:
        told += f" In all, {products:,} products are not sold, or only because of a minimum."
    return told


def paying_price(pays: float, now: float, currency: str | None, price: str = "a price") -> str:
    return f"It would pay at {price} of {money(pays, currency)} or more, against {money(now, currency)} today."
