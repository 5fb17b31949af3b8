import pytest

import dss
from dss.files import load
from tests.files.support import RECEIPTS, refused, select, tables, write

STOCK = "SELECT site, material, initial_qty FROM stocks ORDER BY 1, 2"


@pytest.fixture
def sites(plant):
    stocks = [{"site": site, "material": "coil", "initial_qty": 1} for site in ("Leeds", "York")]
    load(plant, {"stocks": stocks}, add_names=True)
    return plant


def test_only_the_rows_within_are_replaced_and_by_all_such_files_together(sites):
    write("a.csv", "material,initial_qty\nslab,2\n")
    write("b.csv", "site,material,initial_qty\nLeeds,wire,3\n")
    entry = '[[import]]\npath = "{}"\ntable = "stocks"\nwithin = {}\n'.format
    load(sites, write("all.toml", entry("a.csv", '"site=Leeds"') + entry("b.csv", '{ site = "Leeds" }')))
    assert select(sites, STOCK) == [("Leeds", "slab", 2), ("Leeds", "wire", 3), ("York", "coil", 1)]
    assert "only the rows with site 'York'" in refused(sites, "b.csv", table="stocks", within="site=York")[0]
    load(sites, write("stocks.csv", "material\n"), within="site=Leeds")
    assert select(sites, STOCK) == [("York", "coil", 1)]


def test_a_table_without_the_column_is_not_replaced_whole(sites):
    paths = [write("stocks.csv", "material\ncoil\n"), write("materials.csv", "material\ncoil\n")]
    assert "materials: The table has no column site" in refused(sites, paths, within="site=York")[0]


def test_one_site_s_file_that_replaces_all_draws_a_warning(sites, told):
    load(sites, write("stocks.csv", "material,initial_qty\ncoil,2\n"), set="site=York")
    assert "The rows of 'Leeds' are gone. An import with --within site=York" in told[-1]


def test_new_names_are_added_and_listed(plant, told):
    path = write("purchases.csv", "site,material,supplier\nLeeds,Coil,Acme\nLeeds,slab,Bolt\n")
    assert sum("choose --add-names" in fault for fault in refused(plant, path)) == 3
    changes = load(plant, path, add_names=True).tables
    assert [changes[name].added for name in ("sites", "suppliers", "materials")] == [1, 2, 1]
    assert "The import adds 2 suppliers: 'Acme', 'Bolt'." in told and "'Coil' is added beside 'coil'" in told[-1]


MONDAY = """
[[import]]
table = "settings"
set = { buckets = "2 weeks, 2 months" }

[[import]]
path = "{start}"
add_names = true
"""


def test_the_calendar_is_laid_in_the_same_transaction(db):
    monday = write("monday.toml", MONDAY)
    for day, quantity in (("2027-01-04", 1), ("2027-01-11", "many")):
        write(f"{day}/receipts.csv", f"material,period,quantity\njar,2027-01-12,{quantity}\n")
    with pytest.raises(dss.UsageError, match="--start"):
        db.load(monday)
    db.load(monday, start="4.1.2027")
    db.load({"sales": [{"material": "jar"}], "sale_times": [{"material": "jar", "period": 2, "price": 3}]})
    before = tables(db._store)
    assert select(db._store, RECEIPTS) == [(2, 1)]
    assert "'many'" in refused(db._store, monday, start="2027-01-11")[0]
    write("2027-01-11/receipts.csv", "material,period,quantity\njar,2027-01-12,2\n")
    db.load(monday, start="2027-01-11")
    assert [row[3] for row in tables(db._store)["times"]] == ["2027-01-11", "2027-01-18", "2027-01-25", "2027-02-01"]
    assert select(db._store, RECEIPTS) == [(1, 2)]
    assert select(db._store, "SELECT period, price FROM sale_times") == [(1, 3)]
    db.undo()
    assert tables(db._store) == before


def test_a_start_needs_a_pattern_and_no_times(plant):
    stocks = {"stocks": [{"material": "coil"}]}
    assert "--buckets" in refused(plant, stocks, start="2027-01-04")[0]
    with pytest.raises(dss.UsageError, match="no times"):
        load(plant, {"times": [{"period": 1}]}, start="2027-01-04", buckets="3 weeks")
    load(plant, stocks, start="2027-01-04", buckets="3 weeks")
    assert select(plant, "SELECT max(start_date) FROM times") == [("2027-01-18",)]
