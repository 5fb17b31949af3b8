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
    assert "line 2: The file is not valid utf-8" in refused(plant, path, encoding="utf-8")[0]
    for wrong in ("klingon", "hex"):
        with pytest.raises(UsageError):
            load(plant, path, encoding=wrong)
