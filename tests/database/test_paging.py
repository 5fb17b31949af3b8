import random

import pytest

from dss.schema import INPUT_TABLES
from tests.desk.support import BAKERY


@pytest.mark.parametrize("descending", [False, True])
def test_pages_join_up_to_the_sorted_table_with_empty_cells_last(db, descending):
    chance = random.Random(1)
    prices = {f"m{number:02}": chance.choice([None, 1, 2, 3.5]) for number in range(23)}
    sales = [{"material": name, "price": price} for name, price in prices.items()]
    db.load({"materials": [{"material": name} for name in prices], "sales": sales})
    by_name = sorted(prices, reverse=descending)
    priced = sorted((name for name in by_name if prices[name]), key=prices.get, reverse=descending)
    for sort, expected in ((None, by_name), ("price", priced + [name for name in by_name if not prices[name]])):
        pages = [db.page("sales", offset=at, limit=5, sort=sort, descending=descending) for at in range(0, 30, 5)]
        assert [row["material"] for page in pages for row in page.rows] == expected


def test_filters_take_text_as_text(db):
    db.load({"materials": [{"material": name} for name in ("50% Rye", "50 rye", "a_b", "a!b", "O'Neil")]})
    for wanted, count in {"RYE": 2, "%": 1, "_": 1, "!": 1, "'": 1, "=50 rye": 1, "=50": 0}.items():
        assert db.page("materials", filters={"material": wanted}).total == count, wanted
    assert db.names("materials", "material", "0%") == ["50% Rye"]


def test_a_wide_page_has_the_values_by_period(db):
    by_period = [{"period": 1, "price": 4, "max_qty": None}, {"period": 3, "price": None, "max_qty": 0}]
    db.load(BAKERY | {"sale_times": [{"material": "bread", **row} for row in by_period]})
    assert [row["by_period"] for row in db.page("sales", wide="max_qty").rows] == [{3: 0}, {}]


def test_every_table_and_every_result_has_a_page(db):
    db.load(BAKERY)
    tables = {table["name"]: table for table in db.tables()}
    assert set(tables) == set(INPUT_TABLES)
    assert all(db.page(name).total == table["rows"] for name, table in tables.items())
    for source in {column["names_from"] for table in tables.values() for column in table["columns"]} - {None}:
        assert source[1] in INPUT_TABLES[source[0]]
    db.optimize()
    run = db.optimize()
    for name in (table["name"] for table in run.tables()):
        page = run.page(name)
        assert page.total == len(run.records(name)) == run.page(name, sort=page.columns[-1]).total
    assert run.page("bottlenecks", filters={"worth": ">1.5", "material": "BREAD"}).total == 3
