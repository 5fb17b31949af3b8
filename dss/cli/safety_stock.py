"""`dss safety-stock`."""

from __future__ import annotations

from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

from typer import Option

import dss
from dss.cli.options import Db, Json
from dss.cli.output import reporting, say, say_filled, say_json, say_table
from dss.wording import amount_of, counted, percent

if TYPE_CHECKING:
    from dss import Placement

_LISTED = 25


def safety_stock(
    db: Db = None,
    apply: Annotated[
        bool, Option("--apply", help="Write it to stocks.safety_stock; `dss undo` takes that back.")
    ] = False,
    shortfall_rate: Annotated[
        float | None,
        Option(
            metavar="FRACTION", help="With --apply: fill an empty shortfall_cost with this share of unit_cost a week."
        ),
    ] = None,
    time_limit: Annotated[float, Option(metavar="SECONDS", help="Stop after this long, with the best placement.")] = 60,
    json: Json = False,
) -> None:
    """Place safety stock where it gives the sales their service levels at the least holding cost."""
    with reporting():
        placed = dss.open(db).safety_stock(apply=apply, shortfall_rate=shortfall_rate, time_limit=time_limit)
    if json:
        return say_json(asdict(placed))
    _print_stages(placed)
    a_year = f"{placed.currency or 'cost'} a year"
    rules = {
        "as placed here": placed.cost,
        "at every stage": placed.cost_at_every_stage,
        "only at the last stages": placed.cost_at_last_stages,
    }
    rows = [
        (rule, cost, percent(cost / placed.cost - 1) if cost > placed.cost > 0 else None)
        for rule, cost in rules.items()
    ]
    say()
    say_table(("safety stock", a_year, "more"), rows, right=[2])
    say()
    levels = [(percent(row["service_level"]), row["cost"]) for row in placed.service_levels]
    say_table(("if all these sales had a service level of", a_year), levels, right=[0])
    if placed.applied:
        say("", "The table stocks now has this safety stock. `dss undo` takes that back.")
    else:
        say("", "Nothing was changed. With --apply, this safety stock is written to the table stocks.")


def _print_stages(placed: Placement) -> None:
    holding = sorted((row for row in placed.stages if row["safety_stock"]), key=lambda row: -row["cost"])
    proof = "No placement is cheaper."
    if placed.gap:
        proof = f"The search was stopped, and no placement costs less than {amount_of(placed.bound, placed.currency)}."
    where = f"{len(holding):,} of {counted(len(placed.stages), 'stage')}"
    say(f"Safety stock at {where} costs {amount_of(placed.cost, placed.currency)} a year to hold. {proof}")
    if not holding:
        return
    titles = {
        "material": "material",
        "site": "site",
        "source": "source",
        "wait_days": "waits",
        "lead_days": "takes",
        "service_days": "quotes",
        "covered_days": "covers",
        "safety_stock": "safety stock",
        "unit": "unit",
        "cost": f"{placed.currency or 'cost'} a year",
    }
    say()
    say_filled(list(titles.values()), [[row[name] for name in titles] for row in holding[:_LISTED]])
    if holding[_LISTED:]:
        say(f"There are {len(holding) - _LISTED:,} more; --json lists every stage.")
    say(
        "",
        "A stage waits some days for its inputs, takes its own lead time, and quotes some days to those it supplies. "
        "Its stock covers the days in between.",
    )
