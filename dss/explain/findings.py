"""A stored run in plain words: what limits it, what is not worth making, or why there is no plan."""

from __future__ import annotations

from dataclasses import dataclass, field

from dss.database.runs import Reader, Record
from dss.errors import shown
from dss.explain.bottlenecks import STEP, by_cell, weight, worth_easing, worth_in_words
from dss.explain.conflicts import named_cells, why_no_plan
from dss.explain.cover import cover_finding, covers
from dss.explain.gap import caution, without_false_leads
from dss.explain.headline import headline
from dss.explain.margins import loss_makers
from dss.explain.opening import moves, moves_finding
from dss.explain.profit import attention_rank, largest_cost, products_finding
from dss.explain.service import Service, order_service
from dss.explain.shelf_life import perishables, scrap_finding
from dss.explain.units import Units
from dss.inputs.values import Inputs
from dss.option_names import option
from dss.wording import some_of

MOST_FINDINGS = 7
ONE_SIDED = (
    "A limit's worth, or dual, may be one-sided: where several limits are reached at once, "
    "it can hold for a rise and not for a cut, or the other way round."
)
FIXED = (
    "These figures keep the plan's setups, trips and other whole-number decisions as they are. "
    "Changing those as well may gain more."
)


@dataclass
class Explanation:
    """A run, an order or a sale, explained. Each list has its weightiest row first.

    Attributes:
        run_id: The run.
        status: The run's status, or that of the order or sale that was asked about.
        headline: The outcome, in one line.
        findings: The few sentences that matter most.
        bottlenecks: The limits that bind, each once, with what easing it is worth.
        critical_facilities, products_needing_attention, idle_facilities: The run's rows of the views of these names.
        conflicts: If there is no plan, the cells that clash and the values that would give one.
        notes: What to keep in mind when reading the figures.
        caution: A warning if the plan may be far from the best.
        shortages: The demand that is not served, or is served late.
        dates: The date on which each period begins.
    """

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
    dates: list[str] = field(default_factory=list)


def explain(run: Record, read: Reader, units: Units, inputs: Inputs | None) -> Explanation:
    """`inputs` are None for a run that has no plan."""
    currency = units.currency
    told = Explanation(run["run_id"], run["status"], headline(run, currency))
    if inputs is None:
        told.conflicts = named_cells(read("conflicts"), units)
        told.findings = why_no_plan(run, told.conflicts)
        return told
    told.caution = caution(run)
    told.bottlenecks = by_cell(without_false_leads(read("bottlenecks"), run, read), units)
    critical = without_false_leads(read("critical_facilities"), run, read)
    steps = {row["facility"]: row[STEP] for row in told.bottlenecks if row["column_name"] == "max_capacity"}
    told.critical_facilities = sorted(critical, key=lambda row: (-steps.get(row["facility"], 0), -row["worth"]))
    service = Service.of_run(read, inputs)
    told.shortages = service.shortages
    told.products_needing_attention = sorted(read("products_needing_attention"), key=attention_rank)
    told.idle_facilities = read("idle_facilities")
    # The weightiest limit of each table says more than five limits of one kind would.
    leading = list({row["table_name"]: row for row in reversed(worth_easing(told.bottlenecks))}.values())
    limits = [worth_in_words(row, run, currency) for row in sorted(leading, key=weight)[:3]]
    others = [
        service.in_words(units.materials, currency) if told.shortages else None,
        order_service(read("orders")),
        loss_makers(read("margins"), currency),
        products_finding(told.products_needing_attention, currency),
        _idle(told.idle_facilities),
    ]
    findings = [*limits[:1], *filter(None, others), *limits[1:], *largest_cost(read("profit"), run, currency)]
    decisions = [
        moves_finding(moves(inputs, read), currency),
        scrap_finding(perishables(inputs, read), units.materials, currency),
        cover_finding(covers(inputs, read), units.materials),
    ]
    told.findings = [*findings[:2], *filter(None, decisions), *findings[2:]][:MOST_FINDINGS]
    told.notes = _notes(run, has_bottlenecks=bool(told.bottlenecks))
    return told


def _notes(run: Record, has_bottlenecks: bool) -> list[str]:
    notes = [run["message"]] if run["message"] else []
    if run["rules"]:
        notes.append(f"This plan also keeps the own rules {shown(run['rules'])}; result_rules has their values.")
    if run["dual_kind"] is None:
        notes.append("This run has no duals, so it cannot say what a limit is worth.")
    elif has_bottlenecks and run["dual_kind"] == "estimated":
        notes.append(
            "These figures are estimates, because the search was stopped before it could work out exact ones. "
            f"A longer {option('time_limit')} gives those."
        )
    elif has_bottlenecks:
        notes += [ONE_SIDED, FIXED] if run["dual_kind"] == "fixed_integers" else [ONE_SIDED]
        if not run["has_ranges"]:
            notes.append(f"This run does not say how far each figure holds. Solve with {option('ranges')} to find out.")
    return notes


def _idle(rows: list[Record]) -> str | None:
    names = some_of([shown(row["facility"]) for row in rows], 3)
    return f"The plan never uses the {'facilities' if rows[1:] else 'facility'} {names}." if rows else None
