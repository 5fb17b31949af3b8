"""The vocabulary in which tables and columns are declared."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

from dss.limits import MAX_NAME_LENGTH, MAX_TEXT_LENGTH, MAX_WHOLE_NUMBER

Kind = Literal["name", "text", "number", "whole", "flag", "bytes"]
Summed = Literal["add", "add_on_one_date", "average", "agree", "refuse"]

# What an import that adds up the lines with one key does with a column.
SUMMED_MEANS: dict[Summed, str] = {
    "add": "add up",
    "add_on_one_date": "add up on one date",  # a ratio or a level: seven days of it are no more than one
    "average": "are averaged",  # a cost per unit, weighted by the row's quantity
    "agree": "must agree",
    "refuse": "are refused",  # equal values could mean once or twice
}


@dataclass(frozen=True)
class Column:
    """One column: its type, unit, allowed values and the meaning of NULL."""

    name: str
    kind: Kind
    description: str
    unit: str = ""
    key: bool = False
    required: bool = False
    by_period: bool = False
    default: str | int | None = None  # the name or key that stands in where none is given
    null: float = math.nan  # the number that NULL stands for; NaN if it stands for none
    null_text: str = ""  # what NULL means, where that is not a plain number
    low: float = -math.inf
    high: float = math.inf
    above_low: bool = False  # `low` itself is not allowed
    is_maximum: bool = False
    may_be_infinite: bool = False  # it is no maximum, but 1e20 or more is infinity here too
    is_rate: bool = False  # with settings.rates_per, the row's own value is for a day or a week
    is_master_data: bool = False  # the expansion reads it, so a scenario changes it before that
    is_date: bool = False  # a name that holds an ISO date, or date and time
    choices: tuple[str, ...] = ()
    refers: str | None = None  # the table whose one-column key this names
    summed: Summed | None = None  # each number of an input table has to say; names, dates and flags must agree

    @property
    def numeric(self) -> bool:
        return self.kind in ("number", "whole")

    @property
    def when_summed(self) -> Summed:
        return self.summed or ("refuse" if self.kind == "number" else "agree")

    @property
    def max_length(self) -> int:
        return MAX_NAME_LENGTH if self.kind == "name" else MAX_TEXT_LENGTH

    @property
    def allowed(self) -> str:
        """The allowed values in words; empty if any value of the type will do."""
        if self.choices:
            return "one of " + ", ".join(self.choices)
        if self.is_date:
            return "a date such as 2027-01-04 or 2027-01-04T06:00"
        if self.high < MAX_WHOLE_NUMBER:
            return f"from {self.low:g} to {self.high:g}"
        if self.low > -MAX_WHOLE_NUMBER:
            return f"above {self.low:g}" if self.above_low else f"at least {self.low:g}"
        return ""

    @property
    def null_means(self) -> str:
        if self.default:
            return str(self.default)
        if self.key or self.required:
            return "required"
        return self.null_text or ("" if math.isnan(self.null) else f"{self.null:g}")


@dataclass(frozen=True)
class Reference:
    """A foreign key: `columns` name a row of `table` by its key."""

    columns: tuple[str, ...]
    table: str


@dataclass(frozen=True)
class Table:
    """One table, with its columns in their stored order."""

    name: str
    description: str
    columns: tuple[Column, ...]
    parent: Reference | None = None  # a foreign key of several columns
    companion_of: str | None = None

    def __getitem__(self, name: str) -> Column:
        return self._by_name[name]

    def __contains__(self, name: object) -> bool:
        return name in self._by_name

    @cached_property
    def _by_name(self) -> dict[str, Column]:
        return {column.name: column for column in self.columns}

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(self._by_name)

    @cached_property
    def key(self) -> tuple[str, ...]:
        """The key's columns. They always come first."""
        return tuple(column.name for column in self.columns if column.key)

    @cached_property
    def references(self) -> tuple[Reference, ...]:
        single = tuple(Reference((column.name,), column.refers) for column in self.columns if column.refers)
        return (self.parent, *single) if self.parent else single

    @cached_property
    def companion(self) -> str | None:
        """The name of the table that holds this one's values by period."""
        if not any(column.by_period for column in self.columns):
            return None
        singular = self.name[:-3] + "y" if self.name.endswith("ies") else self.name[:-1]
        return f"{singular}_times"


def listed(columns: Iterable[str]) -> str:
    """Declared columns as SQL lists them. `index` is the one name that is a reserved word."""
    return ", ".join('"index"' if column == "index" else column for column in columns)


def table(name: str, description: str, *columns: Column, parent: Reference | None = None) -> Table:
    return Table(name, description, columns, parent)


def companion(of: Table) -> Table:
    assert of.companion
    keys = [replace(of[name], refers=None) for name in of.key]
    period = whole("period", "The period in which these values hold.", key=True, low=1, refers="times")
    values = [
        replace(column, by_period=False, is_rate=False, required=False, null=math.nan, null_text=f"as in {of.name}")
        for column in of.columns
        if column.by_period
    ]
    description = f"Values that replace those of {of.name} in one period."
    return Table(of.companion, description, (*keys, period, *values), Reference(of.key, of.name), of.name)


def name(name: str, description: str, **details: Any) -> Column:
    return Column(name, "name", description, **details)


def text(name: str, description: str, **details: Any) -> Column:
    return Column(name, "text", description, **details)


def date(name: str, description: str, **details: Any) -> Column:
    return Column(name, "name", description, is_date=True, **details)


def flag(name: str, description: str) -> Column:
    return Column(name, "flag", description, null=0, null_text="false")


def number(name: str, description: str, unit: str = "", **details: Any) -> Column:
    return Column(name, "number", description, unit, **details)


def whole(name: str, description: str, unit: str = "", **details: Any) -> Column:
    bounds: dict[str, Any] = {"low": -MAX_WHOLE_NUMBER, "high": MAX_WHOLE_NUMBER}
    return Column(name, "whole", description, unit, **(bounds | details))


def quantity(name: str, description: str, unit: str = "units", **details: Any) -> Column:
    return number(name, description, unit, **({"null": 0, "low": 0} | details))


def maximum(name: str, description: str, unit: str = "units", **details: Any) -> Column:
    return quantity(name, description, unit, null=math.inf, null_text="no limit", is_maximum=True, **details)


def size(name: str, description: str) -> Column:
    return number(name, description, "units", low=0, above_low=True, null_text="none", summed="agree")


def periods(name: str, description: str, **details: Any) -> Column:
    return whole(name, description, "periods", **({"null": 0, "low": 0} | details))


def days(name: str, description: str, **details: Any) -> Column:
    return quantity(name, description, "days", **({"summed": "agree", "is_master_data": True} | details))


def master_data(*columns: Column) -> tuple[Column, ...]:
    return tuple(replace(column, is_master_data=True) for column in columns)


def price(name: str, description: str, **details: Any) -> Column:
    """Money per unit. It may be negative: a fee or a subsidy."""
    return number(name, description, "money per unit", **({"null": 0, "by_period": True, "summed": "agree"} | details))


def charge(name: str, description: str, **details: Any) -> Column:
    """The cost of a yes/no decision."""
    return number(name, description, "money", null=0, low=0, by_period=True, summed="agree", **details)


def penalty(name: str, description: str, null_text: str, unit: str = "money per unit", **details: Any) -> Column:
    """The price of bending a rule. NULL: the rule may not be bent."""
    return number(name, description, unit, low=0, null_text=null_text, summed="agree", **details)
