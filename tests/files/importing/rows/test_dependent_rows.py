from dss.files import load
from dss.files.new_times import new_times
from tests.files.support import JAR, RECEIPTS, refused, select


def test_rows_keep_their_dates_when_times_moves(weekly, told):
    step = {"scenario": "s", "step": 1, "table_name": "sales", "column_name": "price", "operation": "add", "value": 1}
    given = {
        "receipts": [{"material": "jar", "period": 2, "quantity": 1}],
        "orders": [{"order_id": "A", "material": "jar", "due_period": 1, "latest_period": 3, "quantity": 1}],
        "scenarios": [{"scenario": "s"}],
        "scenario_changes": [step | {"from_period": 3, "to_period": 4}],
    }
    load(weekly, given)
    load(weekly, new_times("2027-01-04", 26, "week"))
    assert select(weekly, RECEIPTS) == [(1, 1)]
    assert select(weekly, "SELECT due_period, latest_period FROM orders") == [(0, 2)]
    assert select(weekly, "SELECT from_period, to_period FROM scenario_changes") == [(2, 3)]
    assert "renumbered" in told[-1]
    (problem,) = refused(weekly, new_times("2027-01-11", 26, "week"))
    assert "receipts [site='main', material='jar', period=1]: would be lost" in problem and "advance" in problem


def test_labels_that_move_draw_a_warning(store, told):
    times = [{"period": 1, "label": "W1"}]
    load(store, JAR | {"times": times, "receipts": [{"material": "jar", "period": 1, "quantity": 1}]})
    load(store, {"times": [{"period": 1, "label": "W2"}]})
    assert select(store, RECEIPTS) == [(1, 1)] and "everything is now under another label" in told[-1]


def test_a_smaller_count_takes_from_the_youngest(weekly, told):
    ages = [{"material": "jar", "age": age, "quantity": 4} for age in (2, 3, 4)]
    load(weekly, {"stocks": [{"material": "jar", "initial_qty": 15}], "initial_ages": ages})
    load(weekly, {"stocks": [{"material": "jar", "initial_qty": 6}]}, merge=True)
    assert select(weekly, "SELECT age, quantity FROM initial_ages ORDER BY 1") == [(3, 2), (4, 4)]
    assert "the youngest parts are taken off" in told[-1]
