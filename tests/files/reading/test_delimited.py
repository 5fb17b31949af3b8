import pytest

from dss.files import load
from tests.files.support import refused, select, write

SALES = "SELECT material, price, max_qty FROM sales ORDER BY material"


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
        ("", "sales.csv: The file is empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "sales.csv"),
        ("material,notes\ncoil,Größe\nslab,".encode() + b"\xe9\n", "line 3: The file is not valid utf-8"),
        ("coil,5\nslab,6\n", "line 1: sales: The file has no header"),
        ("price\n5\n", "has no column material"),
        ("material,price,Price\ncoil,1,2\n", "has the column price twice"),
        ("material,price\ncoil,1,5\n", "line 2: sales: The row has too many cells"),
        ("material,price,max_qty\nslab,2,\ncoil,1,5,\n", "line 3: sales: The row has too many cells"),
        ("material,price,\nslab,2,\ncoil,1,5\n", "line 3: sales: The row has too many cells"),
        ("material,,price\ncoil,7,5\n", "'7' lies under no column name"),
        ('material,notes\ncoil,"open\nslab,x\n', "line 2: A quotation mark"),
        ('material,notes\ncoil,"\nslab,"\n', "line 2: A quotation mark"),
        ("material,price,max_qty\ncoil,100,5\nslab,10", "line 3: The file ends in the middle of a row"),
        ("coil,5\nmaterial,price\nslab,6\n", "line 1: This row looks like data, but lies above the header"),
        ('material,price,notes\ncoil,5,"a\nb"\n\nslab,x,\n', "line 5: "),
        (
            "material,price\ncoil,5\n coil ,6\n",
            "customer='market']: This is a duplicate key, which is also at sales.csv, line 2",
        ),
        ("material,price\n#N/A,5\n", "holds the spreadsheet error #N/A"),
        ("material,price\n,5\n", "needs a value. To leave out such lines, give --where material!=."),
        ("material,period,price\ncoil,1,5\n", "it belongs in sale_times"),
        ("material,Jan,Feb\ncoil,1,5\n", "--table sale_times and --wide COLUMN"),
        ("material,price\ncoil,5\nslab,6\nTotal,99\n", "line 4: sales: 'Total' may be a name or a row of totals"),
    ],
)
def test_faults_of_a_file(plant, content, fault):
    (found,) = refused(plant, write("sales.csv", content))
    assert fault in found


def test_files_past_the_limits(plant):
    with open("sales.csv", "wb") as file:
        file.truncate(100_000_001)
    assert "limit of 100 MB" in refused(plant, "sales.csv")[0]
    for text in ("material\n" + "a\n" * 2_000_100, "material" + "," * 10_000 + "\na" * 2_001):
        assert "is too large" in refused(plant, write("sales.csv", text))[0]


@pytest.mark.parametrize(
    "text",
    [
        "Prices\n------------------\n| material |price|\n------------------\n| coil     | 5,0 |\n------------------",
        "| material | price |\n|:---|---:|\n| coil | 5 |\n",
        "+----------+-------+\n| material | price |\n+==========+=======+\n"
        "| coil     |     5 |\n+----------+-------+\n",
        " material | price\n----------+-------\n coil     |     5\n(1 row)\n",
        "┌──────────┬───────┐\n│ material │ price │\n├──────────┼───────┤\n"
        "│ coil     │     5 │\n└──────────┴───────┘\n",
        "material  price\r\n--------  -----\r\ncoil        5,0\r\n\r\n(1 rows affected)\r\n",
        "material,price\n--------,-----\ncoil,5\n",
    ],
)
def test_ruled_lists(plant, text):
    load(plant, write("sales.txt", text))
    assert select(plant, SALES) == [("coil", 5, None)]
