"""A sweep's grid, and every figure that its cases have stored."""

from __future__ import annotations

import json

from dss.database.runs import Record, records
from dss.database.snapshot import kept_snapshot
from dss.database.store import Store
from dss.dates import Calendar
from dss.errors import DataError
from dss.explain.gap import gap_amount, sweep_caution
from dss.explain.headline import objective_name
from dss.explain.service import largest_in_words
from dss.option_names import command
from dss.report.sections.money import line_name
from dss.report.stored import Section, listing, titled
from dss.schema import LINES

_COUNTS = {
    "fill_rate": "Fill rate, %",
    "unserved": "Unserved demand",
    "late_orders": "Late orders",
    "cancelled_orders": "Cancelled orders",
    "shipments": "Shipments",
}
_AXES = {"from_period": "First period of", "to_period": "Last period of", "end_value": "End value of"}
_OPERATIONS = {"set": "Value of", "scale": "Factor on", "add": "Added to"}


def read_sweep(store: Store, sweep_id: int) -> Section:
    with store.reading() as connection:
        sweeps = {row["sweep_id"]: row for row in records(connection, "SELECT * FROM sweeps ORDER BY sweep_id")}
        if sweep_id not in sweeps:
            newest = ", ".join(map(str, list(sweeps)[-10:]))
            advice = f"The newest sweeps are {newest}." if sweeps else f"Make one with {command('sweep')}."
            raise DataError(f"There is no sweep {sweep_id}. {advice}")
        sweep = sweeps[sweep_id]
        cases = records(connection, "SELECT * FROM sweep_cases WHERE sweep_id = :id ORDER BY case_no", id=sweep_id)
        snapshot = kept_snapshot(connection, sweep["inputs_hash"])
    steps = {row["step"]: row for row in snapshot.records("scenario_changes") if row["scenario"] == sweep["scenario"]}
    axes = [axis | {"title": _axis_title(axis["name"], steps, snapshot.calendar)} for axis in json.loads(sweep["axes"])]
    columns = {f"value_{place}": axis["title"] for place, axis in enumerate(axes, 1)}
    currency = snapshot.setting("currency")
    units = {row["measure"]: row["unit"] for row in snapshot.records("measures")}
    for case in cases:
        case |= {f"measure {name}": total for name, total in json.loads(case["measures"] or "{}").items()}
        case |= {"gap_amount": gap_amount(case), "gap_percent": case["gap"] and 100 * case["gap"]}
        case["fill_rate"] = None if case["fill_rate"] is None else 100 * case["fill_rate"]
        case["shortage"] = largest_in_words(json.loads(case["shortages"] or "[]"))
        case["status"] = case["status"].replace("_", " ")
    money = {name: titled(name.capitalize(), currency) for name in ("profit", "revenue", "cost")}
    objective = f"Objective: {objective_name(sweep)}"
    figures = {sweep["objective"]: money[sweep["objective"]]} if sweep["objective"] in money else {}
    figures = (figures or {"objective_value": objective}) | money
    listed = listing(
        cases,
        case_no="Case",
        **columns,
        status="Status",
        **figures,
        fill_rate="Fill rate, %",
        shortage="Largest shortage",
        message="Why not",
    )
    extras = _COUNTS | {f"measure {name}": titled(f"Total {name}", unit) for name, unit in units.items()}
    extras |= {f"line_{line}": titled(f"Profit line: {line_name(line).lower()}", currency) for line in LINES}
    extras |= {"bound": "Bound", "gap_amount": "Gap", "gap_percent": "Gap, %"}
    extras |= {"seconds": "Seconds", "solver_seconds": "Seconds in the solver"}
    figures |= {field: title for field, title in extras.items() if any(case.get(field) for case in cases)}
    return {
        "title": snapshot.setting("title") or "Production plan",
        "row": sweep,
        "axes": axes,
        "cases": [{"at": [case[column] for column in columns], "status": case["status"]} for case in cases],
        "planned": sum(case["objective_value"] is not None for case in cases),
        "caution": sweep_caution(cases),
        "figures": [(title, [case.get(field) for case in cases]) for field, title in figures.items()],
        "list": listed,
    }


def _axis_title(name: str, steps: dict[int, Record], calendar: Calendar | None) -> str:
    """For "1+2.value": "Factor on activities.max_qty (1+2.value)"."""
    numbers, _, column = name.rpartition(".")
    own = [step for number, step in steps.items() if str(number) in numbers.split("+")]
    cells = {(step["operation"], f"{step['table_name']}.{step['column_name']}") for step in own}
    sets_a_period = any(operation == "set" and cell.endswith("_period") for operation, cell in cells)
    if calendar and (column.endswith("_period") or sets_a_period):
        name += f"; period 1 begins on {calendar.start_text(1)}"  # the tables may have moved on since
    if len(cells) != 1:
        return name
    operation, cell = cells.pop()
    return f"{_AXES[column]} the change ({name})" if column in _AXES else f"{_OPERATIONS[operation]} {cell} ({name})"
