"""Why demand goes unserved: solve again with it served on time, and see what gives."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from dss.arrays import Mask, Values
from dss.database.runs import Record
from dss.errors import shown
from dss.explain.asked import named_periods, named_sales, sale_in_words
from dss.explain.findings import Explanation
from dss.explain.profit import paying_price
from dss.explain.service import sale_name
from dss.inputs.reach import Reach
from dss.model.money import discounts
from dss.planning.solved import Solved
from dss.planning.stored import StoredRun
from dss.studies.shortages.re_solve import ReSolve
from dss.wording import figure, period_runs, period_span, some_of, units_of

_PRICED = ("profit", "discounted_profit")


def explain_sale(
    run: StoredRun, material: str, site: str | None, customer: str | None, period: int | str | None
) -> Explanation:
    inputs = run.inputs
    chosen = np.zeros((len(inputs["sales"]), inputs.periods), dtype=bool)
    chosen[named_sales(inputs, run.run_id, material, site, customer)] = named_periods(inputs, run.run_id, period)
    what = f"sale of {sale_in_words(shown(material), site and shown(site), customer and shown(customer))}"
    if not run.has_plan:
        return replace(run.explain(), notes=[f"This run has no plan, so it says nothing about the {what}."])
    what += "" if period is None else f" in {_periods(chosen)}"
    return _Shortage(run, chosen, material).explained(what)


class _Shortage:
    """The chosen sales of one material, and what the plan leaves unserved of them.

    Arrays are sales x periods. `short` is what is not sold in the period in which it is asked for.
    """

    def __init__(self, run: StoredRun, chosen: Mask, material: str) -> None:
        self.run = run
        self.again = ReSolve(run)
        self.inputs = run.inputs
        self.sales = run.inputs["sales"]
        self.amount = partial(units_of, unit=run.units.materials[material], material=material)
        self.currency = run.units.currency
        self.chosen = chosen
        self.has_demand = chosen & np.isfinite(self.sales["max_qty"])
        self.grid = run.costs.goods.grid
        self.sold = self.grid("sales")
        self.demand = np.where(self.has_demand, self.sales["max_qty"], 0)
        self.short = _beyond_noise(self.demand - self.sold, self.demand)

    def explained(self, what: str) -> Explanation:
        if not self.has_demand.any():
            sold = self.amount(self.sold[self.chosen].sum())
            headline = f"The {what} has no max_qty, so it has no demand to fall short of; the plan sells {sold}."
            return Explanation(self.run.run_id, "no_demand", headline, self._first_unit(self.chosen))
        start = f"The {what} has a demand of {self.amount(self.demand.sum())}"
        if not self.short.any():
            return Explanation(self.run.run_id, "served", f"{start}, all served on time.")
        is_late = (self.grid("sales", "waiting") * self.short).any()
        caught_up = _beyond_noise(self.sold - self.demand, self.demand)[self.has_demand].sum()
        told = Explanation(
            self.run.run_id,
            "late" if self.short.sum() <= caught_up * (1 + 1e-9) else "short",
            f"{start}, of which {figure(self.short.sum())} are not served{' on time' * bool(is_late)}"
            f", in {_periods(self.short > 0)}.",
        )
        if caught_up:
            told.headline += f" Of those, {figure(caught_up)} are served late."
        wanted = self._within_reach(told)
        if (wanted > self.sold * (1 + 1e-9)).any():
            self._try_serving(told, wanted)
        return told

    def _within_reach(self, told: Explanation) -> Values:
        """The demand that another plan might serve. Says why the rest cannot be."""
        period = np.arange(self.inputs.periods)
        first = Reach(self.inputs).first_of(self.sales)
        too_early = period < first[:, None]
        fixed = period < self.again.through
        routes: dict[tuple[str, str, float], float] = {}
        for row in np.flatnonzero((self.short * too_early).any(axis=1)).tolist():
            key = self.sales.names["site"][row], self.sales.names["material"][row], first[row]
            routes[key] = routes.get(key, 0) + (self.short * too_early)[row].sum()
        for (site, material, start), missed in sorted(routes.items(), key=lambda each: -each[1])[:5]:
            when = f"before period {start + 1:g}" if np.isfinite(start) else "at all"
            route = f"No route can bring {shown(material)} to {shown(site)} {when}"
            told.findings.append(f"{route}, so {self.amount(missed)} cannot get there in time.")
        if routes and (rest := len(routes) - 5) > 0:
            told.findings.append(f"The same holds at {rest:,} more sites.")
        if (self.short * (fixed & ~too_early)).any():
            told.findings.append(f"The decisions of {period_span(1, self.again.through)} were fixed for this run.")
        wanted = self.demand * ~(too_early | fixed)
        whole = np.where(self.inputs.whole_units(self.sales), np.floor(wanted + 1e-9), wanted)
        if (self.short * (wanted - whole)).any():
            told.findings.append("The material has whole_units, so a fraction of a unit cannot be sold.")
        return whole

    def _try_serving(self, told: Explanation, wanted: Values) -> None:
        if self.again.why_not:
            told.findings += self._first_unit(self.short > 0)
            told.notes = [f"No more can be said: {self.again.why_not}."]
            return
        forced = self._forcing(wanted)
        if forced.row["status"] == "infeasible":
            told.conflicts, because = self.again.conflicts(forced, lambda cell: self._is_own(cell, "min_qty"))
            told.findings.append(f"It cannot all be served on time{because}")
            wanted = self._most(wanted)
            if not _beyond_noise(wanted.sum() - np.minimum(self.sold, self.demand)[wanted > 0].sum(), wanted.sum()):
                return
            forced = self._forcing(wanted)
        if forced.solution is None:
            told.findings += self._first_unit(self.short > 0)
            told.findings.append(f"No plan that serves it was found within {self.again.seconds:g} seconds.")
        else:
            told.findings += self._trade_off(forced)

    def _forcing(self, wanted: Values) -> Solved:
        inputs = self.inputs.copy()
        np.maximum(inputs["sales"]["min_qty"], wanted, out=inputs["sales"]["min_qty"])
        return self.again.solve(inputs)

    def _most(self, wanted: Values) -> Values:
        """As much of it as can be served on time, found by making a shortage dearer than anything else."""
        inputs = self.inputs.copy()
        sales = inputs["sales"]
        duals = [abs(row["dual"] or 0) for row in self.run.records("balances")]
        dear = 1e3 * max(1, np.abs(sales["price"]).max(), sales["lost_cost"].max(), *duals) * (wanted > 0)
        sales["price" if self.run.objective == "revenue" else "lost_cost"][:] += dear
        sales["late_cost"][:] += dear
        solved = self.again.solve(inputs)
        if solved.solution is None:
            return np.zeros(wanted.shape)
        return np.minimum(solved.costs.goods.grid("sales"), wanted)

    def _trade_off(self, forced: Solved) -> list[str]:
        sold = forced.costs.goods.grid("sales")
        more = np.minimum(sold, self.demand) - np.minimum(self.sold, self.demand)
        only_sooner = not _beyond_noise((sold - self.sold)[self.chosen.any(axis=1)].sum(), more.sum())
        serving = f"{self.amount(more.sum())} more{' on time' * only_sooner}"
        loss = self.again.loss(forced)
        on_time = np.minimum(self.sold, self.sales["max_qty"]) - np.minimum(sold, self.sales["max_qty"])
        less = _beyond_noise((on_time * ~self.has_demand).sum(axis=1), self.sold.sum(axis=1))
        instead = [
            self._of_sale(less[row], row) + " in other periods" * bool(self.chosen[row].any())
            for row in np.argsort(-less * np.abs(self.sales["price"]).mean(axis=1), kind="stable").tolist()
            if less[row] and self.sales["price"][row].max() >= 0
        ] + [f"order {order_id}" for order_id in self.again.worse_orders(forced)]
        others = [f"These would go short instead: {some_of(instead, 5)}."] * bool(instead)
        if loss <= 0:
            best = (
                " This run is not the best plan."
                if loss < 0
                else " Give the sale a lost_cost or a min_qty to have it served."
            )
            return [f"{serving} could be served at no loss.{best}", *others]
        price = [] if only_sooner else self._paying_price(more, loss)
        cost = f"Serving {serving} would cost {self.again.loss_in_words(forced)}."
        limits = self.again.tightened(forced, _upstream_of(forced, self.has_demand))
        changes = self.again.profit_changes(forced)
        if instead or (limits and self._ends_with_less_stock(forced)):
            scarce = f": {'; '.join(limits)}" if limits else ""
            return [f"What it needs earns more in another use{scarce}.", cost, *others, *price, *changes]
        why = " ".join([f"It does not pay to serve it{' on time' * only_sooner}.", *price])
        dearer = [f"It is dear because {'; '.join(limits)}."] * bool(limits)
        return [why, cost, *dearer, *changes]

    def _of_sale(self, quantity: float, row: int) -> str:
        key = self.sales.key(row)
        return f"{units_of(quantity, self.run.units.materials[key['material']], key['material'])} of {sale_name(key)}"

    def _ends_with_less_stock(self, forced: Solved) -> bool:
        worth = self.inputs["stocks"]["final_value"][:, 0]
        before, after = (grid("stocks")[:, -1] @ worth for grid in (self.grid, forced.costs.goods.grid))
        return bool(after < before - 1e-6 * (1 + abs(before)))

    def _paying_price(self, more: Values, loss: float) -> list[str]:
        """The rise in price at which the further units make up for the loss."""
        weights = np.maximum(more, 0) * discounts(self.inputs, self.run.objective)
        if self.run.objective not in _PRICED or not weights.any():
            return []
        prices = self.sales["price"][weights > 1e-9 * weights.max()]
        now = float((self.sales["price"] * weights).sum() / weights.sum())
        price = "an average price" if prices.min() < prices.max() else "a price"
        return [paying_price(now + loss / weights.sum(), now, self.currency, price)]

    def _first_unit(self, where: Mask) -> list[str]:
        """What the run's own duals say, where they do."""
        pays = self.grid("sales", "break_even_price")
        price = self.sales["price"]
        lacking = np.where(where & (pays != 0) & (pays > price), pays - price, np.inf)
        if np.isinf(lacking).all():
            return []
        row, period = np.unravel_index(lacking.argmin(), lacking.shape)
        nearest = f"It does not pay to serve it, though a first unit comes nearest to paying in period {period + 1}."
        return [f"{nearest} {paying_price(pays[row, period], price[row, period], self.currency)}"]

    def _is_own(self, cell: Record, column: str) -> bool:
        if (cell["table_name"], cell["column_name"]) != ("sales", column):
            return False
        row = self.sales.position[cell["site"], cell["material"], cell["customer"]]
        return bool(self.has_demand[row, cell["period"] - 1])


def _upstream_of(forced: Solved, sales: Mask) -> Callable[[Record], bool]:
    """Tells whether a limit lies on the way of the goods that these sales take."""
    goods = forced.costs.goods
    steps = goods.behind(goods.steps["sale"][sales & (goods.steps["sale"] >= 0)])
    step, facility, _, _ = goods.capacity_used
    facilities = {goods.inputs["facilities"].keys[row][0] for row in np.unique(facility[steps[step]]).tolist()}
    taken = np.unique(goods.takes.balance[steps[goods.takes.step]] % len(goods.places))
    materials = {goods.place_keys[place][1] for place in taken.tolist()}

    def counts(cell: Record) -> bool:
        if cell["table_name"] in ("sales", "orders"):
            return False
        return cell["facility"] in facilities if cell["facility"] else cell["material"] in {None, *materials}

    return counts


def _beyond_noise(amount: Values, size: Values) -> Values:
    return np.where(amount > 1e-7 * (1 + size), amount, 0.0)


def _periods(where: Mask) -> str:
    return period_runs((np.flatnonzero(where.any(axis=0)) + 1).tolist())
