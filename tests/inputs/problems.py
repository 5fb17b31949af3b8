"""What `dss check` says of some tables, and tables that several of its tests start from."""

from dss.inputs.checks import check
from tests.plants import FILLER
from tests.support import snapshot_of


def found(tables, severity):
    return [(f"{p.table}.{p.column}", p.cause) for p in check(snapshot_of(tables)) if p.severity == severity]


def named(tables, severity, scenario=None):
    problems = check(snapshot_of(tables), scenario)
    return [f"{problem.table}.{problem.column}" for problem in problems if problem.severity == severity]


def changeovers(*rows):
    listed = [dict(zip(("from_group", "to_group", "cost", "time"), row), facility="line") for row in rows]
    return FILLER | {"changeovers": listed}


def warnings(tables, scenario=None):
    problems = check(snapshot_of(tables), scenario)
    assert all(problem.severity == "warning" for problem in problems)
    return [str(problem) for problem in problems]


def boxes(back, periods=1, **more):
    return {
        "times": periods,
        "purchases": [{"material": "box", "price": 12}],
        "conversions": [
            {"material": "box", "to_material": "each", "yield_rate": 12},
            {"material": "each", "to_material": "box", "yield_rate": back},
        ],
        "sales": [{"material": "each", "price": 2, "max_qty": 1200}],
    } | more


def assert_warns(tables, cell, words):
    assert found(tables, "error") == []
    assert any(at == cell and words in cause for at, cause in found(tables, "warning")), found(tables, "warning")


def assert_warns_only_of(tables, harmless, cell):
    assert cell in named(tables, "warning")
    assert named(harmless, "warning") == named(harmless, "error") == []
