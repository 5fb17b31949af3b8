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
