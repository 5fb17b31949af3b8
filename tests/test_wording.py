"""Sentences and tables as a planner meets them, on plants worked out by hand."""

import pytest
from typer.testing import CliRunner

from dss.cli.main import app
from dss.desk.calls import Calls
from dss.wording import told_apart, units_of
from tests.plants import mill, step
from tests.report.support import data_of
from tests.support import fill, solved, stopped_at

pytestmark = pytest.mark.slow

WEEKS = [{"period": t, "start_date": f"2027-01-{7 * t - 3:02}"} for t in (1, 2, 3)]


def said(db, *arguments):
    return CliRunner().invoke(app, [*arguments, "--db", db.name], catch_exceptions=False).output


@pytest.mark.parametrize(
    ("value", "unit", "words"),
    [(2, "case", "2 cases"), (1, "case", "1 case"), (2, "kg", "2 kg"), (2, None, "2 units"), (1, "Cakes", "1 unit")],
)
def test_a_quantity_has_a_unit_that_is_not_its_material(value, unit, words):
    assert units_of(value, unit, "cake") == words


def test_goods_that_are_their_own_unit(sqlite_db):
    run = solved(fill(sqlite_db, mill(materials=[{"material": "bar", "unit": "bar"}])))
    assert "The rest, 5 units," in " ".join(run.explain().findings)  # 15 - 10
    assert "run of roll on mill: 10 units of bar" in said(sqlite_db, "trace", "--sale", "bar")


def test_one_period_is_no_range(sqlite_db):
    even = [{"scenario": name, "probability": 1} for name in ("base", "dear")]
    run = solved(fill(sqlite_db, mill(2, scenarios=even, scenario_changes=[step(1, "sales.price", "set", 6, "dear")])))
    assert "Hedged: 2 scenarios share one plan for period 1." in said(sqlite_db, "optimize", "--hedge", "1")
    frozen = said(sqlite_db, "optimize", "--freeze", f"{run.run_id}:1")
    assert "Period 1 is as in run 1." in frozen


def test_a_dual_is_not_promised_beyond_its_range(sqlite_db):
    # A bar earns 3, but only 0.05 more can be sold: half of the 0.1 that 1% of the mill would make.
    run = solved(fill(sqlite_db, mill(sales=[{"material": "bar", "price": 5, "max_qty": 10.05}])))
    assert run.explain().findings[0] == (
        "Raising the capacity of mill adds 3 to the profit for each extra unit, but only from today's 10 up to 10.05. "
        "A rise of 1% adds at most 0.30 to the profit."
    )


def test_figures_that_differ_read_differently():
    assert told_apart(0.5, 0.504) == ("0.500", "0.504")
    assert told_apart(200_000.0, 200_000.25) == ("200,000.00", "200,000.25")
    assert told_apart(9000.0, 4373.37) == ("9,000.00", "4,373.37")


def test_advance_names_many_rows_briefly_and_shows_a_small_change(sqlite_db):
    keys = [{"material": "bar", "customer": f"c{n}"} for n in range(1, 8)]
    tables = mill(
        2,
        sales=[key | {"price": 5, "max_qty": 1} for key in keys],
        sale_times=[key | {"period": 2, "max_qty": 2} for key in keys],
        stocks=[{"material": "ore", "initial_qty": 999, "initial_cost": 1, "holding_cost": 0.001}],
    )
    solved(fill(sqlite_db, tables))
    told = " ".join(said(sqlite_db, "advance", "1").split())
    assert "for 7 rows of sales [material 'bar'; customer 'c1', 'c2', 'c3', 'c4', 'c5' and 2 more]." in told
    assert "initial_cost 1.000 1.001" in told  # a period's holding


def test_the_report_keeps_dates_apart(sqlite_db):
    # The mill binds in the first two weeks, where 15 are wanted; the 4 of the last week bind there.
    solved(fill(sqlite_db, mill(times=WEEKS, sale_times=[{"material": "bar", "period": 3, "max_qty": 4}])))
    data = data_of(sqlite_db)
    assert "mill in the period from 2027-01-04 adds 3" in data["answer"]["findings"][0]
    assert "2027-01-04 to 2027-01-11" in data["bottlenecks"]["limits"]["rows"][0]


def test_the_report_calls_no_plan_with_a_gap_optimal_and_pads_no_percentage(sqlite_db):
    solved(fill(sqlite_db, mill()))
    data = data_of(sqlite_db)
    assert data["answer"]["status"] == "Optimal"
    assert 66.67 in data["service"]["groups"][0][1]["rows"][0]  # 10 of 15, in a column with two decimals
    stopped_at(sqlite_db, 33, "optimal")
    assert data_of(sqlite_db)["answer"]["status"] == "Within the gap allowed"


def test_the_desk_takes_an_unused_dump_for_no_shortage(sqlite_db):
    dump = {"material": "ore", "customer": "dump", "price": -1, "max_qty": 9}
    run = solved(fill(sqlite_db, mill(sales=[*mill()["sales"], dump])))
    short = Calls(sqlite_db, None, True).shortages(run.run_id)["sales"]
    assert [(row["material"], row["unserved"]) for row in short] == [("bar", 5)]
