import pytest

from tests.dated_plants import (
    DATED_SHOP,
    UNLIMITED_SHOP,
    forecast,
    order,
)
from tests.inputs.problems import assert_warns_only_of
from tests.plants import having

_ORDERED = DATED_SHOP | {"orders": [order("o", "2027-01-04", 1)]}
_FORECAST = UNLIMITED_SHOP | {"forecasts": [forecast("2027-01-04", 1)]}


@pytest.mark.parametrize(
    ("tables", "harmless", "cell"),
    [
        (_ORDERED, having(_ORDERED, settings__consume_back_days=0), "sales.max_qty"),
        (having(_FORECAST, forecasts__from_date="2026-01-04"), _FORECAST, "forecasts.from_date"),
        (having(_FORECAST, sales__price=None), having(_FORECAST, sales__price=0), "forecasts.material"),
    ],
)
def test_it_draws_a_warning_and_its_harmless_neighbour_none(tables, harmless, cell):
    assert_warns_only_of(tables, harmless, cell)
