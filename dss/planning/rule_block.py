"""The Pyomo model that own rules are written on. A variable of the plan becomes a Pyomo object once it is used."""

from __future__ import annotations

import inspect
from typing import Any

import pyomo.environ as pyo
from pyomo.core.base.component import Component
from pyomo.core.base.var import IndexedVar
from pyomo.core.expr.relational_expr import RelationalExpression

from dss.errors import did_you_mean, shown
from dss.inputs.own_rules import INDICATORS, VARIABLES
from dss.inputs.shelf_life import scrap_heaps
from dss.inputs.values import Inputs, Rows


class RuleError(Exception):
    """What a rule does wrong, in words for its author."""


def _key_of(rows: Rows) -> tuple[str, ...]:
    return tuple(column for column in rows.table.key if column not in ("run_id", "period"))


class PlanVariable(IndexedVar):  # type: ignore[misc]
    """A variable of the plan, for own rules. It has every key and period, as far as loops and `in` can tell."""

    def __init__(self, name: str, rows: Rows, keys: Any, periods: Any) -> None:
        self.is_yes_no = name in (*INDICATORS, "cancel", "change")
        super().__init__(keys, periods, dense=False, within=pyo.Binary if self.is_yes_no else pyo.NonNegativeReals)
        self.kind = name
        self.rows = rows
        self.periods = periods

    def __len__(self) -> int:
        return len(self.rows) * len(self.periods)

    def __contains__(self, index: Any) -> bool:
        return index in self.index_set()

    def __getitem__(self, index: Any) -> Any:
        try:
            return super().__getitem__(index)
        except (KeyError, IndexError):
            raise RuleError(self._unknown(index if isinstance(index, tuple) else (index,))) from None

    def used(self) -> list[Any]:
        """Those that have become Pyomo objects."""
        return list(self._data.values())

    def _unknown(self, index: tuple[Any, ...]) -> str:
        key = _key_of(self.rows)
        parts = [p for part in index for p in (part if isinstance(part, tuple) else [part])]
        written = f"m.{self.kind}[{', '.join(map(shown, parts))}]"
        if len(parts) != len(key) + 1:
            return f"{written} does not fit m.{self.kind}[{', '.join(key)}, t]"
        keys = self.rows.keys
        for place, (column, value) in enumerate(zip(key, parts)):
            known = {each[place] for each in keys}
            keys = [each for each in keys if each[place] == value]
            if not keys:
                of = "such row" if place else "row"
                hint = did_you_mean(value, sorted(known))
                if self.kind == "scrap":
                    return f"{written}: scrap needs a site, and a material with a shelf_life or a scrap_cost{hint}"
                return f"{written}: {self.rows.table.name} has no {of} with the {column} {shown(value)}{hint}"
        return f"{written}: there is no period {shown(parts[-1])}; periods run from 1 to {len(self.periods)}"


class RuleBlock(pyo.ConcreteModel):  # type: ignore[misc]
    """The `m` of own rules: `periods`, `scenario` and the plan's variables. It refuses slips that lose a rule."""

    def offer(self, inputs: Inputs, file: str | None) -> None:
        self._file = file
        self._lines: dict[object, int | None] = {}
        self.scenario = inputs.scenario
        periods = pyo.RangeSet(inputs.periods)
        self.periods = periods
        tables = {table: scrap_heaps(inputs) if name == "scrap" else inputs[table] for name, table in VARIABLES.items()}
        keys = {table: pyo.Set(initialize=rows.keys, dimen=len(_key_of(rows))) for table, rows in tables.items()}
        for each in keys.values():
            each.construct()
        for name, table in VARIABLES.items():
            self.add_component(name, PlanVariable(name, tables[table], keys[table], periods))

    def line_of(self, part: Any) -> int | None:
        """The line of the file that set "extra_cost", or added this variable, constraint or block."""
        if isinstance(part, str) or part is None:
            return self._lines.get(part)
        own = self._lines.get(id(part)) or self._lines.get(id(part.parent_component()))
        return own or self.line_of(part.parent_block())

    def add_component(self, name: str, value: Any) -> None:
        super().add_component(name, value)
        self._note(id(value))
        if isinstance(value, pyo.ConstraintList):
            add = value.add

            def noting(expr: Any) -> Any:
                self._note(id(added := add(expr)))
                return added

            value.add = noting

    def __setattr__(self, name: str, value: Any) -> None:
        if isinstance(value, RelationalExpression):
            raise RuleError(f"m.{name} is a bare comparison; write m.{name} = pyo.Constraint(expr=...)")
        old = self.__dict__.get(name)
        if isinstance(old, PlanVariable) and not old.used():
            self.del_component(name)  # the rules have no use for it, and want its name
        elif isinstance(old, PlanVariable):
            raise RuleError(f"m.{name} is a variable of the plan; choose another name")
        elif isinstance(old, Component) and isinstance(value, Component) and name != "periods" and old is not value:
            raise RuleError(f"m.{name} is set twice, which would drop the first; index it, or use a ConstraintList")
        if name == "extra_cost":
            self._note(name)
            if isinstance(value, Component) and value is not old and value.parent_block() is not None:
                value = pyo.Expression(expr=value)  # Pyomo lets no component have two names
        super().__setattr__(name, value)

    def _note(self, of: object) -> None:
        frame = inspect.currentframe()
        while frame and frame.f_code.co_filename != self._file:
            frame = frame.f_back
        self._lines[of] = frame.f_lineno if frame else None
