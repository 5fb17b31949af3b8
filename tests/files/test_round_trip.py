"""A workbook that comes back. tests/desk/test_uploads.py has the planner's view of it."""

from pathlib import Path

import pytest

import dss

BY_PERIOD = [("sale_times", "max_qty"), ("sale_times", "price"), ("facility_times", "max_capacity")]


@pytest.fixture
def dairy():
    return dss.create("dairy.db", example="dairy")


@pytest.mark.parametrize(("table", "wide"), [(None, None), ("orders", None), *BY_PERIOD])
def test_an_untouched_workbook_changes_nothing(dairy, table, wide):
    dairy.download("book.xlsx", table=table, wide=wide)
    done = dairy.upload(["book.xlsx"])
    assert (done.tables, done.count, done.outdated) == ({}, 0, [])


def test_grey_values_that_are_out_of_date_are_a_conflict(dairy):
    dairy.download("book.xlsx", table="sale_times", wide="price")
    dairy.query("UPDATE sales SET price = price + 1")
    history = dairy.history()
    assert dairy.upload(["book.xlsx"], dry_run=True).outdated == ["sales"]
    assert dairy.history() == history


def test_a_csv_file_with_a_column_a_period_leaves_the_other_columns(dairy):
    forecast = "SELECT sum(max_qty) AS total FROM sale_times"
    before = dairy.query_rows(forecast)
    Path("sale_times.csv").write_text("site,material,customer,1,2\nnorth depot,plain,supermarkets,7,8\n")
    dairy.upload(["sale_times.csv"], {"wide": "price"})
    assert dairy.query_rows(forecast) == before
    assert dairy.query_rows("SELECT sum(price) AS total FROM sale_times") == [{"total": 15}]
