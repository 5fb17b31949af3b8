import pytest

from dss.files import load
from tests.files.support import JAR, refused, select, write

AGES = "SELECT age, quantity FROM initial_ages ORDER BY 1"


@pytest.fixture
def fresh(weekly):
    """Period 1 begins on 28 December 2026."""
    stock = {"materials": [{"material": "jar", "shelf_life": 4}], "stocks": [{"material": "jar", "initial_qty": 99}]}
    load(weekly, stock)
    return weekly


def lots(column, *dates):
    lines = "".join(f"jar,{each},{2**number}\n" for number, each in enumerate(dates))
    return write("initial_ages.csv", f"material,{column},quantity\n{lines}")


def test_a_lot_has_its_shelf_life_in_the_period_in_which_it_expires(fresh, told):
    load(fresh, lots("Expiry Date", "2026-12-30", "11.1.2027", "17.1.2027", "2027-06-01", "2026-12-27"))
    assert select(fresh, AGES) == [(0, 8), (2, 6), (4, 1), (5, 16)]
    assert "line 5: This lot lasts longer" in told[0]


def test_a_lot_has_age_0_in_the_period_in_which_it_was_made(fresh):
    load(fresh, lots("made_date", "2026-12-28", "2026-12-27", "2026-12-14"))
    assert select(fresh, AGES) == [(0, 1), (1, 2), (2, 4)]


def test_what_gives_no_age(fresh, plant):
    assert "belong in receipts" in refused(fresh, lots("made_date", "2027-01-04"))[0]
    assert "--where expiry_date!=" in refused(fresh, lots("expiry_date", ""))[0]
    assert "periods have no dates" in refused(plant, lots("made_date", "2027-01-04"))[0]
    load(fresh, JAR)
    assert "no shelf_life" in refused(fresh, lots("expiry_date", "2027-01-04"))[0]
