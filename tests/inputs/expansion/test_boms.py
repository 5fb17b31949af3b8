from itertools import pairwise

import pytest

from dss import limits
from tests.dated_plants import TWO_OPERATIONS, line, operation
from tests.inputs.expansion.support import refusal, values


def with_phantoms(phantoms, *lines, tables=TWO_OPERATIONS):
    return tables | {"materials": [{"material": name, "is_phantom": True} for name in phantoms], "boms": list(lines)}


def taken(tables):
    return {key: own for key, own in values(tables, "activity_inputs.per_unit").items() if " after " not in key}


def test_lines_of_one_component_add_up_in_the_periods_that_start_within_their_dates():
    lines = (
        line("b", "a", per_unit=2, scrap_share=0.5, to_date="2027-01-11"),
        line("b", "a", line=2, from_date="2027-01-05", operation_no=10),
    )
    assert taken(with_phantoms([], *lines)) == {"mill | b/10 | a": [3, 4, 1]}


def test_phantoms_stand_for_their_lines_at_the_operation_that_names_them():
    tables = with_phantoms(
        ["kit", "bag"],
        line("b", "kit", per_unit=2, operation_no=20, from_date="2027-01-11"),
        line("b", "a"),
        line("kit", "bag", per_unit=3, operation_no=10, to_date="2027-01-11"),
        line("kit", "a"),
        line("bag", "a", per_unit=5),
    )
    assert taken(tables) == {"bench | b/20 | a": [0, 2 * (1 + 15), 2], "mill | b/10 | a": [1] * 3}


def test_the_ways_through_phantoms_are_not_followed_one_by_one():
    levels = [["b"], *([f"left {level}", f"right {level}"] for level in range(40)), ["a"]]
    lines = [
        line(above, below, per_unit=0.5) for upper, lower in pairwise(levels) for above in upper for below in lower
    ]
    assert taken(with_phantoms(sum(levels[1:-1], []), *lines)) == {"mill | b/10 | a": [0.5] * 3}  # noqa: RUF017


def chain(depth):
    names = ["b", *map(str, range(1, depth)), "a"]
    return with_phantoms(names[1:-1], *map(line, names, names[1:]))


def test_a_bill_past_the_stated_depth_is_refused():
    assert taken(chain(limits.MAX_BOM_DEPTH)) == {"mill | b/10 | a": [1] * 3}
    assert refusal(chain(limits.MAX_BOM_DEPTH + 1)) == (
        "boms.material",
        "the bill of materials of 'b' is 51 levels deep; the limit is 50",
    )
    assert "5,000 levels deep" in refusal(chain(5_000))[1]


def test_an_expansion_past_the_limit_is_refused():
    products, parts = [f"product {n}" for n in range(2_000)], [f"part {n}" for n in range(2_000)]
    lines = [*(line(product, "kit") for product in products), *(line("kit", part) for part in parts)]
    tables = with_phantoms(["kit"], *lines) | {"routings": [operation(product, 1) for product in products]}
    assert "there are at least 4,000,000 lines. Over 3 periods, the limit is 3,333,333" in refusal(tables)[1]


@pytest.mark.parametrize(
    ("tables", "cell", "words"),
    [
        (
            with_phantoms("xy", line("b", "x"), line("x", "y"), line("y", "b")),
            "boms.component",
            "'b' takes 'x', which takes 'y', which takes 'b'",
        ),
        (with_phantoms([], line("b", "b")), "boms.component", "'b' takes 'b'"),
        (with_phantoms([], line("b", "c"), line("c", "a")), "boms.material", "but no routing"),
        (with_phantoms([], line("b", "a", operation_no=15)), "boms.operation_no", "has no operation 15; it has 10, 20"),
        (with_phantoms([], line("b", "a", from_date="2027-01-02", to_date="2027-01-01")), "boms.to_date", "is before"),
        (with_phantoms("a", line("b", "a")), "purchases.material", "is not bought"),
        (with_phantoms("x") | {"stocks": [{"material": "x"}]}, "stocks.material", "is not stocked"),
    ],
)
def test_an_error_names_its_cell(tables, cell, words):
    at, cause = refusal(tables)
    assert at == cell and words in cause
