"""`dss trace`."""

from __future__ import annotations

from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

from typer import Option

import dss
from dss.cli import options as flags
from dss.cli.options import Db, Json, RunId
from dss.cli.output import reporting, say, say_json, say_table
from dss.cli.plans import note_changes
from dss.wording import amount_of, figure, percent, period_runs, units_of, with_dates

if TYPE_CHECKING:
    from dss.explain.costing.tree import Branch
    from dss.explain.trace import Trace

_LISTED = 20
_PERIODS_SPELT_OUT = 4


def trace(
    run_id: RunId = None,
    db: Db = None,
    order: Annotated[str | None, Option(metavar="ID", help="What is behind this order's deliveries?")] = None,
    sale: Annotated[str | None, Option(metavar="MATERIAL", help="What is behind this material's sales?")] = None,
    site: flags.SaleSite = None,
    customer: flags.SaleCustomer = None,
    facility: Annotated[str | None, Option(metavar="F", help="Who depends on this facility?")] = None,
    supplier: Annotated[str | None, Option(metavar="S", help="Who depends on this supplier?")] = None,
    period: flags.Period = None,
    min_share: Annotated[
        float, Option(metavar="FRACTION", help="Branches with a smaller share of the goods are not followed.")
    ] = 0.01,
    json: Json = False,
) -> None:
    """Show the purchases, runs and shipments behind a delivery, or who depends on a facility or supplier."""
    with reporting():
        run = dss.open(db).run(run_id)
        traced = run.trace(
            order=order,
            sale=sale,
            site=site,
            customer=customer,
            facility=facility,
            supplier=supplier,
            period=period,
            min_share=min_share,
        )
        changed = note_changes(run)
    if json:
        return say_json(asdict(traced) | {"dates": run.dates, "tables_changed": changed})
    _print(traced, run.setting("currency"), run.dates)


def _print(traced: Trace, currency: str | None, dates: list[str]) -> None:
    say(with_dates(traced.headline, dates))
    if found := traced.dependents:
        names = ("material", "site", "customer", "order_id", "quantity", "revenue")
        rows = [(*map(row.get, names), percent(row["share"]), period_runs(row["periods"])) for row in found[:_LISTED]]
        say()
        say_table((*names[:3], "order", *names[4:], "share of it", "in"), rows)
        if found[_LISTED:]:
            say(f"There are {len(found) - _LISTED:,} more; --json lists them all.")
    if traced.root:
        say("", *("  " * depth + _line(branch, currency, dates) for depth, branch in traced.root.walk()))
    if traced.notes:
        say("", *traced.notes)


def _line(branch: Branch, currency: str | None, dates: list[str]) -> str:
    from dss.explain.costing.tree import CUTS

    line = branch.description
    if branch.quantity is not None:
        line += f": {units_of(branch.quantity, branch.unit, branch.material)}"
        if branch.material and (branch.kind in ("run", "conversion", "delivery")):
            line += f" of {branch.material}"
    if 1 < len(branch.periods) <= _PERIODS_SPELT_OUT:
        parts = (f"{figure(each['quantity'])} in period {each['period']}" for each in branch.periods)
        line += f" ({', '.join(parts)})"
    elif branch.periods:
        line += with_dates(f" in {period_runs(each['period'] for each in branch.periods)}", dates)
    if branch.unit_cost:
        line += f", cost {amount_of(branch.unit_cost, currency)} each"
    return line + (f" [cut: {CUTS[branch.cut]}]" if branch.cut else "")
