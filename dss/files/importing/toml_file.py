"""The steps of an import: each a source with its own options. A TOML file lists several."""

from __future__ import annotations

import os
import re
import tomllib
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from dss.errors import UsageError, did_you_mean, shown
from dss.files.importing.options import BY_COLUMN, Options, options_of
from dss.files.importing.sources import Source
from dss.files.reading.encodings import decoded
from dss.files.reading.grid import local_path, refusal
from dss.option_names import called_from, option

_MOST_BYTES = 1_000_000
_TEXT = (str, "text in quotes")
_SWITCH = (bool, "true or false")
_TEXTS = (str | list, "text in quotes, or a list of such")
_PAIRS = (dict | list | str, "a table such as { a = 1 }, or text in quotes, or a list of such")
# Each key's types, and how a message names them.
_KEYS: dict[str, tuple[Any, str]] = {
    **dict.fromkeys(("table", "wide", "sheet", "encoding", "decimal", "periods", "date_order", "weeks"), _TEXT),
    **dict.fromkeys(("merge", "sum", "totals", "add_names"), _SWITCH),
    **dict.fromkeys(("rename", "set", "where", "map", "scale", "add", "within"), _PAIRS),
    **dict.fromkeys(("path", "columns", "fill_down"), _TEXTS),
    "blank": (str | int | float, "a number"),
    "skip_rows": (str | int | list, 'the numbers of lines, such as "2-5"'),
}


class Step(NamedTuple):
    """Files or frames, and the options with which they are read."""

    source: Source
    options: Options


def steps_of(source: Source, flags: dict[str, Any], start: str | None = None) -> list[Step]:
    """`flags` hold for every step that does not say otherwise. `start` fills {start} in a TOML file's paths."""
    options = options_of(**flags)
    if isinstance(source, Mapping):
        return [Step(source, options)]
    paths = [local_path(each) for each in ([source] if isinstance(source, str | os.PathLike) else source)]
    lists = [path for path in paths if path.suffix.lower() == ".toml" and not path.is_dir()]
    others = [path for path in paths if path not in lists]
    own = [Step(others, options)] if others or not lists else []
    return own + [step for path in dict.fromkeys(lists) for step in _listed(path, flags, start)]


def _listed(path: Path, flags: dict[str, Any], start: str | None) -> list[Step]:
    document = _document(path)
    entries = document.pop("import", None)
    if not isinstance(entries, list) or not entries or not all(isinstance(entry, dict) for entry in entries):
        raise refusal(path, 'The file lists no import. Begin each with a line [[import]], and then path = "FILE".')
    top = _flags(document, str(path))
    defaults = {name: value for name, value in (flags | top).items() if name not in BY_COLUMN}
    shared = _options(_by_column(top), str(path), options_of(**_by_column(flags)))
    steps = []
    for number, entry in enumerate(entries, 1):
        place = f"{path}, import {number}"
        own = defaults | _flags(entry, place)
        names = own.pop("path", None)
        options = _options(own, place, shared)
        if names:
            names = [names] if isinstance(names, str) else names
            steps.append(Step([_file(path.parent, name, start, place) for name in names], options))
        elif options.table and "set" in own:
            steps.append(Step({place: [{}]}, options))
        else:
            raise refusal(place, "This import has no path. Give one, or give a table and the one row to set in it.")
    return steps


def _document(path: Path) -> dict[str, Any]:
    try:
        if path.stat().st_size > _MOST_BYTES:
            raise refusal(path, "The file is larger than the limit of 1 MB for a list of imports.")
        text = decoded(path.read_bytes(), str(path), None, "cp1252")
        with suppress(tomllib.TOMLDecodeError):
            return tomllib.loads(text)
        # Text copied from a page or a chat has a fence around it, or spaces that do not break.
        lines = re.split(r"\r\n?|\n", text.replace("\u00a0", " "))
        return tomllib.loads("\n".join("" if line.startswith("```") else line for line in lines))
    except FileNotFoundError:
        raise refusal(path, "There is no such file or folder.") from None
    except OSError as error:
        raise refusal(path, f"The file cannot be read: {error.strerror}.") from None
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        advice = "A title with a space or a point needs quotes, and a path with \\ needs single quotes."
        raise refusal(path, f"The file is not valid TOML: {error}. {advice}") from None


def _flags(entry: dict[str, Any], place: str) -> dict[str, Any]:
    flags = {name.replace("-", "_"): value for name, value in entry.items()}
    for name, value in flags.items():
        if name not in _KEYS:
            raise refusal(place, f"There is no key {shown(name)}{did_you_mean(name, _KEYS) or '.'}")
        types, takes = _KEYS[name]
        if not isinstance(value, types):
            raise refusal(place, f"The key {name} takes {takes}, and not {shown(value)}.")
    return flags


def _by_column(flags: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in flags.items() if name in BY_COLUMN}


def _options(flags: dict[str, Any], place: str, shared: Options) -> Options:
    try:
        with called_from("python"):  # the file's keys are spelt as Python's keywords are
            return options_of(**flags).joined(shared)
    except UsageError as error:
        raise refusal(place, str(error)) from None


def _file(folder: Path, name: Any, start: str | None, place: str) -> Path:
    if not isinstance(name, str) or not name or "\0" in name:
        raise refusal(place, f"{shown(name)} is not a path.")
    path = folder / local_path(name.replace("\\", "/").replace("{start}", start or "{start}"))
    if "{start}" in name and not start and not path.exists():
        raise UsageError(f"{place}: The path holds {{start}}. Give the plan's first day with {option('start')}.")
    return path
