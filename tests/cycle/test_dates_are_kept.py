"""Whatever holds or counts a period keeps its date, or the command says that it does not."""

import json
import logging
import random
from datetime import date, timedelta

import pytest
from pytest import approx

import dss
from dss.verify.data import Data
from tests.cycle.test_advance import rows, weeks
from tests.support import fill, solved

pytestmark = pytest.mark.slow

TEA = {"material": "tea"}
MARKET = {
    "times": weeks(4),
    "purchases": [TEA | {"price": 10}],
    "stocks": [TEA | {"holding_cost": 1}],
    "sales": [TEA | {"price": 20, "max_qty": 0}],
    "sale_times": [TEA | {"period": t, "max_qty": qty} for t, qty in enumerate((10, 50, 90, 90), 1)],
}
ORDER = TEA | {"order_id": "o", "due_period": 4, "quantity": 5, "price": 20, "late_cost": 1}


@pytest.fixture
def told(caplog):
    caplog.set_level(logging.INFO)
    return caplog


def days(*starts):
    return [{"period": period, "start_date": f"2027-01-{day:02}"} for period, day in enumerate(starts, 1)]


def step(table, column, operation, value, number=1, **more):
    names = {"scenario": "s", "step": number, "table_name": table, "column_name": column}
    return names | {"operation": operation, "value": value} | more


@pytest.mark.parametrize("times", [weeks(4), 4])
def test_a_freeze_counts_in_the_periods_of_its_run(sqlite_db, times):
    solved(fill(sqlite_db, MARKET | {"times": times}))
    sqlite_db.advance(1)
    sqlite_db.query("UPDATE purchases SET price = 30")
    run = solved(sqlite_db, freeze=(1, 3))
    assert [row["quantity"] for row in run.records("purchases")] == [50, 90, 0, 0]
    assert run.message.startswith("Periods 1 to 2 are as in periods 2 to 3 of run 1")
    assert json.loads(run.options)["frozen_through"] == 2
    past = solved(sqlite_db, freeze=(1, 1))
    assert past.profit == 0 and past.message.startswith("Nothing is frozen")


def test_a_freeze_needs_the_same_periods(sqlite_db):
    solved(fill(sqlite_db, MARKET))
    sqlite_db.advance(1)
    solved(sqlite_db)
    sqlite_db.restore(1)
    with pytest.raises(dss.DataError, match="the tables begin before that run does"):
        solved(sqlite_db, freeze=(2, 1))
    sqlite_db.query("UPDATE times SET start_date = '2027-01-21' WHERE period = 4")
    with pytest.raises(dss.DataError, match=r"its period 3 \(2027-01-18 until 2027-01-25\). At most periods 1 to 2"):
        solved(sqlite_db, freeze=(1, 3))


def test_a_step_that_sets_a_period_keeps_its_date(sqlite_db):
    steps = [step("orders", "due_period", "set", 3), step("orders", "latest_period", "set", 4, 2)]
    solved(fill(sqlite_db, MARKET | {"orders": [ORDER], "scenario_changes": steps}))
    sqlite_db.advance(1)
    assert rows(sqlite_db, "SELECT value FROM scenario_changes ORDER BY step") == [(2,), (3,)]
    assert solved(sqlite_db, scenario="s").records("orders")[0]["due_date"] == "2027-01-18"


def test_a_delay_that_a_step_sets_keeps_its_date(sqlite_db):
    """The receipt of 4 January comes on the 11th, and in the scenario on the 25th."""
    receipts = [TEA | {"period": 1, "delay": 1, "quantity": 7}]
    solved(fill(sqlite_db, MARKET | {"receipts": receipts, "scenario_changes": [step("receipts", "delay", "set", 3)]}))
    assert "Added 1 step to the scenario 's'" in " ".join(sqlite_db.advance(1).notices)
    bought = solved(sqlite_db, scenario="s").records("purchases")
    assert [row["quantity"] for row in bought] == [50, 90, 83, 0]


def test_an_overdue_order_is_late_and_shows_its_date(db):
    run = solved(fill(db, MARKET | {"orders": [ORDER | {"due_period": -4}]}))
    columns = "status, late_qty, due_period, overdue_periods, due_date"
    assert rows(db, f"SELECT {columns} FROM plan_orders") == [("late", 5, 1, 5, "2026-11-30")]
    assert rows(db, "SELECT served_late FROM plan_service") == [(5,)]
    assert "due on 2026-11-30, is late" in run.explain_order("o").headline
    assert "2026-11-30" in db.report("page.html").read_text(encoding="utf-8")


def test_runs_of_the_second_format_verify_as_they_were_written(sqlite_db):
    """They called an overdue order on time, and made the Monday after a Friday last three days."""
    tables = {"times": days(7, 8, 11), "purchases": [TEA], "orders": [ORDER | {"due_period": 0}]}
    solved(fill(sqlite_db, tables))
    sqlite_db.query(
        "UPDATE result_orders SET status = 'on_time', late_qty = 0, overdue_periods = NULL, due_date = NULL"
    )
    sqlite_db.query("UPDATE result_times SET end_date = '2027-01-14' WHERE period = 3")
    assert {problem.column for problem in sqlite_db.run().verify()} >= {"status", "end_date"}
    sqlite_db.query("UPDATE runs SET format = 'dss_0002'")
    assert sqlite_db.run().verify() == []


def test_the_last_value_falls_back_with_a_notice_or_is_held(sqlite_db):
    dearer = [TEA | {"period": t, "price": 12} for t in (3, 4)]
    solved(fill(sqlite_db, MARKET | {"purchase_times": dearer}))
    assert "purchases [material='tea'] goes from 12 to 10" in " ".join(sqlite_db.advance(1, dry_run=True).notices)
    assert "goes from 12 to 10" in " ".join(sqlite_db.calendar("2027-01-11", dry_run=True).notices)
    sqlite_db.calendar("2027-01-04", buckets="4 weeks, 1 month", hold_last=True)
    assert rows(sqlite_db, "SELECT price FROM purchase_times WHERE period = 5") == [(12,)]
    assert rows(sqlite_db, "SELECT max_qty FROM sale_times WHERE period = 5") == [(4 * 90,)]
    sqlite_db.undo()
    assert "needs a forecast" not in " ".join(sqlite_db.advance(2, hold_last=True).notices)
    assert rows(sqlite_db, "SELECT period, price FROM purchase_times ORDER BY 1") == [(t, 12) for t in (1, 2, 3, 4)]


def test_working_days_gain_no_weekend(sqlite_db):
    fill(sqlite_db, {"times": days(5, 6, 7, 8, 11), "purchases": [TEA]})
    for periods, expected in ((3, (8, 11, 12, 13, 14)), (1, (11, 12, 13, 14, 15)), (2, (13, 14, 15, 18, 19))):
        solved(sqlite_db)
        assert sqlite_db.advance(periods).notices == []
        assert sqlite_db.query_rows("SELECT period, start_date FROM times ORDER BY 1") == days(*expected)


def test_a_first_weekend_and_a_target_that_moves_are_told(sqlite_db):
    solved(fill(sqlite_db, {"times": days(4, 5, 6, 7, 8), "stocks": [TEA | {"final_target": 0}]}))
    weekend, target = sqlite_db.advance(1).notices
    assert "from 2027-01-09 is the plan's first on a weekend" in weekend
    assert "final_target of stocks [material='tea'] is now the stock wanted at 2027-01-10" in target


def test_a_restore_an_edit_and_a_sweep_say_which_dates_they_mean(sqlite_db, told):
    solved(fill(sqlite_db, MARKET | {"scenario_changes": [step("sales", "price", "add", 1)]}))
    sweep = sqlite_db.sweep("s", "1.from_period=2,3", workers=1)
    sqlite_db.advance(1)
    sqlite_db.sweep(resume=sweep.sweep_id, workers=1)
    assert "its periods count from 2027-01-04" in told.text
    page = sqlite_db.report("page.html", sweep=sweep.sweep_id).read_text(encoding="utf-8")
    assert "1.from_period; period 1 begins on 2027-01-04" in page
    sqlite_db.restore(1)
    assert "go back to those of run 1, from 2027-01-04 until 2027-02-01" in told.text
    sqlite_db.edit([dss.Edit("times", {"period": 4}, {"start_date": "2027-01-26"})])
    assert "Period 4 began on 2027-01-25, and now begins on 2027-01-26" in told.text


def test_an_import_of_shorter_periods_shares_a_forecast(sqlite_db):
    fill(sqlite_db, MARKET | {"times": weeks(2), "sale_times": [TEA | {"period": 2, "max_qty": 70, "price": 25}]})
    sqlite_db.load({"times": days(4, 11, 13), "settings": [{"end_date": "2027-01-18"}]})
    assert rows(sqlite_db, "SELECT period, max_qty, price FROM sale_times ORDER BY 1") == [
        (2, approx(20), 25),
        (3, approx(50), 25),
    ]


# Long runs of period starts, of which a plan has a stretch. The test dates each period from these alone.
_DAYS = [date(2026, 10, 5) + timedelta(n) for n in range(400)]
CALENDARS = {
    "weeks": _DAYS[::7],
    "workdays": [day for day in _DAYS if day.weekday() < 5],
    "months": [date(2026 + n // 12, n % 12 + 1, 1) for n in range(60)],
}
PERIODS, FIRST = 7, 12


def times_from(starts, first):
    return [{"period": t + 1, "start_date": str(starts[first + t])} for t in range(PERIODS)]


def random_steps(generator):
    def period():
        return generator.randint(1, PERIODS + 1)

    first = period()
    span = {"from_period": first, "to_period": first + generator.randint(0, 2)}
    choices = [
        ("orders", "due_period", "set", period(), {"order_id": "o0"}),
        ("orders", "latest_period", "set", period(), {"order_id": "o1"}),
        ("orders", "due_period", "add", 1, {}),
        ("orders", "due_period", "scale", 2, {"order_id": "o2"}),
        ("receipts", "delay", "set", generator.randint(0, 4), span),
        ("receipts", "delay", generator.choice(["set", "add", "scale"]), 2, {}),
        ("receipts", "quantity", "scale", 0.5, span),
        ("measure_terms", "to_period", "set", PERIODS, {}),
        ("sales", "price", "add", 3, span | {"known_from": first}),
        ("purchases", "price", "set", 2, {"end_value": 9, "from_period": first, "to_period": first + 3}),
    ]
    chosen = generator.sample(choices, 4)
    return [step(*change, number, **more) for number, (*change, more) in enumerate(chosen, 1)]


def random_plan(generator, starts):
    def period():
        return generator.randint(2, PERIODS + 2)

    first = period()
    return {
        "times": times_from(starts, FIRST),
        "purchases": [TEA | {"price": 5, "max_qty": generator.choice([0, 9])}],
        "stocks": [TEA],
        "sales": [TEA | {"price": 6, "max_qty": 1}],
        "sale_times": [TEA | {"period": t, "price": 10 + t} for t in generator.sample(range(2, PERIODS + 1), 2)],
        "orders": [ORDER | {"order_id": f"o{n}", "due_period": period() - n, "latest_period": 12} for n in range(3)],
        # Each receipt is known by its cost.
        "receipts": [
            TEA | {"period": t, "delay": generator.randint(0, 3), "quantity": 2, "unit_cost": 10**n}
            for n, t in enumerate(generator.sample(range(1, PERIODS + 1), 3))
        ],
        "measure_terms": [{"measure": "m", "term": 1, "source": "sales", "from_period": first, "to_period": first + 2}],
        "scenario_changes": random_steps(generator),
    }


def dated_facts(db, starts, scenario):
    """By table and by what it says, everything that has a date, as the verifier reads the tables."""
    snapshot = db._snapshot()
    data = Data(snapshot.with_default_rows(), scenario)
    offset = starts.index(date.fromisoformat(snapshot.column("times", "start_date")[0])) - 1
    facts = {}
    for order in data["orders"]:
        facts["orders", order.order_id] = starts[offset + order.due_period], starts[offset + order.latest_period]
    for receipt in data["receipts"]:
        facts["receipts", receipt.unit_cost] = starts[offset + receipt.period + receipt.delay], receipt.quantity
    for t in data.periods:
        for name in ("sales", "purchases"):
            facts[name, starts[offset + t]] = round(data[name][0].price[t], 9)
        terms = data["measure_terms"]
        facts["terms", starts[offset + t]] = sum(row.weight for row in terms if row.from_period <= t <= row.to_period)
    return facts


@pytest.mark.parametrize("kind", CALENDARS)
def test_no_command_moves_anything_to_another_date_without_saying_so(sqlite_db, told, kind):
    starts, compared = CALENDARS[kind], 0
    for seed in range(8):
        generator = random.Random(f"{kind} {seed}")
        first_run, first = solved(fill(sqlite_db, random_plan(generator, starts))), FIRST
        for command in generator.choices(["advance", "advance", "calendar", "import", "restore"], k=2):
            before = {scenario: dated_facts(sqlite_db, starts, scenario) for scenario in ("base", "s")}
            told.clear()
            if command == "restore":
                sqlite_db.restore(first_run.run_id)
                assert (first != FIRST) == ("The periods go back" in told.text)
                first = FIRST
                continue
            moved = (
                generator.randint(1, 3)
                if command == "advance"
                else generator.choice([-1, 1, 1 + (command == "calendar")])
            )
            try:
                if command == "advance":
                    sqlite_db.advance(moved, run=solved(sqlite_db).run_id)
                elif command == "calendar":
                    sqlite_db.calendar(starts[first + moved])
                else:
                    sqlite_db.load({"times": times_from(starts, first + moved), "settings": [{"title": "no end_date"}]})
            except dss.DataError as error:
                assert command == "import" and "would be lost" in str(error), (seed, error)
                continue
            first += moved
            for scenario, facts in before.items():
                after = dated_facts(sqlite_db, starts, scenario)
                said = [line for line in told.messages if "scenario 's'" in line and "another date" in line]
                for table, name in facts.keys() & after.keys():
                    was, now = facts[table, name], after[table, name]
                    if table == "receipts":  # what a scenario had in the past comes at once
                        was = max(was[0], starts[first]), was[1]
                    if table == "orders" and scenario == "s" and max(was[0], now[0]) < starts[first]:
                        was, now = was[1], now[1]
                    assert was == now or (scenario == "s" and table in " ".join(said)), (seed, command, table, name)
                    compared += was == now
    assert compared > 250
