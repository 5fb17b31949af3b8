"""A scenario is the tables, then its ancestors' changes, then its own. Those of master data come before all others."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from dss.errors import DataError, Problem, did_you_mean, shown
from dss.inputs import expansion
from dss.inputs.residues import as_meant, clear_residues
from dss.inputs.selectors import check_selectors, selectors_of
from dss.inputs.values import Array, Inputs, Rows, in_force
from dss.limits import SMALLEST_NUMBER
from dss.schema import INPUT_TABLES, Column

_ROUNDED_UP = ("duration", "lead_time", "delay", "return_time", "age", "wait_time")
_ROUNDED_DOWN = ("shelf_life", "max_age", "max_origins")
_UNCHANGEABLE = ("scenarios", "scenario_changes")


def lineage(tables: Inputs, scenario: str) -> list[str]:
    """`base`, the scenario's other ancestors, and itself."""
    scenarios = tables["scenarios"]
    parents = {"base": None} | dict(scenarios.tuples("scenario", "parent"))
    if scenario not in parents:
        hint = did_you_mean(scenario, parents) or f"; there are: {', '.join(map(shown, list(parents)[:10]))}"
        raise DataError(Problem(f"there is no scenario {shown(scenario)}{hint}", "scenarios"))
    if parents["base"] is not None:
        raise DataError(Problem("base has no parent", "scenarios", {"scenario": "base"}, "parent"))
    line = [scenario]
    while line[-1] != "base":
        parent = parents[line[-1]] or "base"
        if parent in line:
            circle = " -> ".join(map(shown, [*line, parent]))
            raise DataError(
                Problem(f"the parents form a circle: {circle}", "scenarios", {"scenario": scenario}, "parent")
            )
        line.append(parent)
    return line[::-1]


def apply_scenario(tables: Inputs, scenario: str, known_in: float = math.inf) -> tuple[Inputs, list[Problem]]:
    """An expanded copy of `tables`, with the changes made that are known in that period.

    A change with a fault is reported instead. Faults of the master data are raised.
    """
    inputs = tables.copy()
    inputs.scenario = scenario
    inputs.lineage = lineage(tables, scenario)
    changes = inputs["scenario_changes"]
    steps = [step for name in inputs.lineage for step in changes.select({"scenario": name}).tolist()]
    steps = [step for step in steps if changes["known_from"][step, 0] <= known_in]
    problems = _take(inputs, [step for step in steps if _changes_master_data(changes, step)])
    try:
        expansion.expand(inputs)
    except DataError as error:
        raise DataError([*(each for each in problems if each.severity == "error"), *error.problems]) from None
    problems += _take(inputs, [step for step in steps if not _changes_master_data(changes, step)])
    expansion.finish(inputs)
    return inputs, problems + clear_residues(inputs)


def _changes_master_data(changes: Rows, step: int) -> bool:
    table = INPUT_TABLES.get(changes.names["table_name"][step])
    column = changes.names["column_name"][step]
    return table is not None and column in table and table[column].is_master_data


def _take(inputs: Inputs, steps: list[int]) -> list[Problem]:
    changes = inputs["scenario_changes"]
    return [each for step in steps for each in list(_faults(inputs, changes, step)) or _change(inputs, changes, step)]


def _faults(inputs: Inputs, changes: Rows, step: int) -> Iterator[Problem]:
    def problem(column: str, cause: str) -> Problem:
        return Problem(cause, "scenario_changes", changes.key(step), column)

    table, name, operation = (changes.names[each][step] for each in ("table_name", "column_name", "operation"))
    value, end_value, first, last = (
        changes[each][step, 0] for each in ("value", "end_value", "from_period", "to_period")
    )
    if changes.names["scenario"][step] == "base":
        yield problem("scenario", "base is the tables as they stand, and takes no changes")
    if table in INPUT_TABLES and (own := INPUT_TABLES[table].companion_of):
        yield problem("table_name", f"to change values by period, name {own} here, and give from_period and to_period")
        return
    if table not in inputs.tables or table in _UNCHANGEABLE:
        known = set(inputs.tables) - set(_UNCHANGEABLE)
        yield problem("table_name", f"{shown(table)} is not a table that can be changed{did_you_mean(table, known)}")
        return
    rows = inputs[table]
    numeric = [column.name for column in rows.table.columns if column.numeric and not column.key]
    if name not in numeric:
        yield problem("column_name", f"{table} has no numeric column {shown(name)}{did_you_mean(name, numeric)}")
        return
    yield from check_selectors(changes, step, selectors_of(changes, step), [rows], table)
    if math.isnan(value) and (operation != "set" or not math.isnan(end_value) or rows.table[name].required):
        yield problem("value", f"this is empty, but the {operation} of {name} needs a value")
    if not rows.table[name].by_period and table != "receipts":
        given = {"from_period": first != 1, "to_period": not math.isnan(last), "end_value": not math.isnan(end_value)}
        yield from (problem(c, f"{table}.{name} cannot change by period") for c, filled in given.items() if filled)
    if (known := changes["known_from"][step, 0]) > first:
        changed = f"period {first:g}" if rows.table[name].by_period or table == "receipts" else "all periods"
        cause = f"the step is known only from period {known:g} on, so it may not change {changed}"
        yield problem("known_from", cause)
    if first > last:
        yield problem("from_period", f"the first period, {first:g}, comes after to_period, {last:g}")


def _change(inputs: Inputs, changes: Rows, step: int) -> list[Problem]:
    rows = inputs[changes.names["table_name"][step]]
    column = rows.table[changes.names["column_name"][step]]
    value, end_value, first, last = (
        changes[each][step, 0] for each in ("value", "end_value", "from_period", "to_period")
    )
    selected = rows.select(selectors_of(changes, step))
    until = inputs.periods if math.isnan(last) else last
    if rows.table.name == "receipts":
        period = rows["period"][selected]
    else:
        period = np.arange(1, inputs.periods + 1)[None, :] if column.by_period else np.ones((1, 1))
    operand = np.full(period.shape, value)
    if not math.isnan(end_value) and until > first:
        along = (period - first) / (until - first)
        operand = value * (1 - along) + end_value * along

    if (rows.table.name, column.name) == ("activity_outputs", "delay"):
        # An empty delay stands for the duration, which may differ by period.
        rows.numbers["delay"] = np.broadcast_to(rows["delay"], (len(rows), inputs.periods)).copy()
        rows["delay"][selected] = inputs.output_delays()[selected]
    old = rows[column.name][selected]
    new = np.where(
        (period >= first) & (period <= until), _operate(changes.names["operation"][step], column, old, operand), old
    )

    illegal = (
        (new < column.low) | ((new > column.high) & (new != column.null)) | (column.above_low & (new == column.low))
    )
    illegal |= np.isinf(new) & (new != column.null) & (not (column.is_maximum or column.may_be_infinite))
    if column.kind == "whole":
        illegal |= np.floor(new) < new
    if illegal.any():
        row, period_at = np.argwhere(illegal)[0]
        cell = Problem(f"would be {shown(new[row, period_at])}", rows.table.name, rows.key(selected[row]), column.name)
        needs = ", ".join(filter(None, ["a whole number" if column.kind == "whole" else "finite", column.allowed]))
        return [Problem(f"{cell}, but must be {needs}", "scenario_changes", changes.key(step), "value")]
    rows[column.name][selected] = new
    if column.name in rows.derived:
        rows.derived[column.name][selected] &= new == old
    if first > inputs.periods:
        cause = f"the step begins after the last period, {inputs.periods}, so it changes nothing"
        return [Problem(cause, "scenario_changes", changes.key(step), "from_period", "warning")]
    return []


def _operate(operation: str, column: Column, old: Array, operand: Array) -> Array:
    with np.errstate(invalid="ignore", over="ignore"):
        if operation == "set":
            new = np.broadcast_to(operand, old.shape)
        elif operation == "scale":
            new = np.where(np.isfinite(old), old * operand, np.where(column.is_maximum & (operand == 0), 0.0, old))
        else:
            new = old + operand
            new = np.where(np.abs(new) < 1e-12 * np.abs(operand), 0.0, new)  # 0.3 - 3 x 0.1 is meant to be 0
        new = np.round(new, 9) if column.kind == "whole" else as_meant(new)  # 10 x 1.1 is meant to be 11
        new = np.where((new < column.low) & (new > column.low - SMALLEST_NUMBER), column.low, new)
        if column.name in _ROUNDED_UP:
            new = np.ceil(new) + 0.0
        if column.name in _ROUNDED_DOWN:
            new = np.floor(new) + 0.0
    return in_force(column, new)
