"""Programs that were written against a release keep working. Add to these lists, and change no line."""

import functools
import inspect
import json

import pandas as pd
import pytest

import dss

pytestmark = pytest.mark.slow

SOLVE = (
    "objective=None, maximize=None, minimize=None, time_limit=None, gap=None, threads=None, solver='highs', "
    "ranges=False, diagnosis_limit=30, start=None, rules=None"
)
PAGE = "offset=0, limit=200, sort=None, descending=False, filters=None"
RELEASED = f"""
open(target=None)
create(target=None, example=None, *, start=None, periods=None, step=None)
upgrade(target=None)
listening(listener, search=None)
Edit(table, seen, values, place=None)
Database.advance(periods=None, *, to=None, run=None, keep_end=False, dry_run=False)
Database.check(scenario=None)
Database.compare(*items, per=None, {SOLVE})
Database.delete_runs(run_ids)
Database.edit(edits, description='edit', *, decimal=None)
Database.export(path, *, results=False, run=None, wide=None, table=None)
Database.hedge(through, *, {SOLVE})
Database.history()
Database.is_empty()
Database.load(source, *, table=None, merge=False, wide=None, blank=None, sheet=None, encoding=None, decimal=None)
Database.load(source, *, periods=None, totals=None, sum=False, date_order=None, rename=None, set=None)
Database.load_runs(path)
Database.model(scenario='base', *, {SOLVE})
Database.names(table, column, containing='', where=None, limit=500)
Database.optimize(scenario='base', *, freeze=None, write_model=None, {SOLVE})
Database.page(table, *, wide=None, run_id=None, {PAGE})
Database.preview(steps, parent='base')
Database.query(statement, parameters=None)
Database.query_rows(statement, parameters=None)
Database.relax(percent=5, rounds=3, scenario='base', *, {SOLVE})
Database.report(out=None, *, run=None, against=None, sweep=None)
Database.restore(run, *, dry_run=False)
Database.roll(window, step, scenario='base', *, {SOLVE})
Database.run(run_id=None)
Database.runs()
Database.sweep(scenario=None, vary=(), *, workers=None, scheduler=None, resume=None, {SOLVE})
Database.tables()
Database.undo(*, dry_run=False, only=None)
Run.as_start(tables)
Run.caution()
Run.explain()
Run.explain_order(order_id)
Run.explain_sale(material, *, site=None, customer=None, period=None)
Run.input_records(table)
Run.is_outdated()
Run.is_stale()
Run.page(name, *, {PAGE})
Run.records(name)
Run.repair()
Run.report(out=None, *, against=None)
Run.setting(name)
Run.table(name)
Run.tables()
Run.trace(*, order=None, sale=None, site=None, customer=None, facility=None, supplier=None, period=None, min_share=0.01)
Run.verify()
Run.warnings()
""".strip().splitlines()
NAMES = [
    "MAX_FILE_BYTES",
    "ConflictError",
    "DataError",
    "Database",
    "DatabaseError",
    "Edit",
    "Problem",
    "Run",
    "UsageError",
    "__version__",
    "create",
    "listening",
    "open",
    "upgrade",
    "Database.name",
    "Run.dates",
    "Run.has_plan",
]


def find(name):
    return functools.reduce(getattr, name.split("."), dss)


@pytest.mark.parametrize("call", RELEASED, ids=lambda call: call.partition("(")[0])
def test_a_call_takes_what_it_took_in_the_same_places_and_with_the_same_defaults(call):
    name, _, arguments = call[:-1].partition("(")
    then = inspect.signature(eval(f"lambda {arguments}: None")).parameters
    now = {name: each for name, each in inspect.signature(find(name)).parameters.items() if name != "self"}
    positional = [name for name, each in then.items() if each.kind != each.KEYWORD_ONLY]
    assert list(now)[: len(positional)] == positional
    for name, each in then.items():
        assert now[name].kind <= each.kind and (each.default is each.empty or now[name].default == each.default), name
    assert all(each.default is not each.empty for name, each in now.items() if name not in then)


def test_the_names_are_there():
    assert all(map(find, NAMES))


@pytest.fixture
def farm():
    return dss.create("farm.db", "farmer")


def test_every_call_that_solves_heeds_its_options(farm):
    options = {"objective": "cost", "time_limit": 20, "gap": 0.25, "threads": 1, "ranges": True, "diagnosis_limit": 7}
    farm.optimize(**options)
    farm.hedge(1, **options)
    farm.roll(2, 1, **options)
    farm.relax(rounds=1, **options)
    farm.compare("good year", "bad year", **options)
    farm.sweep("good year", "1.value=1", workers=1, **options)
    stored = farm.query_rows("SELECT kind, options FROM runs UNION ALL SELECT 'sweep', options FROM sweeps")
    assert {row["kind"] for row in stored} == {"optimize", "hedge", "roll", "relax", "compare", "sweep"}
    assert all(json.loads(row["options"]).items() >= options.items() for row in stored)


def test_none_leaves_any_option_out(farm):
    unset = dict.fromkeys(("solver", "ranges", "diagnosis_limit", "gap", "start", "rules", "freeze", "workers"))
    assert farm.optimize(**unset).profit == pytest.approx(118_600)
    assert farm.hedge(1, **unset).expected_value == pytest.approx(108_390)  # Birge and Louveaux
    assert len(farm.sweep("good year", "1.value=1", **unset).cases) == 1
    assert len(farm.sweep(resume=1, gap=1e-4, **{name: None for name in unset if name != "gap"}).cases) == 1


def test_frames_files_and_pages(farm):
    farm.load(pd.DataFrame({"Item": ["rye"]}), table="materials", merge=True, rename="Item=material", set={"unit": "t"})
    assert farm.page("materials", filters={"material": "=rye"}).rows[0]["unit"] == "t"
    (path,) = farm.export("materials.csv", table="materials")
    assert "rye" in path.read_text(encoding="utf-8")
    sales = farm.optimize().page("sales", sort="quantity", descending=True, limit=1).rows
    assert [row["quantity"] for row in sales] == pytest.approx([6_000])
    assert "by_period" in farm.page("sales", wide="price", limit=1).rows[0]
