"""Recomputes a stored plan from its inputs and result tables, sharing no code with the model. Duals are not checked."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from dss.database.snapshot import Snapshot
from dss.dates import Calendar, Step
from dss.errors import Problem, shown
from dss.verify import (
    ages,
    blending,
    items,
    making,
    margins,
    measures,
    moving,
    opening,
    orders,
    own_rules,
    stock,
    totals,
    trade,
)
from dss.verify.audit import Audit
from dss.verify.data import Data

__all__ = ["verify"]

# Each step may use the quantities that those before it have noted.
_STEPS = (opening, trade, orders, making, blending, moving, stock, ages, own_rules, measures, totals, margins)


def verify(
    snapshot: Snapshot, run: Mapping[str, Any], results: Mapping[str, Sequence[Mapping[str, Any]]]
) -> list[Problem]:
    """Every violation in a run that has a plan. A broken rule names its input cell, a wrong figure its result cell."""
    scenario = run.get("scenario")
    if scenario != "base" and scenario not in snapshot.column("scenarios", "scenario"):
        return [Problem(f"The run's inputs have no scenario {shown(scenario)}.", "runs", column="scenario")]
    audit = Audit(Data(snapshot.with_default_rows(), str(scenario)), run, results)
    for step in _STEPS:
        step.check(audit)
    _times(audit, snapshot)
    audit.report_unclaimed()
    items.check(audit, results.get("result_balances", ()))
    return audit.problems


def _times(audit: Audit, snapshot: Snapshot) -> None:
    spans = snapshot.calendar.spans() if snapshot.calendar else [(None, None)] * audit.data.last
    if (calendar := snapshot.calendar) and not audit.is_third_format and snapshot.setting("end_date") is None:
        # Earlier releases knew no working days, and made the last period as long as the one before.
        old_end = Step.between(calendar.starts[::-1][:3]).after(calendar.starts[-1], 1)
        spans = Calendar(calendar.starts, old_end).spans()
    for t, (label, (start, end)) in enumerate(zip(snapshot.column("times", "label"), spans), 1):
        if audit.is_past_first_format:
            audit.entry("result_times", t).expect(label=label, start_date=start, end_date=end)
    if audit.run.get("plan_start") is not None:
        audit.run.expect(plan_start=spans[0][0])
