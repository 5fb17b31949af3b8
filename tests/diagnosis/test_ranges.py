import pytest
from pytest import approx

from dss.diagnosis import sensitivity
from tests.diagnosis.edits import put
from tests.oracle.random_data import random_tables
from tests.plants import SEEDS, mill
from tests.support import fill, solved

pytestmark = pytest.mark.slow


def test_the_bakery_s_ranges_are_those_found_by_hand(db):
    db.load(SEEDS / "bakery")
    found = [(row["dual"], row["range_low"], row["range_high"]) for row in solved(db).records("limits")]
    assert found == [approx((30, 6.5, 52)), approx((1, 12.5, 100))]


@pytest.mark.parametrize("seed", range(3))
def test_the_dual_holds_to_just_inside_each_end_of_its_range(sqlite_db, seed):
    tables = random_tables(seed, linear=True)
    run = solved(fill(sqlite_db, tables))
    wide = [row for row in run.records("limits") if row["range_low"] != row["range_high"]]
    assert wide
    for row in wide[:5]:
        for end, far in ((row["range_low"], -50), (row["range_high"], 50)):
            move = far if end is None else (end - row["limit_value"]) * 0.999
            put(fill(sqlite_db, tables), row, row["limit_value"] + move)
            assert solved(sqlite_db).objective_value - run.objective_value == approx(row["dual"] * move, abs=1e-5)


def test_slow_ranges_are_computed_only_when_asked_for(sqlite_db, monkeypatch):
    monkeypatch.setattr(sensitivity, "_QUICK_RANGES", 0)
    fill(sqlite_db, mill(1_000))  # large enough for the interior point method
    for ranges, ends in ((False, (None, None)), (True, (0, 15))):
        run = solved(sqlite_db, ranges=ranges)
        assert run.has_ranges == ranges
        assert {(row["range_low"], row["range_high"]) for row in run.records("limits")} == {ends}


def test_where_nothing_flows_each_dual_answers_its_own_question(solve):
    # A bar costs 2 to make and sells for 1.5: selling one loses 0.5, but a free one is worth 1.5.
    run = solve(mill(sales=[{"material": "bar", "price": 1.5}]))
    assert [(row["dual"], row["break_even_price"]) for row in run.records("sales")] == [(-0.5, 2)]
    assert {row["material"]: row["dual"] for row in run.records("balances")} == {"bar": 1.5, "ore": 1.5}
    # Opening a closed mill gains 5 - 2, and opening a closed market the same.
    for closed in (
        {"activities": [{"facility": "mill", "activity": "roll", "max_qty": 0}]},
        {"sales": [{"material": "bar", "price": 5, "max_qty": 0}]},
    ):
        assert [(row["column_name"], row["dual"]) for row in solve(mill(**closed)).records("limits")] == [
            ("max_qty", 3)
        ]
