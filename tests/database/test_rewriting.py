import pytest

import dss
from dss.database import rewriting
from dss.files.editing import Edit

SHOP = {
    "times": [{"period": 1}, {"period": 2}],
    "materials": [{"material": name, "whole_units": name == "a"} for name in "abcd"],
    "sales": [{"material": name, "price": 0.1 + 0.2} for name in "abcd"],
}


def test_each_change_is_undone_in_turn(db):
    hashes = [db._snapshot().hash]
    for change in (
        lambda: db.load(SHOP),
        lambda: db.edit([Edit("sales", {"material": "a"}, {"max_qty": 5}), Edit("settings", {}, {"title": "Shop"})]),
        lambda: db.edit(
            [Edit("materials", None, {"material": "e"}), Edit("sales", {"material": "b"}, None)], "no more b"
        ),
        lambda: db.load({"sales": [{"material": "e"}]}),
    ):
        change()
        hashes.append(db._snapshot().hash)
    assert [each.kind for each in db.history()] == ["import", "save", "save", "import"]
    assert db.history()[1].description == "no more b"
    assert db.undo(dry_run=True).tables == {"sales": rewriting.TableChange(added=3, changed=0, removed=1, rows=3)}
    while len(hashes) > 1:
        assert db._snapshot().hash == hashes.pop()
        db.undo()
    assert db._snapshot().hash == hashes[0]
    with pytest.raises(dss.DataError, match="nothing to undo"):
        db.undo()


def test_undo_refuses_after_a_change_made_in_another_way(db):
    db.load(SHOP)
    db.load({"sales": [{"material": "a"}]})
    db.query("UPDATE times SET label = 'x' WHERE period = 1")
    with pytest.raises(dss.DataError, match="changed in another way since the import"):
        db.undo()
    assert len(db.query_rows("SELECT * FROM sales")) == 1


@pytest.mark.parametrize(("limit", "value", "kept"), [("MAX_UNDO_STEPS", 3, 3), ("MAX_UNDO_BYTES", 1, 1)])
def test_the_log_forgets_its_oldest_entries(db, monkeypatch, limit, value, kept):
    monkeypatch.setattr(rewriting.undo_log, limit, value)
    for number in range(5):
        db.load({"settings": [{"title": f"plan {number}"}]})
    assert [each.change_id for each in db.history()] == [5, 4, 3][:kept]
