"""What is said of a plan's quality. A search that stops early differs by machine, so the tests write its outcome."""

import pytest
from typer.testing import CliRunner

from dss.cli.main import app
from dss.cli.printing.summary import print_summary
from dss.explain.gap import may_swap
from tests.plants import fills_one_period_of
from tests.support import fill, solved, stopped_at

pytestmark = pytest.mark.slow

DOUBT = "A better plan might use a line that is idle here or sell a product that is unsold"


def printed(*arguments):
    done = CliRunner().invoke(app, [*map(str, arguments), "--db", "plan.db"], catch_exceptions=False)
    return [" ".join(line.split()) for line in done.stdout.splitlines()]


@pytest.mark.parametrize(
    ("status", "bound", "said", "remedy"),
    [
        ("optimal", 25, "optimal.", None),
        ("feasible", 25.25, "feasible, gap 1.00% (0.25 EUR).", None),
        ("optimal", 27.5, "optimal, gap 10.00% (2.50 EUR).", "smaller `gap`"),
        ("feasible", 500, "feasible, gap 1900.00% (475 EUR).", "longer `time_limit`"),
        ("feasible", None, "feasible, not proved to be the best.", "longer `time_limit`"),
    ],
)
def test_far_from_proof_a_hardly_used_line_is_no_bottleneck(solve, db, capsys, status, bound, said, remedy):
    solve(fills_one_period_of(4))
    run = stopped_at(db, bound, status)
    told = run.explain()
    print_summary(run)
    summary = capsys.readouterr().out
    assert told.headline == f"Run 1, scenario 'base': {said} Profit 25 EUR." and told.headline in summary
    assert DOUBT in told.caution and remedy in told.caution if remedy else told.caution is None
    assert (DOUBT in summary) == bool(remedy)
    advice = ["capacity of mill" in text for text in (summary, " ".join(told.findings))]
    assert [*advice, bool(told.critical_facilities)] == [not remedy] * 3


def test_a_full_line_stays_a_bottleneck(solve, db):
    solve(fills_one_period_of(1))
    told = stopped_at(db, 500).explain()
    assert DOUBT in told.caution and "adds 3 EUR to the profit for each extra unit" in told.findings[0]


def test_a_plan_that_earns_nothing_has_a_gap_in_money_alone(solve, db):
    solve(fills_one_period_of(1) | {"sales": [{"material": "bar", "price": 1, "max_qty": 15}]})
    told = stopped_at(db, 40).explain()
    assert "feasible, gap 40 EUR." in told.headline and "may be far from the best" in told.caution


def test_explain_and_compare_print_the_gaps(sqlite_db):
    solved(fill(sqlite_db, fills_one_period_of(4)))
    solved(sqlite_db)
    assert not any("gap" in line for line in printed("compare", 1, 2))
    stopped_at(sqlite_db, 30)
    assert DOUBT in printed("explain")[1]
    assert {
        "gap 5.00 5.00",
        "gap, % 20.00 20.00",
        "The difference lies within the gaps, so it may only mean that one search got further than the other.",
    } <= set(printed("compare", 1, 2))


def test_a_sweep_lists_gaps_only_if_it_has_any(sqlite_db):
    fill(sqlite_db, fills_one_period_of(4))
    assert "gap" not in printed("sweep", "dear", "--vary", "1.value=5,6", "--workers", 1)[0]
    sqlite_db.query("UPDATE sweep_cases SET status = 'feasible', bound = 30, gap = 0.2 WHERE value_1 = 5")
    lines = printed("sweep", "--resume", 1)
    assert lines[0].endswith("gap gap, %") and lines[2].endswith(" 5 20")
    assert any(line.startswith("1 of 2 cases may be far from the best") for line in lines)


@pytest.mark.parametrize(
    ("sense", "first", "second", "expected"),
    [
        (1, (100, 110), (105, 105), True),
        (1, (100, 104), (105, 200), False),
        (-1, (105, 90), (100, 100), True),
        (-1, (105, 101), (100, 50), False),
        (1, (100, None), (105, 105), True),
        (1, (100, 100), (105, None), False),
    ],
)
def test_only_the_worse_plans_bound_can_turn_a_ranking(sense, first, second, expected):
    def run(value, bound):
        proof = {"status": "feasible", "bound": bound, "gap": bound and abs(bound - value) / value}
        return {"objective": "any", "sense": sense, "objective_value": value} | proof

    assert may_swap(run(*first), run(*second)) == may_swap(run(*second), run(*first)) == expected
