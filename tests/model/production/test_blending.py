import pytest

from tests.model.results import column
from tests.plants import (
    FURNACE,
    MELT,
    having,
)


def test_a_blend_of_blends_counts_on_the_first_blends_specification(solve):
    refine = {"facility": "furnace", "activity": "refine"}
    more = {
        "activities": [refine | {"blend_spec": "steel"}],
        "activity_outputs": [refine | {"material": "steel"}],
        "blend_inputs": [refine | {"material": "alloy"}, refine | {"material": "rich", "max_share": 1 / 3}],
        "compositions": [{"material": "steel", "constituent": "nickel", "min_content": 3}],
    }
    tables = having(FURNACE, sales__material="steel")
    run = solve(tables | {name: tables[name] + rows for name, rows in more.items()})
    # Alloy counts as 2 and costs 3, so a third of the steel must be rich.
    assert run.profit == pytest.approx(10 * (10 - 2 / 3 * 3 - 1 / 3 * 6))


def test_blend_inputs_count_in_a_facilitys_total(solve):
    limit = {"facility_inputs": [{"facility": MELT["facility"], "material": "rich", "max_qty": 1}]}
    assert column(solve(FURNACE | limit), "sales") == [4]
