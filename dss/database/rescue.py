"""The file in which finished runs are kept when the database will not take them."""

from __future__ import annotations

import gzip
import json
import tempfile
from pathlib import Path
from typing import Any

from dss.database.snapshot import Snapshot
from dss.errors import DataError
from dss.option_names import caller, flag
from dss.schema import RESULT_TABLES, TABLES

Run = tuple[dict[str, Any], dict[str, Any], Snapshot]  # its row of `runs`, its results and its inputs


def write(runs: list[Run]) -> str:
    """Tries the current folder and then the temporary one. Returns what to tell the user."""
    document = [
        {"row": row, "results": results, "inputs": {name: snapshot.records(name) for name in snapshot.tables}}
        for row, results, snapshot in runs
    ]
    data = gzip.compress(json.dumps(document).encode(), compresslevel=3)
    for folder in (".", None):
        path = None
        try:
            handle, path = tempfile.mkstemp(prefix="dss-results-", suffix=".json.gz", dir=folder)
            with open(handle, "wb") as file:
                file.write(data)
        except OSError:
            if path:
                Path(path).unlink(missing_ok=True)
        else:
            loading = f"db.load_runs({path!r})" if caller() == "python" else f"dss runs {flag('load', path)}"
            return f"The results are kept in a file. Store them with: {loading}"
    return "The results could not be kept in a file either."


def read(path: Path) -> list[Run]:
    try:
        document = json.loads(gzip.decompress(path.read_bytes()))
        runs = [(run["row"], run["results"], Snapshot.from_records(run["inputs"])) for run in document]
        if all(_has_known_columns(row, results) for row, results, _ in runs):
            return runs
    except FileNotFoundError:
        raise DataError(f"There is no file {path}.") from None
    except (OSError, EOFError, ValueError, KeyError, TypeError, AttributeError):
        pass
    raise DataError(f"{path} is not a file of results that dss has saved.")


def _has_known_columns(row: dict[str, Any], results: dict[str, Any]) -> bool:
    """Their names go into SQL."""
    tables = [(TABLES["runs"], row), *((RESULT_TABLES[name], columns) for name, columns in results.items())]
    return all(set(columns) <= set(table.names) for table, columns in tables)
