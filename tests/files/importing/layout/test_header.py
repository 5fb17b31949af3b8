import pytest

from tests.files.support import refused, write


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


def test_advice_quotes_a_title_for_the_shell_and_keeps_control_characters_out(plant):
    assert '--rename "Unit price=price"' in refused(plant, write("sales.csv", 'material,"Unit\nprice"\ncoil,5\n'))[0]
    assert refused(plant, write("sales.csv", "material,\x1bprize\ncoil,5\n"))[0].isprintable()
