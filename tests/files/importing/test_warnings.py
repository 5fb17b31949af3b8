"""Files that import without a fault, but perhaps not as they were meant."""

import pytest

import dss
from dss.files import load
from dss.files.importing.alternative_columns import readable_columns
from dss.files.importing.layout.column_synonyms import SYNONYMS
from dss.schema import INPUT_TABLES
from tests.files.support import refused, select, write
from tests.support import run_dss

FORECAST = "material,Jan,Feb,Mar,Total\ncoil,500,,650,1150\n"


def test_a_blank_forecast_is_no_limit_with_a_warning_or_what_the_flag_says(plant, caplog):
    rows = {"purchases": {"price": 6, "max_qty": 2000}, "sales": {"price": 10}}
    load(plant, {name: [row | {"material": "coil"}] for name, row in rows.items()})
    db, path = dss.Database(plant), write("demand.csv", FORECAST)
    db.load(path, table="sale_times", wide="max_qty")
    assert "demand.csv, line 2: A blank max_qty is no limit. To read it as 0, give --blank 0" in caplog.text
    assert db.optimize().profit == 4 * (500 + 2000 + 650)
    done = run_dss("import", path, "--table", "sale_times", "--wide", "max_qty", "--blank", 0, "--db", db.name)
    assert "warning" not in done.stderr and db.optimize().profit == 4 * (500 + 650)


def test_a_blank_that_inherits_a_maximum_draws_no_warning(plant, caplog):
    load(plant, {"sales": [{"material": "coil", "max_qty": 9}]})
    load(plant, write("sale_times.csv", FORECAST), wide="max_qty")
    assert "warning" not in caplog.text


def test_the_value_for_blanks_is_checked(plant):
    load(plant, {"sales": [{"material": "coil"}]})
    path = write("sale_times.csv", FORECAST)
    for options in ({"blank": 0}, {"blank": "none", "wide": "max_qty"}):
        with pytest.raises(dss.UsageError, match="--blank"):
            load(plant, path, **options)
    assert "must be at least 0" in refused(plant, path, wide="max_qty", blank=-1)[0]


@pytest.mark.parametrize(("column", "table"), [("site", "sites"), ("customer", "customers")])
def test_a_blank_name_under_a_filled_one_draws_a_warning(plant, caplog, column, table):
    load(plant, {table: [{column: "north"}]})
    load(plant, write("sales.csv", f"{column},material\n,wire\nnorth,coil\n"))
    assert "warning" not in caplog.text
    load(plant, write("sales.csv", f"{column},material\nnorth,coil\n,slab\n,wire\n"))
    assert f"warning: sales.csv, line 3 (and 1 more): The {column} is blank under 'north'" in caplog.text


@pytest.mark.parametrize(
    ("table", "title", "home"),
    [
        ("purchases", "MOQ", "purchases.min_order."),
        ("materials", "Minimum order quantity", "purchases.min_order or"),
        ("stocks", "Shelf life (days)", "materials.shelf_life."),
        ("materials", "LeadTime", "purchases.lead_days or purchases.lead_time"),
        ("purchases", "capacity", "purchases.max_qty."),
        ("materials", "Capacity", "facilities.max_capacity"),
        ("sales", "Forecast", "sales.max_qty."),
        ("materials", "setup cost", "activities.setup_cost."),
    ],
)
def test_a_skipped_column_is_told_where_it_belongs(plant, caplog, table, title, home):
    load(plant, write(f"{table}.csv", f"material,{title},colour,#{title}\ncoil,5,red,5\n"))
    (warning,) = [message for message in caplog.messages if message.startswith("warning")]
    assert f"{title!r} is skipped, as {table} has none of that name; it belongs in {home}" in warning


def test_every_home_is_a_column():
    for home in " ".join(SYNONYMS.values()).split():
        table, column = home.split(".")
        assert column in readable_columns(INPUT_TABLES[table])


def test_two_currencies_in_one_import_draw_a_warning(plant, caplog):
    load(plant, [write(f"{t}.csv", f"material,price\ncoil,{p}\n") for t, p in (("purchases", "$5"), ("sales", "6 €"))])
    assert "($ in purchases.csv, € in sales.csv)" in caplog.text


def test_a_residue_does_not_keep_a_number_out_of_its_column(plant, caplog):
    load(plant, write("receipts.csv", "material,period,quantity,delay\ncoil,1,-1e-14,1.9999999999999998\n"))
    assert select(plant, "SELECT quantity, delay FROM receipts") == [(0, 2)]
    assert "quantity -1e-14 is read as 0" in caplog.text
    assert len(refused(plant, write("receipts.csv", "material,period,quantity,delay\ncoil,1,-1e-6,1.9999\n"))) == 2


def test_what_earlier_releases_skipped_is_told_once_and_what_resembles_it_is_still_skipped(plant, told):
    write("in/materials.csv", "material,price,Phantom\ncoil,5,4\n")
    write("in/calendars.csv", "calendar,monday\nday,8\n")
    write("in/forecast.csv", "?")
    load(plant, "in")
    assert [line.startswith("warning") for line in told] == [True, True, False, False]
    assert "The column price is read, which earlier" in told[2] and "as the table calendars, which earlier" in told[3]
    load(plant, "in")
    assert len(told) == 6


def test_a_due_period_that_a_due_date_overrules_draws_a_warning(weekly, told):
    load(weekly, {"orders": [{"order_id": "A", "material": "jar", "quantity": 1, "due_date": "2027-01-04"}]})
    load(weekly, {"orders": [{"order_id": "A", "due_period": 5}]}, merge=True)
    assert "keeps its due_date" in told[-1]
