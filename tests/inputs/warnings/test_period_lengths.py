import pytest

from tests.dated_plants import (
    DATED_SHOP,
    dated,
    uneven,
)
from tests.inputs.problems import assert_warns_only_of, found
from tests.plants import SHOP, by_period, having

_BY_PERIOD = by_period(having(SHOP, sales__max_qty=None), "sales.max_qty", dict.fromkeys(range(1, 5), 3))


@pytest.mark.parametrize(
    ("tables", "harmless", "cell"),
    [
        (uneven(SHOP), uneven(SHOP, rates_per="week"), "sales.max_qty"),
        (uneven(SHOP), uneven(_BY_PERIOD), "sales.max_qty"),
        (uneven(SHOP), dated(SHOP, "2027-01-01", "2027-02-01", "2027-03-01"), "sales.max_qty"),
        (
            uneven(having(_BY_PERIOD, materials__shelf_life=2)),
            dated(having(SHOP, materials__shelf_life=2)),
            "materials.shelf_life",
        ),
        (
            uneven(having(_BY_PERIOD, purchases__lead_time=1)),
            uneven(having(_BY_PERIOD, purchases__lead_time=0)),
            "purchases.lead_time",
        ),
    ],
)
def test_it_draws_a_warning_and_its_harmless_neighbour_none(tables, harmless, cell):
    assert_warns_only_of(tables, harmless, cell)


def test_a_notice_counts_the_lead_days_that_rounding_shortens():
    purchases = [{"material": "a", "supplier": str(days), "lead_days": days} for days in (2, 6, 7, 10)]
    ((cell, cause),) = found(DATED_SHOP | {"purchases": purchases}, "notice")
    assert cell == "purchases.lead_days" and "2 rows" in cause and "its 10 days count as 7" in cause
