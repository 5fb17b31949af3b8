"""The copy of a SQLite file that is kept from before its upgrade."""

from __future__ import annotations

import itertools
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

from dss.errors import DatabaseError


def back_up(path: Path, old_format: str) -> Path:
    """Never overwrites an earlier backup, and leaves none that is half written."""
    names = (path.with_name(f"{path.name}.{old_format}{f'-{n}' if n else ''}.bak") for n in itertools.count())
    backup = next(name for name in names if not name.exists())
    partial = backup.with_suffix(".part")
    try:
        partial.unlink(missing_ok=True)
        partial.touch(mode=0o600)
        with closing(sqlite3.connect(path)) as source, closing(sqlite3.connect(partial)) as copy:
            copy.execute("PRAGMA journal_mode = OFF")
            source.backup(copy)
        shutil.copymode(path, partial)
        return partial.rename(backup)
    except (OSError, sqlite3.Error) as error:
        raise DatabaseError(f"The backup {backup} cannot be written ({error}), so nothing was changed.") from None
    finally:
        partial.unlink(missing_ok=True)
