"""A sweep's cases, one on each line."""

from __future__ import annotations

from typing import TYPE_CHECKING

from dss.cli.output import say, say_table
from dss.cli.printing.comparison import GAP_TITLES, gaps
from dss.explain.gap import has_gap, sweep_caution
from dss.explain.service import largest_in_words
from dss.wording import counted, percent

if TYPE_CHECKING:
    from dss import Sweep

_LISTED = 100
_COLUMNS = ("status", "objective_value", "profit", "late_orders", "cancelled_orders")


def print_sweep(sweep: Sweep) -> None:
    listed = sweep.cases[:_LISTED]
    header = [*listed[0]["values"], *_COLUMNS]
    rows = [[*case["values"].values(), *map(case.get, _COLUMNS)] for case in listed]
    if any(case["fill_rate"] is not None for case in sweep.cases):
        header += ["fill rate", "largest shortage"]
        for row, case in zip(rows, listed):
            row += [
                None if case["fill_rate"] is None else percent(case["fill_rate"]),
                largest_in_words(case["shortages"]),
            ]
    if any(map(has_gap, sweep.cases)):
        header += GAP_TITLES
        for row, case in zip(rows, listed):
            row += gaps(case)
    say_table(header, rows)
    if caution := sweep_caution(sweep.cases):
        say("", caution)
    say("", *dict.fromkeys(f"data_error: {case['message']}" for case in listed if case["message"]))
    stored = f"Sweep {sweep.sweep_id} has {counted(len(sweep.cases), 'case')} in sweep_cases"
    say(f"{stored}; `dss report --sweep {sweep.sweep_id}` draws them.")
