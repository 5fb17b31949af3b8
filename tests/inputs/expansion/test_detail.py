import pytest
from pytest import approx

from tests.dated_plants import (
    dated,
)
from tests.plants import LANE, MILL, ROLL, SHOP, having
from tests.support import fill, run_dss, solved

_BREAK = {"price_breaks": [{"material": "a", "from_qty": 10, "price": 1}]}
_CREW = {"activity_resources": [ROLL | {"resource": "crew", "per_unit": 0, "setup_time": 2}]}
_CREW["facilities"] = [*MILL["facilities"], {"facility": "crew", "max_capacity": 1}]


@pytest.mark.parametrize(
    ("tables", "in_detail", "rough"),
    [
        (having(SHOP, purchases__lot_size=4), 24, 30),
        (having(SHOP, materials__whole_units=True, sales__max_qty=9.5), 27, 28.5),
        (having(SHOP, purchases__min_order=11), 0, 30),
        (having(SHOP, suppliers__order_cost=1), 29, 30),
        (having(SHOP, purchases__load_size=4, purchases__load_cost=1), 27, 30),
        (SHOP | _BREAK, 40, 30),
        (having(MILL, activities__lot_size=3), 18, 24),
        (having(MILL, activities__min_batch=9), 0, 24),
        (having(MILL, activities__setup_cost=1, activities__setup_time=1), 20, 24),
        (MILL | _CREW, 0, 24),
        (having(LANE, arcs__fixed_cost=1), 29, 30),
        (having(LANE, arcs__min_shipment=11), 0, 30),
    ],
)
def test_a_period_in_the_rough_has_no_such_rule(sqlite_db, tables, in_detail, rough):
    """The figures are one week's profit. The third week starts on day 14."""
    assert solved(fill(sqlite_db, dated(tables, detail_days=14))).profit == approx(2 * in_detail + rough)


def test_the_summary_says_so(sqlite_db):
    told = run_dss("optimize", "--db", fill(sqlite_db, dated(SHOP, detail_days=8)).name).stdout
    assert "From period 3 (2027-01-18) on it is planned in the rough" in told
