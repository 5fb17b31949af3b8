from dss.files import load
from tests.files.support import refused, select, write

SALES = "SELECT material, price, max_qty FROM sales ORDER BY material"


def test_what_is_skipped_gets_a_notice(plant, caplog):
    write("in/sales.csv", "In thousands\nmaterial,price,buyer\ncoil,5,Ann\nslab,6,Bo\nwire\nTotal,11,\n")
    for other in ("budget.csv", "result_facility_inputs.csv", "plan.pdf", "README.md", "expected.json", "~$sales.xlsx"):
        write(f"in/{other}", "?")
    load(plant, "in")
    assert select(plant, SALES) == [("coil", 5, None), ("slab", 6, None), ("wire", None, None)]
    skipped = ["budget.csv", "plan.pdf", "result_facility_inputs.csv", "'buyer'", "'In thousands'", "line 6", "line 5"]
    assert len(caplog.messages) == len(skipped) and all(map(str.__contains__, caplog.messages, skipped))


def test_a_near_miss_of_a_table(plant):
    write("in/sale.csv", "material\ncoil\n")
    assert "did you mean 'sales'?" in refused(plant, "in")[0]
    load(plant, "in/sale.csv", table="Sales")
    assert select(plant, SALES) == [("coil", None, None)]
