"""A run's explanation at length."""

from __future__ import annotations

from collections import Counter

from dss.cli.output import say, say_filled, say_table
from dss.database.runs import Record
from dss.explain.bottlenecks import STEP
from dss.explain.conflicts import MOST_NAMED, clauses
from dss.explain.findings import Explanation
from dss.explain.service import sale_name
from dss.wording import counted, percent, period_and_date, period_runs, with_dates

_PER_TABLE = 8
_LISTED = 15


def print_explanation(told: Explanation) -> None:
    say(*filter(None, [told.headline, told.caution]), "", *told.findings)
    if told.conflicts:
        _print_conflicts(told)
    print_shortages(told.shortages, _LISTED)
    if told.bottlenecks:
        _print_bottlenecks(told.bottlenecks, told.dates)
    if products := told.products_needing_attention:
        which = _which(len(products[:_LISTED]), len(products), "plan_products_needing_attention")
        say("", f"These products are not sold, or only because a minimum forces it{which}.")
        header = ("material", "site", "customer", "reason", "periods", "price", "break-even price")
        say_table(header, map(_product, products[:_LISTED]))
    if told.idle_facilities:
        say("", "Idle facilities: " + ", ".join(row["facility"] for row in told.idle_facilities))
    if told.notes:
        say("", *told.notes)


def print_shortages(shortages: list[Record], most: int) -> None:
    if not shortages:
        return
    title, *header = "largest shortages", "demand", "unserved", "served late", "worth", "fill rate"
    if all(row["is_optional"] for row in shortages):
        title, *header = "most market left unsold", "market", "unsold", "sold late", "its revenue", "share sold"
    title += f" (of {len(shortages):,} in plan_service)" * (len(shortages) > most)
    columns = ("demand", "unserved", "served_late", "unserved_value")
    rows = [
        (sale_name(row), *(row[name] or None for name in columns), percent(row["fill_rate"]))
        for row in shortages[:most]
    ]
    say()
    say_filled((title, *header), rows)


def _print_bottlenecks(bottlenecks: list[Record], dates: list[str]) -> None:
    seen: Counter[str] = Counter()
    rows = []
    for row in bottlenecks:
        seen[row["table_name"]] += 1
        if seen[row["table_name"]] <= _PER_TABLE:
            rows.append(_bottleneck(row, dates))
    which = _which(len(rows), len(bottlenecks), "plan_bottlenecks")
    say(
        "",
        f"Bottlenecks, each in the period in which it matters most{which}.",
        "The dual is the change in the objective for each unit by which the limit is raised.",
    )
    header = ("limit", "column", "gain from 1%", "period", "now", "unit", "dual", "holds from", "to", "binds in")
    say_filled(header, rows)


def _which(listed: int, count: int, view: str) -> str:
    return f" ({listed} of the {count:,} in {view})" if listed < count else ""


def _print_conflicts(told: Explanation) -> None:
    clashing = clauses(row for row in told.conflicts if row["in_conflict"])
    if len(clashing) > MOST_NAMED:
        say("", "The limits that are missing" if told.status == "unbounded" else "The limits that clash")
        say(*(f"  {with_dates(clause, told.dates)}" for clause in clashing[: 2 * _LISTED]))
    changes = [row for row in told.conflicts if row["suggested_value"] is not None]
    if changes:
        changes.sort(key=lambda row: (row["cell"], row["period"] or 0))
        rows = [
            (row["cell"], period_and_date(row["period"], told.dates), row["limit_value"], row["suggested_value"])
            for row in changes[: 2 * _LISTED]
        ]
        say()
        say_table(("suggested changes", "period", "now", "to"), rows, exact=True)
    if max(len(clashing), len(changes)) > 2 * _LISTED:
        query = f"select * from result_conflicts where run_id = {told.run_id}"
        say("", f"There are more. This query lists all {counted(len(told.conflicts), 'cell')}: {query}")


def _bottleneck(row: Record, dates: list[str]) -> tuple[object, ...]:
    name = row["words"], f"{row['table_name']}.{row['column_name']}"
    limit = period_and_date(row["period"], dates), row["limit_value"], row["unit"]
    binds = period_runs(row["periods"]).split(" ", 1)[1] if row["periods"] else None
    return *name, row[STEP], *limit, row["dual"], row["range_low"], row["range_high"], binds


def _product(row: Record) -> tuple[object, ...]:
    names = row["material"], row["site"], row["customer"], row["reason"].replace("_", " ")
    return *names, row["periods"], row["price"], row["break_even_price"]
