"""The cases: their files, their known answers, and databases that hold them."""

import csv
import json
import shutil
import uuid
from contextlib import contextmanager
from pathlib import Path

from tests.benchmarks.processes import ROOT, dss

CASES = Path(__file__).parent / "cases"
EXAMPLES = {
    "bakery": "bakery",
    "coatings-1": "coatings",
    "scrap-blend": "scrap-blend",
    "silicone-120": "silicone",
    "steel-mill-12": "steel-mill",
    "water-heaters-6": "water-heaters",
}


def folder(case):
    return ROOT / "seeds" / EXAMPLES[case] if case in EXAMPLES else CASES / case


def expected(case, scenario):
    """The value of a known plan, and a proved bound."""
    known = json.loads((CASES / case / "expected.json").read_text(encoding="utf-8"))
    if "bracket" in known:
        return known["bracket"][scenario]["best"], known["bracket"][scenario]["bound"]
    return known["objective"][scenario], known["objective"][scenario]


def lengthened(source, times, target):
    """Copies a case to `target` with its periods repeated."""
    shutil.copytree(source, target)
    periods = len((source / "times.csv").read_text(encoding="utf-8").splitlines()) - 1
    for path in target.glob("*times.csv"):
        with path.open(newline="", encoding="utf-8") as file:
            rows = list(csv.DictReader(file))
        with path.open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list(rows[0]))
            writer.writeheader()
            for turn in range(times):
                writer.writerows(row | {"period": int(row["period"]) + turn * periods} for row in rows)
    return target


def sqlite_copies(source, scratch):
    """Imports once, and returns a maker of fresh databases: no repeat may start from the plan of an earlier one."""
    master = scratch / f"{uuid.uuid4().hex}.db"
    dss("import", source, "--db", master)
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
