import dss
from dss.files import load
from tests.files.support import refused, select, tables, write

ERP = "Stock list\nItem No;On hand, units;Unit price\njar;{};9\n"
LIST = """
table = "stocks"
rename = { "Item No" = "material", "On hand, units" = "initial_qty", "Unit price" = "#" }

[[import]]
path = "leeds.csv"
set = { site = "Leeds" }

[[import]]
path = "york.csv"
set = ["site=York", "holding_cost=0.5"]
"""


def test_a_list_of_imports_is_all_or_nothing(weekly, told):
    load(weekly, {"sites": [{"site": "Leeds"}, {"site": "York"}]})
    write("week/leeds.csv", ERP.format("1,5"))
    write("week/york.csv", ERP.format("many"))
    before, listed = tables(weekly), write("week/imports.toml", LIST)
    assert "york.csv, line 3" in refused(weekly, listed)[0]
    write("week/york.csv", ERP.format("2,5"))
    load(weekly, listed)
    assert any(line.endswith("york.csv: skipped the column 'Unit price', which is marked with #") for line in told)
    assert select(weekly, "SELECT site, initial_qty, holding_cost FROM stocks ORDER BY 1") == [
        ("Leeds", 1.5, None),
        ("York", 2.5, 0.5),
    ]
    dss.Database(weekly).undo()
    assert tables(weekly) == before
    for old, new, cause in (
        ("path", "pth", "import 1: there is no flag 'pth'; did you mean 'path'?"),
        ("Item No", "Item Nr", "there is no column 'Item Nr' to rename; did you mean 'Item No'?"),
        ('"material"', '"materiel"', "did you mean 'material'?"),
        ("[[import]]", "[import", "is not valid TOML"),
    ):
        assert cause in " ".join(refused(weekly, write("week/imports.toml", LIST.replace(old, new))))
