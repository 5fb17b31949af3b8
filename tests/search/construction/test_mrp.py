"""The planner's plan, on plants that are worked out by hand."""

import pytest

from dss.search.construction.heuristics import by_guided_mrp, by_mrp, by_other_lot_sizes
from dss.search.construction.lot_sizing import silver_meal
from dss.search.lower_bounds import LINEAR_RELAXATION
from tests.search.support import Searched, demanded, joined, making, shop


@pytest.mark.parametrize(
    ("needs", "more", "lots"),
    [
        # The cost per period of a first lot is 100, 70, 73.3: so two periods. Of the next: 100, 55, so two again.
        ([30, 40, 40, 10], {}, [70, 0, 50, 0]),
        ([0, 30, 40, 40], {"longest": 1}, [0, 30, 40, 40]),
        ([30, 40, 40, 10], {"most_stock": 20}, [30, 40, 50, 0]),
        ([30, 40, 40, 10], {"least": 115}, [115, 0, 0, 115]),
        ([30, 40, 40, 10], {"multiple": 25}, [75, 0, 50, 0]),
    ],
)
def test_silver_meal(needs, more, lots):
    assert silver_meal(needs, setup_cost=100, holding_cost=1, **more) == lots


def test_stock_is_netted_and_lots_are_sized():
    plant = Searched(
        shop([20, 30, 40, 90, 10]) | {"stocks": [{"material": "item", "holding_cost": 1, "initial_qty": 20}]}
    )
    assert plant.run(by_mrp) == pytest.approx(2 * 100 + 40 + 10)
    assert plant["run"] == [[0, 70, 0, 100, 0]]


def test_an_input_is_ordered_its_lead_time_before_the_lot_that_takes_it():
    tables = shop([0, 0, 0, 30]) | {
        "activity_inputs": [{"facility": "shop", "activity": "make", "material": "part", "per_unit": 2}],
        "purchases": [{"material": "part", "order_cost": 5, "lead_time": 2}],
    }
    plant = Searched(tables)
    assert plant.run(by_mrp) == pytest.approx(105)
    assert plant["buy"] == [[0, 60, 0, 0]]


def test_what_does_not_fit_its_period_is_loaded_earlier():
    stocks = [{"material": each, "holding_cost": 1} for each in "ab"]
    tables = joined(
        {"settings": [{"objective": "cost"}], "times": 2, "stocks": stocks},
        {"facilities": [{"facility": "line", "max_capacity": 10}]},
        making("line", "a", setup_time=2),
        making("line", "b", setup_time=2),
        demanded({"a": [0, 8], "b": [0, 8]}),
    )
    plant = Searched(tables)
    assert plant.run(by_mrp) == pytest.approx(8)
    assert sorted(plant["run"]) == [[0, 8], [8, 0]]


def test_batches_go_to_a_free_vessel_and_wait_for_their_inputs():
    vessels = [{"facility": each, "is_batch": True} for each in ("first", "second", "dryer")]
    tables = joined(
        {"times": 6, "facilities": vessels, "stocks": [{"material": "wet"}, {"material": "dry"}]},
        making("first", "wet", duration=3, max_qty=10),
        making("second", "wet", duration=3, max_qty=10, cost=1),
        making("dryer", "dry", duration=1, max_qty=20),
        {"activity_inputs": [{"facility": "dryer", "activity": "dry", "material": "wet"}]},
        {"orders": [{"order_id": "o", "material": "dry", "due_period": 2, "quantity": 20, "price": 9, "late_cost": 1}]},
    )
    plant = Searched(tables)
    # Both vessels start at once and end in period 4, so the order is delivered in 5: three periods late.
    assert plant.run(by_mrp) == pytest.approx(-(180 - 10 - 3 * 20))


def test_products_of_one_supplier_are_ordered_together():
    tables = demanded({"a": [5, 0, 0], "b": [0, 5, 0]}) | {
        "times": 3,
        "suppliers": [{"supplier": "s", "order_cost": 100}],
        "purchases": [{"material": each, "supplier": "s"} for each in "ab"],
        "stocks": [{"material": each, "holding_cost": 1} for each in "ab"],
    }
    assert Searched(tables).run(by_mrp) == pytest.approx(100 + 5)


def test_larger_lots_are_tried_while_they_gain():
    # Each lot of the item also needs an order of 1,000, which the item's own lot sizing does not see.
    tables = shop([90, 0, 90, 0], max_qty=500) | {
        "activity_inputs": [{"facility": "shop", "activity": "make", "material": "part"}],
        "purchases": [{"material": "part", "order_cost": 1_000}],
    }
    plant = Searched(tables)
    assert plant.run(by_mrp) == pytest.approx(2 * 1_100)
    assert plant.run(by_other_lot_sizes) == pytest.approx(1_100 + 2 * 90)


def test_the_relaxation_says_what_is_worth_the_capacity():
    tables = joined(
        {"times": 2, "facilities": [{"facility": "line", "max_capacity": 10}]},
        {"facility_times": [{"facility": "line", "period": 2, "max_capacity": 0}]},
        making("line", "cheap", setup_cost=1),
        making("line", "dear", setup_cost=1),
        {"stocks": [{"material": "dear"}]},
        {"sales": [{"material": "cheap", "price": 2, "max_qty": 0}, {"material": "dear", "price": 9, "max_qty": 0}]},
        {
            "sale_times": [
                {"material": "cheap", "period": 1, "max_qty": 10},
                {"material": "dear", "period": 2, "max_qty": 10},
            ]
        },
    )
    plant = Searched(tables)
    assert plant.run(by_mrp) == pytest.approx(-19)  # what is due first
    plant.run(LINEAR_RELAXATION.run)
    assert plant.run(by_guided_mrp) == pytest.approx(-89)
