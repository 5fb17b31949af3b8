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
    from dss.cycle.advance import Advance
    from dss.cycle.calendar import NewCalendar
    from dss.database.migrate import Upgrade
    from dss.database.paging import Page
    from dss.database.rewriting import Change, TableChange
    from dss.explain.costing.tree import Branch
    from dss.explain.findings import Explanation
    from dss.explain.trace import Trace
    from dss.files import ImportResult
    from dss.files.editing import Edit
    from dss.files.round_trip import Upload
    from dss.studies.compare import Comparison
    from dss.studies.hedge import Hedge
    from dss.studies.relax import Round
    from dss.studies.safety_stock import Placement
    from dss.studies.sweep import Sweep

__all__ = [
    "MAX_FILE_BYTES",
    "Advance",
    "Branch",
    "Change",
    "Comparison",
    "ConflictError",
    "DataError",
    "Database",
    "DatabaseError",
    "Edit",
    "Explanation",
    "Hedge",
    "ImportResult",
    "NewCalendar",
    "Page",
    "Placement",
    "Problem",
    "Round",
    "Run",
    "Sweep",
    "TableChange",
    "Trace",
    "Upgrade",
    "Upload",
    "UsageError",
    "__version__",
    "called_from",
    "create",
    "listening",
    "open",
    "option",
    "upgrade",
]

# Loaded on first use, so that importing dss, and the command's help, need none of the heavy libraries.
_MODULES = {
    "Advance": "dss.cycle.advance",
    "Branch": "dss.explain.costing.tree",
    "Change": "dss.database.rewriting",
    "Comparison": "dss.studies.compare",
    "Database": "dss.api.database",
    "Edit": "dss.files.editing",
    "Explanation": "dss.explain.findings",
    "Hedge": "dss.studies.hedge",
    "ImportResult": "dss.files",
    "NewCalendar": "dss.cycle.calendar",
    "Page": "dss.database.paging",
    "Placement": "dss.studies.safety_stock",
    "Round": "dss.studies.relax",
    "Run": "dss.api.run",
    "Sweep": "dss.studies.sweep",
    "TableChange": "dss.database.rewriting",
    "Trace": "dss.explain.trace",
    "Upgrade": "dss.database.migrate",
    "Upload": "dss.files.round_trip",
    "create": "dss.api.database",
    "open": "dss.api.database",
    "upgrade": "dss.api.database",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'dss' has no attribute {name!r}")
    return getattr(importlib.import_module(_MODULES[name]), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
