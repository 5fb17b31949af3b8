"""The columns of `runs`, as typed attributes. The schema describes them, and a test holds the two together."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from dss.database.runs import Record
from dss.errors import did_you_mean


class RunColumns:
    """A row of `runs`, whose columns can be read as attributes."""

    row: Record

    run_id: int
    scenario: str
    status: str
    objective: str
    objective_value: float | None
    profit: float | None
    revenue: float | None
    cost: float | None
    bound: float | None
    gap: float | None
    dual_kind: str | None
    sense: int
    kind: str
    options: str
    message: str | None
    probability: float | None
    expected_value: float | None
    evpi: float | None
    vss: float | None
    has_ranges: int
    periods: int
    variables: int
    integer_variables: int
    constraints: int
    nonzeros: int
    read_seconds: float
    check_seconds: float
    build_seconds: float
    solve_seconds: float
    write_seconds: float
    solver: str
    solver_version: str
    dss_version: str
    started_at: str
    inputs_hash: str
    tables_hash: str
    format: str | None
    rules: str | None
    name: str | None
    plan_start: str | None

    if not TYPE_CHECKING:  # or a type checker would take any misspelt name for a column

        def __getattr__(self, name: str) -> Any:
            row = self.__dict__.get("row", {})
            if name not in row:
                raise AttributeError(f"a run has no {name!r}{did_you_mean(name, row)}")
            return row[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.row]
