import pytest

from dss.files import load
from tests.files.support import refused, select, write

STOCK = "SELECT material, initial_qty FROM stocks ORDER BY 1"
BINS = "material,bin,initial_qty\nbolt,A1,1250\nbolt,A2,50\n{},1300\nnut,B1,12\n{},12\n"


@pytest.fixture
def shop(plant):
    load(plant, {"materials": [{"material": "bolt"}, {"material": "nut"}]})
    return plant


def test_a_subtotal_with_no_bin_is_asked_about(shop):
    path = write("stocks.csv", BINS.format("bolt,", "nut,"))
    faults = refused(shop, path, sum=True)
    assert [fault.split(":")[0] for fault in faults] == ["stocks.csv, line 4", "stocks.csv, line 6"]
    assert "--totals to skip such lines, or --no-totals" in faults[0]
    for totals, expected in ((True, [1300, 12]), (False, [2600, 24])):
        load(shop, path, sum=True, totals=totals)
        assert [quantity for _, quantity in select(shop, STOCK)] == expected


@pytest.mark.parametrize(
    ("label", "flags"),
    [
        ("{},Total", {}),
        ("{},*", {}),
        ("{} Total,", {"add_names": True}),
        ("Total {},", {}),
        ("Subtotal,", {}),
        (",Sum", {"fill_down": "material"}),
    ],
)
def test_a_subtotal_that_says_so_is_skipped(shop, told, label, flags):
    lines = BINS.format(label.format("bolt"), label.format("nut"))
    for last in ("", "Grand Total,,1312\n"):
        load(shop, write("stocks.csv", lines + last), sum=True, **flags)
        assert select(shop, STOCK) == [("bolt", 1300), ("nut", 12)]
    assert any("line 4" in line and "subtotal" in line for line in told)


def test_subtotals_with_nothing_to_mark_them(shop):
    path = write("stocks.csv", "material,initial_qty\nbolt,1250\nbolt,50\nbolt,1300\nnut,12\nnut,12\n")
    assert len(refused(shop, path, sum=True)) == 2


def test_lines_that_add_up_by_chance_are_data(shop):
    lines = "material,note,initial_qty\nbolt,rusty,5\nbolt,,5\nnut,,1\nnut,,2\nnut,,4\n"
    load(shop, write("stocks.csv", lines), sum=True)
    assert select(shop, STOCK) == [("bolt", 10), ("nut", 7)]
