from dss.files import load
from tests.files.support import refused, select, write

FORECASTS = "SELECT from_date, to_date, quantity FROM forecasts ORDER BY 1"


def test_a_forecast_for_a_month_or_a_week_lasts_that_long(weekly):
    load(
        weekly, write("forecasts.csv", "material,from_date,quantity\njar,Feb 2027,5\njar,2027-W14,6\njar,3.5.2027,7\n")
    )
    expected = [("2027-02-01", "2027-02-28", 5), ("2027-04-05", "2027-04-11", 6), ("2027-05-03", None, 7)]
    assert select(weekly, FORECASTS) == expected


def test_forecasts_with_a_column_for_each_date(weekly):
    path = write("forecasts.csv", "material,4.1.2027,11.1.2027,Feb 2027,Total\njar,5,,20,25\n")
    assert "--wide" in refused(weekly, path)[0]
    load(weekly, path, wide="quantity")
    assert select(weekly, FORECASTS) == [
        ("2027-01-04", None, 5),
        ("2027-01-11", None, 0),
        ("2027-02-01", "2027-02-28", 20),
    ]


def test_an_erp_s_open_ends_and_times_of_day(weekly):
    lines = "jar;lid;1;00.00.0000;2027-02\njar;lid;2;2027-03-01 00:00:00.000;31.12.9999\n"
    load(weekly, write("boms.csv", f"material;component;line;from_date;to_date\n{lines}"), add_names=True)
    assert select(weekly, "SELECT from_date, to_date FROM boms ORDER BY line") == [
        (None, "2027-02-28"),
        ("2027-03-01", None),
    ]
    load(
        weekly,
        write("orders.csv", "order_id,material,quantity,due_date\nA,jar,1,1/18/2027 2:33:12 PM\nB,jar,1,20270119\n"),
    )
    assert select(weekly, "SELECT due_date FROM orders ORDER BY 1") == [("2027-01-18T14:33",), ("2027-01-19",)]


def test_a_spreadsheet_s_number_in_a_column_of_dates(weekly, told):
    load(weekly, write("forecasts.csv", "material,from_date,quantity\njar,46392,5\njar,46393.25,6\n"))
    assert select(weekly, FORECASTS) == [("2027-01-05", None, 5), ("2027-01-06T06:00", None, 6)]
    assert "'46392' in from_date is read as a spreadsheet's number for 2027-01-05" in told[0]
    assert refused(weekly, write("forecasts.csv", "material,from_date,quantity\njar,40127,5\n"))  # or 4 January 27
