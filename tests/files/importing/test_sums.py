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
    assert "price: is 3, but 2 at" in refused(weekly, write("orders.csv", lines.format(4, 3)), sum=True)[0]
    assert "must be at least 0" in refused(weekly, write("orders.csv", lines.format(-1, 2)), sum=True)[0]
