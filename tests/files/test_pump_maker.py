"""The pump maker's exports, held against the files as the csv module reads them."""

import csv

from pytest import approx

from dss.examples import find_example

FOLDER = find_example("pump-maker").folder


def exported(day, name):
    with (FOLDER / day / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def total(lines, title):
    return sum(float(line[title]) for line in lines)


def test_one_list_loads_each_monday_in_turn(db):
    def rows(query):
        return [tuple(row.values()) for row in db.query_rows(query)]

    for day in ("2027-01-04", "2027-01-11", "2027-01-18"):
        db.load(FOLDER / "monday.toml", start=day)
        assert rows("SELECT count(*), min(start_date) FROM times") == [(22, day)]
        orders = exported(day, "SalesLine")
        assert rows("SELECT count(*), sum(quantity) FROM orders") == [
            (len(orders), total(orders, "Outstanding Quantity"))
        ]
        coming = total(exported(day, "PurchaseLine"), "Outstanding Quantity") + total(
            exported(day, "ProdOrder"), "Quantity"
        )
        assert rows("SELECT sum(quantity) FROM receipts") == [(approx(coming),)]
        assert rows("SELECT sum(initial_qty) FROM stocks") == [(approx(total(exported(day, "Inventory"), "Quantity")),)]
    assert [problem for problem in db.check() if problem.severity != "notice"] == []
    casing = "SELECT facility, run_hours, setup_hours, yield_rate FROM routings WHERE material = 'CASING-1'"
    assert rows(f"{casing} AND operation_no = 10 ORDER BY 1") == [
        ("MILL", 7 / 60, 1.5, 0.99),
        ("TURN", 5 / 60, 1.5, 0.99),
    ]
    assert rows("SELECT calendar, monday, saturday FROM calendars ORDER BY 1") == [("1SHIFT", 8, 0), ("2SHIFT", 16, 0)]
    assert rows("SELECT price, lead_days, min_order FROM purchases WHERE material = 'CAST-001'") == [(36.37, 42, 250)]
    assert rows("SELECT count(*), min(lead_days) FROM arcs") == [(40, 3)]
