"""An export: the tables read in one transaction, and put in place only once all are written."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from dss.database.runs import find_run, read_results
from dss.database.snapshot import Snapshot, kept_snapshot, read_snapshot
from dss.database.store import Store
from dss.errors import Problem, UsageError, refuse_errors
from dss.files.exporting.csv_file import write_csv
from dss.files.exporting.pages import Page, input_page, result_page, widened
from dss.files.importing.options import wide_column
from dss.files.importing.sources import Location, table_of_file
from dss.files.reading.grid import local_path, refusal
from dss.files.spelling import chosen, named
from dss.option_names import option
from dss.progress import show
from dss.schema import INPUT_TABLES, RESULT_TABLES, TABLES


def export(
    store: Store,
    path: Location,
    *,
    results: bool = False,
    run: int | None = None,
    wide: str | None = None,
    table: str | None = None,
    expanded: bool = False,
    scenario: str | None = None,
) -> list[Path]:
    """Writes the inputs or, with `results` or `run`, a run's results. Returns the files."""
    path = local_path(path)
    results = results or run is not None
    if expanded and results:
        raise UsageError(f"The option {option('expanded')} is for the input tables, and not for results.")
    if scenario is not None and not expanded:
        raise UsageError(
            f"The option {option('scenario')} needs {option('expanded')}, as the plain tables hold all scenarios."
        )
    names = _tables(table, results)
    suffix = "" if path.is_dir() else path.suffix.lower()
    if suffix in (".xls", ".xlsm", ".ods"):
        raise UsageError(f"A workbook can only be written as .xlsx, not as {suffix}.")
    if table is None and (wide or suffix == ".csv"):
        what = "A layout with a column for each period" if wide else "A .csv file"
        raise UsageError(f"{what} holds one table. Name it with {option('table')}.")
    if wide and names == ["forecasts"]:
        raise UsageError(
            f"Forecasts have their own dates, so they are written with a row for each, not {option('wide')}."
        )
    wide = wide and wide_column(wide, [TABLES[names[0]]])
    title, pages = _read(store, names, results, run, wide, (scenario or "base") if expanded else None)
    if suffix == ".xlsx":
        from dss.files.exporting.workbook import write_workbook

        with _staging(path.parent, path) as stage:
            write_workbook(stage / path.name, title, pages)
        return [path]
    if suffix == ".csv":
        folder = path.parent
        files = {path: pages[0]}
    else:
        folder = path
        files = {path / f"{page.table.name}.csv": page for page in pages}
        _refuse_rivals(folder, files)
    with _staging(folder, path) as stage:
        for done, (file, page) in enumerate(files.items()):
            show(f"writing {file}", done, len(files))
            # Without the mark, Excel takes UTF-8 for its own code page; other programs do best without one.
            is_ascii = all(cell.isascii() for row in [page.header, *page.rows] for cell in row if isinstance(cell, str))
            with (stage / file.name).open("w", encoding="utf-8" if is_ascii else "utf-8-sig", newline="") as stream:
                write_csv(stream, [str(title) for title in page.header], page.rows)
    return list(files)


def _tables(table: str | None, results: bool) -> list[str]:
    known = ["runs", *RESULT_TABLES] if results else list(INPUT_TABLES)
    if table is None:
        return known
    what = "a result table" if results else f"an input table (results need {option('results')})"
    return [named(f"result_{table}", known) or chosen(table, known, what)]


def _read(
    store: Store, names: list[str], results: bool, run: int | None, wide: str | None, expanded_in: str | None
) -> tuple[str, list[Page]]:
    """Empty tables are written too: an import then empties them, and no earlier export's file stays behind."""
    show("reading the tables")
    with store.reading() as connection:
        if results:
            row = find_run(connection, run)
            title = f"Results of run {row['run_id']}: scenario {row['scenario']}, {row['status']}"
            snapshot = kept_snapshot(connection, row["inputs_hash"]) if wide else Snapshot({})
            dates = {
                each["period"]: each["start_date"] for each in read_results(connection, row["run_id"], "result_times")
            }
            records = {n: [row] if n == "runs" else read_results(connection, row["run_id"], n) for n in names}
            pages = [result_page(TABLES[name], records[name], dates) for name in names]
        else:
            snapshot = read_snapshot(connection, INPUT_TABLES if expanded_in else {*names, "settings", "times"})
            snapshot = _expanded(snapshot, expanded_in) if expanded_in else snapshot
            title = str(snapshot.setting("title") or "Planning data")
            pages = [input_page(INPUT_TABLES[name], snapshot, for_wide=bool(wide)) for name in names]
    return title, [widened(pages[0], wide, snapshot)] if wide else pages


def _expanded(snapshot: Snapshot, scenario: str) -> Snapshot:
    from dss.inputs.checks import checked_inputs  # numpy is slow to load, and often not needed
    from dss.inputs.expansion.tables import as_tables

    return as_tables(checked_inputs(snapshot, scenario)[0])


def _refuse_rivals(folder: Path, files: dict[Path, Page]) -> None:
    if folder.exists() and not folder.is_dir():
        raise refusal(folder, "This is a file. Name a folder, or a file that ends in .xlsx or .csv.")
    ours = {page.table.name: file for file, page in files.items()}
    refuse_errors(
        Problem(
            f"This file would be imported along with the new {ours[table].name}. Move it, or export elsewhere.",
            place=str(file),
        )
        for file in (sorted(folder.iterdir()) if folder.exists() else ())
        if (table := table_of_file(file) or "") in ours and file != ours[table]
    )


@contextmanager
def _staging(folder: Path, target: Path) -> Iterator[Path]:
    """A folder to write to. If the block ends well, its files move into `folder`: all, or none."""
    try:
        nearest = next(each for each in (folder, *folder.absolute().parents) if each.exists())
        with tempfile.TemporaryDirectory(prefix=".dss-export-", dir=nearest) as scratch:
            stage = Path(scratch, "new")
            stage.mkdir()
            yield stage
            if folder.exists():
                _swap(stage, folder, Path(scratch))
            else:
                folder.parent.mkdir(parents=True, exist_ok=True)
                stage.rename(folder)
    except OSError as error:
        hint = " Is it open in another program?" if isinstance(error, PermissionError) else ""
        raise refusal(target, f"The export cannot be written: {error.strerror or error}.{hint}") from None


def _swap(stage: Path, folder: Path, aside: Path) -> None:
    names = sorted(file.name for file in stage.iterdir())
    refuse_errors(
        Problem("A folder has the name of this file.", place=str(folder / name))
        for name in names
        if (folder / name).is_dir()
    )
    if len(names) == 1:
        os.replace(stage / names[0], folder / names[0])
        return
    # All old files leave before a new one comes, so that even a killed export leaves no mix of the two.
    moves = [(folder / name, aside / name) for name in names if os.path.lexists(folder / name)]
    moves += [(stage / name, folder / name) for name in names]
    done = []
    try:
        for move in moves:
            os.replace(*move)
            done.append(move)
    except BaseException:
        for source, destination in reversed(done):
            os.replace(destination, source)
        raise
