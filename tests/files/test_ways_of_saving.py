"""The examples, saved again in each way that analysts save them, give the same database."""

import csv
import functools
import io
import re
from decimal import Decimal
from pathlib import Path

import pytest

from dss.errors import DataError
from dss.files import load
from dss.schema import INPUT_TABLES
from tests.files.support import tables, workbook, write

SEEDS = Path(__file__).parents[2] / "seeds"
EXAMPLES = sorted(path.parent.name for path in SEEDS.glob("*/times.csv"))
NAMES = ("007", "1E5", "NA", "TRUE", "1/2", "Ünïcode", "Smith, Jones; & Co", 'a 3" pipe')
AWKWARD = {
    "times": [["period"], [1]],
    "materials": [["material", "whole_units"], *([name, n % 2 == 0] for n, name in enumerate(NAMES))],
    "sales": [
        ["material", "price", "max_qty"],
        *([name, 1234.5 * (n - 2), 1e6 + n / 8] for n, name in enumerate(NAMES)),
    ],
}
_TYPES = {"number": float, "whole": int, "flag": lambda text: text.lower() in ("1", "true")}


@functools.cache
def example(name):
    """Header and typed rows of each table, read without the importer."""
    found = {}
    for path in (SEEDS / name).glob("*.csv"):
        header, *rows = csv.reader(io.StringIO(path.read_text(encoding="utf-8")))
        types = [_TYPES.get(INPUT_TABLES[path.stem][column].kind, str) for column in header]
        found[path.stem] = [header, *([kind(cell) if cell else None for kind, cell in zip(types, row)] for row in rows)]
    return found


def each(kind, change):
    return lambda rows: [rows[0], *([change(c) if type(c) is kind else c for c in row] for row in rows[1:])]


def headers(change):
    return lambda rows: [[change(name) for name in rows[0]], *rows[1:]]


def grouped(gap, mark):
    return each(float, lambda value: f"{Decimal(repr(value)):,f}".translate({ord(","): gap, ord("."): mark}))


def with_totals(rows):
    columns = list(zip(*rows[1:]))[1:]
    sums = [round(sum(c for c in column if type(c) is float), 2) or None for column in columns]
    return rows if set(rows[0]) <= set(INPUT_TABLES["settings"].names) else [*rows, ["Total", *sums]]


def padded(pad):
    return lambda rows: [[f"{pad}{'' if cell is None else cell}{pad}" for cell in row] for row in rows]


LAYOUTS = {
    "capitals": {"rows": headers(str.upper), "name": str.upper},
    "words": {"rows": headers(lambda n: n.replace("_", " ").title()), "name": lambda n: n.replace("_", "-").title()},
    "columns reversed": {"rows": lambda rows: [row[::-1] for row in rows]},
    "title lines": {"rows": lambda rows: [["Plan, draft 3; internal"], ["Exported:", "2025-01-06"], [], *rows]},
    "totals": {"rows": with_totals},
    "empty rows": {"rows": lambda rows: [rows[0], [], *rows[1:2], [None] * 3, *rows[2:], [], [None]]},
    "trailing columns": {"rows": lambda rows: [[*row, None, None] for row in rows]},
    "notes": {"rows": lambda rows: [[*rows[0], "Notes"], *([*row, "ask Ann, 2.5"] for row in rows[1:])]},
    "padded": {"rows": padded("  ")},
    "non-breaking": {"rows": lambda rows: padded("\xa0")(each(str, lambda text: text.replace(" ", "\xa0"))(rows))},
    "thousands commas": {"rows": grouped(",", ".")},
    "currency": {"rows": each(float, lambda value: f"{'-' * (value < 0)}${Decimal(repr(abs(value))):,.20f}")},
    "percent": {"rows": each(float, lambda value: f"{Decimal(repr(value)) * 100:.20f}%")},
    "brackets": {"rows": each(float, lambda value: f"({Decimal(repr(-value)):.20f})" if value < 0 else value)},
    "yes and no": {"rows": each(bool, lambda flag: "Yes" if flag else "no")},
    "x": {"rows": each(bool, lambda flag: "x" if flag else "FALSE")},
}
WAYS = {
    "plain": {},
    **LAYOUTS,
    **{name: {"encoding": name} for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")},
    **{f"separator {name!r}": {"separator": name} for name in ";\t|"},
    **{f"line end {name!r}": {"end": name} for name in ("\r\n", "\r")},
    "sep line": {"separator": ";", "first": "sep=;\r\n"},
    "all quoted": {"quoting": csv.QUOTE_ALL},
    "rows end in a separator": {"rows": lambda rows: [rows[0], *([*row, None] for row in rows[1:])]},
    "decimal comma": {"separator": ";", "rows": grouped("", ","), "decimal": ","},
    "quoted decimal comma": {"rows": grouped("", ","), "decimal": ","},
    "thousands points": {"separator": ";", "rows": grouped(".", ","), "decimal": ",", "encoding": "cp1252"},
    "thousands spaces": {"separator": ";", "rows": grouped("\u202f", ","), "decimal": ","},
    "thousands apostrophes": {"separator": ";", "rows": grouped("’", ".")},
    **{suffix: {"suffix": suffix} for suffix in (".xlsx", ".xlsm", ".xls", ".ods")},
    **{f"{name} in a workbook": {"suffix": ".xlsx", **way} for name, way in LAYOUTS.items()},
}


def saved(folder, data, *, rows=list, name=str, suffix=None, encoding="utf-8", first="", decimal=".", **style):
    sheets = {name(table): rows(content) for table, content in data.items()}
    if suffix:
        return workbook(folder + suffix, sheets)
    for table, content in sheets.items():
        text = io.StringIO()
        dialect = {"delimiter": style.get("separator", ","), "lineterminator": style.get("end", "\n")}
        csv.writer(text, quoting=style.get("quoting", csv.QUOTE_MINIMAL), **dialect).writerows(content)
        write(f"{folder}/{table}.csv", first + text.getvalue(), encoding)
    return folder


def assert_holds(store, data):
    stored = tables(store, data)
    for name, (header, *rows) in data.items():
        places = [INPUT_TABLES[name].names.index(column) for column in header]
        found = {tuple(row[place] for place in places) for row in stored[name]}
        # Only a default row may be there without having been given.
        assert {row[0] for row in found ^ set(map(tuple, rows))} <= {"main", "market", "base"}, name


@pytest.mark.parametrize("way", WAYS)
def test_the_same_database(way, new_store):
    is_slow = "in a workbook" in way
    names = [name for name in EXAMPLES if name != "steel-mill" or way in ("thousands points", "totals", ".xls")]
    for name, data in {"awkward": AWKWARD, **{name: example(name) for name in names[: 1 if is_slow else None]}}.items():
        store, source = new_store(), saved(name, data, **WAYS[way])
        try:
            load(store, source)
        except DataError as error:
            # The one fair refusal: 1.125 or 1,125 in a file that has no other kind of fraction.
            for problem in error.problems:
                assert "--decimal" in problem.cause
                cells = [cell for row in data[problem.table] for cell in row if type(cell) is float and cell % 1]
                assert all(re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", repr(cell)) for cell in cells)
            load(store, source, decimal=WAYS[way].get("decimal", "."))
        assert_holds(store, data)
