import pytest

import dss
from dss import Edit
from tests.desk.support import BAKERY

BREAD = {"material": "bread"}


@pytest.fixture
def bakery(db):
    db.load(BAKERY | {"sale_times": [BREAD | {"period": 2, "price": 4}]})
    return db


def rows(db, query):
    return [tuple(row.values()) for row in db.query_rows(query)]


def test_text_is_read_as_in_a_file_and_parents_may_come_in_the_same_save(bakery):
    edits = [
        Edit("sale_times", None, {"material": "007", "period": "W3", "price": "1.234,5 €"}),
        Edit("sales", None, {"material": " 007 ", "site": "", "max_qty": "1.200"}),
        Edit("materials", None, {"material": "007", "whole_units": "yes"}),
    ]
    assert bakery.edit(edits).kind == "save"
    query = "SELECT site, period, t.price, s.max_qty FROM sales s JOIN sale_times t USING (site, material)"
    assert rows(bakery, f"{query} WHERE material = '007'") == [("main", 3, 1234.5, 1200)]
    assert bakery.page("materials", filters={"whole_units": "1"}).total == 1


def test_every_fault_is_told_at_its_edit_and_nothing_is_written(bakery):
    before = bakery._snapshot().hash
    edits = {
        "price": Edit("sales", {"material": "rolls"}, {"price": "1,200"}, "ambiguous"),
        "material": Edit("purchases", None, {"material": "flower"}, "unknown"),
        "min_qty": Edit("sale_times", BREAD | {"period": 3}, {"min_qty": 81}, "crossed"),
        "facility": Edit("facilities", None, {"facility": "oven"}, "repeated"),
        "activity": Edit("activities", None, {"facility": "oven"}, "nameless"),
        None: Edit("sites", {"site": "main"}, None, "default"),
    }
    with pytest.raises(dss.DataError) as refusal:
        bakery.edit([*edits.values(), Edit("settings", {}, {"title": "fine"})])
    assert {p.column: p.place for p in refusal.value.problems} == {column: e.place for column, e in edits.items()}
    assert bakery._snapshot().hash == before


@pytest.mark.parametrize(
    ("edit", "meanwhile"),
    [
        (Edit("sales", BREAD | {"price": 3, "max_qty": 80}, {"price": 5}), "UPDATE sales SET max_qty = 70"),
        (Edit("purchases", {"material": "flour", "price": 1}, None), "UPDATE purchases SET price = 2"),
        (Edit("purchases", {"material": "flour"}, {"price": 5}), "DELETE FROM purchases"),
        (Edit("sale_times", BREAD | {"period": 2, "price": 4}, {"price": 5}), "DELETE FROM sale_times"),
        (Edit("sale_times", BREAD | {"period": 1, "price": None}, {"price": 5}), "UPDATE sale_times SET period = 1"),
    ],
)
def test_a_row_changed_meanwhile_is_a_conflict(bakery, edit, meanwhile):
    bakery.edit([edit])
    bakery.undo()
    bakery.query(meanwhile)
    with pytest.raises(dss.ConflictError, match="Someone else has"):
        bakery.edit([edit])


def test_values_by_period_go_with_their_row_but_other_rows_hold_it(bakery):
    with pytest.raises(dss.DataError, match="After this save, 'bread' is not in materials"):
        bakery.edit([Edit("materials", BREAD, None)])
    assert set(bakery.edit([Edit("sales", BREAD, None)]).tables) == {"sales", "sale_times"}


def test_an_old_fault_in_another_row_does_not_stop_a_save(bakery):
    bakery.query("UPDATE sales SET min_qty = 99")
    bakery.edit([Edit("sales", BREAD, {"min_qty": None})])
    assert rows(bakery, "SELECT material FROM sales WHERE min_qty = 99") == [("rolls",)]


def test_undo_takes_back_only_the_change_that_is_meant(bakery):
    mine = bakery.edit([Edit("sales", BREAD, {"price": 5})])
    bakery.edit([Edit("sales", BREAD, {"price": 6})])
    with pytest.raises(dss.ConflictError):
        bakery.undo(only=(mine.change_id, mine.made_at))


def test_a_typed_date_is_read_as_in_a_file(bakery):
    bakery.edit([Edit("forecasts", None, BREAD | {"from_date": "4.1.2027", "to_date": "Jan 2027", "quantity": "5"})])
    assert rows(bakery, "SELECT from_date, to_date FROM forecasts") == [("2027-01-04", "2027-01-31")]
