"""A stored run in plain words: what limits it, what is not worth making, or why there is no plan."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from dss.database.runs import Record
from dss.errors import shown
from dss.explain.cell_words import in_words, phrase
from dss.explain.gap import caution, gap_amount, has_gap, without_false_leads
from dss.explain.margins import loss_makers
from dss.explain.service import Service
from dss.explain.units import Units
from dss.schema import CELL_TABLES, short_name
from dss.wording import amount_of, counted, figure, period_runs, units_of

Reader = Callable[[str], list[Record]]

MOST_FINDINGS = 7
# Duals are in different units, so limits are ranked by what easing them by 1% in every period is worth.
STEP = "total_worth_per_percent"
ONE_SIDED = "At a degenerate optimum a dual may be one-sided: it then holds in one direction only."
FIXED = "These duals keep the whole-number decisions as they are; other decisions may gain more."


@dataclass
class Explanation:
    """`findings` are the few sentences that matter most; the lists hold the figures, the weightiest first."""

    run_id: int
    status: str
    headline: str
    findings: list[str] = field(default_factory=list)
    bottlenecks: list[Record] = field(default_factory=list)
    critical_facilities: list[Record] = field(default_factory=list)
    products_needing_attention: list[Record] = field(default_factory=list)
    idle_facilities: list[Record] = field(default_factory=list)
    conflicts: list[Record] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    caution: str | None = None
    shortages: list[Record] = field(default_factory=list)
    dates: list[str] = field(default_factory=list)  # on which the periods begin


def explain(run: Record, read: Reader, units: Units) -> Explanation:
    currency = units.currency
    told = Explanation(run["run_id"], run["status"], headline(run, currency))
    if run["status"] not in ("optimal", "feasible"):
        told.conflicts = [{"cell": name_of(row), "words": in_words(row), **row} for row in read("conflicts")]
        told.findings = _no_plan(run, told.conflicts)
        return told
    told.caution = caution(run)
    told.bottlenecks = by_cell(without_false_leads(read("bottlenecks"), run, read), units)
    critical = without_false_leads(read("critical_facilities"), run, read)
    steps = {row["facility"]: row[STEP] for row in told.bottlenecks if row["column_name"] == "max_capacity"}
    told.critical_facilities = sorted(critical, key=lambda row: (-steps.get(row["facility"], 0), -row["worth"]))
    service = Service.of(read("service"))
    told.shortages = service.shortages
    told.products_needing_attention = sorted(read("products_needing_attention"), key=_attention)
    told.idle_facilities = read("idle_facilities")
    # The weightiest limit of each table says more than five limits of one kind would.
    leading = list({row["table_name"]: row for row in reversed(worth_easing(told.bottlenecks))}.values())
    limits = [_worth(row, run, currency) for row in sorted(leading, key=_weight)[:3]]
    others = [
        service.in_words(units.materials, currency) if told.shortages else None,
        order_service(read("orders")),
        loss_makers(read("margins"), currency),
        _products(told.products_needing_attention, currency),
        _idle(told.idle_facilities),
    ]
    told.findings = [*limits[:1], *filter(None, others), *limits[1:], *_largest_cost(read("profit"), run, currency)][
        :MOST_FINDINGS
    ]
    told.notes = [run["message"]] if run["message"] else []
    if run["rules"]:
        told.notes.append(f"This plan also keeps the own rules {shown(run['rules'])}; result_rules has their values.")
    if run["dual_kind"] is None:
        told.notes.append("This run has no duals, so it cannot say what a limit is worth.")
    else:
        told.notes += [ONE_SIDED] + [FIXED] * (run["dual_kind"] == "fixed_integers")
        told.notes += [] if run["has_ranges"] else ["This run has no ranges; `dss optimize --ranges` computes them."]
    return told


def headline(run: Record, currency: str | None) -> str:
    start = f"Run {run['run_id']}, scenario {shown(run['scenario'])}"
    start += f", own rules {shown(run['rules'])}" if run["rules"] else ""
    if run["objective_value"] is None:
        why = {
            "infeasible": "No plan keeps all the rules",
            "unbounded": "The objective can be improved without end",
            "no_plan": "No plan was found within the time limit",
        }
        return f"{start}: {run['status']}. {why[run['status']]}."
    gap = f", gap {gap_in_words(run, currency)}" if has_gap(run) else ""
    proof = ", not proved to be the best" if run["status"] == "feasible" and not gap else gap
    value = f"{objective_name(run).capitalize()} {in_objective(run['objective_value'], run, currency)}"
    if " " in run["objective"]:
        value = f"{objective_name(run)} {figure(run['objective_value'])}"
    said = run["objective"] == "profit" or (run["objective"] == "cost" and not run["revenue"])
    profit = "" if said else f", profit {money(run['profit'], currency)}"
    return f"{start}: {run['status']}{proof}. {value}{profit}."


def gap_in_words(run: Record, currency: str | None) -> str:
    """For example "2.50% (1,200 EUR)"."""
    amount = gap_amount(run)
    size = "" if amount is None else in_objective(amount, run, currency)
    if run["gap"] is None:
        return size
    share = f"{run['gap']:.2%}" if has_gap(run) else "under 0.01%"
    return f"{share} ({size})" if size else share


def money(amount: float, currency: str | None) -> str:
    return amount_of(amount, currency)


def objective_name(run: Record) -> str:
    return str(run["objective"].partition(" ")[2] or run["objective"].replace("_", " "))


def in_objective(amount: float, run: Record, currency: str | None) -> str:
    return money(amount, None if " " in run["objective"] else currency)


def name_of(cell: Record) -> str:
    """A row of result_limits or result_conflicts, without its period."""
    return short_name(cell["table_name"], cell, cell["column_name"])


def by_cell(limits: Iterable[Record], units: Units) -> list[Record]:
    """Each binding cell once, the weightiest first, in its best period and with all the `periods` in which it binds."""
    found: dict[tuple[object, ...], Record] = {}
    for row in sorted(limits, key=lambda row: (-row["worth"], row["period"] or 0)):
        identity = (row["table_name"], row["column_name"], *map(row.get, CELL_TABLES[row["table_name"]].key))
        if identity not in found:
            more: Record = {"unit": units.of_cell(row), "periods": [], "total_worth": 0.0, STEP: 0.0}
            found[identity] = {"cell": name_of(row), "words": in_words(row), **row, **more}
        found[identity]["periods"] += [row["period"]] if row["period"] else []
        found[identity]["total_worth"] += row["worth"]
        found[identity][STEP] += row["worth_per_percent"] or 0
    return sorted((row | {"periods": sorted(row["periods"])} for row in found.values()), key=_weight)


def _weight(cell: Record) -> tuple[float, float]:
    return -cell[STEP], -cell["worth"]


def worth_easing(bottlenecks: list[Record]) -> list[Record]:
    """A limit of 0 is mostly a door shut on purpose, so those are left out while there are others."""
    return [row for row in bottlenecks if row["limit_value"]] or bottlenecks


def levers(bottlenecks: list[Record], most: int) -> list[Record]:
    """The weightiest, in order. While others wait, a table gets half of the places, or sales would take all."""
    seen: Counter[str] = Counter()
    is_extra = []
    for row in (rows := worth_easing(bottlenecks)):
        seen[row["table_name"]] += 1
        is_extra.append(seen[row["table_name"]] > most // 2)
    return [rows[place] for place in sorted(sorted(range(len(rows)), key=is_extra.__getitem__)[:most])]


def order_service(orders: list[Record]) -> str | None:
    if not orders:
        return None
    fates = Counter(order["status"] for order in orders)
    if fates["on_time"] == len(orders):
        subject = {1: "The order is", 2: "Both orders are"}.get(len(orders), f"All {len(orders):,} orders are")
        return f"{subject} on time."
    words = {"on_time": "on time", "late": "late", "open": "still open at the end", "cancelled": "cancelled"}
    listed = ", ".join(f"{fates[status]:,} {word}" for status, word in words.items() if fates[status])
    return f"Of {counted(len(orders), 'order')}: {listed}."


def clash_lines(conflicts: Iterable[Record]) -> list[str]:
    """One line for each cell and value, with its periods."""
    periods: dict[tuple[str, float | None], list[int]] = {}
    for row in conflicts:
        periods.setdefault((name_of(row), row["limit_value"]), []).extend([row["period"]] if row["period"] else [])
    return [
        cell + ("" if value is None else f" = {value:.8g}") + (f" in {period_runs(own)}" if own else "")
        for (cell, value), own in periods.items()
    ]


def _no_plan(run: Record, conflicts: list[Record]) -> list[str]:
    clashing = clash_lines(row for row in conflicts if row["in_conflict"])
    listed = "; ".join(clashing[:3]) + (f"; and {len(clashing) - 3:,} more" if len(clashing) > 3 else "")
    changes = sum(row["suggested_value"] is not None for row in conflicts)
    findings = []
    if clashing:
        are = "have no limit, and gain together" if run["status"] == "unbounded" else "cannot all hold"
        findings.append(f"These {are}: {listed}." if len(clashing) > 1 else f"This stands in the way: {listed}.")
    if changes:
        in_force = "" if run["scenario"] == "base" else " The values are those in force after the scenario's changes."
        findings.append(f"Changing {counted(changes, 'cell')} as suggested gives a plan.{in_force}")
    if run["status"] == "no_plan":
        findings.append("A plan may still exist; try a longer --time-limit.")
    return findings + ([run["message"]] if run["message"] else [])


def _worth(row: Record, run: Record, currency: str | None) -> str:
    raising, gains = row["direction"] == "raise", "adds" if run["sense"] > 0 else "saves"
    when = f" in period {row['period']}" if row["period"] and run["periods"] > 1 else ""
    end, reach = row["range_high" if raising else "range_low"], ""
    if end is not None:
        reach = ", at the margin only" if end == row["limit_value"] else f", as far as {figure(end)}"
    action = f"{'Raising' if raising else 'Lowering'} the {in_words(row)}"
    now = units_of(row["limit_value"], row["unit"], row["material"]) if row["unit"] else figure(row["limit_value"])
    each = f"{gains} {in_objective(row['worth'], run, currency)}"
    if not row[STEP]:
        return f"{action} from {now}{when} {each} of {objective_name(run)} per unit{reach}."
    # Past the end of its range a dual promises too much, and the range may end within 1%, or within one unit.
    room = math.inf if end is None else abs(end - row["limit_value"]) * (1 + 1e-9)
    up_to = "up to " * (room < abs(row["limit_value"]) / 100)
    step = f"{action} by 1% {gains} {up_to}{in_objective(row[STEP], run, currency)} of {objective_name(run)}"
    binds = f", over the {len(row['periods'])} periods in which it binds" if len(row["periods"]) > 1 else ""
    if room < 1:
        return f"{step}{binds}. From its {now}{when} it {each} per unit{reach}."
    return f"{step}{binds}. One {'more' if raising else 'less'} than its {now}{when} {each}{reach}."


def _attention(row: Record) -> tuple[bool, float]:
    """Forced sales by the money that they lose, then unsold ones by how near they are to paying."""
    lacking = (row["break_even_price"] or 0) - row["price"]
    if row["reason"] == "forced":
        return False, -lacking * row["quantity"]
    return True, float("inf") if row["break_even_price"] is None else lacking / row["price"]


def _products(rows: list[Record], currency: str | None) -> str | None:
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


def _idle(rows: list[Record]) -> str | None:
    names = ", ".join(shown(row["facility"]) for row in rows[:3]) + (
        f" and {len(rows) - 3} more" if len(rows) > 3 else ""
    )
    return f"{names} {'is' if len(rows) == 1 else 'are'} never used." if rows else None


def line_totals(profit: Iterable[Record]) -> dict[str, float]:
    totals: dict[str, float] = {}
    for row in profit:
        totals[row["line"]] = totals.get(row["line"], 0.0) + row["amount"]
    return totals


def _largest_cost(profit: list[Record], run: Record, currency: str | None) -> list[str]:
    costs = {line: -amount for line, amount in line_totals(profit).items() if amount < 0 and line != "final_value"}
    if not costs or run["cost"] <= 0:
        return []
    line = max(costs, key=costs.__getitem__)
    return [f"The largest cost is {line}: {money(costs[line], currency)}, {costs[line] / run['cost']:.0%} of all cost."]
