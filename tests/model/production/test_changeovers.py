"""The finer points of changeovers, by hand and by the oracle."""

from itertools import pairwise, permutations

import pytest

from tests.model.results import rows
from tests.plants import (
    by_period,
    edited,
    having,
    measured,
)

pytestmark = pytest.mark.slow


def line(colours, pairs, initial_group, times=1):
    """Each colour sells 1 a period for 100, and each changeover costs 1."""
    activities = [{"facility": "line", "activity": colour} for colour in colours]
    return {
        "times": times,
        "facilities": [{"facility": "line", "initial_group": initial_group}],
        "activities": activities,
        "activity_outputs": [row | {"material": row["activity"]} for row in activities],
        "sales": [{"material": colour, "price": 100, "max_qty": 1} for colour in colours],
        "changeovers": [{"facility": "line", "from_group": a, "to_group": b, "cost": 1} for a, b in pairs],
    }


@pytest.mark.parametrize("apart", ["bc", "bcd"])
def test_a_round_of_changeovers_must_be_reached(run_of, apart):
    run_of(line("a" + apart, pairwise(apart + apart[0]), "a"), 100)


def test_a_line_can_come_back_to_its_first_group_and_go_on(run_of):
    run = run_of(line("abz", ["az", "za", "ab"], "a"), 300 - 3)
    assert rows(run, "changeovers", "step", "from_group", "to_group") == [(1, "a", "z"), (2, "z", "a"), (3, "a", "b")]


def test_it_changes_to_a_group_once_in_a_period(run_of):
    run_of(line("abcd", ["ab", "ba", "ac", "ca", "ad", "da"], "a"), 300 - 3)


def test_a_batch_keeps_its_group_between_periods(run_of):
    """A run of `a` lasts through periods 1 and 2. A subsidy of 5 pays for a change to `b` in 1, and one back in 2."""
    tables = having(line("ab", permutations("ab"), "a", 3), activities__duration=2)
    tables = by_period(by_period(tables, "changeovers.cost", {2: 9, 3: 9}), "changeovers.cost", {1: 9, 3: 9}, row=1)
    tables = measured(edited(tables, "sales.max_qty", 0, row=1), "changeovers", cost=-5)
    run_of(tables, 100 + 4 + 4)
    run_of(having(tables, facilities__is_batch=True), 100)
