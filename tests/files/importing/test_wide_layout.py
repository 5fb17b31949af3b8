"""Values by period with a column for each, and periods by label."""

import datetime

import pytest

from dss.errors import UsageError
from dss.files import export, load
from tests.files.support import refused, select, tables, workbook, write

WIDE = {"table": "sale_times", "wide": "max_qty"}
DEMAND = "SELECT material, period, max_qty FROM sale_times ORDER BY 1, 2"


@pytest.fixture
def plant(plant):
    load(plant, {"sales": [{"material": "coil"}, {"material": "slab"}]})
    return plant


def label(store, *labels):
    load(store, {"times": [{"period": period, "label": each} for period, each in enumerate(labels, 1)]})


@pytest.mark.parametrize("header", [(1, 2, 3), ("1", "2", "3"), ("JAN", "feb", " Mar"), ("Period 1", "Feb", 3)])
def test_numbers_or_labels(plant, header):
    rows = [
        ["Demand"],
        ["Material", *header, "Total", "Notes"],
        ["coil", 5, None, 0, 5, "firm"],
        ["slab", 7, 8, None, 15],
    ]
    load(plant, workbook("demand.xlsx", {"Sheet1": [*rows, ["Total", 12, 8, 0, 20]]}), **WIDE)
    assert select(plant, DEMAND) == [("coil", 1, 5), ("coil", 3, 0), ("slab", 1, 7), ("slab", 2, 8)]


def test_dates_as_labels(plant):
    days = [datetime.date(2025, 1, 6), datetime.datetime(2025, 1, 13)]
    sheets = {"times": [["period", "label"], *enumerate(days, 1)], "sale_times": [["material", *days], ["coil", 5, 6]]}
    load(plant, workbook("plan.xlsx", sheets), wide="max_qty")
    assert select(plant, DEMAND) == [("coil", 1, 5), ("coil", 2, 6)]
    assert select(plant, "SELECT min(label) FROM times") == [("2025-01-06",)]


def test_a_period_cell_may_hold_a_label(plant):
    write("in/sale_times.csv", "material,period,max_qty\ncoil,Feb,5\ncoil,3,6\n")
    write("in/orders.csv", "order_id,material,due_period,quantity\nA,coil,Mar,1\nB,coil,-2,1\n")
    load(plant, "in")
    assert select(plant, DEMAND) == [("coil", 2, 5), ("coil", 3, 6)]
    assert select(plant, "SELECT due_period FROM orders ORDER BY order_id") == [(3,), (-2,)]


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("material,Jan,Febr\ncoil,1,2\n", "did you mean 'feb'?"),
        ("material,Jan,Apr\ncoil,1,2\n", "'Apr' is neither a period's number nor a label"),
        ("material,Jan,1\ncoil,1,2\n", "two columns for period 1"),
        ("material,1,4\ncoil,1,2\n", "there is no period 4 in times"),
        ("material,period,max_qty\ncoil,1,2\n", "--wide max_qty takes only the key"),
        ("material\ncoil\n", "no column that is named after a period"),
        ("material,1,2\ncoil,1,2\nslab,1,lots\n", "line 3: sale_times [site='main', material='slab', customer="),
        ("material,1,2\ncoil,1,2\ncoil,,\n", "a duplicate key"),
    ],
)
def test_faults(plant, text, fault):
    assert fault in refused(plant, write("demand.csv", text), **WIDE)[0]


def test_an_unknown_name_is_told_once(plant):
    (fault,) = refused(plant, write("demand.csv", "material,1,2,3\ncoyl,1,2,3\n"), **WIDE)
    assert "line 2" in fault and "did you mean 'coil'?" in fault


def test_labels_that_are_numbers(plant):
    label(plant, "2", "3", "4")
    for header, options, periods in [
        ("2,4", {}, [1, 3]),  # there is no period 4
        ("1,2", {}, [1, 2]),  # there is no label 1
        ("2,3", {"periods": "labels"}, [1, 2]),
        ("2,3", {"periods": "numbers"}, [2, 3]),
    ]:
        load(plant, write("demand.csv", f"material,{header}\ncoil,5,6\n"), **WIDE, **options)
        assert [row[1] for row in select(plant, DEMAND)] == periods
    assert "--periods" in refused(plant, "demand.csv", **WIDE)[0]
    assert "--periods" in refused(plant, write("sale_times.csv", "material,period\ncoil,2\n"))[0]


def test_a_label_that_two_periods_have(plant):
    label(plant, "Mon", "Tue", "Mon")
    assert "label of periods 1 and 3" in refused(plant, write("demand.csv", "material,Mon\ncoil,5\n"), **WIDE)[0]


def test_merging_keeps_the_other_columns(plant, caplog):
    load(plant, write("demand.csv", "material,1,2,3\ncoil,5,6,7\n"), **WIDE)
    load(plant, write("prices.csv", "material,1\ncoil,90\n"), table="sale_times", wide="price", merge=True)
    load(plant, write("demand.csv", "material,1,2\ncoil,,\n"), merge=True, **WIDE)
    assert select(plant, "SELECT period, price, max_qty FROM sale_times ORDER BY 1") == [(1, 90, None), (3, None, 7)]
    load(plant, "demand.csv", **WIDE)
    assert select(plant, DEMAND) == [] and "no column price, so its values are gone" in caplog.text


@pytest.mark.parametrize("path", ["demand.csv", "demand.xlsx"])
@pytest.mark.parametrize(
    ("labels", "header"),
    [
        (("Jan", "=Feb", "Mar"), "Jan,'=Feb,Mar"),
        (("Jan", None, "Mar"), "1,2,3"),
        (("Mon", "Tue", "mon"), "1,2,3"),
        (("2", "1", "3"), "period 1,period 2,3"),
        (("site", "b", "c"), "1,2,3"),
    ],
)
def test_export_writes_the_same_layout(plant, path, labels, header):
    load(plant, write("in.csv", "material,1,2,3\ncoil,5,,0.125\nslab,,1.125,\n"), **WIDE)
    label(plant, *labels)
    before = tables(plant)
    (file,) = export(plant, path, **WIDE)
    if path.endswith(".csv"):
        rows = "main,coil,market,5,,0.125\nmain,slab,market,,1.125,\n"
        assert file.read_text() == f"site,material,customer,{header}\n{rows}"
    load(plant, {"sale_times": []})
    load(plant, path, **WIDE)
    assert tables(plant) == before


@pytest.mark.parametrize(("table", "wide", "hint"), [("sales", "price", "sale_times"), ("sale_times", "max", "column")])
def test_wrong_usage(plant, table, wide, hint):
    with pytest.raises(UsageError, match=hint):
        load(plant, "demand.csv", table=table, wide=wide)


def test_a_period_s_number_may_be_in_any_format_but_no_spreadsheet_error(plant):
    load(plant, {"sales": [{"material": "coil"}]})
    load(plant, write("sale_times.csv", "material,1.00E+00,２\ncoil,5,6\n"), wide="max_qty")
    assert select(plant, "SELECT period, max_qty FROM sale_times ORDER BY 1") == [(1, 5), (2, 6)]
    assert "error #REF!" in refused(plant, write("sale_times.csv", "material,1,#REF!\ncoil,5,6\n"), wide="max_qty")[0]
