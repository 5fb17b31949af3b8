"""The benchmark's own parts, on tiny data and with no timing."""

import json
from importlib import import_module

import pytest

from tests.benchmarks import contests, generators, targets
from tests.benchmarks.baselines.common import read_data
from tests.benchmarks.processes import Sample, Samples
from tests.support import solved

NETWORK = {"products": 3, "depots": 2, "plants": 2, "periods": 4}
TEXTBOOK = [
    ("lot-sizing", {"items": 3, "periods": 5}),
    ("lot-sizing", {"items": 3, "periods": 5, "backlog": True}),
    ("lot-sizing", {"items": 4, "periods": 6, "overtime": True}),
    ("multi-level", {"items": 7, "periods": 4, "shared_parts": 2}),
    ("location", {"warehouses": 4, "towns": 8}),
    ("location", {"warehouses": 3, "towns": 10, "single": True}),
    ("pigment", {"items": 3, "periods": 7, "orders": 5}),
]
BUSINESSES = [
    ("goods", NETWORK, [600]),
    ("goods", NETWORK | {"setups": True, "lot_sizes": True, "firm": True}, [15, 60]),
    ("chilled", NETWORK, [20, 120]),
    ("sauces", {"families": 2, "depots": 2, "periods": 3}, [10, 60]),
    ("mill", {"periods": 1}, [120]),
]


@pytest.mark.parametrize("shape", generators.SHAPES)
def test_the_seed_decides_the_files(tmp_path, shape):
    sizes = next((each[1] for each in TEXTBOOK + BUSINESSES if each[0] == shape), {})
    first, again, other = (
        {path.name: path.read_bytes() for path in generators.SHAPES[shape](tmp_path / name, seed, **sizes).iterdir()}
        for name, seed in (("a", 1), ("b", 1), ("c", 2))
    )
    assert first == again != other


@pytest.mark.parametrize(("shape", "sizes"), TEXTBOOK)
def test_dss_and_the_textbook_script_have_one_optimum(sqlite_db, tmp_path, shape, sizes):
    import pyomo.environ as pyo

    folder = generators.SHAPES[shape](tmp_path / "case", **sizes)
    data = read_data(folder)
    model = import_module(f"tests.benchmarks.baselines.{contests.SCRIPTS[data['kind']]}").build(data)
    pyo.SolverFactory("highs").solve(model, options={"mip_rel_gap": 0})
    sqlite_db.load(folder)
    assert solved(sqlite_db, gap=0).objective_value == pytest.approx(pyo.value(model.cost))


@pytest.mark.parametrize(("shape", "sizes", "time_limits"), BUSINESSES)
def test_a_business_has_a_plan_and_is_known_by_its_tables(sqlite_db, tmp_path, shape, sizes, time_limits):
    folder = generators.SHAPES[shape](tmp_path / "case", **sizes)
    sqlite_db.load(folder)
    assert solved(sqlite_db, gap=0.5).has_plan
    part = contests.for_folders([folder])["case"]
    assert [contest.time_limit for contest in getattr(part, "contests", [part])] == time_limits


@pytest.mark.parametrize(("best", "wording"), [(6_433_476, "a profit of 6,430,000"), (7e6, "a verified plan")])
def test_a_profit_is_a_target_only_for_its_own_data(tmp_path, best, wording):
    folder = generators.sauces(tmp_path / "sauces-26", periods=2)
    (folder / "expected.json").write_text(json.dumps({"bracket": {"base": {"best": best, "bound": 8e6}}}))
    assert contests.for_folders([folder])["sauces-26"].contests[0].targets[0].wording == wording


@pytest.mark.parametrize(
    ("pairs", "mean", "met"),
    [
        ([(1, 8), (4, 8), (60, 60)], "4.00 x over 2 of 3", True),
        ([(1, 1), (1, 2)], "1.41 x", False),
        ([(30, 60), (1, 1)], "1.41 x", None),
        ([(1, 18), (60, 30)], "3.00 x", None),
    ],
)
def test_a_run_that_was_stopped_at_60_s_only_bounds_the_mean(pairs, mean, met):
    def run(seconds):
        return Samples([Sample(seconds, 0, json.dumps({"status": "optimal" if seconds < 60 else "feasible"}))])

    verdict = targets.faster_on_average("lots", [{"dss": run(a), "script": run(b)} for a, b in pairs], 2)
    assert verdict.measured.startswith(mean) and verdict.met is met
