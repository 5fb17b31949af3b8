"""The examples and the wheel."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

import dss
from dss.examples import all_examples
from tests.support import solved

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parent.parent

# From the sources named in each example's README: published, or computed by a separate, literal model.
OPTIMA = {
    "bakery": {"base": 365},
    "farmer": {"base": 118_600, "good year": 167_666.67, "bad year": 59_950},
    "scrap-blend": {"base": 9_646.7764},
    "silicone": {"base": 844_191.7278, "reactor failure": 798_987.7965},
    "steel-mill": {
        "base": 364_943_565.9416,
        "no minimums": 368_242_761.506,
        "no maximums": 494_077_246.7793,
        "free market": 518_172_540.815,
    },
    "water-heaters": {"base": 19_233.627},
}


@pytest.mark.parametrize("name", OPTIMA)
def test_examples_reach_their_known_optima(sqlite_db, name):
    sqlite_db.load(all_examples()[name].files)
    assert [problem for problem in sqlite_db.check() if problem.severity != "notice"] == []
    for scenario, optimum in OPTIMA[name].items():
        assert solved(sqlite_db, scenario=scenario).objective_value == approx(optimum, rel=1e-7, abs=0.01)


def test_the_coatings_chain_lies_within_its_known_bracket(sqlite_db):
    assert set(all_examples()) == {*OPTIMA, "coatings", "dairy", "depots", "pump-maker"}
    sqlite_db.load(all_examples()["coatings"].files)
    run = solved(sqlite_db, gap=0.05)
    assert run.gap <= 0.05 and run.profit <= 278_414.8257 and run.bound >= 277_950.4218


def test_the_wheel_runs_the_demo_away_from_the_checkout(tmp_path):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    install = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--target", "site"]
    subprocess.run([*install, *tmp_path.glob("*.whl")], check=True, capture_output=True)
    code = "import dss.cli.main as cli; print(cli.__file__); cli.main()"
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    done = subprocess.run(
        [sys.executable, "-c", code, "demo", "bakery"], env=environment, capture_output=True, text=True
    )
    assert done.stdout.startswith(str(tmp_path / "site")) and "Profit 365" in done.stdout, done.stderr


def test_every_public_name_exists():
    assert all(getattr(dss, name) for name in dss.__all__)
