"""What the families add to: a program, with the balances, money and reports that they share."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Concatenate, ParamSpec

import numpy as np

from dss.algebra.cells import LOWER, UPPER
from dss.algebra.labels import Labels
from dss.algebra.linear import Linear, Variables, constant
from dss.algebra.matrix import Balances, Carryovers, Changeovers, Lots
from dss.algebra.parameter import Parameter
from dss.algebra.program import Program
from dss.arrays import Index, Numbers, Values, Where
from dss.database.snapshot import Row
from dss.inputs.flows import Flow, Flows
from dss.inputs.values import Inputs, Rows, places
from dss.model.labels import Labeller
from dss.model.solution import Solution

Parts = ParamSpec("Parts")


@dataclass(frozen=True, eq=False)
class Source:
    """A quantity that measures can select. With `counts`, it is 1 wherever that quantity is above 0."""

    rows: Rows
    amount: Linear
    counts: Variables | None = None


@dataclass(frozen=True, eq=False)
class BalanceTerm:
    """What a table adds to the balance of each (site, material) in `keys`. If it `takes`, the amount is negative."""

    rows: Rows
    keys: list[Row]
    amount: Linear
    takes: bool


def yes_unless(indicator: Variables) -> Linear:
    """The indicator, and 1 where there is none."""
    return indicator + ~indicator.exists


class Plan(Program):
    """The model while its families write it: a program with balances, money and reports.

    Wherever a method takes `rows` and an amount, row i of the amount belongs to row i of that table.
    """

    def __init__(self, inputs: Inputs, objective: str, settled_through: int = 0) -> None:
        super().__init__(inputs.periods)
        self.inputs = inputs
        self.objective = objective
        self.settled_through = settled_through  # periods whose decisions will be frozen or shared
        self._labeller = Labeller(inputs)
        self.carryovers: list[Carryovers] = []
        self.changeovers: list[Changeovers] = []
        self.subtour_rows: Index = np.zeros(0, dtype=int)
        self.flows = Flows(inputs)
        self.balance_terms: list[BalanceTerm] = []
        self.conserved: list[Balances] = []
        self.money: dict[str, Linear] = {}  # signed, by profit line
        self.sources: dict[str, list[Source]] = {}
        self.decisions: dict[str, tuple[list[Row], Linear]] = {}  # what freezing fixes and hedging shares
        self.untouched: dict[str, Numbers] = {}  # what each of these is for a row that a frozen plan did not have
        self.reports: list[Callable[[Solution], None]] = []
        # Whether each site is open, can keep stock into the next period, and each facility works. None means yes.
        self.open = self.keeps = self.working = Variables(np.zeros((0, inputs.periods), dtype=int))
        self.supplies = self.open  # for each arc, in the first period: whether its origin is chosen
        self.measures = self.nothing(0)
        self.balances: Index = np.zeros((0, inputs.periods), dtype=int)

    def labels(self, name: str, keys: list[Row]) -> Labels:
        return self._labeller(name, keys)

    def nothing(self, rows: int) -> Linear:
        """0 in each period, for this many rows."""
        return constant(np.zeros((rows, self.periods)))

    def quantity(
        self,
        name: str,
        rows: Rows,
        where: Where = True,
        *,
        low: str | None = "min_qty",
        high: str = "max_qty",
        integer: Where = False,
        follows: bool = False,
        no_low: Where = False,
        no_high: Where = False,
    ) -> Variables:
        """A variable for each row and period in which `where` holds, between the columns `low` (None: 0) and `high`.

        Where `no_low` or `no_high` holds, that column is no bound: the family makes a rule of it.
        """
        most = Parameter(rows, high)
        least = np.where(no_low, 0.0, rows[low] if low else 0.0)
        upper = np.where(no_high, np.inf, most.values)
        amount = self.variables(
            name, rows.keys, where, lower=least, upper=upper, integer=integer, follows=follows, maximum=most
        )
        if low:
            self.cite(Parameter(rows, low), np.where(least > 0, amount.index, -1), LOWER, on_row=False)
        self.cite(most, np.where(np.isfinite(upper), amount.index, -1), UPPER, on_row=False)
        return amount

    def in_lots(self, name: str, rows: Rows, amount: Variables) -> None:
        """`amount` = lot_size x a whole number called `name`, in the rows that have a lot_size."""
        size = rows["lot_size"]
        count = self.variables(name, rows.keys, amount.exists & ~np.isnan(size), integer=True)
        self.require(f"whole_{name}", rows.keys, amount == count * size, count.exists)
        self.lots.append(Lots(amount.index[count.exists], count.variable, size[count.row, 0]))

    def within(self, amount: Linear, rows: Rows) -> None:
        """min_qty <= `amount` <= max_qty, for an amount that is no single variable."""
        self.limit(amount >= Parameter(rows, "min_qty"))
        self.limit(amount <= Parameter(rows, "max_qty"))

    def within_totals(self, amount: Linear, rows: Rows) -> None:
        """total_min <= the sum of `amount` over t <= total_max. A window that ends early leaves the minimum open."""
        self.limit(amount.over_periods() >= Parameter(rows, "total_min"), self.inputs.reaches_end)
        self.limit(amount.over_periods() <= Parameter(rows, "total_max"))

    def move(self, flow: Flow, quantity: Linear) -> Linear:
        """Adds to the balances what `flow` makes of `quantity`, or takes it out. Returns that, when it moves."""
        amount = quantity if flow.has_own_quantity else quantity.take(flow.step_rows)
        if np.any(flow.factor != 1):
            amount = amount * flow.factor
        if np.any(flow.delay):
            amount = amount.later(flow.delay)
        self.balance_terms.append(
            BalanceTerm(flow.rows, flow.places, amount if flow.gives else -amount, not flow.gives)
        )
        return amount

    def keep(self, stock: Linear) -> None:
        """Adds what stock brings to each period, less what it takes on to the next. That is no use of the goods."""
        flow = self.flows.carried_over
        change = stock.later(flow.delay) + self.flows.opening_stock.given - stock
        self.balance_terms.append(BalanceTerm(flow.rows, flow.places, change, takes=False))

    def balance_keys(self) -> list[Row]:
        """Each site and material that has a balance so far."""
        received = self.flows.received.places
        return sorted({key for term in self.balance_terms for key in term.keys} | set(received))

    def open_for(self, rows: Rows) -> Variables:
        """Whether each row's site is open, where that is a decision."""
        return self.open.take(rows.rows_in(self.inputs["sites"]))

    def conserve(self, rules: Index, materials: list[str], sign: float = 1.0) -> None:
        """Tells the search that `sign` x these rules read supplies - uses, of each row's material."""
        row, period = np.nonzero(rules >= 0)
        first = rules[row, (rules >= 0).argmax(axis=1)[row]]
        material = places(((name,) for name in materials), self.inputs["materials"].position)
        shelf_life = self.inputs["materials"]["shelf_life"][material[row], 0]
        signs = np.full(len(row), sign)
        self.conserved.append(Balances(rules[row, period], signs, first, period, material[row], shelf_life))

    def earn(self, line: str, money: Linear) -> None:
        """Adds all rows of `money` to a profit line, period by period."""
        self.money[line] = money.over_rows() + self.money.get(line, 0.0)

    def charge(self, line: str, money: Linear) -> None:
        """Takes all rows of `money` off a profit line, period by period."""
        self.earn(line, -money)

    def sell(self, line: str, amount: Linear, price: Values) -> None:
        """Earns `amount` x `price`. At a negative price it is no revenue but a cost of disposal."""
        self.earn(line, amount * np.maximum(price, 0))
        self.earn("disposal", amount * np.minimum(price, 0))

    def offer(self, source: str, rows: Rows, amount: Linear, counts: Variables | None = None) -> None:
        """Lets measures select `amount` as `source`. For an indicator, `counts` is the quantity that it allows."""
        self.sources.setdefault(source, []).append(Source(rows, amount, counts))

    def hold(self, name: str, keys: list[Row], amount: Linear, untouched: Numbers = 0.0) -> None:
        """Marks a decision that freezing and hedging can hold; `past.DECISIONS` lists them."""
        self.decisions[name] = (keys, amount)
        self.untouched[name] = untouched

    def decide(self, name: str, rows: Rows, amount: Linear) -> None:
        """Both offers and holds a quantity."""
        self.offer(name, rows, amount)
        self.hold(name, rows.keys, amount)

    def report(
        self, write: Callable[Concatenate[Solution, Parts], None], *parts: Parts.args, **named: Parts.kwargs
    ) -> None:
        """Once there is a plan, `write(solution, *parts)` fills the family's result tables."""
        self.reports.append(lambda solution: write(solution, *parts, **named))
