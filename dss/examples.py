"""The examples that come with dss, one folder of `seeds` each."""

from __future__ import annotations

import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from dss import resources
from dss.errors import DataError, did_you_mean, shown


@dataclass(frozen=True)
class Example:
    folder: Path

    @property
    def files(self) -> list[Path]:
        """Its tables, or else the list of imports that reads an ERP's exports."""
        return sorted(self.folder.glob("*.csv")) or [self.folder / "monday.toml"]

    @property
    def start(self) -> str | None:
        """The first of the days for which it has a folder of exports."""
        return min((path.name for path in self.folder.glob("????-??-??")), default=None)

    @property
    def description(self) -> str:
        return " ".join((self.folder / "README.md").read_text(encoding="utf-8").split("\n\n")[1].split())

    @property
    def options(self) -> dict[str, Any]:
        """What its demo passes to `optimize`."""
        path = self.folder / "demo.toml"
        return tomllib.loads(path.read_text(encoding="utf-8")) if path.exists() else {}


def all_examples() -> dict[str, Example]:
    return {path.name: Example(path) for path in sorted(resources.folder("seeds").iterdir()) if path.is_dir()}


def find_example(name: str) -> Example:
    examples = all_examples()
    if name not in examples:
        hint = did_you_mean(name, examples) or f"; there are: {', '.join(examples)}"
        raise DataError(f"there is no example {shown(name)}{hint}")
    return examples[name]
