"""The errors of the database drivers, in a planner's words."""

from __future__ import annotations

from dss.database.address import Address
from dss.option_names import option


def is_lock(error: BaseException | None) -> bool:
    """True if another program's lock was in the way, so that a second try may succeed."""
    is_busy = getattr(error, "sqlite_errorname", "").startswith(("SQLITE_BUSY", "SQLITE_LOCKED"))
    return is_busy or getattr(error, "sqlstate", None) in ("55P03", "40P01")  # lock_not_available, deadlock_detected


def in_words(error: BaseException, address: Address, seconds_waited: float) -> str:
    """One line, with no password in it."""
    code = getattr(error, "sqlite_errorname", "")
    if is_lock(error):
        return f"{address} is still locked after {seconds_waited:g} seconds. Save or close the editor that has it open."
    if code == "SQLITE_NOTADB":
        return f"{address} is not a database. {option('db')} takes a SQLite file or a postgresql:// URL."
    if code.startswith("SQLITE_READONLY"):
        return f"{address} is read-only, so nothing was changed."
    if code.startswith(("SQLITE_FULL", "SQLITE_IOERR")):
        return f"{address} could not be read or written ({error}), so nothing was changed. Is the disk full?"
    said = " ".join(str(error).split("\nLINE ")[0].split("\nMultiple connection")[0].split())
    for password in address.passwords:
        said = said.replace(password, "***")
    return f"{address}: {said}" if said.endswith((".", "?")) else f"{address}: {said}."
