"""What an import does to the tables, on each database."""

import sqlite3
import sys
from contextlib import closing

import numpy as np
import pandas as pd
import pytest

from dss import progress
from dss.errors import UsageError
from dss.files import TableChange, load
from dss.schema import INPUT_TABLES
from tests.files.support import refused, select, tables, write

MILL = {
    "times": [{"period": 1}, {"period": 2}],
    "materials": [{"material": "coil", "whole_units": True}, {"material": "slab", "whole_units": None}],
    "sales": [{"material": "coil", "price": 9, "max_qty": 5}, {"material": "slab", "price": 4, "max_qty": 6}],
    "sale_times": [{"material": "coil", "period": 2, "max_qty": 3}],
}
NO_SETTINGS = (None,) * len(INPUT_TABLES["settings"].columns)
SALES = "SELECT material, price, max_qty FROM sales ORDER BY 1"


@pytest.fixture
def mill(store):
    load(store, MILL)
    return store


def edit(store, script):
    """As in an editor that has foreign keys off."""
    with closing(sqlite3.connect(store.address.path)) as editor:
        editor.executescript(script)


def test_replacing_counts_rows(mill):
    write("in/materials.csv", "material,whole_units\ncoil,yes\nwire,\n")
    write("in/sales.csv", "material,price\ncoil,9\nwire,2\n")
    assert load(mill, "in").tables == {"materials": TableChange(1, 0, 1, 2), "sales": TableChange(1, 1, 1, 2)}
    assert select(mill, SALES) == [("coil", 9, None), ("wire", 2, None)]
    assert select(mill, "SELECT count(*) FROM sale_times") == [(1,)]


def test_merging_keeps_other_rows_and_columns(mill):
    result = load(mill, write("sales.csv", "site,material,price\n,coil,10\n"), merge=True)
    assert result.tables == {"sales": TableChange(0, 1, 0, 2)}
    assert select(mill, SALES) == [("coil", 10, 5), ("slab", 4, 6)]
    load(mill, {"sales": [{"material": "coil", "max_qty": None}, {"material": "slab", "price": 3}]}, merge=True)
    assert select(mill, SALES) == [("coil", 10, None), ("slab", 3, 6)]


def test_references_that_would_break_are_named(mill):
    first, second = refused(mill, {"materials": [{"material": "coil"}], "times": [{"period": 1}]})
    assert "sales [site='main', material='slab', customer='market'] material: After this import, 'slab'" in first
    assert "sale_times" in second and "no period 2" in second


def test_default_rows_and_settings_stay(store):
    load(store, {"suppliers": [{"supplier": "market", "order_cost": 3}], "settings": [{"title": "Mill"}]})
    load(store, {"suppliers": [{"supplier": "Acme"}], "settings": [{"currency": "EUR"}]}, merge=True)
    assert tables(store)["settings"] == [("Mill", "EUR", *NO_SETTINGS[2:])]
    load(store, {"suppliers": [], "settings": [], "sites": [], "facilities": [{"facility": "oven"}]})
    found = tables(store)
    assert (found["suppliers"], found["settings"]) == ([("market", 3)], [NO_SETTINGS])
    assert [row[:7] for row in found["facilities"]] == [("oven", "main", None, None, None, None, 0)]


def test_a_scenario_may_come_before_its_parent(store):
    load(store, {"scenarios": [{"scenario": "a", "parent": "b"}, {"scenario": "b", "parent": None}]})
    assert select(store, "SELECT parent FROM scenarios WHERE scenario = 'a'") == [("b",)]


def test_an_interruption_while_writing_changes_nothing(mill, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    before = tables(mill)
    monkeypatch.setattr(sys.modules["dss.database.rewriting.differences"], "insert", interrupt)
    with pytest.raises(KeyboardInterrupt):
        load(mill, {"materials": [{"material": "coil"}], "sales": MILL["sales"][:1], "stocks": [{"material": "coil"}]})
    assert tables(mill) == before


def test_all_faults_at_once_and_none_that_only_follows(plant):
    write("in/times.csv", "period\n1\n3\n")
    write("in/facilities.csv", "facility,max_capacty\noven,5\n")
    write("in/activities.csv", "facility,activity,rate,duration\noven,bake,0,1.5\n")
    write("in/sales.csv", "material,price,min_qty,max_qty\ncoyl,1,,\nslab,cheap,,\nwire,1,7,5\n")
    write("in/receipts.csv", "material,period,quantity\ncoil,1,some\n")
    faults = refused(plant, ["in", "missing.csv"])
    assert {(fault.split(": ")[0], fault.split(": ")[-1][:22]) for fault in faults} == {
        ("missing.csv", "There is no such file "),
        ("in/times.csv, line 3", "period 2 is missing; p"),
        ("in/facilities.csv, line 1", "There is no column 'ma"),
        ("in/activities.csv, line 2", "this is 0, but must be"),
        ("in/activities.csv, line 2", "1.5 is not a whole num"),
        ("in/sales.csv, line 2", "'coyl' is not in mater"),
        ("in/sales.csv, line 3", "'cheap' is not a numbe"),
        ("in/sales.csv, line 4", "the minimum 7 is above"),
        ("in/receipts.csv, line 2", "'some' is not a number"),
    }


def test_a_minimum_above_the_maximum_in_force(plant):
    load(plant, {"sales": [{"material": "coil", "min_qty": 4}]})
    (fault,) = refused(plant, write("sale_times.csv", "material,period,max_qty\ncoil,1,9\ncoil,2,3\n"))
    assert fault.startswith("sale_times.csv, line 3: ") and "the minimum 4 is above the maximum 3" in fault


def test_old_faults_elsewhere_do_not_block(plant):
    edit(plant, "INSERT INTO stocks (material) VALUES ('gone'); INSERT INTO sales (material) VALUES ('slab');")
    edit(plant, "INSERT INTO sales (material, min_qty, max_qty) VALUES ('coil', 2, 1); DELETE FROM sites;")
    load(plant, {"materials": [{"material": "rod"}], "sale_times": [{"material": "slab", "period": 1}]}, merge=True)
    assert select(plant, "SELECT site, count(*) FROM sites, materials") == [("main", 4)]


def test_neither_a_large_model_nor_no_periods_block(new_store):
    names = [{"material": f"m{number}"} for number in range(501)]
    store, sales = new_store(), [name | {"min_qty": 1} for name in names]
    load(store, {"materials": names, "sales": sales})
    result = load(store, {"times": [{"period": period} for period in range(1, 20_001)], "sales": sales})
    assert result.tables["times"].added == 20_000


def test_frames(plant):
    materials = pd.DataFrame({"Material": ["007", "NA", 12], "whole_units": [np.True_, pd.NA, False]})
    sales = pd.DataFrame({"price": [0.1 + 0.2, np.nan], "max_qty": pd.array([None, 3], "Int64")}, index=["007", "NA"])
    load(plant, {"materials": materials, "sales": sales.rename_axis("material")})
    assert select(plant, "SELECT material, whole_units FROM materials ORDER BY 1") == [
        ("007", 1),
        ("12", 0),
        ("NA", None),
    ]
    assert select(plant, SALES) == [("007", 0.30000000000000004, None), ("NA", None, 3)]
    faults = refused(plant, {"sale": [], "sales": [{"material": "NA"}, {"material": "12", "price": [1]}]})
    assert "did you mean 'sales'?" in faults[0] and faults[1].startswith("sales, row 2: ")
    with pytest.raises(UsageError, match="list of dicts"):
        load(plant, {"sales": {"material": ["NA"]}})


def test_progress_within_a_large_file(plant):
    seen = []
    with progress.listening(lambda *step: seen.append(step)):
        load(plant, write("customers.csv", "customer\n" + "\n" * 50_000 + "Acme\n"))
    assert ("reading customers.csv", 50_000, 50_002) in seen
