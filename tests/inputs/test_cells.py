import sqlite3
from contextlib import closing

import pytest

import dss
from dss import limits
from dss.database import snapshot
from tests.inputs.problems import found, named
from tests.plants import (
    DEPOTS,
    having,
    mill,
)
from tests.support import fill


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


def test_sizes_past_the_limits_are_refused(sqlite_db, monkeypatch):
    assert "the limit is 20,000" in found(mill(limits.MAX_PERIODS + 1), "error")[0][1]
    assert "the limit is 200" in found(mill(materials=[{"material": "x" * 201}]), "error")[0][1]
    wide = mill(limits.MAX_PERIODS, sales=[{"material": str(n)} for n in range(500)])
    assert "the limit is 10,000,000" in found(wide, "error")[0][1]
    monkeypatch.setattr(snapshot, "MAX_ROWS", 2)
    with pytest.raises(dss.DataError, match="times: This table has 3 rows"):
        fill(sqlite_db, mill(3)).optimize()


def test_a_number_outside_its_range_is_named():
    assert named(having(DEPOTS, sites__latitude=91), "error") == ["sites.latitude"]
