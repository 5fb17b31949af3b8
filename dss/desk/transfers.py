"""Files to and from the browser. They pass through a temporary folder, and the browser names no path."""

from __future__ import annotations

import re
import shutil
import tempfile
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from starlette.datastructures import FormData, UploadFile
from starlette.responses import HTMLResponse, Response

import dss

# Data alone: a file that lists other files to import would have the server read paths that the browser gives.
_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".tab", ".txt", ".psv")
_CHOICES = ("table", "wide", "sheet", "decimal", "periods", "encoding", "date_order")
_SWITCHES = ("merge", "sum")
_LISTS = ("rename", "set")
_PREFIX = "dss-desk-"
_FOLDER = re.compile(re.escape(str(Path(tempfile.gettempdir(), _PREFIX))) + r"\w+[/\\]\d+[/\\]")
_WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def upload(db: dss.Database, form: FormData) -> Any:
    options: dict[str, Any] = {name: str(form[name]) for name in _CHOICES if form.get(name)}
    options |= {name: True for name in _SWITCHES if form.get(name)}
    options |= {name: re.split(r"\s*;\s*", str(form[name]).strip("; ")) for name in _LISTS if form.get(name)}
    files = [file for file in form.getlist("files") if isinstance(file, UploadFile)]
    if not files:
        raise dss.UsageError("Choose a workbook, or CSV files.")
    with tempfile.TemporaryDirectory(prefix=_PREFIX) as folder:
        paths = [_kept(file, Path(folder, str(number))) for number, file in enumerate(files)]
        try:
            return db.upload(paths, options, dry_run="dry_run" in form, version=str(form.get("version", "")) or None)
        except dss.DataError as error:
            raise dss.DataError(
                replace(each, cause=without_folder(each.cause), place=each.place and without_folder(each.place))
                for each in error.problems
            ) from None


def without_folder(message: str) -> str:
    return _FOLDER.sub("", message)


def download(db: dss.Database, query: Mapping[str, str]) -> Response:
    run = _number(query, "run")
    table = query.get("table")
    wide = query.get("wide")
    with tempfile.TemporaryDirectory(prefix=_PREFIX) as folder:
        path = Path(folder, "download.xlsx")
        if run is None:
            db.download(path, table=table, wide=wide)
        else:
            db.export(path, run=run, table=table, wide=wide)
        name = "-".join(filter(None, [f"run-{run}" if run else None, table, wide])) or "tables"
        return Response(path.read_bytes(), media_type=_WORKBOOK, headers=_saved_as(f"{name}.xlsx"))


def report(db: dss.Database, query: Mapping[str, str]) -> Response:
    run = db.run(_number(query, "run"))
    with tempfile.TemporaryDirectory(prefix=_PREFIX) as folder:
        page = run.report(Path(folder, "report.html"), against=_number(query, "against")).read_bytes()
    # The page brings a stricter policy of its own, with the hashes of its scripts.
    headers = {"content-security-policy": "frame-ancestors 'self'"}
    return HTMLResponse(page, headers=headers | (_saved_as(f"run-{run.run_id}.html") if "save" in query else {}))


def _kept(file: UploadFile, folder: Path) -> Path:
    """Under its own name, which says what table it is for."""
    name = re.sub(r'[\x00-\x1f<>:"|?*]', "_", re.split(r"[/\\]", file.filename or "")[-1])
    if Path(name).suffix.lower() not in _SUFFIXES:
        raise dss.DataError(dss.Problem(f"The desk takes only files that end in {', '.join(_SUFFIXES)}.", place=name))
    folder.mkdir()
    try:
        with (folder / name).open("xb") as kept:
            shutil.copyfileobj(file.file, kept)
    except OSError as error:
        raise dss.DataError(
            dss.Problem(f"The server could not store the file: {error.strerror}.", place=name)
        ) from None
    return folder / name


def _number(query: Mapping[str, str], name: str) -> int | None:
    if name in query and not re.fullmatch(r"[0-9]{1,18}", query[name]):
        raise dss.UsageError(f"In this address, {name} must be the number of a run.")
    return int(query[name]) if name in query else None


def _saved_as(name: str) -> dict[str, str]:
    safe = re.sub(r"[^A-Za-z0-9_.-]", "_", name)
    return {"content-disposition": f'attachment; filename="{safe}"'}
