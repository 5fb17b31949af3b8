import pytest

import dss
from dss.database.statements import run_statement
from tests.plants import mill
from tests.support import fill, solved


def test_earlier_runs_outlive_edits_and_the_views_follow_the_newest(db):
    first = solved(fill(db, mill()))
    before = first.records("sales")
    solved(
        fill(
            db,
            {"purchases": [{"material": "tin", "price": 1}], "sales": [{"material": "tin", "price": 3, "max_qty": 4}]},
        )
    )
    assert db.query_rows("SELECT material, quantity FROM plan_sales") == [{"material": "tin", "quantity": 4}]
    assert db.run(1).records("sales") == before and db.run(1).verify() == []
    assert first.table("facilities")[["facility", "used", "dual"]].values.tolist() == [["mill", 10, 3]]


def test_a_run_with_no_plan_empties_the_views(db):
    solved(fill(db, mill()))
    db.query("UPDATE sales SET min_qty = 12")
    assert db.optimize().status == "infeasible"
    assert db.query("SELECT * FROM plan_sales").empty and len(db.query("SELECT * FROM plan_conflicts")) == 2


def test_deleting_takes_results_and_inputs_along_and_frees_no_number(db):
    fill(db, mill())
    assert [solved(db).run_id for _ in range(2)] == [1, 2]
    assert len(db.query("SELECT inputs_hash FROM snapshots")) == 1
    with pytest.raises(dss.DataError, match="no run 7"):
        db.delete_runs([1, 7])
    assert len(db.runs()) == 2
    db.delete_runs([1, 2])
    assert db.query("SELECT inputs_hash FROM snapshots").empty and db.query("SELECT * FROM result_sales").empty
    assert solved(db).run_id == 3


def test_a_query_is_one_statement_and_loses_no_column(db):
    assert db.query_rows("SELECT 1 AS a, 2 AS a, '5%:x' AS b") == [{"a": 1, "a_2": 2, "b": "5%:x"}]
    with pytest.raises(dss.DataError):
        db.query("INSERT INTO times (period) VALUES (1); INSERT INTO times (period) VALUES (2)")
    assert db.query("SELECT * FROM times").empty


def test_a_statement_says_what_it_changed_or_which_reference_it_would_break(sqlite_db):
    fill(sqlite_db, mill())
    assert run_statement(sqlite_db._store, "WITH x AS (SELECT 1) UPDATE materials SET unit = 't'").changed == 2
    with pytest.raises(dss.DataError, match=r"sales \[.*material='bra'.*\] material: .*would break a foreign key"):
        sqlite_db.query("UPDATE sales SET material = 'bra'")
    assert sqlite_db.query_rows("SELECT material FROM sales") == [{"material": "bar"}]


def test_what_was_dropped_or_renamed_by_hand_is_named(nowhere):
    db = dss.create(nowhere, "bakery")
    db.query("ALTER TABLE sales RENAME COLUMN price TO prix")
    db.query("DROP VIEW plan_sales")
    with pytest.raises(dss.DataError) as raised:
        db.optimize()
    assert [(p.table, p.column) for p in raised.value.problems] == [("plan_sales", None), ("sales", "price")]
