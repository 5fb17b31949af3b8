"""Python's side of the cases. The pages' sides are in tests/report/test_numbers.py and tests/desk/test_numbers.py."""

from dss.wording import amount_of, counted, figure, percent, told_apart
from tests.web.number_cases import CASES, EXPECTED

WRITERS = {
    "figure": figure,
    "beside": lambda group: [figure(value, group) for value in group],
    "told_apart": lambda pair: list(told_apart(*pair)),
    "percent": percent,
    "with_unit": lambda pair: amount_of(*pair),
    "counted": lambda count: counted(count, "row"),
}


def test_python_writes_every_case():
    assert {kind: [WRITERS[kind](given) for given, _ in cases] for kind, cases in CASES.items()} == EXPECTED
