"""Joining the report's ES modules into one script, without Node.

A page that is one file has no addresses to import from. An import map of data URLs would need a content security
policy that lets any such URL run, whereas one script is allowed by its hash. So each module becomes a function that
returns its exports, which keeps its other names to itself.
"""

from __future__ import annotations

import re
from pathlib import Path

_IMPORT = re.compile(r'^import \{([\w\s,]+)\} from "(\.[^"]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:const|class|(?:async )?function) (\w+))", re.MULTILINE)
_ANY_OTHER = re.compile(r"^(?:import|export)\b.*", re.MULTILINE)


def bundle(entry: Path) -> str:
    """The module `entry` after all that it imports. Only named imports and exported declarations are understood."""
    numbers: dict[Path, int] = {}
    parts = ['"use strict";']

    def add(path: Path, importers: tuple[Path, ...]) -> int:
        if path in importers:
            raise ValueError(f"{path.name} is imported in a circle.")
        if path in numbers:
            return numbers[path]

        def linked(found: re.Match[str]) -> str:
            number = add((path.parent / found[2]).resolve(), (*importers, path))
            return f"const {{{found[1].replace(' as ', ': ')}}} = $module{number};"

        source = _IMPORT.sub(linked, path.read_text(encoding="utf-8"))
        exports = ", ".join(name for _, name in _EXPORT.findall(source))
        source = _EXPORT.sub(r"\1", source)
        if other := _ANY_OTHER.search(source):
            raise ValueError(f"{path.name} has a statement that cannot be bundled: {other[0]}")
        numbers[path] = len(numbers)
        parts.append(f"const $module{numbers[path]} = (() => {{\n{source}\nreturn {{ {exports} }};\n}})();")
        return numbers[path]

    add(entry.resolve(), ())
    return "\n".join(parts)
