import pytest

import dss
from dss.files import load
from tests.files.support import refused, select, tables, write

ERP = "Stock list\nItem No;On hand, units;Unit price\njar;{};9\n"
LIST = """
table = "stocks"
rename = { "Item No" = "material", "On hand, units" = "initial_qty", "Unit price" = "#" }

[[import]]
path = "leeds.csv"
set = { site = "Leeds" }

[[import]]
path = "york.csv"
set = ["site=York", "holding_cost=0.5"]
"""


def test_a_list_of_imports_is_all_or_nothing(weekly, told):
    load(weekly, {"sites": [{"site": "Leeds"}, {"site": "York"}]})
    write("week/leeds.csv", ERP.format("1,5"))
    write("week/york.csv", ERP.format("many"))
    before, listed = tables(weekly), write("week/imports.toml", LIST)
    assert "york.csv, line 3" in refused(weekly, listed)[0]
    write("week/york.csv", ERP.format("2,5"))
    load(weekly, listed)
    assert any(line.endswith("york.csv: The column 'Unit price' is skipped, as asked with #.") for line in told)
    assert select(weekly, "SELECT site, initial_qty, holding_cost FROM stocks ORDER BY 1") == [
        ("Leeds", 1.5, None),
        ("York", 2.5, 0.5),
    ]
    dss.Database(weekly).undo()
    assert tables(weekly) == before
    for old, new, cause in (
        ("path", "pth", "import 1: There is no key 'pth'; did you mean 'path'?"),
        ("Item No", "Item Nr", "There is no column 'Item Nr' for --rename; did you mean 'Item No'?"),
        ('"material"', '"materiel"', "did you mean 'material'?"),
        ("[[import]]", "[import", "is not valid TOML"),
    ):
        assert cause in " ".join(refused(weekly, write("week/imports.toml", LIST.replace(old, new))))


SHARED = """
set = { price = 9 }
rename = { Item = "material" }

[[import]]
path = "open.csv"
table = "orders"
set = { late_cost = 2 }
rename = { No = "order_id" }

[[import]]
path = "open.csv"
table = "sales"
set = { price = 8 }

[[import]]
path = "open.csv"
table = "stocks"
rename = { quantity = "initial_qty" }
"""


def test_shared_options_join_an_import_s_own_where_they_fit(weekly, told):
    write("open.csv", "No,Item,due_period,quantity\no,jar,1,5\n")
    load(weekly, write("monday.toml", SHARED), set="max_age=3")
    assert select(weekly, "SELECT order_id, price, late_cost, max_age FROM orders") == [("o", 9, 2, 3)]
    assert select(weekly, "SELECT price, initial_qty FROM sales, stocks") == [(8, 5)]
    assert not told  # each column is read by one import or another
    assert "names lot_size, which is no column" in refused(weekly, "monday.toml", set="lot_size=3")[0]


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ('path = "a.csv"\nset = { price = [9] }', "import 1: The option `set` takes one value for price"),
        ('path = "~$open.csv"', "~$open.csv: There is no such file"),
        ("path = [1]", "1 is not a path"),
        ('path = "a\\u0000"', "is not a path"),
        ('table = "sales"', "has no path"),
        ('path = "a.csv"\nrename = { a.b = "price" }', "takes TITLE=COLUMN"),
    ],
)
def test_faults_of_the_list_name_their_cause(plant, entry, cause):
    assert cause in refused(plant, write("monday.toml", f"[[import]]\n{entry}\n"))[0]


def test_a_list_copied_from_a_page(plant):
    load(plant, write("a.toml", '```toml\r[[import]]\rtable\u00a0= "settings"\rset = "title=Mill"\r```\r'))
    assert select(plant, "SELECT title FROM settings") == [("Mill",)]
