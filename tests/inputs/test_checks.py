import sqlite3
from contextlib import closing

import pytest

import dss
from dss import limits
from dss.database import snapshot
from dss.inputs.checks import check
from tests.plants import mill, step
from tests.support import fill, snapshot_of

ROLL = {"facility": "mill", "activity": "roll"}


def found(tables, severity):
    return [(f"{p.table}.{p.column}", p.cause) for p in check(snapshot_of(tables)) if p.severity == severity]


def test_all_faults_of_a_hand_edited_database_are_told_at_once(sqlite_db):
    fill(sqlite_db, mill(3))
    with closing(sqlite3.connect(sqlite_db.name)) as editor:
        editor.executescript("""
            PRAGMA ignore_check_constraints = ON;
            UPDATE activity_inputs SET material = 'oree';
            UPDATE activity_outputs SET activity = 'rolll';
            UPDATE purchases SET price = 'two';
            UPDATE sales SET min_qty = 20, price = 9e999;
            DELETE FROM times WHERE period = 2;
        """)
    with pytest.raises(dss.DataError) as raised:
        sqlite_db.optimize()
    assert sorted(map(str, raised.value.problems)) == [
        "activity_inputs [facility='mill', activity='roll', material='oree'] material: "
        "'oree' is not in materials; did you mean 'ore'?",
        "activity_outputs [facility='mill', activity='rolll', material='bar'] activity: "
        "'mill', 'rolll' is not in activities; did you mean 'roll'?",
        "purchases [site='main', material='ore', supplier='market'] price: 'two' is not a number",
        "sales [site='main', material='bar', customer='market'] min_qty: "
        "the minimum 20 is above the maximum 15 (max_qty)",
        "sales [site='main', material='bar', customer='market'] price: inf is not a finite number",
        "times [period=3] period: period 2 is missing; periods run from 1 with no gap",
    ]
    assert sqlite_db.check() == raised.value.problems and sqlite_db.runs().empty


def test_no_data_is_an_error(db):
    with pytest.raises(dss.DataError, match="times period: has no rows"):
        db.optimize()
    with pytest.raises(dss.DataError, match="nothing to plan"):
        fill(db, {"times": 2}).optimize()


def test_sound_data_draws_no_comment():
    assert check(snapshot_of(mill(3))) == []


@pytest.mark.parametrize(
    ("changes", "cell", "words"),
    [
        ({"purchases": []}, "activity_inputs.material", "nothing can supply 'ore'"),
        ({"purchases": []}, "sales.material", "nothing can supply 'bar'"),
        (
            {"activity_outputs": [ROLL | {"material": m} for m in ("bar", "slag")]},
            "activity_outputs.material",
            "no outlet",
        ),
        ({"activities": [ROLL | {"duration": 3}]}, "activities.duration", "can never run"),
        ({"activities": [ROLL | {"min_batch": 9, "max_qty": 8}]}, "activities.min_batch", "can never run"),
        ({"facilities": [{"facility": "mill", "max_capacity": 0}]}, "activities.facility", "has no capacity"),
        ({"stocks": [{"material": "bar", "initial_qty": 9, "max_qty": 8}]}, "stocks.initial_qty", "cannot be stored"),
        ({"storage_areas": [{"storage_area": "shed"}]}, "storage_areas.storage_area", "holds no material"),
        (
            {"storage_areas": [{"storage_area": "a"}], "storage_materials": [{"storage_area": "a", "material": "bar"}]},
            "storage_materials.material",
            "cannot be stored",
        ),
        (
            {
                "arcs": [{"origin": "main", "destination": "port", "material": "bar", "lead_time": 2}],
                "orders": [{"order_id": "1", "site": "port", "material": "bar", "due_period": 2, "quantity": 1}],
            },
            "orders.due_period",
            "due in period 2, earliest supply in period 3",
        ),
        ({"purchases": [{"material": "ore", "max_qty": 1e12}]}, "purchases.max_qty", "wildly different size"),
    ],
)
def test_legal_but_doubtful_data_draws_a_warning(changes, cell, words):
    assert found(mill(3, **changes), "error") == []
    assert any(at == cell and words in cause for at, cause in found(mill(3, **changes), "warning"))


def test_what_falls_after_the_plan_draws_a_notice():
    late = {"receipts": [{"material": "ore", "period": 1, "delay": 1, "quantity": 1}]}
    late["orders"] = [{"order_id": "1", "material": "bar", "due_period": 2, "quantity": 1}]
    assert [cell for cell, _ in found(mill(**late), "notice")] == ["receipts.period", "orders.due_period"]


@pytest.mark.parametrize("number", [1e-10, 1e15, float("nan"), float("inf")])
def test_numbers_that_the_solver_would_drop_or_refuse_are_named(number):
    tables = mill(activity_inputs=[ROLL | {"material": "ore", "per_unit": number}])
    assert [cell for cell, _ in found(tables, "error")] == ["activity_inputs.per_unit"]


def test_a_product_of_cells_that_the_solver_would_drop_is_named(sqlite_db):
    with pytest.raises(
        dss.DataError, match=r"facilities_max_capacity\(mill,1\), run\(mill,roll,1\) has the factor 1e-13"
    ):
        fill(sqlite_db, mill(activities=[ROLL | {"rate": 1e13}])).optimize()


def test_a_fault_of_one_scenario_does_not_stop_the_others(sqlite_db):
    fill(sqlite_db, mill(scenario_changes=[step(1, "sales.min_qty", "set", 16)]))
    assert [(p.severity, p.column) for p in sqlite_db.check()] == [("warning", "min_qty")]
    assert [(p.severity, p.column) for p in sqlite_db.check("s")] == [("error", "min_qty")]
    assert found(mill(scenario_changes=[step(1, "sale.price", "set", 1)]), "error") == [
        ("scenario_changes.table_name", "'sale' is not a table that can be changed; did you mean 'sales'?")
    ]


def test_sizes_past_the_limits_are_refused(sqlite_db, monkeypatch):
    assert "the limit is 20,000" in found(mill(limits.MAX_PERIODS + 1), "error")[0][1]
    assert "the limit is 200" in found(mill(materials=[{"material": "x" * 201}]), "error")[0][1]
    wide = mill(limits.MAX_PERIODS, sales=[{"material": str(n)} for n in range(500)])
    assert "the limit is 10,000,000" in found(wide, "error")[0][1]
    monkeypatch.setattr(snapshot, "MAX_ROWS", 2)
    with pytest.raises(dss.DataError, match="times: has 3 rows"):
        fill(sqlite_db, mill(3)).optimize()
