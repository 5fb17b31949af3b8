"""What is behind a delivery, and who depends on a facility or a supplier."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from dss.arrays import Index, Mask
from dss.database.runs import Record
from dss.errors import shown
from dss.explain.asked import named_periods, named_row, named_sales, sale_in_words
from dss.explain.costing.costs import Costs
from dss.explain.costing.dependents import dependents
from dss.explain.costing.tree import CUTS, Branch, Tree
from dss.option_names import option
from dss.wording import amount_of, counted, percent, period_runs


@dataclass
class Trace:
    """The goods behind a delivery, or those that depend on a facility or a supplier.

    Attributes:
        run_id: The run.
        direction: "backward" from a delivery, or "forward" to the deliveries.
        headline: The answer, in one line.
        root: The tree of steps, or None if nothing moves.
        dependents: Going forward, every sale and order that is reached, even where the tree is cut.
        notes: Why the tree is cut, if it is.
    """

    run_id: int
    direction: str
    headline: str
    root: Branch | None = None
    dependents: list[Record] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


class Tracer:
    """Follows a run's goods back from a delivery, or on from a facility or a supplier."""

    def __init__(self, costs: Costs, run_id: int, period: int | str | None, min_share: float) -> None:
        self._costs = costs
        self._goods = costs.goods
        self._inputs = costs.goods.inputs
        self._run_id = run_id
        self._min_share = min_share
        self._periods: Mask = named_periods(self._inputs, run_id, period)
        self._when = "" if period is None else f" in {period_runs(np.flatnonzero(self._periods) + 1)}"
        self._currency = self._inputs["settings"].names["currency"][0]

    def order(self, order_id: str) -> Trace:
        row = named_row(self._inputs, self._run_id, "orders", order_id)
        return self._backward(self._steps("delivery", np.array([row])), f"order {order_id}", "delivery for ")

    def sale(self, material: str, site: str | None, customer: str | None) -> Trace:
        steps = self._steps("sale", named_sales(self._inputs, self._run_id, material, site, customer))
        return self._backward(steps, f"sale of {sale_in_words(material, site, customer)}")

    def facility(self, name: str) -> Trace:
        """The runs that use it in these periods, as their own facility or as a resource."""
        row = named_row(self._inputs, self._run_id, "facilities", name)
        step, facility, period, used = self._goods.capacity_used
        return self._forward(np.unique(step[(facility == row) & self._periods[period] & (used > 0)]), "facility", name)

    def supplier(self, name: str) -> Trace:
        """What is bought from it in these periods."""
        named_row(self._inputs, self._run_id, "suppliers", name)
        rows = self._inputs["purchases"].select({"supplier": name})
        return self._forward(self._steps("purchase", rows), "supplier", name)

    def _steps(self, kind: str, rows: Index) -> Index:
        steps = self._goods.steps[kind][rows][:, self._periods]
        return steps[steps >= 0]

    def _backward(self, steps: Index, what: str, lead: str = "") -> Trace:
        if not len(steps):
            return Trace(self._run_id, "backward", f"The plan makes no {lead}{what}{self._when}.")
        root = Tree(self._costs, False, self._min_share).behind(steps, what)
        cost = amount_of(float(self._costs.cost[steps].sum()), self._currency)
        headline = f"The goods for the {what}{self._when} have cost {cost} in all."
        return Trace(self._run_id, "backward", headline, root, notes=self._notes(root))

    def _forward(self, steps: Index, kind: str, name: str) -> Trace:
        what = f"the {kind} {shown(name)}"
        if not len(steps):
            return Trace(self._run_id, "forward", f"The plan does not use {what}{self._when}.")
        root = Tree(self._costs, True, self._min_share).after(steps, Branch(kind, f"{kind} {name}", {kind: name}))
        found = dependents(self._goods, steps)
        headline = f"No sale or order depends on {what}{self._when}."
        if found:
            orders = sum(row["order_id"] is not None for row in found)
            who = " and ".join(
                counted(n, thing) for n, thing in ((len(found) - orders, "sale"), (orders, "order")) if n
            )
            revenue = amount_of(sum(row["revenue"] for row in found), self._currency)
            headline = f"Revenue of {revenue}, from {who}, depends on {what}{self._when}."
        return Trace(self._run_id, "forward", headline, root, found, self._notes(root))

    def _notes(self, root: Branch) -> list[str]:
        cuts = {branch.cut for _, branch in root.walk()}
        more = {
            "small": f" Shares under {percent(self._min_share)} are not followed; {option('min_share')} sets that.",
            "limit": " Ask about one period, site or customer to see more.",
        }
        return [
            f"The tree is cut where it says “{why}”.{more.get(cut, '')}" for cut, why in CUTS.items() if cut in cuts
        ]
