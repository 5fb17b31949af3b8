import pytest

import dss
from tests.desk.support import BAKERY

STEP = {"table_name": "facilities", "column_name": "max_capacity", "operation": "scale", "value": 0.5}
HALVED = {"scenarios": [{"scenario": "half"}], "scenario_changes": [STEP | {"scenario": "half", "step": 1}]}


def test_a_preview_shows_the_cells_that_change_from_the_parent(db):
    db.load(BAKERY | HALVED)
    (cell,) = db.preview([STEP | {"from_period": 2}], "half")
    assert (cell["key"], cell["periods"], cell["before"], cell["after"]) == ({"facility": "oven"}, [2, 3], 50, 25)
    with pytest.raises(dss.DataError, match=r"\[step=1\] facility: .* did you mean 'oven'"):
        db.preview([STEP | {"facility": "ovn"}])


@pytest.mark.parametrize(("scenario", "least", "changed"), [("base", 110, "_times"), ("half", 60, "scenario_changes")])
def test_a_repair_gives_a_plan_and_is_made_only_once(db, scenario, least, changed):
    forced = {"sale_times": [{"material": "bread", "period": 2, "min_qty": least, "max_qty": 200}]}
    db.load(BAKERY | HALVED | forced)
    run = db.optimize(scenario)
    assert run.status == "infeasible"
    assert all(table.endswith(changed) for table in run.repair().tables)
    assert db.optimize(scenario).status == "optimal"
    with pytest.raises(dss.ConflictError, match="changed since"):
        db.run(run.run_id).repair()


def test_only_its_own_scenarios_outdate_a_run(db):
    db.load(BAKERY | HALVED)
    base, half = db.optimize(), db.optimize("half")
    db.query("UPDATE scenario_changes SET value = 0.6")
    assert (base.is_stale(), base.is_outdated(), half.is_outdated()) == (True, False, True)
    db.query("UPDATE sales SET price = 4")
    assert base.is_outdated()
