"""The reference page of the Python API, from its signatures and docstrings."""

import dataclasses
import inspect
import re
from functools import cached_property

import dss
from dss.planning.run_columns import RunColumns
from dss.schema import TABLES

# What the other rooms of dss read of a run.
INTERNAL = {
    "as_start",
    "costs",
    "dated",
    "outdated_test",
    "periods_matching",
    "data_problems",
    "inputs",
    "require_plan",
    "snapshot",
    "units",
}
_WIDTH = 110


def exported(kind):
    return {name: getattr(dss, name) for name in dss.__all__ if kind(getattr(dss, name))}


def members(cls):
    """The public methods and properties that dss itself defines."""
    own = {
        name: member for base in cls.__mro__ if base.__module__.startswith("dss") for name, member in vars(base).items()
    }
    return {
        name: member
        for name, member in sorted(own.items())
        if name[0] != "_" and name not in INTERNAL and (callable(member) or _is_property(member))
    }


def parsed(thing):
    """A docstring's text, and its entries under Args or Attributes as (names, meaning)."""
    docstring = inspect.cleandoc(thing.__doc__ or "")
    if inspect.isclass(thing) and docstring.startswith(f"{thing.__name__}("):  # written by @dataclass
        return "", []
    text, *listed = re.split(r"\n(?:Args|Attributes):\n", docstring)
    entries = [entry.split(":", 1) for entry in re.split(r"^ {4}(?=\S)", "".join(listed), flags=re.MULTILINE)[1:]]
    return text.strip(), [(names.split(", "), " ".join(meaning.split())) for names, meaning in entries]


def parameters(function):
    return [each for each in inspect.signature(function).parameters.values() if each.name != "self"]


def _is_property(member):
    return isinstance(member, property | cached_property)


def _signature(name, function):
    parts = []
    for each in parameters(function):
        if each.kind == each.KEYWORD_ONLY and not any(part[0] == "*" for part in parts):
            parts.append("*")
        default = "" if each.default is each.empty else f" = {each.default!r}"
        parts.append(f"{'*' * (each.kind == each.VAR_POSITIONAL)}{each.name}: {each.annotation}{default}")
    lines = [f"{name}("]
    for part in [f"{part}, " for part in parts[:-1]] + parts[-1:]:
        if len(lines[-1] + part) > _WIDTH:
            lines[-1:] = [lines[-1].rstrip(), "    "]
        lines[-1] += part
    return "\n".join(lines) + f") -> {inspect.signature(function).return_annotation}"


def _described(thing):
    text, entries = parsed(thing)
    listed = "\n".join(f"- {', '.join(f'`{name}`' for name in names)}: {meaning}" for names, meaning in entries)
    return filter(None, [text, listed])


def _member(name, member):
    if _is_property(member):
        getter = member.fget if isinstance(member, property) else member.func
        code = f"{name}: {getter.__annotations__['return']}"
    else:
        code = _signature(name, member)
    return [f"### {name}", f"```py\n{code}\n```", *_described(member)]


def _record(name, cls):
    fields = "\n".join(f"{field.name}: {field.type}" for field in dataclasses.fields(cls))
    return [f"### {name}", f"```py\n{fields}\n```", *_described(cls)]


def _run_columns():
    types = RunColumns.__annotations__
    columns = "\n".join(f"{name}: {types.get(name, 'Any')}" for name in TABLES["runs"].names)
    return ["[The table `runs`](tables.md#runs) says what they mean.", f"```py\n{columns}\n```"]


def python_page():
    classes = exported(inspect.isclass)
    parts = [
        "# Python reference",
        "<!-- Written by `make reference` from the docstrings of what dss exports. -->",
        "[Python](python.md) shows these in use. A `Record` is a dict from column names to values, a `Target` is a\n"
        "path or a URL, and `dss.MAX_FILE_BYTES` is the size of the largest file that can be imported.",
        "## Functions",
    ]
    for name, function in exported(inspect.isfunction).items():
        parts += _member(f"dss.{name}", function)
    for variable, cls in (("db", dss.Database), ("run", dss.Run)):
        parts += [f"## {cls.__name__}", *_described(cls), *(_run_columns() if cls is dss.Run else [])]
        for name, member in members(cls).items():
            parts += _member(f"{variable}.{name}", member)
    parts.append("## Types")
    for name, cls in classes.items():
        parts += _record(name, cls) if dataclasses.is_dataclass(cls) else []
    errors = [(name, cls) for name, cls in classes.items() if issubclass(cls, Exception)]
    listed = "\n".join(f"- `{name}({cls.__base__.__name__})`: {parsed(cls)[0]}" for name, cls in errors)
    return [*parts, "## Errors", listed]
