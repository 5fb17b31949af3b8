import pytest

from tests.model.results import column
from tests.plants import (
    TRUCKED,
    having,
)


def test_a_shared_trip_lasts_as_long_as_its_longest_span(solve):
    tables = having(
        TRUCKED, vehicles__capacity=30, vehicles__busy_cost=1, vehicles__handling_cost=2, arcs__load_group="g"
    )
    for name, more in (("purchases", {}), ("sales", {"price": 25}), ("arcs", {"return_time": 3})):
        tables[name].append(tables[name][0] | {"material": "b"} | more)
    # Two short trips with a alone, and then one with both that ends after the last period.
    assert solve(tables).profit == pytest.approx(2 * (30 - 1 - 2) + (30 + 230 - 3 - 2 * (1 + 3)))


def test_whole_units_travel_in_whole_loads(solve):
    trucks = [{"vehicle": name, "fleet": "trucks", "capacity": 2.5} for name in ("own", "hired")]
    assert column(solve(having(TRUCKED, materials__whole_units=1) | {"vehicles": trucks}), "arcs") == [4, 4, 4]
