import pytest

import dss
from dss.files import load
from tests.files.support import refused, select, workbook, write

LINES = """Document No.;Line No.;Status;No.;Quantity;Shipment Date
SO-1;10;Open;jar;5;4.1.2027
;20;open;jar;1,5;5.1.2027
SO-2;10;Closed;gone;many;
SO-3;10;;jar;0,00;11.1.2027
"""
ORDERS = {
    "table": "orders",
    "rename": ["Document No.+Line No.=order_id", "No.=material", "Shipment Date=due_date"],
    "fill_down": "Document No.",
}


@pytest.mark.parametrize(
    ("where", "orders"),
    [
        ("Status=Open", ["SO-1/10", "SO-1/20"]),
        ("Status=", ["SO-3/10"]),
        (["Status!=", "Status!=Closed"], ["SO-1/10", "SO-1/20"]),
        (["Status=Open", "Status="], ["SO-1/10", "SO-1/20", "SO-3/10"]),
        (["material=jar", "Quantity!=0"], ["SO-1/10", "SO-1/20"]),
        ({"Line No.": 20}, ["SO-1/20"]),
        ({"Status": ["Open", "Released"], "Line No.!": 20}, ["SO-1/10"]),
    ],
)
def test_lines_are_filled_down_picked_and_joined(weekly, where, orders):
    load(weekly, write("lines.csv", LINES), where=where, **ORDERS)
    assert select(weekly, "SELECT order_id FROM orders ORDER BY 1") == [(each,) for each in orders]


def test_a_condition_that_fits_nothing_is_told(weekly, told):
    path = write("lines.csv", LINES)
    assert "no column 'Staus' for --where; did you mean 'Status'?" in refused(weekly, path, where="Staus=", **ORDERS)[0]
    load(weekly, path, where="Status=Opn", **ORDERS)
    assert "No line passes --where, as the column 'Status' holds only 'Open', 'open', 'Closed', ''" in told[-1]


def test_a_title_as_written_wins_and_a_column_may_fill_several(plant):
    path = workbook("items.xlsx", {"all": [["A", "B", "A+B"], [10.0, "x", "whole"]]})
    load(plant, path, table="materials", rename=["A+B=material", "A+B=description", "B+A=family"])
    assert select(plant, "SELECT material, description, family FROM materials") == [("whole", "whole", "x/10")]


@pytest.mark.parametrize(
    "mapping",
    ["is_phantom:Phantom=yes,*=no", {"System": {"phantom": True, "*": False}}, {"is_phantom": "Phantom=x,*=n"}],
)
def test_values_are_read_as_others(plant, mapping):
    path = write("materials.csv", "material;System;price\nkit;Phantom;1,5\npump;Purchase;on request\nbolt;;1.000\n")
    assert "--map" in refused(plant, path, rename="System=is_phantom")[0]
    prices = {"price": {"on request": "0.5"}}
    mapping = [mapping, "price:on request=0.5"] if isinstance(mapping, str) else mapping | prices
    load(plant, path, rename="System=is_phantom", map=mapping)
    found = select(plant, "SELECT material, is_phantom, price FROM materials ORDER BY 1")
    assert found == [("bolt", 0, 1000), ("kit", 1, 1.5), ("pump", 0, 0.5)]


def test_a_column_is_scaled_and_then_added_to(weekly, told):
    load(weekly, {"facilities": [{"facility": "saw"}]})
    path = write("routings.csv", "material,operation_no,facility,Run (min),Scrap %\njar,10,saw,90,7\njar,20,saw,,\n")
    rename = {"Run (min)": "run_hours", "Scrap %": "yield_rate"}
    load(weekly, path, rename=rename)
    assert "--scale run_hours=1/60" in told[-2] and "--scale yield_rate=1/100" in told[-1]
    load(weekly, path, rename=rename, scale={"run_hours": "1/60", "yield_rate": -0.01}, add="yield_rate=1")
    assert select(weekly, "SELECT run_hours, yield_rate FROM routings ORDER BY operation_no") == [
        (1.5, 0.93),
        (None,) * 2,
    ]
    assert "no column 'cost' for --scale" in refused(weekly, path, rename=rename, scale="cost=2")[0]


def test_rows_under_the_header_are_skipped(plant):
    path = write("sales.csv", "material,price\n,EUR\n\ntext,number\ncoil,5\n")
    assert "--skip-rows 2" in refused(plant, path)[0]
    load(plant, path, skip_rows="2-4")
    assert select(plant, "SELECT material, price FROM sales") == [("coil", 5)]


@pytest.mark.parametrize("separator", "\t;|")
def test_a_file_with_no_header(plant, told, separator):
    path = write("sales.csv", "coil;red, dark;5,5;1;x\nslab;blue, pale;6,0;0;y\n".replace(";", separator))
    assert "--columns" in refused(plant, path)[0]
    load(plant, path, columns="material,#,price,active", where="active=1")
    assert select(plant, "SELECT material, price FROM sales") == [("coil", 5.5)]
    assert told == ["sales.csv: The file has 5 columns. Those after the first 4 are skipped."]


@pytest.mark.parametrize(
    "flags",
    [
        *({"where": each} for each in ("Status", "Qty>=5", {"a": [[1]]})),
        *({"map": each} for each in ("price", "price:a", "price:a=1,5,b=2", "price:a=1,a=2", {"price": 5})),
        *({"scale": each} for each in ("price=1/0", "price=nan", "price=x", "material=2", "price=1e999")),
        *({"skip_rows": each} for each in ("0", "5-2", "a", "2-")),
        {"set": {"price": [9]}},
        {"rename": {"No": {"x": "material"}}},
        {"within": "site=main", "merge": True},
        {"weeks": "uk"},
        {"buckets": "4 weeks"},
    ],
)
def test_options_that_make_no_sense(plant, flags):
    with pytest.raises(dss.UsageError):
        load(plant, write("sales.csv", "material\ncoil\n"), **flags)


def test_lines_that_nearly_match_or_lack_a_joined_cell_draw_warnings(weekly, told):
    lines = LINES.replace("10;Open", "10;Open.").replace(";20;open", ";20.0;Ｏｐｅｎ")
    load(weekly, write("lines.csv", lines), where="Status=Open", table="orders", rename=ORDERS["rename"])
    assert select(weekly, "SELECT order_id FROM orders") == [("/20",)]
    assert "'Open.' does not count as 'Open'" in told[0] and "line 3: The first of the joined cells is empty" in told[1]
