"""Runs side by side: their figures, and then how each differs from the first."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from dss.cli.output import say, say_table
from dss.database.runs import Record
from dss.errors import cell_name
from dss.explain.gap import gap_amount, has_gap, is_within_gaps, may_swap
from dss.explain.service import sale_name
from dss.schema import short_name
from dss.wording import counted, figure, period_runs

if TYPE_CHECKING:
    from dss import Comparison

GAP_TITLES = ("gap", "gap, %")
_LISTED = 10
_SERVICE = {
    "fill_rate": "fill rate, %",
    "served_late": "served late",
    "unserved": "unserved",
    "unserved_value": "worth of what is unserved",
}


def print_comparison(found: Comparison, per: str | None) -> None:
    first, *others = found.runs
    for shared in found.shared:
        _print_shared(found, shared)
    if found.shared:
        say("Each run as a whole, over its own dates:")
    names = [f"{run['run_id']} {run['scenario']}" for run in found.runs]
    header = ["run", names[0], *(title for name in names[1:] for title in (name, "difference", "%"))]
    say_table(header, [*_run_rows(found.runs), *_figure_rows(found.figures, per)])
    if short := found.shortages[:_LISTED]:
        say()
        say_table(["largest shortages", *names], [(sale_name(row), *row["unserved"]) for row in short])
    for run in others:
        _print_changes(found, first, run)


def gaps(run: Record) -> tuple[float | None, float | None]:
    return gap_amount(run), None if run["gap"] is None else round(100 * run["gap"], 2)


def _run_rows(runs: list[Record]) -> Iterator[list[Any]]:
    def row(label: str, values: Iterable[Any]) -> list[Any]:
        first, *others = values
        return [label, first, *(cell for value in others for cell in (value, None, None))]

    yield row("status", (run["status"] for run in runs))
    if any(map(has_gap, runs)):
        yield from map(row, GAP_TITLES, zip(*map(gaps, runs)))
    if any(run["rules"] for run in runs):
        yield row("own rules", (run["rules"] for run in runs))


def _figure_rows(figures: list[Record], per: str | None) -> Iterator[list[Any]]:
    used = [row for row in figures if row["section"] == "utilization"]
    moved = sorted(used, key=lambda row: -max(abs(change or 0) for change in row["differences"]))[:_LISTED]
    for row in [*(row for row in figures if row["section"] != "utilization"), *moved]:
        number = int if row["section"] == "orders" else float
        values, changes = ([None if v is None else number(v) for v in row[name]] for name in ("values", "differences"))
        percents = [None if share is None else round(share, 2) for share in row["percents"]]
        later = list(zip(values, changes, percents))[1:]
        yield [_label(row["section"], row["figure"], per), values[0], *(cell for cells in later for cell in cells)]


def _label(section: str, name: str, per: str | None) -> str:
    if section == "service":
        return _SERVICE[name]
    if section == "orders":
        return f"orders {name.replace('_', ' ')}"
    return {"line": "  ", "per unit": f"per {per}: ", "utilization": "% used: "}.get(section, "") + name


def _print_changes(found: Comparison, first: Record, run: Record) -> None:
    def own(rows: list[Record]) -> list[Record]:
        return [row for row in rows if row["run_id"] == run["run_id"]]

    cells = own(found.input_changes)
    is_ranked = bool(own(found.shared))
    between = "From " + " to ".join(f"run {each['run_id']} ({each['scenario']})" for each in (first, run))
    which = f"the {_LISTED} that are likely to matter most" if is_ranked else f"the first {_LISTED}"
    listed = f" These are {which}." if cells[_LISTED:] else ""
    within = " within the shared dates" if is_ranked else ""
    say("", f"{between}, {counted(len(cells), 'input cell')} changed{within}.{listed}")
    if is_ranked and any(cell["table"] in ("stocks", "receipts", "orders") for cell in cells[:_LISTED]):
        say(f"Stock, receipts and overdue orders are compared with what run {first['run_id']} expected.")
    if not is_ranked and may_swap(first, run):
        say("The difference lies within the gaps, so it may only mean that one search got further than the other.")
    if cells and is_ranked:
        rows = [(*_changed_cell(cell), cell["effect"] and round(cell["effect"], 2)) for cell in cells[:_LISTED]]
        say_table(("cell", "in", "from", "to", "likely effect on profit"), rows)
    elif cells:
        say_table(("cell", "in", "from", "to"), map(_changed_cell, cells[:_LISTED]))
    if largest := own(found.plan_changes)[:_LISTED]:
        columns = ("before", "after", "difference", "moved")
        rows = [(short_name(change["table"], change["key"]), *map(change.get, columns)) for change in largest]
        say()
        say_table(("largest changes in the plan", "from", "to", "difference", "changed or moved in time"), rows)


def _print_shared(found: Comparison, shared: Record) -> None:
    first = found.runs[0]
    run = next(each for each in found.runs if each["run_id"] == shared["run_id"])
    if not shared["periods"]:
        say(f"Runs {first['run_id']} and {run['run_id']} share no period by date, so only their totals compare.", "")
        return
    dates = f"{counted(shared['periods'], 'period')}, from {shared['start_date']} until {shared['end_date']}"
    say(f"Matched by date, the runs share {dates}.")
    if shared.get("by_days"):
        say("Their periods are split differently, so one that is only partly shared counts by its days.")
    before, after = shared["profits"]
    if None not in (before, after):
        change = f"{figure(abs(after - before))} {'more' if after > before else 'less'}"
        earns = "the same" if figure(before) == figure(after) else change
        say(f"In those, run {run['run_id']} earns {earns}: profit goes from {figure(before)} to {figure(after)}.")
        if is_within_gaps(after - before, first, run):
            say("That lies within the gaps, so it may only mean that one search got further than the other.")
        lines = [(row["line"], *row["amounts"]) for row in found.shared_lines if row["run_id"] == run["run_id"]]
        header = ("in the shared dates", f"run {first['run_id']}", f"run {run['run_id']}", "difference")
        say_table(header, [(line, was, now, round(now - was, 6)) for line, was, now in lines])
    say()


def _changed_cell(cell: Record) -> tuple[Any, ...]:
    values = ("NULL" if cell[end] is None else cell[end] for end in ("before", "after"))
    periods = period_runs(cell["periods"]) if cell["periods"] else None
    return cell_name(cell["table"], cell["key"], cell["column"]), periods, *values
