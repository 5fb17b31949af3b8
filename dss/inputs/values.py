"""The values in force: each table as arrays, with NULLs and `_times` rows worked in."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dss.arrays import Numbers
from dss.database.snapshot import Row, Snapshot
from dss.errors import DataError, Problem, Severity
from dss.inputs.own_rules import VARIABLES, OwnRules
from dss.limits import MAX_MODEL_SIZE, NO_LIMIT
from dss.schema import INPUT_TABLES, RESULT_TABLES, SELECTORS, Column, Table
from dss.wording import period_runs

Array = NDArray[Any]


@dataclass
class Rows:
    """One table. `rows[column]` is an array of rows x periods for a ~ column, and of rows x 1 for any other number.

    NULL has become the number it stands for: infinity for "no limit", NaN where it stands for none.
    """

    table: Table
    keys: list[Row]
    names: dict[str, list[Any]]  # text columns, and the family and site that a row has through others
    numbers: dict[str, Array]
    # Where each number comes from, by column: the row's own cell is NULL; a `_times` row gives it; master data does.
    blank: dict[str, Array] = field(default_factory=dict)
    timed: dict[str, Array] = field(default_factory=dict)
    derived: dict[str, Array] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.keys)

    def __getitem__(self, column: str) -> Array:
        return self.numbers[column]

    @cached_property
    def position(self) -> dict[Row, int]:
        """Each key's row."""
        return {key: row for row, key in enumerate(self.keys)}

    def tuples(self, *columns: str) -> list[Row]:
        """Each row's names in these columns."""
        return list(zip(*(self.names[column] for column in columns)))

    def rows_in(self, other: Rows, *columns: str) -> Array:
        """For each row here, the row of `other` that `columns` (by default, other's key) name; -1 if none."""
        return places(self.tuples(*(columns or other.table.key)), other.position)

    def derive(self, column: str, values: Numbers, where: Array | bool = True) -> None:
        """Puts in values from master data, except where the row or a `_times` row has one."""
        is_open = where & self.blank[column] & ~self.timed.get(column, np.array(False))
        is_open = np.broadcast_to(is_open, self[column].shape)
        np.copyto(self[column], values, where=is_open)
        self.derived[column] = is_open | self.derived.get(column, False)

    def until(self, periods: int) -> Rows:
        """A copy with the first `periods` alone."""

        def shortened(arrays: dict[str, Array]) -> dict[str, Array]:
            return {column: values[:, :periods].copy() for column, values in arrays.items()}

        return replace(
            self, numbers=shortened(self.numbers), timed=shortened(self.timed), derived=shortened(self.derived)
        )

    def with_keys(self, keys: list[Row]) -> Rows:
        """A copy with these rows, of which the new ones are empty but for their names."""
        source = places(keys, self.position)

        def taken(values: Array, empty: float | bool) -> Array:
            return np.vstack([values, np.full((1, values.shape[1]), empty)])[source]

        grown = Rows(self.table, keys, dict(zip(self.table.key, map(list, zip(*keys)))), {})
        for column in self.table.columns[len(self.table.key) :]:
            if column.name in self.names:
                grown.names[column.name] = np.array([*self.names[column.name], column.default], object)[source].tolist()
        grown.numbers = {column: taken(values, self.table[column].null) for column, values in self.numbers.items()}
        grown.blank = {column: taken(mask, True) for column, mask in self.blank.items()}
        grown.timed = {column: taken(mask, False) for column, mask in self.timed.items()}
        grown.derived = {column: taken(mask, False) for column, mask in self.derived.items()}
        return grown

    def is_filled(self, column: str) -> Array:
        """The rows that have a name in this column."""
        return self.names_other_than(column, ())

    def names_other_than(self, column: str, known: Container[str]) -> Array:
        """The rows that have a name in this column, but none of the `known`."""
        return np.array([name is not None and name not in known for name in self.names[column]], dtype=bool)

    def key(self, row: int) -> dict[str, Any]:
        """A row's key, by column."""
        return dict(zip(self.table.key, self.keys[row]))

    def select(self, selectors: Mapping[str, Any]) -> Array:
        """The numbers of the rows that equal every selector. A row with a set of names equals each of them."""
        columns = tuple(selectors)
        if not columns:
            return np.arange(len(self))
        if columns not in self._indexes:
            index = self._indexes[columns] = {}
            for row, names in enumerate(self.tuples(*columns)):
                for each in itertools.product(*map(names_in, names)) if set in map(type, names) else [names]:
                    index.setdefault(each, []).append(row)
        return np.array(self._indexes[columns].get(tuple(selectors.values()), []), dtype=int)

    @cached_property
    def _indexes(self) -> dict[tuple[str, ...], dict[Row, list[int]]]:
        return {}

    def problems(self, column: str, where: Array, cause: Any, severity: Severity = "error") -> list[Problem]:
        """One problem for each row in which `where` holds. `cause` is a text, or gives one for (row, period)."""
        found = []
        where = where if where.ndim == 2 else where[:, None]
        for row in np.flatnonzero(where.any(axis=1)).tolist():
            periods = np.flatnonzero(where[row])
            key = self.key(row)
            told = cause if isinstance(cause, str) else cause(row, int(periods[0]))
            if len(periods) < where.shape[1]:
                key["period"] = int(periods[0]) + 1
                told += f". This is so in {period_runs((periods + 1).tolist())}" if len(periods) > 1 else ""
            found.append(Problem(told, self.table.name, key, column, severity))
        return found

    def warnings(self, column: str, where: Any, cause: Any) -> list[Problem]:
        return self.problems(column, where, cause, "warning")


@dataclass
class Inputs:
    """All values in force in one scenario. Arrays count periods from 0."""

    tables: dict[str, Rows]
    periods: int
    horizon: int  # more than `periods` in a window of a rolling horizon
    scenario: str = "base"
    lineage: list[str] = field(default_factory=lambda: ["base"])  # the scenario and its ancestors, oldest first
    own_rules: OwnRules | None = None
    rough_from: int | None = None  # the first period that is planned in the rough

    def __getitem__(self, table: str) -> Rows:
        return self.tables[table]

    @property
    def reaches_end(self) -> bool:
        """False in a window that ends before the horizon does."""
        return self.periods == self.horizon

    @property
    def objective(self) -> str:
        return self["settings"].names["objective"][0] or "profit"

    def copy(self) -> Inputs:
        return self.until(self.periods)

    def until(self, periods: int) -> Inputs:
        """A copy with the first `periods` alone."""
        return replace(self, tables={name: rows.until(periods) for name, rows in self.tables.items()}, periods=periods)

    def add_rows(self, table: str, keys: Iterable[Row]) -> Rows:
        """Gives the table those of these rows that it lacks, and returns it. Its key must consist of names."""
        rows = self[table]
        if new := set(keys) - rows.position.keys():
            self.refuse_oversize(table, len(new))
            rows = self.tables[table] = rows.with_keys(sorted([*rows.keys, *new]))
            _inherit_names(rows, self.tables)
            if table in ("activities", "activity_outputs"):
                _inherit_families(self["activities"], self["activity_outputs"])
        return rows

    def refuse_oversize(self, table: str, more_rows: int) -> None:
        counts = {name: len(rows) for name, rows in self.tables.items() if rows.table.companion}
        counts[table] = counts.get(table, 0) + more_rows
        _refuse_oversize(counts, self["arcs"].names["fleet"], self["vehicles"].names["fleet"], self.periods)

    def setting(self, column: str) -> float:
        return float(self["settings"][column][0, 0])

    def in_detail(self) -> Array:
        """The periods that are not planned in the rough; a single True if all are."""
        return np.array([[True]]) if self.rough_from is None else np.arange(self.periods)[None, :] < self.rough_from

    def whole_units(self, rows: Rows) -> Array:
        """Where each row's material comes in whole units."""
        return np.asarray((self.of_material(rows, "whole_units") > 0) & self.in_detail())

    def of_material(self, rows: Rows, column: str) -> Array:
        """For each row, its material's value in this column."""
        return self["materials"][column][rows.rows_in(self["materials"])]

    def goods_at(self, keys: list[Row]) -> Rows:
        """A table of these pairs of site and material, which has no numbers."""
        names = {name: list(values) for name, values in zip(("site", "material"), list(zip(*keys)) or [(), ()])}
        rows = Rows(RESULT_TABLES["result_scrap"], keys, names, {})
        _inherit(rows, "family", self["materials"])
        return rows

    def of_activity(self, rows: Rows, column: str) -> Array:
        """For each row, its activity's value in this column."""
        return self["activities"][column][rows.rows_in(self["activities"])]

    def output_delays(self) -> Array:
        """The periods from a start until each output comes out, before any wait."""
        outputs = self["activity_outputs"]
        return np.where(np.isnan(outputs["delay"]), self.of_activity(outputs, "duration"), outputs["delay"]).astype(int)

    def in_own_rules(self, variable: str) -> Array:
        """The rows and periods in which own rules use this variable."""
        used = np.zeros((len(self[VARIABLES[variable]]), self.periods), dtype=bool)
        if self.own_rules is not None:
            terms = self.own_rules.terms
            at = (terms.name == variable) & (terms.period < self.periods)
            used[terms.row[at], terms.period[at]] = True
        return used

    def orders_in_scenario(self) -> Array:
        """The orders that exist in this scenario."""
        return np.array([name is None or name in self.lineage for name in self["orders"].names["scenario"]], dtype=bool)


def read_values(snapshot: Snapshot) -> Inputs:
    """The tables as they stand. The snapshot must have passed `check_cells`."""
    snapshot = snapshot.with_default_rows()
    periods = len(snapshot.tables["times"])
    counts = {name: len(snapshot.tables[name]) for name, table in INPUT_TABLES.items() if table.companion}
    _refuse_oversize(counts, snapshot.column("arcs", "fleet"), snapshot.column("vehicles", "fleet"), periods)
    tables = {
        name: _rows(table, snapshot, periods) for name, table in INPUT_TABLES.items() if table.companion_of is None
    }
    for rows in tables.values():
        _inherit_names(rows, tables)
    _inherit_families(tables["activities"], tables["activity_outputs"])
    return Inputs(tables, periods, periods)


def in_force(column: Column, values: Array) -> Array:
    """What stored numbers mean, with NaN standing for NULL."""
    values = np.where(np.isnan(values), column.null, values)
    return np.where(values >= NO_LIMIT, np.inf, values) if column.is_maximum or column.may_be_infinite else values


def names_in(value: Any) -> set[Any]:
    """What a row can be selected by in one column."""
    return value if isinstance(value, set) else {value}


def places(keys: Iterable[Any], position: Mapping[Any, int]) -> Array:
    """Each key's position; -1 if it has none."""
    return np.array([position.get(key, -1) for key in keys], dtype=int)


def _rows(table: Table, snapshot: Snapshot, periods: int) -> Rows:
    stored = snapshot.tables[table.name] or ([] if table.key else [(None,) * len(table.columns)])
    width = len(table.key)
    rows = Rows(table, [row[:width] for row in stored], {}, {})
    for column, values in zip(table.columns, _columns(table, stored)):
        if column.kind in ("name", "text") or column.name in SELECTORS:
            rows.names[column.name] = [column.default if value is None else value for value in values]
        if column.kind not in ("name", "text"):
            own = np.array(values, dtype=float)[:, None]
            rows.blank[column.name] = np.isnan(own)
            rows.numbers[column.name] = np.repeat(in_force(column, own), periods if column.by_period else 1, axis=1)
    if table.companion and (by_period := snapshot.tables[table.companion]):
        _put_in(rows, INPUT_TABLES[table.companion], by_period)
    return rows


def _put_in(rows: Rows, companion: Table, by_period: list[Row]) -> None:
    width = len(rows.table.key)
    row = places((each[:width] for each in by_period), rows.position)
    period, *columns = (np.array(values, dtype=float) for values in _columns(companion, by_period)[width:])
    for name, numbers in zip(companion.names[width + 1 :], columns):
        if (given := ~np.isnan(numbers)).any():
            at = row[given], period[given].astype(int) - 1
            rows[name][at] = in_force(rows.table[name], numbers[given])
            rows.timed[name] = np.zeros(rows[name].shape, dtype=bool)
            rows.timed[name][at] = True


def _columns(table: Table, rows: Sequence[Row]) -> list[Row]:
    return list(zip(*rows)) or [()] * len(table.columns)


def _inherit_names(rows: Rows, tables: dict[str, Rows]) -> None:
    _inherit(rows, "family", tables["materials"])
    _inherit(rows, "site", tables["facilities"])
    _inherit(rows, "site", tables["storage_areas"])


def _inherit(rows: Rows, column: str, owner: Rows) -> None:
    if column not in rows.names and owner.table.key[0] in rows.names:
        rows.names[column] = [owner.names[column][row] if row >= 0 else None for row in rows.rows_in(owner).tolist()]


def _inherit_families(activities: Rows, outputs: Rows) -> None:
    """An activity has the family of each of its outputs."""
    families = activities.names["family"] = [set() for _ in activities.keys]
    for activity, family in zip(outputs.rows_in(activities).tolist(), outputs.names["family"]):
        families[activity].add(family)


def _refuse_oversize(counts: dict[str, int], of_arcs: list[str], of_vehicles: list[str], periods: int) -> None:
    """An arc with a fleet counts once more for each of its vehicles."""
    vehicles = Counter(of_vehicles)
    counts["arcs"] += sum(vehicles[fleet] for fleet in of_arcs)
    size = sum(counts.values()) * periods
    if size > MAX_MODEL_SIZE:
        cause = f"the model is too large: rows x periods come to {size:,}, and the limit is {MAX_MODEL_SIZE:,}"
        raise DataError(Problem(cause, max(counts, key=counts.__getitem__)))
