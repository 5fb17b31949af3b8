"""Production and supply chain planning from an SQL database. Only the names in `__all__` are public."""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

from dss.errors import ConflictError, DatabaseError, DataError, Problem, UsageError
from dss.limits import MAX_FILE_BYTES
from dss.option_names import called_from, option
from dss.progress import listening
from dss.version import VERSION as __version__

if TYPE_CHECKING:
    from dss.api.database import Database, create, open, upgrade
    from dss.api.run import Run
    from dss.files.editing import Edit

__all__ = [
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
    "called_from",
    "create",
    "listening",
    "open",
    "option",
    "upgrade",
]

# Loaded on first use, so that `dss --help` needs none of the heavy libraries.
_HOMES = dict.fromkeys(("Database", "create", "open", "upgrade"), "api.database") | {"Run": "api.run"}
_HOMES["Edit"] = "files.editing"


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'dss' has no attribute {name!r}")
    return getattr(importlib.import_module(f"dss.{_HOMES[name]}"), name)
