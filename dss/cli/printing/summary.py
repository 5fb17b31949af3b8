"""A run on one screen."""

from __future__ import annotations

import shlex
from collections import defaultdict
from collections.abc import Mapping
from typing import TYPE_CHECKING

from dss.cli.output import say, say_filled, say_table
from dss.cli.printing.decisions import print_decisions
from dss.cli.printing.explanation import print_explanation, print_shortages
from dss.explain.bottlenecks import STEP, by_cell, levers, worth_in_words
from dss.explain.gap import caution, without_false_leads
from dss.explain.headline import gap_meaning, headline
from dss.explain.profit import line_totals
from dss.explain.service import Service, order_service
from dss.schema import LINES
from dss.wording import counted, period_and_date, with_dates

if TYPE_CHECKING:
    from dss.api.run import Run
    from dss.database.runs import Record


_LISTED = 5


def print_summary(run: Run) -> None:
    if run.has_plan:
        _print_plan(run)
    else:
        print_explanation(run.explain())
    _print_warnings(run)


def _print_warnings(run: Run) -> None:
    if warnings := run.warnings():
        scenario = "" if run.scenario == "base" else f" --scenario {shlex.quote(run.scenario)}"
        more = f"; `dss check{scenario}` lists all" if warnings[_LISTED:] else ""
        say("", f"Check the data before you act on this ({counted(len(warnings), 'warning')}{more}):")
        say(*(f"  {warning}" for warning in warnings[:_LISTED]))


def _print_plan(run: Run) -> None:
    currency = run.units.currency
    gap = caution(run.row) or gap_meaning(run.row, currency)
    say(*filter(None, [run.setting("title"), headline(run.row, currency), run.message, gap]))
    if run.dates:
        end = run.records("times")[-1]["end_date"]
        say(f"The plan has {counted(run.periods, 'period')}, from {run.dates[0]} until {end}.")
        if (rough := run.inputs.rough_from) is not None:
            without = "with no lot sizes, minimum sizes, setups, order costs or price breaks"
            say(f"From period {rough + 1} ({run.dates[rough]}) on it is planned in the rough, {without}.")
    totals = line_totals(run.records("profit"))
    say()
    lines = [(line, totals[line]) for line in LINES if line in totals]
    say_table(("line", currency or "amount"), [*lines, ("profit", run.profit)])
    service = Service.of_run(run.records, run.inputs)
    served = service.in_words(run.units.materials, currency), order_service(run.records("orders"))
    if any(served):
        say("", *filter(None, served))
    print_shortages(service.shortages, _LISTED)
    if fullest := _fullest(run.records("facilities"), run.units.facilities)[:_LISTED]:
        say()
        say_filled(("fullest facilities", "used", "capacity", "unit", "% used", "full periods"), fullest)
    print_decisions(run)
    _print_limits(run)


def _print_limits(run: Run) -> None:
    bottlenecks = without_false_leads(run.records("bottlenecks"), run.row, run.records)
    if not (limits := levers(by_cell(bottlenecks, run.units), _LISTED)):
        return
    rows = [
        (
            f"{row['direction']} the {row['words']}",
            row[STEP],
            period_and_date(row["period"], run.dates) if run.periods > 1 else None,
            *(row[name] for name in ("limit_value", "unit", "worth")),
        )
        for row in limits
    ]
    say()
    say_filled(("limits most worth easing", "gain from 1%", "best period", "now", "unit", "gain per unit"), rows)
    say("", with_dates(worth_in_words(limits[0], run.row, run.units.currency), run.dates))


def _fullest(facilities: list[Record], units: Mapping[str, str | None]) -> list[tuple[object, ...]]:
    limited: dict[str, list[Record]] = defaultdict(list)
    for row in facilities:
        if row["max_capacity"]:
            limited[row["facility"]].append(row)
    rows = []
    for name, periods in limited.items():
        used, capacity = (float(sum(row[column] for row in periods)) for column in ("used", "max_capacity"))
        full = sum(row["utilization"] > 1 - 1e-6 for row in periods)
        rows.append((name, used, capacity, units.get(name), round(100 * used / capacity, 1), full))
    return [*sorted(rows, key=lambda row: (-row[4], -row[5]))]
