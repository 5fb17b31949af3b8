"""More of column_cases: resources and changeovers."""

from tests.model.column_cases import cases
from tests.plants import (
    CREWED,
    FILLER,
    change,
    changed,
    having,
    measured,
)

CASES = []

# The crew has 3 hours, and a unit takes half of one.
CASES += cases(CREWED, 18 * 3, activity_resources__per_unit=(1, 9 * 3), activity_resources__setup_time=(1, 12 * 3))
_TWO_CREWS = CREWED | {
    "activity_resources": [*CREWED["activity_resources"], CREWED["activity_resources"][0] | {"resource": "tool"}]
}
_TWO_CREWS = changed(_TWO_CREWS, change("activity_resources.per_unit", "set", 1))
CASES += cases(_TWO_CREWS, 27, "s", scenario_changes__resource=("tool", 54))

# FILLER makes 4 of each colour for 3 a unit, and changes once from white to red.
CASES += cases(
    FILLER,
    24 - 2,
    changeovers__cost=(5, 24 - 5),
    changeovers__time=(3, 7 * 3 - 2),
    facilities__initial_group=("red", 24 - 7),
)
CASES += cases(having(FILLER, facilities__initial_group="red"), 17, activities__setup_group=("red", 24))
CASES += cases(
    measured(FILLER, "changeovers", cost=1),
    21,
    measure_terms__from_group=("red", 22),
    measure_terms__to_group=("white", 22),
)
CASES += cases(
    changed(FILLER, change("changeovers.cost", "add", 1)),
    21,
    "s",
    scenario_changes__from_group=("red", 22),
    scenario_changes__to_group=("white", 22),
)
