"""An activity is selected by the family of any of its outputs."""

import pytest
from pytest import approx

import dss
from tests.plants import MELT, ROLL, WORKS, change, changed, measured
from tests.support import fill, solved

# The mill's 4 runs give bars and the furnace's 6 alloys; both also give waste. Profit is 60.
TWO_OUTPUTS = WORKS | {
    "materials": [
        {"material": name, "family": family} for name, family in zip("abcz", ("raw", "bars", "alloys", "waste"))
    ],
    "activity_outputs": [*WORKS["activity_outputs"], ROLL | {"material": "z"}, MELT | {"material": "z"}],
    "sales": [*WORKS["sales"], {"material": "z"}],
}


@pytest.mark.parametrize(
    ("selectors", "runs", "setups"),
    [({"family": "bars"}, 4, 1), ({"family": "waste"}, 10, 2), ({"family": "waste", "facility": "furnace"}, 6, 1)],
)
def test_measures_and_scenarios_select_by_it(sqlite_db, selectors, runs, setups):
    for source, count in (("activities", runs), ("setups", setups)):
        charged = measured(TWO_OUTPUTS, source, selectors, cost=0.1)
        assert solved(fill(sqlite_db, charged)).profit == approx(60 - count / 10)
    dearer = changed(TWO_OUTPUTS, change("activities.cost", "add", 0.1, **selectors))
    assert solved(fill(sqlite_db, dearer), scenario="s").profit == approx(60 - runs / 10)


def test_the_family_of_an_input_selects_no_activity(sqlite_db):
    with pytest.raises(dss.DataError, match="no row of setups has the family 'raw'"):
        solved(fill(sqlite_db, measured(TWO_OUTPUTS, "setups", {"family": "raw"})))
