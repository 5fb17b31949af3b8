import math

import pytest

from tests.dated_plants import (
    TWO_OPERATIONS,
    WORKSHOP,
    forecast,
    order,
)
from tests.inputs.expansion.support import refusal, values
from tests.plants import SHOP, edited, having


@pytest.mark.parametrize(
    "tables",
    [
        having(SHOP, settings__rates_per="day"),
        having(SHOP, settings__carrying_rate=0),
        having(SHOP, settings__detail_days=7),
        having(SHOP, settings__consume_ahead_days=0),
        having(SHOP, purchases__lead_days=3),
        SHOP | {"orders": [order("o", "2027-01-04", 1)]},
        having(SHOP, sales__max_qty=None) | {"forecasts": [forecast("2027-01-04", 1)]},
        WORKSHOP | {"times": 3},
    ],
)
def test_days_need_dated_periods(tables):
    assert refusal(tables)[0] == "times.start_date"


def test_a_routing_with_no_days_needs_none():
    tables = TWO_OPERATIONS | {"times": 1, "facilities": [], "calendars": []}
    assert values(tables, "activities.rate") == {"bench | b/20": [math.inf], "mill | b/10": [1]}


def test_a_faulty_date_is_told_once():
    assert "is not a date" in refusal(edited(WORKSHOP, "times.start_date", "Monday", row=1))[1]
