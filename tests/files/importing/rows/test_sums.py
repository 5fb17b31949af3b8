import pytest

from dss.files import load
from tests.files.support import refused, select, write


def test_sum_adds_quantities_and_the_rest_must_agree(weekly):
    days = write("days.csv", "material,4.1.2027,5.1.2027,11.1.2027,1.1.2020\njar,0.1,0.2,5,9\n")
    assert "--sum" in refused(weekly, days, table="sale_times", wide="max_qty")[0]
    load(weekly, days, table="sale_times", wide="max_qty", sum=True)
    assert select(weekly, "SELECT period, max_qty FROM sale_times ORDER BY 1") == [(2, 0.3), (3, 5)]
    lines = "order_id,material,due_period,quantity,price\nA,jar,2027-01-05,3,2\nA,jar,2027-01-06,{},{}\n"
    load(weekly, write("orders.csv", lines.format(4, 2)), sum=True)
    assert select(weekly, "SELECT quantity, price FROM orders") == [(7, 2)]
    assert (
        "This line has 3, but orders.csv, line 2 has 2"
        in refused(weekly, write("orders.csv", lines.format(4, 3)), sum=True)[0]
    )
    assert "must be at least 0" in refused(weekly, write("orders.csv", lines.format(-4, 2)), sum=True)[0]


@pytest.fixture
def saw(weekly):
    load(weekly, {"facilities": [{"facility": "saw"}], "activities": [{"facility": "saw", "activity": "cut"}]})
    return weekly


@pytest.mark.parametrize(("cells", "total"), [((0.25, 0.25), 0.5), ((0.25, ""), 1.25), (("", ""), 2)])
def test_two_lines_of_a_bill_of_materials_add_up(saw, cells, total):
    lines = "facility,activity,material,per_unit\nsaw,cut,jar,{}\nsaw,cut,jar,{}\n".format(*cells)
    load(saw, write("activity_inputs.csv", lines), sum=True)
    assert select(saw, "SELECT per_unit FROM activity_inputs") == [(total,)]


def test_a_ratio_does_not_add_up_over_the_days_of_a_period(saw):
    load(saw, {"activity_inputs": [{"facility": "saw", "activity": "cut", "material": "jar"}]})
    days = "facility,activity,material,4.1.2027,5.1.2027\nsaw,cut,jar,1,{}\nsaw,cut,jar,2,2\n"
    flags = {"table": "activity_input_times", "wide": "per_unit", "sum": True}
    load(saw, write("days.csv", days.format(1)), **flags)
    assert select(saw, "SELECT period, per_unit FROM activity_input_times") == [(2, 3)]
    assert "This line has 7, but days.csv, line 2 has 3" in refused(saw, write("days.csv", days.format(5)), **flags)[0]


def test_a_number_that_could_count_once_or_twice_is_refused(saw):
    lines = "facility,activity,setup_time\nsaw,cut,{}\nsaw,cut,2\n"
    assert "could count once or twice" in refused(saw, write("activities.csv", lines.format(2)), sum=True)[0]
    load(saw, write("activities.csv", lines.format("")), sum=True)
    assert select(saw, "SELECT setup_time FROM activities") == [(2,)]


def test_a_negative_lot_is_taken_off_and_costs_are_averaged(weekly, told):
    lots = "material,lot,initial_qty,initial_cost\njar,A,10,2\njar,B,-3,2\njar,C,7,4\n"
    load(weekly, write("stocks.csv", lots), sum=True)
    assert select(weekly, "SELECT initial_qty, initial_cost FROM stocks") == [(14, 3)]
    assert "stocks.csv, line 3" in told[-1] and "-3 is taken off the others, which leaves 14" in told[-1]
