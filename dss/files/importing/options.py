"""The options of an import, from flags, keywords or a TOML file to their checked form."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, NamedTuple

from dss.errors import UsageError, shown
from dss.files.importing.alternative_columns import across, readable_columns
from dss.files.parsing.numbers import Numbers
from dss.files.parsing.periods import holds_periods
from dss.files.parsing.unreadable import CellError
from dss.files.spelling import chosen, folded
from dss.option_names import option
from dss.schema import INPUT_TABLES, Table

Pairs = Mapping[str, Any] | Iterable[str] | str
Entry = tuple[str, str]  # an option, and a title or column that it names

SKIPPED = "#"
# The options that name titles or columns. Those at the top of a TOML file join an import's own.
BY_COLUMN = ("rename", "set", "where", "map", "scale", "add", "fill_down", "within")
_CHOICES = {
    "decimal": (".", ","),
    "periods": ("numbers", "labels"),
    "date_order": ("dmy", "mdy", "ymd"),
    "weeks": ("iso", "us"),
}
_FORMS = {
    "rename": "TITLE=COLUMN, such as 'Item No=material'",
    "set": "COLUMN=VALUE, such as site=Leeds",
    "where": "TITLE=VALUE or TITLE!=VALUE, such as Status=Open",
    "map": "COLUMN:OLD=NEW,OLD=NEW, such as is_phantom:Phantom=yes,*=no",
    "scale": "COLUMN=FACTOR, such as run_hours=1/60",
    "add": "COLUMN=NUMBER, such as yield_rate=1",
    "within": "COLUMN=VALUE, such as site=Leeds",
    "skip_rows": "the numbers of lines, such as 2-5 or 2,7",
    "columns": "a name for each column, such as material,#,price",
}


class Condition(NamedTuple):
    """A line passes if its cell is one of `any_of` (where there are any), and none of `none_of`."""

    any_of: tuple[Any, ...] = ()
    none_of: tuple[Any, ...] = ()


@dataclass(frozen=True)
class Options:
    """What the user says about the files. None leaves it to what they show."""

    table: str | None = None
    wide: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    periods: str | None = None
    date_order: str | None = None
    weeks: str | None = None
    totals: bool | None = None
    blank: float | None = None
    merge: bool = False
    sum: bool = False
    add_names: bool = False
    skip_rows: tuple[range, ...] = ()
    columns: tuple[str, ...] = ()  # the header of a file that has none
    rename: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # the columns that a title fills
    where: Mapping[str, Condition] = field(default_factory=dict)  # by title or column
    fill_down: Mapping[str, None] = field(default_factory=dict)  # titles or columns
    map: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)  # by title or column
    set: Mapping[str, Any] = field(default_factory=dict)
    scale: Mapping[str, Fraction] = field(default_factory=dict)
    add: Mapping[str, Fraction] = field(default_factory=dict)
    within: Mapping[str, Any] = field(default_factory=dict)
    shared: frozenset[Entry] = frozenset()  # the entries that hold for a whole TOML file, wherever they fit

    @property
    def entries(self) -> list[Entry]:
        return [(flag, name) for flag in BY_COLUMN for name in getattr(self, flag)]

    def known_titles(self, table: Table) -> frozenset[str]:
        """What the header of this table's file may hold, folded."""
        pieces = [piece for title in self.rename for piece in title.split("+")]
        titles = [*readable_columns(table), *self.rename, *pieces, *self.where, *self.fill_down, *self.map]
        return frozenset(map(folded, titles)) - {""}

    def joined(self, shared: Options) -> Options:
        """With the entries of `shared` whose title or column these options leave alone."""
        filled = {*self.set, *self.within, *(name for names in self.rename.values() for name in names)} - {SKIPPED}
        taken: dict[str, Any] = {}
        for flag in BY_COLUMN:
            own = set(map(folded, getattr(self, flag)))
            taken[flag] = {name: value for name, value in getattr(shared, flag).items() if folded(name) not in own}
        taken["set"] = {name: value for name, value in taken["set"].items() if name not in filled}
        renames = ((title, tuple(n for n in names if n not in filled)) for title, names in taken["rename"].items())
        taken["rename"] = {title: names for title, names in renames if names}
        entries = frozenset((flag, name) for flag in BY_COLUMN for name in taken[flag])
        return _checked(replace(self, shared=entries, **{f: taken[f] | dict(getattr(self, f)) for f in BY_COLUMN}))


def options_of(
    table: str | None = None,
    wide: str | None = None,
    blank: float | str | None = None,
    skip_rows: str | int | Iterable[str | int] | None = None,
    columns: str | Iterable[str] | None = None,
    rename: Pairs | None = None,
    where: Pairs | None = None,
    fill_down: str | Iterable[str] | None = None,
    map: Pairs | None = None,
    set: Pairs | None = None,
    scale: Pairs | None = None,
    add: Pairs | None = None,
    within: Pairs | None = None,
    **plain: Any,
) -> Options:
    """Reads the options as a user gives them, and refuses those that make no sense."""
    table = None if table is None else chosen(table, INPUT_TABLES, "an input table")
    tables = [INPUT_TABLES[table]] if table else list(INPUT_TABLES.values())
    readable = {name: None for each in tables for name in readable_columns(each)}
    stored = {name: None for each in tables for name in each.names}
    numeric = {c.name: None for each in tables for c in each.columns if c.numeric and not holds_periods(each, c)}

    def column(name: Any, known: Iterable[str] = readable, what: str = "a column") -> str:
        return chosen(str(name), known, f"{what} of {table or 'any input table'}")

    def numbers(flag: str, pairs: Pairs | None) -> dict[str, Fraction]:
        return {column(name, numeric, "a number"): _fraction(flag, value) for name, value in _once(flag, pairs).items()}

    options = Options(
        table=table,
        wide=None if wide is None else wide_column(wide, tables),
        blank=_blank(blank, plain.get("decimal")),
        skip_rows=_lines(skip_rows),
        columns=_titles(columns),
        rename=_renames(rename, column),
        where=_conditions(where),
        fill_down=dict.fromkeys(str(name).strip() for name in _listed(fill_down)),
        map=_maps(map),
        set={column(name): value for name, value in _once("set", set).items()},
        scale=numbers("scale", scale),
        add=numbers("add", add),
        within={column(name, stored): value for name, value in _once("within", within).items()},
        **plain,
    )
    return _checked(options)


def wide_column(name: str, tables: list[Table]) -> str:
    """The column that a wide layout holds, among those tables that can have one."""
    by_period = [table for table in tables if across(table)]
    if not by_period:
        instead = f" Did you mean {option('table', tables[0].companion)}?" if tables[0].companion else ""
        needs = f"needs a table with a row for each period, which {tables[0].name} is not"
        raise UsageError(f"The option {option('wide')} {needs}.{instead}")
    columns = {c.name: None for table in by_period for c in table.columns if not c.key and not c.is_date}
    return chosen(name, columns, f"a column of values in {tables[0].name if len(tables) == 1 else 'any _times table'}")


def _checked(options: Options) -> Options:
    if options.blank is not None and options.wide is None:
        raise UsageError(
            f"The option {option('blank')} is for a wide layout's empty cells, and needs {option('wide')}."
        )
    if options.within and options.merge:
        raise UsageError(f"Choose {option('within')}, which replaces some rows, or {option('merge')}, which keeps all.")
    for name, value in options.within.items():
        if str(options.set.get(name, value)) != str(value):
            raise UsageError(f"The options {option('within')} and {option('set')} give {name} different values.")
    for name, choices in _CHOICES.items():
        if (value := getattr(options, name)) not in (None, *choices):
            raise UsageError(f"The option {option(name)} takes {' or '.join(map(repr, choices))}, not {value!r}.")
    try:
        "".encode("utf-8" if options.encoding is None else options.encoding)
    except (LookupError, ValueError):
        raise UsageError(f"{options.encoding!r} is not an encoding. Try utf-8, cp1252 or cp1250.") from None
    return options


def _misspelt(flag: str, given: Any) -> UsageError:
    return UsageError(f"The option {option(flag)} takes {_FORMS[flag]}, and not {shown(given)}.")


def _listed(given: Any) -> list[Any]:
    if given is None:
        return []
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str | Mapping) else [given]


def _pairs(flag: str, pairs: Pairs | None, split: Callable[[str, str], Iterable[str]]) -> Iterator[tuple[str, Any]]:
    if isinstance(pairs, Mapping):
        yield from ((str(name), value) for name, value in pairs.items())
        return
    for pair in _listed(pairs):
        name, sign, value = (part.strip() for part in split(str(pair), "="))
        if not (name and sign):
            raise _misspelt(flag, pair)
        yield name, value


def _single(flag: str, name: str, value: Any) -> Any:
    if isinstance(value, Mapping | list | tuple | set):
        raise UsageError(f"The option {option(flag)} takes one value for {name}, and not {shown(value)}.")
    return value


def _once(flag: str, pairs: Pairs | None) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for name, value in _pairs(flag, pairs, str.partition):
        if name in found and found[name] != value:
            raise UsageError(f"The option {option(flag)} gives {name} two values. Keep one.")
        found[name] = _single(flag, name, value)
    return found


def _renames(pairs: Pairs | None, column: Callable[[Any], str]) -> dict[str, tuple[str, ...]]:
    found: dict[str, dict[str, None]] = {}
    for title, value in _pairs("rename", pairs, str.rpartition):
        for names in _listed(value):
            if not isinstance(names, str):
                raise _misspelt("rename", {title: value})
            targets = [SKIPPED] if names.startswith(SKIPPED) else map(column, re.split(r"[,+]", names))
            found.setdefault(title, {}).update(dict.fromkeys(targets))
    return {title: tuple(names) for title, names in found.items()}


def _conditions(pairs: Pairs | None) -> dict[str, Condition]:
    found: dict[str, Condition] = {}
    spellings: dict[str, str] = {}
    for name, value in _pairs("where", pairs, str.partition):
        title = name.removesuffix("!").strip()
        if not title or title.endswith(("<", ">")):
            raise _misspelt("where", f"{name}={value}")
        title = spellings.setdefault(folded(title), title)
        values = tuple(_single("where", title, each) for each in _listed(value) or [""])
        any_of, none_of = found.get(title, Condition())
        found[title] = Condition(any_of, none_of + values) if name[-1] == "!" else Condition(any_of + values, none_of)
    return found


def _maps(given: Pairs | None) -> dict[str, dict[str, Any]]:
    lists = given.items() if isinstance(given, Mapping) else (str(each).partition(":")[::2] for each in _listed(given))
    found: dict[str, dict[str, Any]] = {}
    for name, pairs in lists:
        replacements: Iterable[tuple[Any, Any]]
        if isinstance(pairs, Mapping):
            replacements = pairs.items()
        elif isinstance(pairs, str) and all("=" in pair for pair in pairs.split(",")):
            replacements = ((old.strip(), new.strip()) for old, _, new in (p.partition("=") for p in pairs.split(",")))
        else:
            raise _misspelt("map", f"{name}:{pairs}".rstrip(":"))
        for old, new in replacements:
            if found.setdefault(str(name).strip(), {}).setdefault(str(old), _single("map", old, new)) != new:
                raise UsageError(f"The option {option('map')} reads {shown(old)} in {name} as two values. Keep one.")
    return found


def _fraction(flag: str, value: Any) -> Fraction:
    """Exact, so that 1 - 7/100 is the very number that 0.93 is."""
    try:
        top, sign, bottom = str(value).partition("/")
        terms = [float(top), float(bottom if sign else 1)]
        if not all(map(math.isfinite, terms)):
            raise ValueError(value)
        return Fraction(repr(terms[0])) / Fraction(repr(terms[1]))
    except (ValueError, ZeroDivisionError):
        raise _misspelt(flag, value) from None


def _blank(blank: float | str | None, decimal: str | None) -> float | None:
    try:
        return Numbers([blank], decimal, ",").value(blank) if isinstance(blank, str) else blank
    except CellError as error:
        raise UsageError(f"The option {option('blank')} takes a number. {error}") from None


def _lines(given: Any) -> tuple[range, ...]:
    spans = []
    for piece in (piece for each in _listed(given) for piece in str(each).split(",")):
        found = re.fullmatch(r"\s*([1-9][0-9]{0,8})\s*(?:[-:]\s*([0-9]{1,9})\s*)?", piece)
        if not found or not (span := range(int(found[1]), int(found[2] or found[1]) + 1)):
            raise _misspelt("skip_rows", given)
        spans.append(span)
    return tuple(spans)


def _titles(given: str | Iterable[str] | None) -> tuple[str, ...]:
    titles = given.split(",") if isinstance(given, str) else _listed(given)
    if not all(isinstance(title, str) for title in titles):
        raise _misspelt("columns", given)
    return tuple(title.strip() or SKIPPED for title in titles)
