import csv
import io
import os
from pathlib import Path
from string import ascii_uppercase

import openpyxl
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from dss.database.runs import NewRun, store_runs
from dss.database.snapshot import Snapshot
from dss.database.store import insert
from dss.errors import DataError, UsageError
from dss.files import export, load, write_csv
from dss.schema import INPUT_TABLES
from tests.files.support import select, tables, write

AWKWARD = [
    *(
        "007",
        "1E5",
        "NA",
        "TRUE",
        "1/2",
        "Ünïcode",
        "U\u0308",
        "1,234",
        "#N/A",
        "Total",
        "site",
        "kind",
        "sep=;",
        "```",
    ),
    *("=1+1", "+A1", "-5", "@x", "'=x", "''", "'t Hooft", '\'"a"', '="7"', "{=1}", "a;=b", " a", "a ", "a\xa0b"),
    *("a\nb", "a\r\nb", "a,\nb,", "\ta", '"', "_x0041_", "<r>a</r>", "&amp;", "\x1a", "\ufeffa", "http://a.b", "2"),
]
LETTERS = st.characters(codec="utf-8", exclude_characters="\0") | st.sampled_from("'\"=-,;|\t\n\r _x0")
NAMES = st.sampled_from(AWKWARD) | st.text(LETTERS, min_size=1, max_size=8).filter(str.strip)
NUMBERS = st.none() | st.floats(allow_nan=False, allow_infinity=False) | st.sampled_from([0.1 + 0.2, 1.234, 1e20])


def plant_of(names, numbers):
    numbers = numbers * len(names)
    return Snapshot.from_records(
        {
            "settings": [{"title": names[0] if len(names) > 1 else ""}],
            "times": [{"period": period, "label": name} for period, name in enumerate(names, 1)],
            "sites": [{"site": name, "kind": kind} for name, kind in zip(names, [*names[1:], None])],
            "customers": [{"customer": name} for name in names],
            "materials": [
                {"material": name, "whole_units": (None, True, False)[n % 3]} for n, name in enumerate(names)
            ],
            "facilities": [{"facility": name, "site": (None, name)[n % 2]} for n, name in enumerate(names)],
            "sales": [{"material": name, "price": number} for name, number in zip(names, numbers)],
            "sale_times": [
                {"material": names[0], "period": n, "price": x} for n, x in enumerate(numbers[: len(names)], 1)
            ],
        }
    )


def put(store, snapshot):
    """Without the importer."""
    with store.writing() as connection:
        connection.exec_driver_sql(
            "PRAGMA defer_foreign_keys = ON" if store.is_sqlite else "SET CONSTRAINTS ALL DEFERRED"
        )
        for name, rows in snapshot.tables.items():
            connection.exec_driver_sql(f"DELETE FROM {name}")
            if rows:
                insert(connection, name, INPUT_TABLES[name].names, rows)


@pytest.mark.parametrize("path", ["out", "out.xlsx"])
@settings(max_examples=2)
@given(names=st.lists(NAMES, min_size=1, max_size=40, unique=True), numbers=st.lists(NUMBERS, min_size=1))
@example(names=AWKWARD, numbers=[0.1 + 0.2, 5e-324, -1.7976931348623157e308, 1.234, None, 123456789012345680.0])
@example(names=["a\nb", "c,d"], numbers=[1.5])
@example(names=["Total"], numbers=[None])
def test_export_then_import_gives_the_same_database(store, path, names, numbers):
    original = plant_of(names, numbers)
    put(store, original)
    export(store, path)
    other = {"materials": [{"material": "x"}], "stocks": [{"material": "x"}], "settings": [{"currency": "EUR"}]}
    put(store, Snapshot.from_records(other))
    load(store, path)
    assert tables(store) == original.tables


def test_no_text_runs_as_a_formula(plant):
    names = ["+A1", "-2+3", "=1+1", "@SUM(1)"]
    load(plant, {"materials": [{"material": name} for name in names]})
    (path,) = export(plant, "materials.csv", table="materials")
    assert [row[0] for row in csv.reader(path.read_text().splitlines()[1:])] == [f"'{name}" for name in names]
    cells = openpyxl.load_workbook(*export(plant, "out.xlsx"))["materials"]["A"][1:]
    assert [(cell.value, cell.data_type, cell.quotePrefix) for cell in cells] == [(name, "s", True) for name in names]


def test_write_csv():
    stream = io.StringIO()
    write_csv(stream, ["=a", "b"], [(-2.0, None), (0.1 + 0.2, " =x"), ("a;=b", 1)])
    assert stream.getvalue() == '\'=a,b\n-2,\n0.30000000000000004,\' =x\n"a;=b","1"\n'


def test_an_empty_database_gives_a_template(new_store):
    store = new_store()
    book = openpyxl.load_workbook(*export(store, "template.xlsx"))
    assert book.sheetnames[:6] == ["contents", "settings", "times", "materials", "purchases", "sales"]
    assert set(book.sheetnames[1:]) == set(INPUT_TABLES)
    sales = book["sales"]
    assert (sales.freeze_panes, sales.auto_filter.ref) == (
        "A2",
        f"A1:{ascii_uppercase[len(INPUT_TABLES['sales'].columns) - 1]}2",
    )
    assert sales["F1"].comment.text == "Most sold in a period. Unit: units. Allowed: at least 0. If empty: no limit."
    assert sales.column_dimensions["A"].number_format == "@" and sales.column_dimensions["A"].width >= 10
    assert book["contents"]["A9"].hyperlink.location == "'sales'!A1"
    book["materials"]["A2"] = sales["B2"] = "007"
    sales["D2"] = 12.5
    book.save("template.xlsx")
    load(store, "template.xlsx")
    assert select(store, "SELECT site, material, price FROM sales") == [("main", "007", 12.5)]


def store_run(store, amount):
    snapshot = Snapshot.from_records({"times": [{"period": 1, "label": "Jan"}]})
    row = {"scenario": "base", "status": "optimal", "kind": "optimize", "inputs_hash": snapshot.hash}
    results = {"result_profit": {"period": [1], "line": ["sales"], "amount": [amount]}}
    store_runs(store, [NewRun(row, results, snapshot)])


def test_results(store):
    with pytest.raises(DataError, match="no run yet"):
        export(store, "out", results=True)
    store_run(store, 5.5)
    store_run(store, -7.0)
    assert Path("out/runs.csv") in export(store, "out", results=True)
    assert Path("out/result_profit.csv").read_text() == "run_id,period,line,amount\n2,1,sales,-7\n"
    (path,) = export(store, "profit.csv", run=1, table="profit", wide="amount")
    assert path.read_text() == "run_id,line,Jan\n1,sales,5.5\n"
    book = openpyxl.load_workbook(*export(store, "out.xlsx", run=1))
    assert book.sheetnames == ["contents", "runs", "result_profit"]
    assert (book["result_profit"]["D2"].value, book["result_profit"]["D2"].number_format) == (5.5, "#,##0.00")


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def test_a_second_export_leaves_nothing_stale_and_keeps_other_files(plant):
    write("out/budget.csv", "mine")
    export(plant, "out")
    load(plant, {"materials": []})
    export(plant, "out")
    assert contents("out")["materials.csv"] == ",".join(INPUT_TABLES["materials"].names).encode() + b"\n"
    assert contents("out")["budget.csv"] == b"mine" and len(contents("out")) == len(INPUT_TABLES) + 1
    write("out/Sale Times.txt", "mine")
    with pytest.raises(DataError, match="would be imported along with the new sale_times"):
        export(plant, "out")


@pytest.mark.parametrize("failing_move", [3, len(INPUT_TABLES) + 3])
def test_a_failed_export_leaves_the_earlier_one(plant, monkeypatch, failing_move):
    export(plant, "out")
    before, moves, replace = contents("out"), [], os.replace

    def locked(*move):
        moves.append(move)
        if len(moves) == failing_move:
            raise PermissionError(13, "Permission denied")
        replace(*move)

    load(plant, {"materials": []})
    monkeypatch.setattr(os, "replace", locked)
    with pytest.raises(DataError, match="open in another program"):
        export(plant, "out")
    assert contents("out") == before


def test_wrong_targets(plant):
    for path, options in [("a.csv", {}), ("a.ods", {}), ("a.xlsx", {"wide": "price"}), ("a", {"table": "runs"})]:
        with pytest.raises(UsageError):
            export(plant, path, **options)
    with pytest.raises(DataError, match="is a file"):
        export(plant, plant.address.path)
    assert not os.listdir()


def test_names_that_look_like_subtotals_or_rules_come_back(new_store):
    store, copy = new_store(), new_store()
    materials = [{"material": name, "price": 5} for name in ("bolt", "bolt Total", "nut")]
    customers = [{"customer": name} for name in ("═══", "(1 row)", "customer\n-- --\nb")]
    load(store, {"materials": materials, "customers": customers})
    load(copy, export(store, "out"))
    assert tables(copy) == tables(store)
