"""The cost of every step, and from that the margins, what is left unassigned, and what stock has cost."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from typing import Any

import numpy as np

from dss.arrays import Index, Values
from dss.database.runs import Columns, Record
from dss.database.snapshot import Row
from dss.explain.costing.charges import COLUMN_OF, charges, in_force
from dss.explain.costing.goods import Goods
from dss.explain.costing.mixing import Mixing
from dss.inputs.values import Inputs
from dss.schema.result_tables import GOODS_LINES, LINES, MARGIN_COSTS

_NOISE = 1e-10  # of the amounts that were added up
_REVENUE = ("sales", "deliveries", "disposal")


class Costs:
    """What a plan's goods have cost at each step.

    `cost` is steps x MARGIN_COSTS: a step's own charges, and the cost in what it takes, `in_takes`.
    """

    def __init__(self, inputs: Inputs, read: Callable[[str], Columns]) -> None:
        goods = self.goods = Goods(inputs, read)
        self.mixing = Mixing(goods)
        self.charges = list(charges(goods))
        takes = goods.takes
        gives = goods.gives
        own = np.zeros((len(goods), len(MARGIN_COSTS)))
        for line, step, amount in self.charges:
            own[:, list(MARGIN_COSTS).index(COLUMN_OF[line])] += np.bincount(step, amount, len(goods))
        self._held = self.mixing.forwards(summed(gives.balance, gives.share[:, None] * own[gives.step], goods.balances))
        self.in_takes = self.mixing.taken[:, None] * self._held[takes.balance]
        self.cost = own + summed(takes.step, self.in_takes, len(goods))

    def tables(self) -> dict[str, Columns]:
        """result_margins and result_unassigned."""
        lines = self._unassigned()
        return {
            "result_margins": self._margins(),
            "result_unassigned": {"line": list(lines), "amount": list(lines.values())},
        }

    def of_stock(self, period: int) -> dict[Row, float]:
        """By site and material, the cost per unit of the stock at the end of a period (from 1), holding included."""
        steps = self.goods.steps["stock"][:, period - 1]
        keys = self.goods.inputs["stocks"].keys
        kept = [(key, step) for key, step in zip(keys, steps.tolist()) if step >= 0]
        return {key: float(self.cost[step].sum() / self.goods.quantity[step]) for key, step in kept}

    def under_way(self, period: int) -> list[Record]:
        """Each purchase, shipment and output that starts by the end of a period (from 1) and arrives after it.

        It has the `site`, `material` and `arrival_period` where it arrives, its `quantity` and `unit_cost`, and the
        `kind`, `key` and `period` of its start.
        """
        goods, gives = self.goods, self.goods.gives
        arrival, place = np.divmod(gives.balance, max(len(goods.places), 1))
        started = np.isin(gives.step, goods.are("purchase", "run", "shipment")) & (goods.period[gives.step] < period)
        return [
            {
                **dict(zip(("site", "material"), goods.place_keys[place[each]])),
                "arrival_period": int(arrival[each]) + 1,
                "quantity": float(gives.quantity[each]),
                "unit_cost": float(self.cost[step].sum() * gives.share[each] / gives.quantity[each]),
                "kind": goods.kind_of(step),
                "key": goods.names_of(step),
                "period": int(goods.period[step]) + 1,
            }
            for each in np.flatnonzero(started & (arrival >= period)).tolist()
            for step in [int(gives.step[each])]
        ]

    def _margins(self) -> Columns:
        goods = self.goods
        columns = defaultdict[str, list[Any]](list)
        for kind, table in (("sale", "sales"), ("delivery", "orders")):
            rows = goods.inputs[table]
            step, price = in_force(goods, kind, rows["price"])
            for name in ("site", "material", "customer", "order_id"):
                columns[name] += np.array(rows.names.get(name, [""] * len(rows)), dtype=object)[
                    goods.row[step]
                ].tolist()
            revenue = price * goods.quantity[step]
            cost = self.cost[step]
            figures = {"quantity": goods.quantity[step], "revenue": revenue, **dict(zip(MARGIN_COSTS, cost.T))}
            columns["period"] += (goods.period[step] + 1).tolist()
            for name, values in (figures | {"margin": revenue - cost.sum(axis=1)}).items():
                columns[name] += (values + 0.0).tolist()
        return dict(columns)

    def _unassigned(self) -> dict[str, float]:
        goods = self.goods
        profit = self.goods.read("profit")
        parts: dict[str, list[Any]] = {line: [] for line in (*LINES, *GOODS_LINES) if line not in _REVENUE}
        for line, amount in zip(profit.get("line", ()), profit.get("amount", ())):
            parts.get(line, []).append([amount])
        for line, _, amount in self.charges:
            parts[line].append(amount)
        cost = self.cost.sum(axis=1)
        held = self._held.sum(axis=1)
        for line, kinds in (
            ("closing_stock", ("stock", "purchase", "shipment")),
            ("scrapped_goods", ("scrap",)),
            ("no_output", ("run", "conversion")),
        ):
            steps = goods.are(*kinds)
            parts[line].append(-cost[steps[self.mixing.is_end[steps]]])
        parts["no_output"].append(-held[goods.outflow == 0])  # so little that the solver's rounding has swallowed it
        parts["closed_loops"].append(-held[self.mixing.closed])
        amounts = {line: np.concatenate([[0.0], *own]) for line, own in parts.items()}
        return {line: float(own.sum()) for line, own in amounts.items() if abs(own.sum()) > _NOISE * np.abs(own).sum()}


def summed(group: Index, values: Values, groups: int) -> Values:
    """The rows of `values`, added up by group."""
    return np.column_stack([np.bincount(group, column, groups) for column in values.T]).astype(float)
