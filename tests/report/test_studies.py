"""Comparisons and sweeps on the page. Four bakes earn 42, and take 4 x per_unit - 2 kg of bought flour."""

from tests.plants import fills_one_period_of
from tests.report.support import NETWORK, sections, table_rows, traces, undrawn
from tests.support import fill, solved, stopped_at


def test_against_shows_the_differences_and_both_curves(show, sqlite_db):
    solved(fill(sqlite_db, NETWORK))
    solved(sqlite_db, scenario="lean")
    page = show(sqlite_db, against=1)
    assert page.inner_text("#comparison .lead") == "Run 2 (lean) earns 4 EUR more."
    assert table_rows(page, "comparison-figures") == [
        ["Profit, EUR", "36.00", "40.00", "+4"],
        ["Revenue, EUR", "42.00", "42.00", "0"],
        ["Cost, EUR", "6.00", "2.00", "-4"],
        ["Fill rate, %", "33.33", "33.33", "0"],  # bread comes in the last period alone
        ["Revenue missed, EUR", "60.00", "60.00", "0"],
    ]
    assert [row[:2] + row[3:] for row in table_rows(page, "comparison-decisions")] == [
        ["Buy", "flour", "6", "2", "-4"],
        ["Ship", "flour", "6", "2", "-4"],
    ]
    assert [trace["y"] for trace in traces(page, "comparison-curves")] == [[-2, -2, 40], [-6, -6, 36]]
    page.select_option("#comparison-curve", label="Cost, EUR")
    assert [trace["y"] for trace in traces(page, "comparison-curves")] == [[2, 0, 0], [6, 0, 0]]
    assert undrawn(page) == []


def test_far_from_proof_the_page_warns_and_advises_no_capacity(show, sqlite_db):
    solved(fill(sqlite_db, fills_one_period_of(4)))
    solved(sqlite_db, scenario="dear")
    page = show(sqlite_db, against=1)
    assert "capacity of mill" in page.inner_text("body") and "far from the best" not in page.inner_text("body")
    stopped_at(sqlite_db, 70)
    page = show(sqlite_db, against=1)
    assert page.inner_text("#gap").startswith("Gap 100.00% (35 EUR)")
    assert "A better plan might use a line that is idle here or sell a product that is unsold" in page.inner_text(
        "#caution"
    )
    assert "smaller than the gap" in page.inner_text("#comparison .notice")
    assert "capacity of mill" not in page.inner_text("body").lower() and "A dot marks" not in page.inner_text("body")


def test_a_sweep_of_one_axis_is_a_line_beside_the_newest_plan(show, sqlite_db):
    solved(fill(sqlite_db, NETWORK))
    sweep = sqlite_db.sweep("lean", ["2.value=3,1,2"], workers=1)
    page = show(sqlite_db, sweep=sweep.sweep_id)
    assert sections(page)[:3] == ["findings", "sweep", "money"]
    [line] = traces(page, "sweep-chart")
    assert (line["x"], line["y"]) == ([1, 2, 3], [40, 38, 36])
    page.select_option("#sweep-figure", label="Profit line: purchases, EUR")
    assert traces(page, "sweep-chart")[0]["y"] == [-2, -4, -6]


def test_a_sweep_of_more_axes_is_a_heat_map_and_needs_no_run(show, sqlite_db):
    sweep = fill(sqlite_db, NETWORK).sweep("lean", ["1.value=1,2", "2.value=1,2", "3.value=4,2,0,-1"], workers=1)
    sqlite_db.query("DELETE FROM sweep_cases WHERE value_1 = 2 AND value_2 = 2 AND value_3 = 4")
    page = show(sqlite_db, sweep=sweep.sweep_id)
    assert sections(page) == ["sweep"]
    assert page.inner_text("#sweep .lead").startswith("16 cases: 7 with a plan, 8 with none, 1 not solved yet.")
    cells, texts = traces(page, "sweep-chart")
    assert (cells["z"], texts["text"]) == ([[40, 36], [38, None]], ["40", "36", "38", "not solved"])
    assert undrawn(page) == []

    page.select_option("#sweep-at-2", label="2")
    assert traces(page, "sweep-chart")[0]["z"] == [[30, 28], [30, 26]]
    page.select_option("#sweep-across", index=2)
    page.select_option("#sweep-up", label="The figure, as a line")
    assert traces(page, "sweep-chart")[0]["y"] == [None, None, 30, 40]
    assert page.locator("#sweep-chart .annotation").all_text_contents() == ["data error", "infeasible"]
