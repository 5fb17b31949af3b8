from itertools import permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dss.solver.feasibility_check import first_violation
from tests.search.support import Searched, joined, making


def line_of(groups, pairs, periods=2, initial="a"):
    changeovers = [{"facility": "line", "from_group": a, "to_group": b, "cost": cost} for (a, b), cost in pairs.items()]
    facilities = [{"facility": "line", "initial_group": initial}]
    tables = joined(
        {"times": periods, "facilities": facilities, "changeovers": changeovers},
        *(making("line", each) for each in groups),
    )
    plant = Searched(tables)
    return plant, plant.problem.lines[0]


def along_a_scale(groups):
    return {(a, b): abs(ord(a) - ord(b)) for a, b in permutations(groups, 2)}


def values_of(plant, line, sequence):
    values, assignment = np.zeros(len(plant.model.matrix.columns)), line.assignment(sequence)
    values[list(assignment)] = list(assignment.values())
    values[[line.visit[visit] for visit in sequence]] = 1
    return values


def test_or_opt_goes_up_the_scale_and_down_again():
    _, line = line_of("abcd", along_a_scale("abcd"))
    sequence = line.improved([(0, 3), (0, 1), (0, 2), (1, 0), (1, 3), (1, 1)])
    assert sequence == [(0, 1), (0, 2), (0, 3), (1, 3), (1, 1), (1, 0)]
    assert line.length(sequence) == 6


def test_a_missing_pair_goes_by_way_of_another_group():
    plant, line = line_of("ab", {("a", "clean"): 2, ("clean", "b"): 3})
    assert plant.model.matrix.objective(values_of(plant, line, [(1, 1)])) == pytest.approx(5)
    assert line.assignment([(0, 1), (1, 0)]) is None


def test_or_opt_ends_where_no_order_is_possible():
    _, line = line_of("abcd", {("a", "b"): 3, ("c", "d"): 5, ("d", "c"): 1})
    for order in permutations(range(4)):
        sequence = [(0, group) for group in order] + [(1, group) for group in order]
        assert line.length(line.improved(sequence)) <= line.length(sequence)


@settings(max_examples=60)
@given(st.lists(st.lists(st.integers(0, 4), unique=True), min_size=3, max_size=3), st.sampled_from(["a", None]))
def test_any_sequence_keeps_the_rules_and_is_read_back(groups, initial):
    plant, line = LINES[initial]
    sequence = [(period, group) for period, own in enumerate(groups) for group in own]
    values = values_of(plant, line, sequence)
    assert first_violation(plant.model.matrix, values) is None
    assert plant.model.matrix.objective(values) == pytest.approx(line.length(sequence))
    assert line.assignment(line.sequence_of(values)) == line.assignment(sequence)


LINES = {initial: line_of("abcde", along_a_scale("abcde"), 3, initial) for initial in ("a", None)}
