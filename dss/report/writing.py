"""Choosing what the report is about, and putting its file in place."""

from __future__ import annotations

from pathlib import Path

from dss.atomic_write import atomic_write
from dss.database.store import Store
from dss.errors import DataError, UsageError
from dss.option_names import option
from dss.planning.stored import StoredRun
from dss.report.page import render
from dss.report.sections import of_plan
from dss.report.sections.comparison import comparison
from dss.report.sections.sweep import read_sweep
from dss.report.stored import StoredPlan
from dss.schema.views import NEWEST_RUN


def write_report(
    store: Store,
    out: Path | None = None,
    *,
    run: int | None = None,
    against: int | None = None,
    sweep: int | None = None,
) -> Path:
    """Writes the page about `run` (by default the newest plan) and the studies asked for, and returns its path."""
    path = Path(out or "report.html").expanduser()
    _check_place(path, store)
    sections = {} if sweep is None else {"sweep": read_sweep(store, sweep)}
    if sweep is None or run is not None or against is not None or _has_run(store):
        plan = StoredPlan(StoredRun(store, run))
        if against is not None:
            sections["comparison"] = comparison(plan, StoredPlan(StoredRun(store, against)))
        sections |= of_plan(plan)
    page = render(sections)
    with atomic_write(path) as draft:
        draft.write_bytes(page.encode())
    return path


def _has_run(store: Store) -> bool:
    with store.reading() as connection:
        return connection.exec_driver_sql(NEWEST_RUN).scalar() is not None


def _check_place(path: Path, store: Store) -> None:
    if path.suffix.lower() not in (".html", ".htm"):
        raise UsageError(f"A report needs a file name that ends in .html, and {path} does not.")
    if not path.parent.is_dir():
        raise DataError(f"There is no folder {path.parent} to write the report in.")
    if not path.exists():
        return
    if store.address.path and path.samefile(store.address.path):
        raise DataError(f"{path} is the database itself. Choose another file for the report with {option('out')}.")
    if not path.is_file() or not _is_html(path):
        raise DataError(f"{path} already exists and is not an HTML file. Choose another name with {option('out')}.")


def _is_html(path: Path) -> bool:
    with path.open("rb") as file:
        start = file.read(1024).lower()
    return not start or b"<!doctype html" in start or b"<html" in start
