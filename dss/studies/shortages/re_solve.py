"""Solving a stored run again with something more asked of it, to see what gives. Nothing is stored."""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import replace

from dss.database.runs import Record
from dss.errors import shown
from dss.explain.cell_words import name_of
from dss.explain.conflicts import MOST_NAMED, clauses, first_of, named_cells
from dss.explain.headline import in_objective, money, objective_name
from dss.explain.profit import line_totals
from dss.inputs.values import Inputs
from dss.model.past import DECISIONS, SHARED
from dss.planning.job import Job
from dss.planning.solved import Solved
from dss.planning.solving import solve
from dss.planning.stored import StoredRun
from dss.solver.options import Options
from dss.studies.freeze import past_of

_SECONDS = 30.0


class ReSolve:
    """A stored run, ready to be solved again with other inputs.

    `through` is the last period whose decisions the run had fixed, or 0. Each solve has `seconds`.
    """

    def __init__(self, run: StoredRun) -> None:
        self.run = run
        asked = json.loads(run.options)
        self.through: int = asked.get("frozen_through") or asked.get("hedged_through") or 0
        self.seconds = max(_SECONDS, round(2 * run.solve_seconds))
        self._decisions = DECISIONS if "frozen_through" in asked else SHARED
        options = Options(**{name: asked[name] for name in ("objective", "maximize", "minimize", "gap")})
        self._options = replace(options, time_limit=self.seconds, diagnosis_limit=_SECONDS)

    @property
    def why_not(self) -> str | None:
        """Why it cannot be solved again, if so."""
        if self.run.rules is None:
            return None
        rules = f"run {self.run.run_id} had the own rules {shown(self.run.rules)}"
        return f"{rules}, which are not stored, so it cannot be solved again"

    def solve(self, inputs: Inputs) -> Solved:
        past = past_of(self.run.records, self.through, self._decisions) if self.through else None
        return solve(Job(self.run.snapshot, self._options), inputs, past)

    def loss(self, forced: Solved) -> float:
        """How much worse the objective is; below 0 if the run was not the best plan."""
        before = self.run.row["objective_value"]
        loss = self.run.sense * (before - forced.row["objective_value"])
        return float(loss) if abs(loss) > 1e-9 * abs(before) else 0.0

    def loss_in_words(self, forced: Solved) -> str:
        about = "" if forced.row["status"] == "optimal" and not forced.row["gap"] and not self.run.gap else "about "
        loss = in_objective(self.loss(forced), self.run.row, self.run.setting("currency"))
        return f"{about}{loss} of {objective_name(self.run.row)}"

    def profit_changes(self, forced: Solved) -> list[str]:
        before, after = line_totals(self.run.records("profit")), line_totals(forced.records("profit"))
        changes = {line: after.get(line, 0) - before.get(line, 0) for line in before | after}
        listed = ", ".join(
            f"{line} {'+' * (change > 0)}{money(change, self.run.setting('currency'))}"
            for line, change in sorted(changes.items(), key=lambda each: -abs(each[1]))
            if abs(change) > 1e-3 * self.loss(forced)
        )
        return [f"These lines of the profit would change: {listed}."] * bool(listed)

    def worse_orders(self, forced: Solved) -> list[str]:
        fates = {order["order_id"]: order for order in self.run.records("orders")}
        return [
            order["order_id"]
            for order in forced.records("orders")
            if order["late_qty"] > fates[order["order_id"]]["late_qty"] + 1e-6
            or order["delivered"] < fates[order["order_id"]]["delivered"] - 1e-6
            or (order["status"] == "cancelled" != fates[order["order_id"]]["status"])
        ]

    def tightened(self, forced: Solved, counts: Callable[[Record], bool] = lambda cell: True) -> list[str]:
        """The limits whose worth rises most are those that the extra demand competes for."""
        before = {(name_of(row), row["period"]): abs(row["dual"]) for row in self.run.records("limits")}
        limits = list(filter(counts, forced.records("limits")))
        rise = [abs(row["dual"]) - before.get((name_of(row), row["period"]), 0) for row in limits]
        least = 1e-6 if max(rise, default=0) > 1e-6 else -1e-9
        # By a like step, as everywhere. A stock's safety or cover only stands aside for it, and so comes last.
        steps = [
            (row["table_name"] == "stocks", -more * abs(row["limit_value"] or 0), -more)
            for more, row in zip(rise, limits)
        ]
        ranked = sorted(range(len(limits)), key=steps.__getitem__)
        tighter = (limits[place] for place in ranked if rise[place] > least)
        return clauses(named_cells(tighter, self.run.units))[:MOST_NAMED]

    def conflicts(self, forced: Solved, is_forced: Callable[[Record], bool]) -> tuple[list[Record], str]:
        """The cells in the way, without those that were forced; and the end of a sentence that names them."""
        cells = named_cells((cell for cell in forced.records("conflicts") if not is_forced(cell)), self.run.units)
        clashing = clauses(cell for cell in cells if cell["in_conflict"])
        return cells, f", because {first_of(clashing)}." if clashing else "."
