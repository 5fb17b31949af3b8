import pytest

from dss.files import load
from tests.files.support import select, write


def test_total_is_a_name_where_it_is_used_as_one(plant):
    write("in/suppliers.csv", "supplier\nShell\nTotal\n")
    write("in/purchases.csv", "material,supplier,price\ncoil,Shell,5\ncoil,Total,5\n")
    load(plant, "in")
    assert select(plant, "SELECT supplier FROM purchases ORDER BY 1") == [("Shell",), ("Total",)]


@pytest.mark.parametrize(("totals", "count"), [(True, 2), (False, 3)])
def test_the_flag_settles_a_doubtful_total(plant, totals, count):
    load(plant, write("facilities.csv", "facility,max_capacity\nmill,5\noven,6\nTotal,40\n"), totals=totals)
    assert select(plant, "SELECT count(*) FROM facilities") == [(count,)]
