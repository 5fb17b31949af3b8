"""A run on one screen, and its explanation at length."""

from __future__ import annotations

import shlex
from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING

from dss.cli.output import say, say_table
from dss.cli.printing.decisions import print_decisions
from dss.explain.bottlenecks import STEP, by_cell, levers
from dss.explain.cell_words import in_words, name_of
from dss.explain.conflicts import clash_lines
from dss.explain.findings import Explanation
from dss.explain.gap import caution, without_false_leads
from dss.explain.headline import headline
from dss.explain.profit import line_totals
from dss.explain.service import Service, order_service, sale_name
from dss.schema import LINES
from dss.wording import counted, figure, percent, period_and_date, period_runs

if TYPE_CHECKING:
    from dss.api.run import Run
    from dss.database.runs import Record
    from dss.studies.hedge import Hedge

_IN_SUMMARY, _PER_TABLE, _LISTED = 5, 8, 15


def print_summary(run: Run) -> None:
    if run.has_plan:
        _print_plan(run)
    else:
        print_explanation(run.explain())
    _print_warnings(run)


def _print_warnings(run: Run) -> None:
    if warnings := run.warnings():
        scenario = "" if run.scenario == "base" else f" --scenario {shlex.quote(run.scenario)}"
        more = f"; `dss check{scenario}` lists all" if warnings[_IN_SUMMARY:] else ""
        say("", f"Check the data before you act on this ({counted(len(warnings), 'warning')}{more}):")
        say(*(f"  {warning}" for warning in warnings[:_IN_SUMMARY]))


def _print_plan(run: Run) -> None:
    say(
        *filter(None, [run.setting("title"), headline(run.row, run.setting("currency")), run.message, caution(run.row)])
    )
    if run.dates:
        say(f"{counted(run.periods, 'period')}, from {run.dates[0]} until {run.records('times')[-1]['end_date']}.")
    totals = line_totals(run.records("profit"))
    say()
    say_table(("line", "amount"), [*((line, totals[line]) for line in LINES if line in totals), ("profit", run.profit)])
    service, units = Service.of(run.records("service")), run.units
    served = service.in_words(units.materials, units.currency), order_service(run.records("orders"))
    if any(served):
        say("", *filter(None, served))
    _print_shortages(service.shortages, _IN_SUMMARY)
    if fullest := _fullest(run.records("facilities"))[:_IN_SUMMARY]:
        say()
        say_table(("fullest facilities", "used", "capacity", "% used", "full periods"), fullest)
    print_decisions(run)
    bottlenecks = without_false_leads(run.records("bottlenecks"), run.row, run.records)
    if limits := levers(by_cell(bottlenecks, units), _IN_SUMMARY):
        say()
        header = ("limits most worth easing", "worth of 1%", "best period", "now", "unit", "worth per unit")
        columns = (STEP, "period", "limit_value", "unit", "worth")
        limits = [row | {"period": period_and_date(row["period"], run.dates)} for row in limits]
        _say_filled(header, [(f"{row['direction']} the {in_words(row)}", *map(row.get, columns)) for row in limits])


def _print_shortages(shortages: list[Record], most: int) -> None:
    if shortages:
        columns = ("demand", "unserved", "served_late", "unserved_value")
        rows = [
            (sale_name(row), *(row[name] or None for name in columns), percent(row["fill_rate"]))
            for row in shortages[:most]
        ]
        title = "largest shortages" + f" (of {len(shortages):,} in plan_service)" * (len(shortages) > most)
        say()
        _say_filled((title, "demand", "unserved", "served late", "worth", "fill rate"), rows)


def _say_filled(header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Leaves out the columns that are empty throughout."""
    filled = [place for place in range(len(header)) if any(row[place] is not None for row in rows)]
    say_table([header[place] for place in filled], [[row[place] for place in filled] for row in rows])


def print_hedge(hedged: Hedge, runs: list[Run]) -> None:
    if hedged.expected_value is None:
        return print_summary(runs[0])
    say(f"{runs[0].message} The plan is {hedged.status}.", "")
    rows = [(run.run_id, run.scenario, run.probability, run.objective_value) for run in runs]
    say_table(("run", "scenario", "probability", runs[0].objective), rows)
    evpi, vss = ("unknown" if worth is None else figure(worth) for worth in (hedged.evpi, hedged.vss))
    say(
        "",
        f"Expected value: {figure(hedged.expected_value)}",
        f"Knowing the scenario beforehand would gain (EVPI): {evpi}",
    )
    say(
        f"Gain over keeping base's plan at first (VSS): {vss}"
        + " (that plan may fail in some scenario)" * (hedged.vss is None)
    )


def print_explanation(told: Explanation) -> None:
    say(*filter(None, [told.headline, told.caution]), "", *told.findings)
    if told.conflicts:
        _print_conflicts(told)
    _print_shortages(told.shortages, _LISTED)
    if told.bottlenecks:
        rows = _first_of_each_table(told.bottlenecks)
        say(
            "",
            f"Bottlenecks, each in its best period ({len(rows)} of {len(told.bottlenecks)}; see plan_bottlenecks)",
        )
        header = ("cell", "worth of 1%", "period", "limit", "unit", "dual", "holds from", "to", "binds in")
        _say_filled(header, [_bottleneck(row, told.dates) for row in rows])
    if products := told.products_needing_attention:
        say(
            "",
            f"Products ({len(products[:_LISTED])} of {len(products)}; see plan_products_needing_attention)",
        )
        say_table(
            ("material", "site", "customer", "reason", "periods", "price", "pays from"),
            map(_product, products[:_LISTED]),
        )
    if told.idle_facilities:
        say("", "Idle facilities: " + ", ".join(row["facility"] for row in told.idle_facilities))
    if told.notes:
        say("", *told.notes)


def _print_conflicts(told: Explanation) -> None:
    clashing = clash_lines(row for row in told.conflicts if row["in_conflict"])
    if len(clashing) > 3:
        say("", "The endless gain" if told.status == "unbounded" else "The cells that clash")
        say(*(f"  {line}" for line in clashing[: 2 * _LISTED]))
    changes = [row for row in told.conflicts if row["suggested_value"] is not None]
    if changes:
        say()
        changes.sort(key=lambda row: (name_of(row), row["period"] or 0))
        rows = [
            (name_of(c), period_and_date(c["period"], told.dates), c["limit_value"], c["suggested_value"])
            for c in changes
        ]
        say_table(("suggested changes", "period", "now", "to"), rows[: 2 * _LISTED], exact=True)
    if max(len(clashing), len(changes)) > 2 * _LISTED:
        say("", f"There are more: select * from result_conflicts where run_id = {told.run_id}")


def _first_of_each_table(bottlenecks: list[Record]) -> list[Record]:
    seen: Counter[str] = Counter()
    rows = []
    for row in bottlenecks:
        seen[row["table_name"]] += 1
        rows += [row] if seen[row["table_name"]] <= _PER_TABLE else []
    return rows


def _fullest(facilities: list[Record]) -> list[tuple[str, float, float, float, int]]:
    sums: dict[str, list[float]] = {}
    for row in facilities:
        if row["max_capacity"]:
            own = sums.setdefault(row["facility"], [0.0, 0.0, 0])
            own[:] = own[0] + row["used"], own[1] + row["max_capacity"], own[2] + (row["utilization"] > 1 - 1e-6)
    rows = [(name, used, most, round(100 * used / most, 1), int(full)) for name, (used, most, full) in sums.items()]
    return sorted(rows, key=lambda row: (-row[3], -row[4]))


def _bottleneck(row: Record, dates: list[str]) -> tuple[object, ...]:
    ends = row["range_low"], row["range_high"]
    binds = period_runs(row["periods"]).split(" ", 1)[1] if row["periods"] else None
    period = period_and_date(row["period"], dates)
    return row["cell"], row[STEP], period, row["limit_value"], row["unit"], row["dual"], *ends, binds


def _product(row: Record) -> tuple[object, ...]:
    names = row["material"], row["site"], row["customer"], row["reason"].replace("_", " ")
    return *names, row["periods"], row["price"], row["break_even_price"]
