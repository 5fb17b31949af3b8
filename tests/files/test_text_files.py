"""Encodings, separators, headers and totals."""

import pytest

from dss.errors import UsageError
from dss.files import load
from tests.files.support import refused, select, write

SALES = "SELECT material, price, max_qty FROM sales ORDER BY material"


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Crème", "Größe 3 m²", "Ærø €", "piñón"]),
        ("cp1250", ["Łódź", "stal żebrowana"]),
        ("cp1250", ["Plzeň", "řezaný plech"]),
        ("cp1251", ["Сталь листовая", "Чугун"]),
        ("cp1253", ["Χάλυβας", "Σίδηρος Αθήνα"]),
        ("cp1254", ["Çelik İzmir", "döküm şiş"]),
        ("cp850", ["Größe", "Müller"]),
        ("cp932", ["熱延コイル", "鉄鉱石 スラブ"]),
        ("gb18030", ["热轧钢卷", "铁矿石 废钢"]),
    ],
)
def test_a_code_page_is_found_with_a_notice(new_store, caplog, encoding, names):
    store = new_store()
    load(store, write("materials.csv", "\n".join(["material", *names]), encoding))
    assert set(select(store, "SELECT material FROM materials")) == {(name,) for name in names}
    assert f"read as {encoding}" in caplog.text and "--encoding" in caplog.text


def test_text_that_may_be_korean_or_chinese_needs_the_flag(plant):
    path = write("materials.csv", "material\n열연 코일\n철광석\n", "cp949")
    assert "--encoding" in refused(plant, path)[0]
    load(plant, path, encoding="cp949")
    assert select(plant, "SELECT max(material) FROM materials") == [("철광석",)]


def test_one_code_page_for_all_files(plant):
    write("in/materials.csv", "material\nčep\nPlzeň řez\n", "cp1250")
    write("in/sales.csv", "material,price\nčep,5\n", "cp1250")  # alone, this would pass for Italian
    load(plant, "in")
    assert select(plant, SALES) == [("čep", 5, None)]


def test_the_user_names_the_encoding(plant, caplog):
    path = write("materials.csv", "material\nčep\n", "cp852")
    load(plant, path, encoding="cp852")
    assert select(plant, "SELECT material FROM materials") == [("čep",)] and not caplog.text
    assert "line 2: is not valid utf-8" in refused(plant, path, encoding="utf-8")[0]
    for wrong in ("klingon", "hex"):
        with pytest.raises(UsageError):
            load(plant, path, encoding=wrong)


@pytest.mark.parametrize(
    "text",
    [
        'material , price\n "coil" , "5" \n',
        "material,price,max_qty\ncoil,5\n",
        ",material,price\n0,coil,5\n",
        "material,price\nmaterial,price\ncoil,5\n",
        'material,price\n"=""coil""",5\n',
        "material,price,# old price,Comment,Date,Owner\ncoil,5,4,#N/A,today,Ann\n",
        'material,price,notes\ncoil,5,"two\nlines"\n',
        "```csv\nmaterial,price\ncoil,5\n```\n",
        "notes,material,price\n,coil,5\nGrand total:,,7\n",
    ],
)
def test_more_layouts(plant, text):
    load(plant, write("sales.csv", text))
    assert select(plant, SALES) == [("coil", 5, None)]


@pytest.mark.parametrize(
    ("content", "fault"),
    [
        ("", "sales.csv: is empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "sales.csv"),
        ("material,notes\ncoil,Größe\nslab,".encode() + b"\xe9\n", "line 3: is not valid utf-8"),
        ("coil,5\nslab,6\n", "line 1: sales: has no header"),
        ("price\n5\n", "has no column material"),
        ("material,price,Price\ncoil,1,2\n", "has the column price twice"),
        ("material,price\ncoil,1,5\n", "line 2: sales: the row has too many cells"),
        ("material,price,max_qty\nslab,2,\ncoil,1,5,\n", "line 3: sales: the row has too many cells"),
        ("material,price,\nslab,2,\ncoil,1,5\n", "line 3: sales: the row has too many cells"),
        ("material,,price\ncoil,7,5\n", "'7' lies under no column name"),
        ('material,notes\ncoil,"open\nslab,x\n', "line 2: a quotation mark"),
        ('material,notes\ncoil,"\nslab,"\n', "line 2: a quotation mark"),
        ("material,price,max_qty\ncoil,100,5\nslab,10", "line 3: the file ends in the middle of a row"),
        ("coil,5\nmaterial,price\nslab,6\n", "line 1: looks like data, but lies above the header"),
        ('material,price,notes\ncoil,5,"a\nb"\n\nslab,x,\n', "line 5: "),
        (
            "material,price\ncoil,5\n coil ,6\n",
            "line 3: sales [site='main', material='coil', customer='market']: a dup",
        ),
        ("material,price\n#N/A,5\n", "holds the spreadsheet error #N/A"),
        ("material,price\n,5\n", "line 2: sales [site='main', material=NULL, customer='market'] material: is empty"),
        ("material,period,price\ncoil,1,5\n", "it belongs in sale_times"),
        ("material,Jan,Feb\ncoil,1,5\n", "--table sale_times --wide COLUMN"),
        ("material,price\ncoil,5\nslab,6\nTotal,99\n", "line 4: sales: 'Total' may be a name or a row of totals"),
    ],
)
def test_faults_of_a_file(plant, content, fault):
    (found,) = refused(plant, write("sales.csv", content))
    assert fault in found


@pytest.mark.parametrize(
    ("title", "meant"),
    [
        ("prize", "price"),
        ("Price (k$)", "price"),
        ("price %", "price"),
        ("Unit price", "price"),
        ("Maximum Quantity", "max_qty"),
        ("max_qyt", "max_qty"),
        ("max", "max_qty"),
        ("costumer", "customer"),
    ],
)
def test_a_near_miss_of_a_column(plant, title, meant):
    (fault,) = refused(plant, write("sales.csv", f"material,{title}\ncoil,5\n"))
    assert f"did you mean '{meant}'?" in fault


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


def test_total_is_a_name_where_it_is_used_as_one(plant):
    write("in/suppliers.csv", "supplier\nShell\nTotal\n")
    write("in/purchases.csv", "material,supplier,price\ncoil,Shell,5\ncoil,Total,5\n")
    load(plant, "in")
    assert select(plant, "SELECT supplier FROM purchases ORDER BY 1") == [("Shell",), ("Total",)]


@pytest.mark.parametrize(("totals", "count"), [(True, 2), (False, 3)])
def test_the_flag_settles_a_doubtful_total(plant, totals, count):
    load(plant, write("facilities.csv", "facility,max_capacity\nmill,5\noven,6\nTotal,40\n"), totals=totals)
    assert select(plant, "SELECT count(*) FROM facilities") == [(count,)]


def test_files_past_the_limits(plant):
    with open("sales.csv", "wb") as file:
        file.truncate(100_000_001)
    assert "limit of 100 MB" in refused(plant, "sales.csv")[0]
    for text in ("material\n" + "a\n" * 2_000_100, "material" + "," * 10_000 + "\na" * 2_001):
        assert "is too large" in refused(plant, write("sales.csv", text))[0]
