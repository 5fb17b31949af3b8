import pytest

from dss.files import load
from dss.files.parsing.numbers import Numbers
from dss.files.parsing.unreadable import CellError
from tests.files.support import refused, select, workbook, write

READ = {
    **dict.fromkeys(["1,234.5", "1.234,5", "1 234,5", "1'234.50", "$1,234.50", "1.234,50 €", "EUR 1234,5"], 1234.5),
    **dict.fromkeys(["(12.5)", "12.5-", "−12.5", "-$12.50", "$-12.50", "($12.50)", "$ (12.50)", "-1.25E+1"], -12.5),
    **dict.fromkeys(["7%", "7 %", "7,0%", ".07", "0,070", "7e-2", "$.07", "０．０７"], 0.07),
    **dict.fromkeys(["1,234,567", "1.234.567", "12,34,567", "+1234567", "1234567.", "Rs.1234567"], 1234567),
    **dict.fromkeys(
        ["12,-", "12.-", "CHF 12.–", "Fr. 12.—", "12,--", "€ 12,=", "12:-", "12,- €", "12,-Kč", "kr 12,-"], 12
    ),
    **dict.fromkeys(
        ["1.250,-", "1'250.–", "1,250.-", "1.250.-", "1 250:- kr", "Rs. 1,250/-", "１２５０円", "١٢٥٠"], 1250
    ),
    **dict.fromkeys(["-12,-", "(12,-)", "12,00-", "€ 12,00-", "12,00 €-", "<12.00>", "000012-", "\u200e-12"], -12),
    **dict.fromkeys(["12€50", "12.50+", "R 12,50", "12,50 руб.", "12,50 lei", "S/. 12.50", "12٫5", '="12.5"'], 12.5),
    **dict.fromkeys(["$ -   ", "-   €", "0,-"], 0),
    **dict.fromkeys(["-.5", "-.50", "-$.50", "-0,50", "-%50", "50%-"], -0.5),
    "1234,567": 1234.567,
    "(5%)": -0.05,
}
NOT_NUMBERS = [
    *("-", "n/a", "NULL", "nan", "inf", "1_000", "0x10", "1/2", "2²", "½", "5k", "12 t", "50¢", "1-2", "<5", "5‰"),
    *("1,2,3", "1.2.3", "12 34", "1,23.4", "1.234,567.8", "0,123,456", "1 234'567", "01.02.2025", "1,234.5e3", "."),
    *("(-5)", "--5", "-5-", "(5", "$5%", "$5€", "1e", "=1+1", "#DIV/0!"),
    *(
        "12,50,-",
        "12,-5",
        "12,---",
        "-,-",
        "12+",
        "12 ft",
        "5 TEUR",
        "5 Mio. €",
        "1.2万",
        "△12",
        "12:50",
        "¤5",
        "1e3,-",
    ),
]


@pytest.mark.parametrize(("text", "value"), READ.items())
def test_a_number_that_reads_one_way(text, value):
    assert Numbers([text], None, ";").value(text) == value


@pytest.mark.parametrize("text", NOT_NUMBERS)
def test_what_is_no_number(text):
    with pytest.raises(CellError):
        Numbers([text], None, ",").value(text)


@pytest.mark.parametrize(
    "cells", [["-,50"], ["Fr. –.50"], ["-.50", "12.-"], ["¥1,200-"], ["CHF 12-"], ["12.50 CR"], ["12,50 H"]]
)
def test_a_sign_that_reads_two_ways_is_asked_for(cells):
    with pytest.raises(CellError, match=r"may be negative|debit or a credit"):
        Numbers(cells, None, ";").value(cells[0])


@pytest.mark.parametrize(
    ("separator", "cells", "decimal", "value"),
    [
        (",", ["1.234"], None, 1.234),
        (",", ["1.234"], ",", 1234),
        (",", ["1,234"], None, None),
        (",", ["1,234", "1.234"], None, None),
        (",", ["1,234", "2.5"], None, 1234),
        (",", ["1,234", "2,5"], None, 1.234),
        (",", ["1.234", "2,5"], None, None),
        (",", ["1.234", "1.002,5"], None, 1234),
        (";", ["1.234", "20"], None, None),
        (";", ["1,234", "20"], None, None),
        (";", ["1,234"], ",", 1.234),
        (";", ["1,234"], ".", 1234),
        (";", ["1.234", "0,125"], None, 1234),
        (";", ["1.234", "0.125"], None, 1.234),
        (";", ["1.234", "2.5", "3.5", "2,5"], None, None),
        (";", ["1.234", "12,-"], None, 1234),
        (";", ["1.234", "12,-", "2.5"], None, None),
        (";", ["12,-", "2.5"], ".", 12),
        (",", ["1.234", "12,-"], None, None),
        (",", ["1.234 €"], None, None),
        (",", ["1.234-"], None, None),
        (",", ["$1.234", "2.5"], None, 1.234),
        ("\t", ["$1,234"], None, None),
        ("", ["1.234"], None, None),
    ],
)
def test_a_number_that_reads_two_ways(separator, cells, decimal, value):
    numbers = Numbers(cells, decimal, separator)
    if value is None:
        with pytest.raises(CellError, match="--decimal"):
            numbers.value(cells[0])
    else:
        assert numbers.value(cells[0]) == value


def test_the_error_names_the_line_and_the_flag_settles_it(plant):
    path = write("sales.csv", "material;price\ncoil;20\nslab;1,234\n")
    (fault,) = refused(plant, path)
    assert fault.startswith("sales.csv, line 3: ") and "1234 with a decimal point and 1.234 with" in fault
    load(plant, path, decimal=",")
    assert select(plant, "SELECT price FROM sales ORDER BY material") == [(20,), (1.234,)]


def test_names_and_notes_do_not_settle_a_number(plant):
    load(plant, {"materials": [{"material": "2.5"}]})
    assert "--decimal" in refused(plant, write("sales.csv", "material;price;notes\n2.5;1.234;0.5\n"))[0]


def test_real_numbers_do_not_settle_text_in_a_sheet(plant):
    path = workbook("a.xlsx", {"sales": [["material", "price"], ["coil", 2.5], ["slab", "1.234"]]})
    assert "cell B3" in refused(plant, path)[0]


@pytest.mark.parametrize(
    ("prices", "decimal", "cause"),
    [
        (("1.5", "2.5", "3,5"), None, "'3,5' does not fit the decimal point that '1.5'"),
        (("1", "2", "3.5"), ",", "'3.5' does not fit the decimal comma that --decimal"),
        (("$1", "USD 2", "€3"), None, "is in €, but other amounts here are in $"),
        (("1", "2", "1e999"), None, "not a finite number"),
    ],
)
def test_a_number_that_does_not_fit_its_file(plant, prices, decimal, cause):
    path = write("sales.csv", "material;price\ncoil;{}\nslab;{}\nwire;{}\n".format(*prices))
    (fault,) = refused(plant, path, decimal=decimal)
    assert "line 4" in fault and cause in fault
