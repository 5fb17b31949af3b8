"""The cases: their files, their known answers, and databases that hold them."""

import csv
import json
import shutil
import tempfile
import uuid
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from tests.benchmarks.processes import ROOT, dss, python

CASES = Path(__file__).parent / "cases"
EXAMPLES = {
    "bakery": "bakery",
    "coatings-1": "coatings",
    "scrap-blend": "scrap-blend",
    "silicone-120": "silicone",
    "steel-mill-12": "steel-mill",
    "water-heaters-6": "water-heaters",
}
# The arguments of `python -m tests.benchmarks.generators`.
GENERATED = {
    "steel-mill-1": "mill --periods 1",
    "steel-mill-52": "mill --periods 52",
    "steel-mill-12-x10": "mill --scale 10",
    "sauces-26": "sauces",
    "goods-30-setups": "goods --products 30 --depots 5 --periods 26 --setups",
    "goods-100-setups": "goods --products 100 --setups",
    "chilled-30": "chilled",
    **{f"goods-{products}": f"goods --products {products}" for products in (10, 100, 300, 1000, 3000)},
    "goods-1000-setups": "goods --products 1000 --setups",
    **{f"lots-{n}-{t}": f"lot-sizing --items {n} --periods {t}" for n in (6, 12, 24) for t in (15, 30)},
    "lots-backlog": "lot-sizing --items 8 --periods 8 --backlog",
    "lots-overtime": "lot-sizing --items 20 --periods 12 --overtime",
    "assembly-50": "multi-level",
    "location-16": "location --warehouses 16 --capacity-ratio 1.4",
    "location-50": "location --warehouses 50 --capacity-ratio 13",
    "single-source-10": "location --warehouses 10 --single",
    "single-source-30": "location --warehouses 30 --towns 150 --capacity-ratio 4 --single",
    **{f"pigment-{t}": f"pigment --periods {t} --orders {n}" for t, n in ((15, 14), (20, 17), (30, 12))},
}


def folder(case):
    """A case is a name from above, one in `cases`, or the Path of outside data."""
    if case in GENERATED:
        target = Path(_generated_root().name) / case
        if not target.exists():
            python("-m", "tests.benchmarks.generators", *GENERATED[case].split(), target)
        return target
    return ROOT / "seeds" / EXAMPLES[case] if case in EXAMPLES else CASES / case


@cache
def _generated_root():
    return tempfile.TemporaryDirectory(prefix="dss-bench-data-")


def rows(source, table):
    path = source / f"{table}.csv"
    if path.exists():
        with path.open(newline="", encoding="utf-8-sig") as file:
            yield from csv.DictReader(file)


def expected(case, scenario):
    """The value of a known plan, and a proved bound; None for data that comes with neither."""
    path = CASES / case / "expected.json"
    if not path.exists():
        return None, None
    known = json.loads(path.read_text(encoding="utf-8"))
    if known.get("kind") == "open":
        return known["best"], None
    if "bracket" in known:
        return known["bracket"][scenario]["best"], known["bracket"][scenario]["bound"]
    return (known["objective"].get(scenario),) * 2


def lengthened(source, times, target):
    """Copies a case to `target` with its periods repeated."""
    shutil.copytree(source, target)
    periods = len((source / "times.csv").read_text(encoding="utf-8").splitlines()) - 1
    for path in target.glob("*times.csv"):
        once = list(rows(source, path.stem))
        with path.open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list(once[0]))
            writer.writeheader()
            for turn in range(times):
                writer.writerows(row | {"period": int(row["period"]) + turn * periods} for row in once)
    return target


def sqlite_copies(source, scratch, checkout=ROOT):
    """Imports once, and returns a maker of fresh databases: no repeat may start from the plan of an earlier one."""
    master = scratch / f"{uuid.uuid4().hex}.db"
    dss("import", source, "--db", master, checkout=checkout)
    return lambda: shutil.copy(master, scratch / f"{uuid.uuid4().hex}.db")


@contextmanager
def postgres_copy(source, url):
    import psycopg

    schema = f"dss_bench_{uuid.uuid4().hex}"
    with psycopg.connect(url, autocommit=True) as server:
        server.execute(f"CREATE SCHEMA {schema}")
        try:
            target = f"{url}{'&' if '?' in url else '?'}options=-csearch_path%3D{schema}"
            dss("import", source, "--db", target)
            yield target
        finally:
            server.execute(f"DROP SCHEMA {schema} CASCADE")
