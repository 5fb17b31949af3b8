"""Safety stock, placed over the whole network at the least holding cost. docs/safety-stock.md gives the method."""

from __future__ import annotations

from dataclasses import replace

from dss import progress
from dss.database.runs import records
from dss.database.snapshot import Snapshot
from dss.database.store import Store
from dss.files.editing import save
from dss.inputs.checks import checked_inputs
from dss.planning.stored import StoredRun
from dss.schema.views import NEWEST_RUN
from dss.solver.options import Clock
from dss.studies.safety_stock.applying import stock_edits
from dss.studies.safety_stock.chain import Chain
from dss.studies.safety_stock.placement import Placement, place

__all__ = ["Placement", "safety_stock"]


def safety_stock(
    store: Store, snapshot: Snapshot, *, apply: bool, shortfall_rate: float | None, time_limit: float
) -> Placement:
    progress.show("checking the data")
    inputs, _ = checked_inputs(snapshot, "base")
    plan = _newest_plan(store)
    chain = Chain(inputs, plan.records if plan else None)
    progress.show("placing the safety stock")
    clock = Clock(time_limit)
    placement = place(chain, inputs, clock)
    if not apply:
        return placement
    if clock.interrupted:
        raise KeyboardInterrupt("interrupted; the tables were not changed")
    if edits := stock_edits(snapshot, placement.stages, shortfall_rate, chain.period_days):
        save(store, edits, "placing of safety stock")
    return replace(placement, applied=True)


def _newest_plan(store: Store) -> StoredRun | None:
    with store.reading() as connection:
        newest = records(connection, f"SELECT run_id, status FROM runs WHERE run_id = ({NEWEST_RUN})")
    return next((StoredRun(store, run["run_id"]) for run in newest if run["status"] in ("optimal", "feasible")), None)
