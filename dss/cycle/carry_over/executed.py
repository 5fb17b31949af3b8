"""The part of a run that is taken to have happened."""

from __future__ import annotations

from collections import defaultdict
from functools import cache, cached_property

import numpy as np
from sqlalchemy import Connection

from dss.arrays import Index, Values
from dss.database.runs import Columns, Record
from dss.database.snapshot import Row, Snapshot
from dss.explain.costing.costs import Costs
from dss.inputs.flows import Flows
from dss.inputs.scenarios import apply_scenario
from dss.inputs.values import read_values
from dss.schema import RESULT_TABLES, listed

# Rows of these say nothing where their quantity is 0, and are most of a large run.
_SPARSE = ("purchases", "activities", "conversions", "arcs", "stocks", "blend_inputs")


class ExecutedPlan:
    """Periods 1..`through` of a run. Results are read only as far as what began in those can reach."""

    def __init__(self, connection: Connection, run: Record, snapshot: Snapshot, through: int) -> None:
        self._connection = connection
        self.run = run
        self.snapshot = snapshot
        self.through = through
        self.inputs = apply_scenario(read_values(snapshot), "base")[0]
        # A run keeps its facility busy for its whole duration, even if its outputs come sooner.
        longest_run = int(self.inputs["activities"]["duration"][:, :through].max(initial=1))
        self._reach = min(self.inputs.periods, through + max(Flows(self.inputs).longest_delay(through), longest_run))
        self.columns = cache(self._read)

    def records(self, name: str, period: int | None = None) -> list[Record]:
        """The rows of `result_<name>` in one period; by default, in all that have happened."""
        columns = self.columns(name)
        periods = range(1, self.through + 1) if period is None else [period]
        rows = (dict(zip(columns, row)) for row in zip(*columns.values()))
        return [row for row in rows if "period" not in row or row["period"] in periods]

    def totals(self, name: str, *key: str) -> dict[Row, float]:
        """The quantities so far, by key."""
        columns = self.columns(name)
        sums: dict[Row, float] = defaultdict(float)
        for period, quantity, *names in zip(*(columns[each] for each in ("period", "quantity", *key))):
            if period <= self.through:
                sums[tuple(names)] += quantity
        return dict(sums)

    @cached_property
    def costs(self) -> Costs:
        return Costs(self.inputs.until(self._reach), self.columns)

    @cached_property
    def under_way(self) -> list[Record]:
        return self.costs.under_way(self.through)

    @cached_property
    def capacity_still_used(self) -> tuple[Index, Index, Index, Values]:
        """As `Goods.capacity_used`, for the runs that have begun and the periods that are still to come."""
        goods = self.costs.goods
        step, facility, period, used = goods.capacity_used
        goes_on = (goods.period[step] < self.through) & (period >= self.through)
        return step[goes_on], facility[goes_on], period[goes_on], used[goes_on]

    @cached_property
    def busy(self) -> Values:
        """That capacity, by facility and old period."""
        _, facility, period, used = self.capacity_still_used
        busy = np.zeros((len(self.inputs["facilities"]), self.inputs.periods))
        np.add.at(busy, (facility, period), used)
        return busy

    def _read(self, name: str) -> Columns:
        table = RESULT_TABLES[f"result_{name}"]
        where = f"run_id = {int(self.run['run_id'])}" + f" AND period <= {self._reach}" * ("period" in table)
        where += " AND quantity > 0" * (name in _SPARSE)
        cursor = self._connection.connection.cursor()
        cursor.execute(f"SELECT {listed(table.names)} FROM {table.name} WHERE {where} ORDER BY {listed(table.key)}")
        return dict(zip(table.names, map(list, zip(*cursor.fetchall())))) or {column: [] for column in table.names}
