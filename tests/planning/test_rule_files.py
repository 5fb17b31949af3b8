"""A file of own rules, and what can be wrong in it."""

import json
import textwrap
from pathlib import Path

import pytest
from pytest import approx

import dss
from tests.plants import mill
from tests.support import fill, run_dss


def write(body):
    """The body begins on line 4."""
    head = 'import pyomo.environ as pyo\ndef rules(m):\n    x = m.run["mill", "roll", 1]\n'
    Path("mine.py").write_text(head + textwrap.indent(body, "    "), encoding="utf-8")
    return "mine.py"


FAULTS = [
    ('m.run["mill", "rol", 1]', 4, "activities has no such row with the activity 'rol'; did you mean 'roll'?"),
    ('m.run["mill", "roll", 0]', 4, "there is no period 0; periods run from 1 to 2"),
    ('m.sell["bar", 1]', 4, "does not fit m.sell[site, material, customer, t]"),
    ('m.c = pyo.Constraint(\n    m.periods,\n    rule=lambda m, t: m.run["mill", "roll", t + 1] <= 1)', 6, "period 3"),
    ("m.runs", 4, "there is no m.runs; did you mean 'run'?"),
    ("pass\nm.c = pyo.Constraint(expr=x * x <= 4)", 5, "m.c is not linear"),
    ("m.c = pyo.ConstraintList()\nm.c.add(x <= 1)\nm.c.add(abs(x) <= 4)", 6, "m.c[2] is not linear"),
    ("m.b = pyo.Block()\nm.b.c = pyo.Constraint(expr=1 / x <= 4)", 4, "m.b.c is not linear"),
    ("m.extra_cost = x**2", 4, "m.extra_cost is not linear"),
    ("m.extra_cost = [x]", 4, "must be one linear expression"),
    ("1 / 0", 4, "ZeroDivisionError: division by zero"),
    ("raise SystemExit", 4, "SystemExit"),
    ("x <=", 4, "SyntaxError"),
    ("m.c = x <= 4", 4, "write m.c = pyo.Constraint"),
    ("for t in 1, 2:\n    m.c = pyo.Constraint(expr=x <= t)", 5, "m.c is set twice"),
    ("m.run = pyo.Constraint(expr=x <= 1)", 4, "m.run is a variable of the plan"),
    ("m.goal = pyo.Objective(expr=x)", 4, "put costs in m.extra_cost"),
    ("m.y = pyo.Var([1, 2])\nm.s = pyo.SOSConstraint(var=m.y, sos=1)", 5, "m.s is of the kind SOSConstraint"),
    ("m.y = pyo.Var(bounds=(2, 1))", 4, "above its upper bound"),
    ("m.c = pyo.Constraint(expr=float('nan') * x <= 1)", 4, "the factor nan"),
    ("m.c = pyo.Constraint(expr=x <= float('nan'))", 4, "nan"),
    ("m.c = pyo.Constraint(expr=1e16 * x <= 1)", 4, "the factor 1e+16"),
    ("m.p = pyo.Param(mutable=True)\nm.c = pyo.Constraint(expr=m.p * x <= 1)", 5, "m.c has no value"),
    ("y = pyo.Var()\ny.construct()\nm.c = pyo.Constraint(expr=x <= y)", 6, "not a variable of m"),
    ("x.domain = pyo.Integers", None, "cannot change its domain"),
    ("x.value = 3", None, "binds nothing"),
    ("return x <= 4", None, "attach each rule to m"),
]


@pytest.mark.parametrize(("body", "line", "cause"), FAULTS)
def test_a_fault_gives_its_line_and_cause_and_no_run(sqlite_db, body, line, cause):
    with pytest.raises(dss.DataError) as raised:
        fill(sqlite_db, mill(2)).optimize(rules=write(body))
    (problem,) = raised.value.problems
    assert problem.place == "mine.py" + (f", line {line}" if line else "") and cause in problem.cause
    assert sqlite_db.runs().empty


@pytest.mark.parametrize(
    ("text", "cause"), [(None, "there is no such file"), ("rule = 1", "this file defines no function")]
)
def test_a_file_without_rules(sqlite_db, text, cause):
    if text:
        Path("mine.py").write_text(text, encoding="utf-8")
    with pytest.raises(dss.DataError, match=f"mine.py: {cause}"):
        fill(sqlite_db, mill()).optimize(rules=Path("mine.py"))


@pytest.mark.parametrize(("body", "warning"), [("pass", "adds no rule"), ("m.extra_costs = x", "m.extra_costs, but")])
def test_rules_that_do_nothing_get_a_warning(sqlite_db, caplog, body, warning):
    assert fill(sqlite_db, mill()).optimize(rules=write(body)).profit == approx(30) and warning in caplog.text


def test_a_rule_may_take_the_name_of_a_variable_that_is_not_used(sqlite_db):
    assert fill(sqlite_db, mill()).optimize(rules=write("m.mix = pyo.Constraint(expr=x <= 4)")).profit == approx(12)


def test_the_commands(sqlite_db):
    database = "--db", fill(sqlite_db, mill()).name
    Path("limits_of_mine.py").write_text("MOST = 4", encoding="utf-8")
    write('from limits_of_mine import MOST\nprint("hello")\nm.c = pyo.Constraint(expr=x <= MOST)\nm.extra_cost = x')
    done = run_dss("optimize", "--rules", "mine.py", "--json", *database)
    assert json.loads(done.stdout)["profit"] == approx(8) and "hello" in done.stderr
    done = run_dss("verify", *database)
    assert done.returncode == 0 and "own rules could not be checked" in done.stdout
    done = run_dss("optimize", "--rules", write("m.c = pyo.Constraint(m.periods, rule=lambda m, t: 1 / 0)"), *database)
    assert (done.returncode, done.stdout) == (1, "") and "mine.py, line 4: ZeroDivisionError" in done.stderr
