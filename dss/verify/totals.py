"""What all parts add up to: the facilities' totals, the balances, the profit and the objective."""

from __future__ import annotations

from itertools import accumulate

from dss.errors import shown
from dss.schema import COST_LINES, LINES, REVENUE_LINES, SOURCES
from dss.verify.audit import Audit, Sum, differs, exceeds


def check(audit: Audit) -> None:
    _facility_totals(audit, "facility_inputs", "inputs")
    _facility_totals(audit, "facility_outputs", "outputs")
    _balances(audit)
    _profit(audit)


def _facility_totals(audit: Audit, table: str, source: str) -> None:
    for row in audit.data[table]:
        parts = [
            audit.noted(source, part)
            for name in SOURCES[source]
            for part in audit.data.where(name, facility=row.facility, material=row.material)
        ]
        for t, entry in audit.entries(row):
            total = sum(part.get(t, 0.0) for part in parts)
            audit.limits(row, t, entry, total)
            entry.expect(quantity=total)


def _balances(audit: Audit) -> None:
    for (site, material, t), net in sorted(audit.balances.items()):
        if differs(net.value, 0, net.size):
            more, less = ("receives", "uses") if net.value > 0 else ("uses", "receives")
            cause = f"the plan {more} {audit.goods(abs(net.value), material)} more than it {less}, counting stock"
            audit.violated("result_balances", {"site": site, "material": material}, None, t, cause)


def _profit(audit: Audit) -> None:
    periods = audit.data.periods
    for t in periods:
        for line in LINES:
            amount = audit.lines[t, line]
            claim = audit.entry if differs(amount.value, 0, amount.size) else audit.optional
            if entry := claim("result_profit", t, line):
                entry.expect(amount.size, amount=amount.value)

    rates = audit.data.settings.interest_rate[1:]
    weights = list(accumulate(rates, lambda weight, rate: weight / (1 + rate), initial=1.0))
    figures = {name: Sum() for name in ("profit", "discounted_profit", "revenue", "cost")}
    for (t, line), amount in audit.lines.items():
        figures["profit"].include(amount)
        figures["revenue"].include(amount, line in REVENUE_LINES)
        figures["cost"].include(amount, -(line in COST_LINES))
        if audit.run.get("objective") == "discounted_profit":
            figures["discounted_profit"].include(amount, weights[t])
    for name in ("profit", "revenue", "cost"):
        audit.run.expect(figures[name].size, **{name: figures[name].value})
    for measure, total in audit.measures.items():
        figures[f"maximize {measure}"] = figures[f"minimize {measure}"] = total
    _objective(audit, figures)


def _objective(audit: Audit, figures: dict[str, Sum]) -> None:
    name = audit.run.get("objective")
    if name not in figures:
        audit.run.fault("objective", f"the run's inputs have no objective {shown(name)}")
        return
    reached = figures[name]
    audit.run.expect(reached.size, objective_value=reached.value)
    if audit.run.get("bound") is not None:
        sense = -1 if name == "cost" or name.startswith("minimize ") else 1
        bound = audit.run.number("bound")
        if exceeds(sense * reached.value, sense * bound, reached.size):
            audit.run.fault(
                "bound", f"no plan should be better than {shown(bound)}, but this one has {shown(reached.value)}"
            )
