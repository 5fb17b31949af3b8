"""A file is written whole, or not at all."""

from __future__ import annotations

import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from dss.errors import DataError


@contextmanager
def atomic_write(path: Path) -> Iterator[Path]:
    """A file to write to, which takes the place of `path` if the block ends well."""
    target = path.resolve()
    draft = target.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        yield draft
        os.replace(draft, target)
    except OSError as error:
        raise DataError(f"{path} cannot be written: {error.strerror}") from None
    finally:
        if os.path.lexists(draft):
            draft.unlink()


def require_writable(path: Path) -> None:
    """For a file that is written only after long work."""
    folder = path.resolve().parent
    if not folder.is_dir():
        raise DataError(f"{path} cannot be written, as there is no folder {folder}.")
    if path.is_dir():
        raise DataError(f"{path} cannot be written, as it is a folder.")
    if not os.access(folder, os.W_OK):
        raise DataError(f"{path} cannot be written, as you may not write in the folder {folder}.")
