"""The steps behind some goods, or those that they go on to, as a tree. All that leaves a balance has the same mix."""

from __future__ import annotations

import heapq
import itertools
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from dss.arrays import Index
from dss.database.runs import Record
from dss.explain.costing.costs import Costs
from dss.explain.costing.step_words import step_in_words

MOST_BRANCHES = 300
MOST_ALIKE = 20
DEEPEST = 40
CUTS = {
    "small": "shares too small to follow",
    "by_product": "a by-product, which bears none of its run's cost",
    "loop": "the loop goes round again from here",
    "limit": "the tree is too large to follow further",
}
Amounts = dict[int, float]


@dataclass
class Branch:
    """One row of the plan, such as an activity or an arc, with the `quantity` of `material` that is traced through it.

    `periods` split that by the period in which the step starts. `share` is its part of what is traced, and
    `unit_cost` what a unit has cost once it is past this step. `cut`, a key of CUTS, says why it ends early.
    """

    kind: str
    description: str
    names: dict[str, Any] = field(default_factory=dict)
    material: str | None = None
    unit: str | None = None
    quantity: float | None = None
    periods: list[Record] = field(default_factory=list)
    share: float = 1.0
    unit_cost: float | None = None
    cut: str | None = None
    branches: list[Branch] = field(default_factory=list)

    def walk(self, depth: int = 0) -> Iterator[tuple[int, Branch]]:
        """Itself and all below it, each with its depth."""
        yield depth, self
        for branch in self.branches:
            yield from branch.walk(depth + 1)


@dataclass
class _Bud:
    """A branch that may yet be followed further."""

    branch: Branch
    parts: Amounts  # the fraction of each step that is traced
    weight: float  # the share, less what other outputs of the runs on the way bear
    above: tuple[tuple[str, float], ...] = ()  # the descriptions and weights on the way here


class Tree:
    """The way of some goods through the plan, forwards or backwards.

    The weightiest branches are followed first. Stock is passed through, and shows only as a gap between periods.
    """

    def __init__(self, costs: Costs, is_forward: bool, min_share: float) -> None:
        goods = self._goods = costs.goods
        self._is_forward = is_forward
        self._min_share = min_share
        self._cost = costs.cost.sum(axis=1)
        # A step is entered by its `near` moves, and left by its `far` ones.
        self._near, self._far = (goods.takes, goods.gives) if is_forward else (goods.gives, goods.takes)
        self._total = goods.outflow if is_forward else goods.inflow
        self._by_balance = np.argsort(self._near.balance, kind="stable")
        self._near_from = np.searchsorted(self._near.balance[self._by_balance], np.arange(goods.balances + 1))
        self._far_from = np.searchsorted(self._far.step, np.arange(len(goods) + 1))
        self._units: dict[str | None, str | None] = dict(goods.inputs["materials"].tuples("material", "unit"))

    def behind(self, deliveries: Index, description: str) -> Branch:
        """The sales or deliveries, which are all of one material, are the root."""
        bud = self._whole(deliveries.tolist())
        alike = [self._goods.names_of(step).items() for step in deliveries.tolist()]
        bud.branch.names = {name: value for name, value in alike[0] if all((name, value) in each for each in alike)}
        bud.branch.description = description
        self._grow([bud])
        return bud.branch

    def after(self, steps: Index, root: Branch) -> Branch:
        """The runs or purchases become the root's branches, the costliest first."""
        rows: dict[int, list[int]] = defaultdict(list)
        for step in steps.tolist():
            rows[self._goods.row[step]].append(step)
        buds = [self._whole(own) for own in sorted(rows.values(), key=lambda own: -self._cost[own].sum())]
        root.branches = [bud.branch for bud in buds[:MOST_ALIKE]]
        if rest := buds[MOST_ALIKE:]:
            root.branches.append(Branch("other", f"{len(rest):,} more", cut="limit"))
        self._grow(buds[:MOST_ALIKE])
        return root

    def _whole(self, steps: list[int]) -> _Bud:
        quantities = {step: float(self._goods.quantity[step]) for step in steps}
        material = self._goods.names_of(steps[0]).get("material")
        return _Bud(self._branch(material, quantities, self._cost[steps].sum(), 1.0), dict.fromkeys(steps, 1.0), 1.0)

    def _grow(self, buds: list[_Bud]) -> None:
        turn = itertools.count()
        count = len(buds)
        waiting = [(-1.0, next(turn), bud) for bud in buds]
        while waiting:
            bud = heapq.heappop(waiting)[-1]
            if not any(self._far_moves(step) for step in bud.parts):
                continue
            if bud.weight < self._min_share or not bud.weight:
                bud.branch.cut = "small" if bud.weight else "by_product"
            elif any(name == bud.branch.description and bud.weight > 0.9 * weight for name, weight in bud.above):
                bud.branch.cut = "loop"
            elif bud.above and (count > MOST_BRANCHES or len(bud.above) >= DEEPEST):
                bud.branch.cut = "limit"
            else:
                for each in self._open(bud):
                    heapq.heappush(waiting, (-round(each.weight, 9), next(turn), each))
                count += len(bud.branch.branches)

    def _open(self, bud: _Bud) -> Iterator[_Bud]:
        goods = self._goods
        far = self._far
        by_material: dict[str, Amounts] = defaultdict(lambda: defaultdict(float))
        borne: dict[str, float] = defaultdict(float)
        for step, part in bud.parts.items():
            for move in self._far_moves(step):
                material = goods.place_keys[far.balance[move] % len(goods.places)][1]
                by_material[material][int(far.balance[move])] += part * far.quantity[move]
                borne[material] += part * far.quantity[move] * far.share[move]
        above = (*bud.above, (bud.branch.description, bud.weight))
        for material, balances in by_material.items():
            total = sum(balances.values())
            rows = sorted(self._mixed(balances), key=lambda moves: -sum(moves.values()))
            shares = [float(sum(moves.values()) / total) for moves in rows]
            kept = min(sum(share * bud.branch.share >= self._min_share for share in shares), MOST_ALIKE)
            kept += len(rows) == kept + 1  # one more is no longer than the line that would stand for it
            for moves, share in zip(rows[:kept], shares):
                branch, parts, bears = self._entered(material, moves, share * bud.branch.share)
                # What was asked about is followed into its run even if it is a by-product.
                bears = bears if any(name.startswith("run ") for name, _ in above) else 1.0
                bud.branch.branches.append(branch)
                yield _Bud(branch, parts, bud.weight * share * bears * borne[material] / total, above)
            if rest := sum(shares[kept:]):
                other = Branch("other", f"{len(rows) - kept:,} more", {}, material, self._units[material], cut="small")
                other.quantity = float(rest * total)
                other.share = rest * bud.branch.share
                bud.branch.branches.append(other)

    def _mixed(self, balances: Amounts) -> list[Amounts]:
        """The near moves that these amounts consist of, by row, after following them through stock."""
        goods = self._goods
        near = self._near
        way = 1 if self._is_forward else -1
        rows: dict[tuple[int, int], Amounts] = defaultdict(dict)
        waiting = sorted(way * balance for balance in balances)
        while waiting:
            balance = way * heapq.heappop(waiting)
            for move in self._by_balance[self._near_from[balance] : self._near_from[balance + 1]].tolist():
                step = near.step[move]
                amount = balances[balance] * near.quantity[move] / self._total[balance]
                if goods.kind_of(step) == "stock" and self._far_moves(step):
                    if (beyond := balance + way * len(goods.places)) not in balances:
                        heapq.heappush(waiting, way * beyond)
                    balances[beyond] += amount
                else:
                    rows[goods.kind[step], goods.row[step]][move] = amount
        return list(rows.values())

    def _entered(self, material: str, moves: Amounts, share: float) -> tuple[Branch, Amounts, float]:
        """The branch, the fraction of each of its steps, and the share of their cost that these moves bear."""
        near = self._near
        quantities = defaultdict[int, float](float)
        parts = defaultdict[int, float](float)
        cost = bears = 0.0
        for move, amount in moves.items():
            quantities[int(near.step[move])] += amount
            # A blend may take a material twice: as a fixed input and as an ingredient.
            parts[int(near.step[move])] = max(parts[int(near.step[move])], amount / near.quantity[move])
            cost += self._cost[near.step[move]] * near.share[move] * amount / near.quantity[move]
            bears += near.share[move] * amount
        branch = self._branch(material, quantities, cost, share)
        if self._is_forward and branch.kind in ("run", "conversion"):
            branch.unit_cost = None  # past this step it is another material
        return branch, parts, bears / sum(moves.values())

    def _branch(self, material: str | None, quantities: Amounts, cost: float, share: float) -> Branch:
        goods = self._goods
        step = next(iter(quantities))
        periods = defaultdict[int, float](float)
        for each, quantity in quantities.items():
            periods[int(goods.period[each]) + 1] += float(quantity)
        total = sum(periods.values())
        is_closing = goods.kind_of(step) == "stock"
        return Branch(
            "closing_stock" if is_closing else goods.kind_of(step),
            "closing " * is_closing + step_in_words(goods, step),
            goods.names_of(step),
            material,
            self._units.get(material),
            total,
            [{"period": period, "quantity": quantity} for period, quantity in sorted(periods.items())],
            share,
            float(cost / total),
        )

    def _far_moves(self, step: int) -> range:
        return range(self._far_from[step], self._far_from[step + 1])
