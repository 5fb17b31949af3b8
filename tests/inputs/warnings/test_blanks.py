from tests.inputs.problems import warnings
from tests.plants import ROLL, mill


def test_a_maximum_that_a_blank_leaves_open_draws_a_warning():
    def forecast(own, *by_period):
        rows = [{"material": "bar", "period": t, "max_qty": most} for t, most in enumerate(by_period, 1)]
        return mill(3, sales=[{"material": "bar", "price": 5, "max_qty": own}], sale_times=rows)

    (warning,) = warnings(forecast(None, 5, None))
    assert "max_qty: this is blank in periods 2-3, which means no limit" in warning
    for meant in (forecast(0, 5), forecast(1e20, 5), forecast(None, 5, 1e20, 6), forecast(None, None)):
        assert warnings(meant) == []
    too_late = [ROLL | {"period": 1, "max_qty": 4}]
    assert warnings(mill(2, activities=[ROLL | {"duration": 1}], activity_times=too_late)) == []


def test_rows_that_a_blank_has_put_at_the_default_site_draw_a_warning():
    rows = [{"site": "north", "material": "a"}, {"material": "b"}]
    tables = {"purchases": rows, "sales": rows}
    assert [each.split()[0] for each in warnings(tables) if "pivot" in each] == ["purchases", "sales"]
    assert warnings(tables | {"sites": [{"site": "main", "kind": "plant"}]}) == []
    assert warnings(tables | {"arcs": [{"origin": "north", "destination": "main", "material": "b"}]}) == []
