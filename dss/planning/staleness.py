"""Whether the tables have changed in a way that bears on a stored run.

Other scenarios do not bear on it, nor do their steps and their orders, any scenario's description, or actuals.
Probabilities bear only on a hedged run, and so does every scenario that has one.
"""

from __future__ import annotations

import json
from collections.abc import Callable
from functools import cached_property, partial
from typing import Any

from sqlalchemy import Connection

from dss.database.runs import Record, records
from dss.database.snapshot import Snapshot, kept_tables, read_snapshot, unpacked_tables
from dss.database.store import Store
from dss.database.structure import require_whole

_BY_SCENARIO = ("scenarios", "scenario_changes", "orders", "order_times")


class TablesToday:
    """The input tables as they are now, to hold runs against."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot
        self._kept: dict[str, dict[str, list[Record]] | None] = {}

    def differ_for(self, connection: Connection, run: Record) -> bool:
        """`run` is a row of `runs`."""
        return self.differ_from(run, partial(kept_tables, connection))

    def differ_from(self, run: Record, read_kept: Callable[[str], dict[str, Any]]) -> bool:
        """As `differ_for`, with a function that gives the `kept_tables` of a hash."""
        if run["tables_hash"] == self._snapshot.hash:
            return False
        then = self._scenarios_then(read_kept, run["inputs_hash"])
        if then is None:
            return True
        # Each round of `relax` descends from the one before, by a scenario that was never in the tables.
        rounds = json.loads(run["options"])["round"] if run["kind"] == "relax" else 0
        scenario = _lineage(then, run["scenario"])[rounds]
        now = {name: self._snapshot.records(name) for name in _BY_SCENARIO}
        is_hedged = run["kind"] == "hedge"
        return _bearing_on(scenario, then, is_hedged) != _bearing_on(scenario, now, is_hedged)

    def _scenarios_then(
        self, read_kept: Callable[[str], dict[str, Any]], inputs_hash: str
    ) -> dict[str, list[Record]] | None:
        """The records that can belong to a scenario, or None if some other table differs from today's."""
        if inputs_hash not in self._kept:
            tables = read_kept(inputs_hash)
            by_scenario = {name: _records(tables.get(name)) for name in _BY_SCENARIO}
            self._kept[inputs_hash] = by_scenario if _common(tables) == self._common else None
        return self._kept[inputs_hash]

    @cached_property
    def _common(self) -> dict[str, Any]:
        return _common(unpacked_tables(self._snapshot.packed()))


def runs_with_staleness(store: Store) -> list[Record]:
    """The rows of `runs`, each with `tables_changed`."""
    with store.reading() as connection:
        require_whole(connection)
        today = TablesToday(read_snapshot(connection))
        runs = records(connection, "SELECT * FROM runs ORDER BY run_id")
        return [run | {"tables_changed": today.differ_for(connection, run)} for run in runs]


def _common(tables: dict[str, Any]) -> dict[str, Any]:
    """The tables that the plans of all scenarios depend on."""
    return {name: table for name, table in tables.items() if name not in (*_BY_SCENARIO, "actuals")}


def _records(table: dict[str, Any] | None) -> list[Record]:
    return [dict(zip(table["columns"], row)) for row in table["rows"]] if table else []


def _lineage(tables: dict[str, list[Record]], scenario: str) -> list[str]:
    """The scenario, and its ancestors up to base. Today's tables are unchecked, so the parents may form a circle."""
    parents = {row["scenario"]: row.get("parent") for row in tables["scenarios"]}
    line = [scenario]
    while (parent := parents.get(line[-1]) or "base") not in line:
        line.append(parent)
    return line


def _bearing_on(scenario: str, tables: dict[str, list[Record]], is_hedged: bool) -> str:
    """A hash of the records that bear on a run of this scenario."""
    likely = [row["scenario"] for row in tables["scenarios"] if is_hedged and row.get("probability") is not None]
    own = {name for each in (scenario, *likely) for name in _lineage(tables, each)}
    columns = ("scenario", "parent", "probability") if is_hedged else ("scenario", "parent")
    orders = [row for row in tables["orders"] if row.get("scenario") is None or row["scenario"] in own]
    order_ids = {row["order_id"] for row in orders}
    kept = {
        "scenarios": [
            {name: row.get(name) for name in columns} for row in tables["scenarios"] if row["scenario"] in own
        ],
        "scenario_changes": [row for row in tables["scenario_changes"] if row["scenario"] in own],
        "orders": orders,
        "order_times": [row for row in tables["order_times"] if row["order_id"] in order_ids],
    }
    return Snapshot.from_records(kept).hash
