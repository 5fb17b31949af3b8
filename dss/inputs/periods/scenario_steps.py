"""Keeping what scenarios mean, once the rows that their steps select have moved, merged or gone."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from dss.database.snapshot import Row, Snapshot
from dss.errors import DataError, shown
from dss.inputs.periods.mapping import PeriodMap
from dss.inputs.periods.receipts import Receipt
from dss.inputs.periods.renumbering import PERIOD_CELLS
from dss.inputs.periods.rows import Record, as_row, rows_in_words
from dss.inputs.receipts import arrival_period
from dss.inputs.scenarios import apply_scenario, lineage
from dss.inputs.selectors import selectors_of
from dss.inputs.values import Inputs, Rows, read_values
from dss.schema import INPUT_TABLES, SOURCES
from dss.wording import counted

# The tables that can lose rows when the periods move.
_SHRINKING = ("orders", "receipts", "receipt_ages", "initial_ages", "measure_terms")
_RECEIPT_VALUES = ("quantity", "delay", "age", "unit_cost")


@dataclass
class Followed:
    """`measure_terms` and `scenario_changes` as they must be now, and what there is to say of that."""

    tables: dict[str, list[Row]]
    notices: list[str] = field(default_factory=list)


def follow(before: Snapshot, after: Snapshot, mapping: PeriodMap, receipts: list[Receipt] | None) -> Followed:
    """`after` has been renumbered. `receipts` are its own, or None if they did not come from `before`."""
    done = Followed({name: list(after.tables[name]) for name in ("measure_terms", "scenario_changes")})
    if not before.tables["measure_terms"] and not before.tables["scenario_changes"]:
        return done
    old = _values(before, {})
    for name in done.tables:
        _drop_unselecting(name, old, _values(after, done.tables), done)
    changed = set(before.column("scenario_changes", "table_name"))
    for scenario in _parents_first(old) if changed & {"receipts", "orders", "measure_terms"} else ():
        was = apply_scenario(old, scenario)[0]
        now = apply_scenario(_values(after, done.tables), scenario)[0]
        done.notices += _shifted_periods(was, now, mapping)
        if receipts is not None and "receipts" in changed:
            _keep_receipts(old, was, now, mapping, receipts, done)
    return done


def _values(snapshot: Snapshot, changed: dict[str, list[Row]]) -> Inputs:
    """The values of the few tables that matter here, without the master data that would need others."""
    few = Snapshot(
        {name: snapshot.tables[name] for name in ("times", "scenarios", "scenario_changes", *_SHRINKING)} | changed
    )
    materials = [{"material": row["material"], "family": row["family"]} for row in snapshot.records("materials")]
    return read_values(few.replacing(materials=materials, settings=[{"end_date": snapshot.setting("end_date")}]))


def _parents_first(tables: Inputs) -> list[str]:
    depths = {}
    for scenario in tables["scenarios"].names["scenario"]:
        try:
            depths[scenario] = len(lineage(tables, scenario))
        except DataError:  # its parents form a circle, which the checks name
            continue
    return sorted((scenario for scenario in depths if scenario != "base"), key=depths.__getitem__)


def _drop_unselecting(name: str, old: Inputs, new: Inputs, done: Followed) -> None:
    """A selector that selects nothing would be a data error."""
    owner = new[name]
    empty = set()
    for row, key in enumerate(owner.keys):
        if name == "measure_terms":
            targets = SOURCES[owner.names["source"][row]]
            selectors = selectors_of(owner, row, "measure")
        else:
            targets = (owner.names["table_name"][row],)
            selectors = selectors_of(owner, row)
        target = "orders" if "order_id" in selectors else next(iter(targets), "")
        can_shrink = selectors and target in _SHRINKING and selectors.keys() <= old[target].names.keys()
        if can_shrink and len(old[target].select(selectors)) and not len(new[target].select(selectors)):
            empty.add(key)
    if empty:
        done.tables[name] = [row for row in done.tables[name] if row[: len(owner.table.key)] not in empty]
        named = rows_in_words(name, [dict(zip(owner.table.key, key)) for key in sorted(empty)])
        done.notices.append(f"Dropped {named}, whose rows are gone.")


def _shifted_periods(was: Inputs, now: Inputs, mapping: PeriodMap) -> Iterator[str]:
    """A step that adds to a period or scales it counts periods, and those may now lead to another date."""
    steps = now["scenario_changes"].tuples("scenario", "table_name", "column_name", "operation")
    for (table, column), is_end in PERIOD_CELLS.items():
        if not {(now.scenario, table, column, operation) for operation in ("add", "scale")} & set(steps):
            continue
        move = mapping.last if is_end else mapping.first
        before = dict(zip(was[table].keys, was[table][column][:, 0].tolist()))
        shifted = [
            now[table].key(row)
            for row, (key, period) in enumerate(zip(now[table].keys, now[table][column][:, 0].tolist()))
            if math.isfinite(before.get(key, math.nan)) and max(move(int(before[key])), 0) != max(period, 0)
        ]
        if shifted:
            yield (
                f"The scenario {shown(now.scenario)} now puts the {column} of {rows_in_words(table, shifted)} on "
                "another date, because its step adds to a period's number or scales it. A step that sets the period "
                "keeps its date."
            )


def _keep_receipts(
    old: Inputs, was: Inputs, now: Inputs, mapping: PeriodMap, receipts: list[Receipt], done: Followed
) -> None:
    """Steps select receipts by period and count their delay from it. Where that has changed, a new step makes up."""
    scenario = now.scenario
    mended = []  # the numbers of the new steps
    mixed = []  # receipts that hold goods which the scenario did not treat alike
    for receipt in receipts:
        has = _receipt_values(now["receipts"], receipt.key)
        if receipt.source is None:
            sources = [_key(each.source) for each in receipt.arrivals if each.source]
            were_changed = any(_is_changed(old, was, key) for key in sources)
            if were_changed or any(has[name] != (receipt.record.get(name) or 0) for name in _RECEIPT_VALUES):
                mixed.append(receipt.record)
            continue
        wanted = _receipt_values(was["receipts"], _key(receipt.source))
        arrives = mapping.first(arrival_period(receipt.source | {"delay": wanted["delay"]}))
        wanted["delay"] = max(arrives - receipt.record["period"], 0)
        for column in _RECEIPT_VALUES:
            if not math.isclose(has[column], wanted[column], rel_tol=1e-9):
                mended.append(_add_step(done.tables["scenario_changes"], scenario, receipt, column, wanted[column]))
    if mended:
        done.notices.append(
            f"Added {counted(len(mended), 'step')} to the scenario {shown(scenario)}, from step {mended[0]} on, so "
            "that its receipts keep their dates and quantities."
        )
    if mixed:
        done.notices.append(
            f"The scenario {shown(scenario)} may now bring {rows_in_words('receipts', mixed)} on another date or in "
            "another quantity, because its steps select a receipt that now holds other goods under way."
        )
    kept = {_key(each.source) for receipt in receipts for each in receipt.arrivals if each.source}
    rows = was["receipts"]
    if gone := [rows.key(row) for row, key in enumerate(rows.keys) if key not in kept and _is_changed(old, was, key)]:
        done.notices.append(
            f"The scenario {shown(scenario)} no longer changes {rows_in_words('receipts', gone)}: "
            "those goods have arrived."
        )


def _key(receipt: Record) -> Row:
    return tuple(receipt[name] for name in INPUT_TABLES["receipts"].key)


def _receipt_values(receipts: Rows, key: Row) -> dict[str, float]:
    row = receipts.position[key]
    return {name: float(np.nan_to_num(receipts[name][row, 0])) for name in _RECEIPT_VALUES}


def _is_changed(base: Inputs, scenario: Inputs, key: Row) -> bool:
    return _receipt_values(base["receipts"], key) != _receipt_values(scenario["receipts"], key)


def _add_step(steps: list[Row], scenario: str, receipt: Receipt, column: str, value: float) -> int:
    """Appends a step that sets one cell of one receipt, and returns its number."""
    site, material, period = receipt.key
    number: int = max((row[1] for row in steps if row[0] == scenario), default=0) + 1
    step = {"scenario": scenario, "step": number, "table_name": "receipts", "column_name": column}
    step |= {"operation": "set", "value": float(value), "site": site, "material": material}
    steps.append(as_row("scenario_changes", step | {"from_period": period, "to_period": period}))
    return number
