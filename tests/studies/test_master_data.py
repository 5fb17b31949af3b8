from pytest import approx

from tests.dated_plants import (
    TWO_OPERATIONS,
)
from tests.plants import change, changed
from tests.support import fill, run_dss

_SLOWER = changed(TWO_OPERATIONS, change("routings.run_hours", "scale", 2, operation_no=10))


def test_a_sweep_expands_each_case(sqlite_db):
    sweep = fill(sqlite_db, _SLOWER).sweep("s", vary=["1.value=1,3,7"], workers=1)
    assert [case["profit"] for case in sweep.cases] == approx([63, 21, 9])


def test_a_comparison_names_the_routing_s_cell(sqlite_db):
    told = run_dss("compare", "base", "s", "--db", fill(sqlite_db, _SLOWER).name).stdout
    assert "31.50" in told and "run_hours" in told and "] rate" not in told


def test_a_hedged_plan_starts_what_the_slower_future_allows(sqlite_db):
    """In week 1 both make 3.5; then 7 or 3.5 a week, at a margin of 3."""
    scenarios = [{"scenario": name, "probability": 1} for name in ("s", "usual")]
    hedge = fill(sqlite_db, _SLOWER | {"scenarios": scenarios}).hedge(1, gap=0)
    assert hedge.expected_value == approx(3 * (3.5 + (14 + 7) / 2))
