"""Every keyword is spelt out, documented and heeded, and every type that comes back can be named."""

import dataclasses
import inspect
import json
import re
import subprocess
import sys

import pytest

import dss
from dss.cli.main import COMMANDS
from dss.planning.run_columns import RunColumns
from dss.schema import TABLES
from dss.solver.options import Options
from tests.docs.python_reference import exported, members, parameters, parsed

CALLS = exported(inspect.isfunction) | {
    f"{cls.__name__}.{name}": member
    for cls in (dss.Database, dss.Run)
    for name, member in members(cls).items()
    if callable(member)
}
SOLVING = ("optimize", "model", "hedge", "roll", "relax", "sweep", "compare")


@pytest.mark.parametrize("name", CALLS)
def test_a_call_spells_out_and_documents_each_argument(name):
    text, entries = parsed(CALLS[name])
    taken = parameters(CALLS[name])
    assert text and not any(each.kind == each.VAR_KEYWORD for each in taken)
    assert sorted(name for names, _ in entries for name in names) == sorted(each.name for each in taken)


def test_every_type_that_comes_back_is_exported():
    annotations = [inspect.signature(call).return_annotation for call in CALLS.values()]
    for cls in filter(dataclasses.is_dataclass, exported(inspect.isclass).values()):
        annotations += [field.type for field in dataclasses.fields(cls)]
    named = set(re.findall(r"\b[A-Z]\w+", " ".join(annotations)))
    of_others = {"Any", "DataFrame", "Iterator", "Mapping", "None", "Path", "Record", "Sequence", "Severity"}
    assert named - of_others - set(dss.__all__) == set()


def test_the_keywords_are_the_options_that_exist():
    def keywords(name):
        return {each.name for each in parameters(getattr(dss.Database, name))}

    for name in SOLVING:
        assert keywords(name) >= {field.name for field in dataclasses.fields(Options)}, name
    assert keywords("load") >= {each.name for each in parameters(COMMANDS["import"])} - {"paths", "db", "json"}


def test_a_misspelt_keyword_is_named_with_the_nearest(sqlite_db):
    with pytest.raises(TypeError, match=r"optimize\(\) has no keyword 'timelimit'; did you mean 'time_limit'"):
        sqlite_db.optimize(timelimit=5)


def test_the_attributes_of_a_run_have_the_types_declared():
    declared = {name: kind for name, kind in RunColumns.__annotations__.items() if name != "row"}
    assert set(declared) == set(TABLES["runs"].names)
    db = dss.create("bakery.db", "bakery")
    planned = db.optimize()
    db.query("UPDATE sales SET min_qty = 1e6, max_qty = NULL")
    for run in (planned, db.optimize()):
        for name, kind in declared.items():
            assert type(getattr(run, name)).__name__.replace("NoneType", "None") in kind.split(" | "), name
    assert run.profit is None and "profit" in dir(run)
    with pytest.raises(AttributeError, match="did you mean 'profit'"):
        _ = run.proft


def test_a_run_may_be_named_by_a_number_from_a_data_frame():
    db = dss.create("bakery.db", "bakery")
    db.optimize()
    number = db.runs()["run_id"].iloc[0]
    assert json.loads(db.optimize(start=number).options)["start_run"] == 1
    assert [run["run_id"] for run in db.compare(number, 2).runs] == [1, 2]
    db.delete_runs(number)
    assert db.runs()["run_id"].tolist() == [2]


@pytest.mark.parametrize("code", ["import dss", "import dss.cli.main"])
def test_importing_loads_no_heavy_library(code):
    heavy = "{'alembic', 'highspy', 'numpy', 'pandas', 'pyomo', 'scipy', 'sqlalchemy'}"
    probe = f"{code}; import sys; print(sorted({heavy} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", probe], capture_output=True, text=True).stdout == "[]\n"
