"""Expressions mean what they read as."""

import numpy as np
import pytest

from dss.algebra.linear import constant
from dss.algebra.matrix import Constraints
from dss.algebra.program import Program

KEYS = [("bread",)]
VALUES = np.array([1.0, 2.0, 10.0, 20.0])  # of make and then stock, in two periods


@pytest.fixture
def program():
    return Program(periods=2)


@pytest.fixture
def make_and_stock(program):
    return program.variables("make", KEYS), program.variables("stock", KEYS)


def test_arithmetic(make_and_stock):
    make, stock = make_and_stock
    amount = 5 - 2 * make + -stock / 10 + np.array([[1, 3]]) * stock.later(1)
    assert amount.value(VALUES).tolist() == [[5 - 2 - 1, 5 - 4 - 2 + 30]]


def test_an_expression_prints_its_terms_by_name(make_and_stock):
    make, stock = make_and_stock
    assert repr(stock.later(1) + 2.5 * make - stock - 4 <= 7).splitlines() == [
        "Linear(1 rows x 2 periods)",
        "  [0, 0] 2.5 make(bread,1) - stock(bread,1) - 4",
        "  [0, 1] stock(bread,1) + 2.5 make(bread,2) - stock(bread,2) - 4",
        "<= 7",
    ]


def test_a_long_expression_prints_its_beginning():
    assert repr(constant(np.ones((100, 100)))).endswith("[0, 5] 1\n  and 9,994 more")


@pytest.mark.parametrize(
    ("rule", "lower", "upper", "factors"),
    [
        (lambda make, stock: make + 1 <= 4, -np.inf, 3, [1]),
        (lambda make, stock: np.array([[4]]) <= make, 4, np.inf, [1]),
        (lambda make, stock: make >= stock + 2, 2, np.inf, [1, -1]),
        (lambda make, stock: 2 * make == stock, 0, 0, [2, -1]),  # the left stays left, as the dual's sign hangs on it
    ],
)
def test_a_comparison_becomes_a_row(program, make_and_stock, rule, lower, upper, factors):
    assert program.require("rule", KEYS, rule(*make_and_stock), program.period == 0).tolist() == [[0, -1]]
    rows = Constraints.stacked(program.rows)
    assert (rows.lower.tolist(), rows.upper.tolist(), rows.factor.tolist()) == ([lower], [upper], factors)


def test_a_chained_comparison_is_refused_rather_than_halved(make_and_stock):
    with pytest.raises(TypeError, match="two rules"):
        _ = 1 <= make_and_stock[0] <= 2
