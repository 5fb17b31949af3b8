"""An input column as the right side of a rule."""

from __future__ import annotations

from dataclasses import dataclass, replace

from dss.algebra.linear import Variables
from dss.arrays import Index, Numbers, Values
from dss.database.snapshot import Row
from dss.inputs.values import Rows


@dataclass(frozen=True, eq=False, repr=False)
class Parameter:
    """What a column states. Unlike `rows[column]` it remembers its cells, so these get duals and stand in conflicts.

    It may be multiplied by numbers, and by one set of variables: `run >= Parameter(activities, "min_batch") * setup`.
    """

    rows: Rows
    column: str
    scale: Numbers = 1.0
    times: Variables | None = None
    source: Index | None = None
    names: list[Row] | None = None

    @property
    def values(self) -> Values:
        """The cells' own values, before any factor."""
        return self.rows[self.column] if self.source is None else self.rows[self.column][self.source]

    @property
    def keys(self) -> list[Row]:
        """What the rules that it limits are called."""
        return self.rows.keys if self.names is None else self.names

    def take(self, source: Index, keys: list[Row]) -> Parameter:
        """For a table whose row i is called `keys[i]`, and takes its limit from row `source[i]` of this one."""
        return replace(self, source=source, names=keys)

    def __mul__(self, by: Variables | Numbers) -> Parameter:
        if not isinstance(by, Variables):
            return replace(self, scale=self.scale * by)
        if self.times is not None:
            raise TypeError("a product of variables is not linear")
        return replace(self, times=by)

    def __repr__(self) -> str:
        return f"{self.rows.table.name}.{self.column}" + ("" if self.times is None else f" x {self.times!r}")
