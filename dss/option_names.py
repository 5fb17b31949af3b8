"""What an option or a command is called, in the terms of whoever is calling: the command line, Python or the desk.

A message that is shown at once uses `option`. One that is stored, as in `runs.message`, may be read by another
kind of caller. It uses `flag`, which also suits a reader in SQL, and goes through `for_caller` when it is read.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Literal, get_args

from dss.errors import UsageError

Caller = Literal["python", "command_line", "desk"]

# The options that take no value on the command line, and True in Python.
_SWITCHES = frozenset({"add_names", "dry_run", "hold_last", "keep_end", "merge", "ranges", "results", "sum", "totals"})
# The flags whose keyword in Python has another name.
_KEYWORDS = {"db": "target", "hedge": "through"}
_DESK_LABELS = {
    "date_order": "Dates",
    "decimal": "Decimal mark",
    "encoding": "Code page",
    "gap": "Gap",
    "keep_end": "At the end",
    "merge": "Rows that are there",
    "periods": "Periods",
    "rename": "Rename columns",
    "scenario": "Scenario",
    "set": "Fill columns",
    "sheet": "Sheet",
    "sum": "Lines with one key",
    "table": "Table",
    "time_limit": "Time limit",
    "to": "The new plan begins with",
    "wide": "With a column a period",
}
_DESK_CHOICES: dict[str, dict[object, str]] = {
    "date_order": {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"},
    "decimal": {".": "Point", ",": "Comma"},
    "merge": {True: "Keep, and update by key"},
    "periods": {"numbers": "By number", "labels": "By label"},
    "sum": {True: "Are added up"},
}
# Each command's call in Python, and where the desk has it.
_COMMANDS: dict[str, tuple[str, str | None]] = {
    "advance": ("db.advance()", "Next week"),
    "check": ("db.check()", "Check the data"),
    "explain": ("run.explain()", "Results"),
    "import": ("db.load()", "Upload"),
    "init": ("dss.create()", None),
    "optimize": ("db.optimize()", "Solve"),
    "trace": ("run.trace()", "Trace"),
    "undo": ("db.undo()", "Undo"),
    "upgrade": ("dss.upgrade()", None),
    "verify": ("run.verify()", None),
}
# A quoted name is matched too, so that it is passed over whole: a planner may call a material anything.
_STORED_FLAG = re.compile(r"""(?<!\w)'[^']*'|"[^"]*"|`[^`]*`|(?<![\w-])--([a-z]+(?:-[a-z]+)*)""")

_caller: ContextVar[Caller] = ContextVar("caller", default="python")


@contextmanager
def called_from(caller: Caller) -> Iterator[None]:
    """Within the block, messages name options as this caller knows them.

    It holds for the thread or task that enters it, so one process can serve several kinds of caller at once.

    Args:
        caller: "python" for keywords, which is the default; "command_line" for flags; "desk" for the desk's controls.
    """
    if caller not in get_args(Caller):
        raise UsageError(f"The caller must be one of {', '.join(get_args(Caller))}, not {caller!r}.")
    token = _caller.set(caller)
    try:
        yield
    finally:
        _caller.reset(token)


def caller() -> Caller:
    """Who is calling. Hand it to a new thread or process, which enters `called_from` with it."""
    return _caller.get()


def option(name: str, value: object = None) -> str:
    """An option as the caller knows it: a flag, a keyword, or the label of a control in the desk.

    Args:
        name: The flag's name with underscores, such as "time_limit".
        value: What to set it to, if the message says so.
    """
    if caller() == "command_line":
        return flag(name, value)
    if value is None and name in _SWITCHES:
        value = True
    if caller() == "python":
        keyword = _KEYWORDS.get(name, name)
        return f"`{keyword}`" if value is None else f"`{keyword}={value!r}`"
    if name not in _DESK_LABELS:
        return f"the command line's {flag(name, value)}"
    choice = _DESK_CHOICES.get(name, {}).get(value, None if value is True else value)
    return f"“{_DESK_LABELS[name]}”" if choice is None else f"“{_DESK_LABELS[name]}: {choice}”"


def flag(name: str, value: object = None) -> str:
    """An option as the command line spells it, whoever is calling."""
    words = name.replace("_", "-")
    if value is False:
        return f"--no-{words}"
    if value is None or value is True:
        return f"--{words}"
    if not str(value).isprintable() or re.search(r'["$`\\]', str(value)):
        return f"--{words} {str(value)!r}"
    return f'--{words} "{value}"' if re.search(r"[\s*()<>&|;]", str(value)) else f"--{words} {value}"


def command(name: str) -> str:
    """A command as the caller knows it: `dss undo`, `db.undo()`, or the desk's “Undo”."""
    call, label = _COMMANDS.get(name, (f"db.{name.replace('-', '_')}()", None))
    if caller() == "python":
        return f"`{call}`"
    return f"“{label}”" if caller() == "desk" and label else f"`dss {name}`"


def for_caller(stored: str) -> str:
    """A stored message, with its flags in the caller's terms."""
    return _STORED_FLAG.sub(lambda found: option(found[1].replace("-", "_")) if found[1] else found[0], stored)
