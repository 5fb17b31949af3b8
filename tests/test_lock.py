"""The lock file of development and CI."""

import tomllib
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parent.parent


def pins():
    lines = (ROOT / "requirements.lock").read_text(encoding="utf-8").splitlines()
    return [Requirement(line) for line in lines if not line.startswith("#")]  # refuses a path or an option of pip


def test_each_line_is_one_version_of_a_package_from_any_index():
    assert {(pin.url, *(each.operator for each in pin.specifier)) for pin in pins()} == {(None, "==")}


def test_every_dependency_is_pinned_within_its_range():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    groups = (project["dependencies"], *project["optional-dependencies"].values())
    locked = [(pin.name, next(iter(pin.specifier)).version) for pin in pins()]
    for wanted in (Requirement(line) for group in groups for line in group):
        versions = [version for name, version in locked if name == canonicalize_name(wanted.name)]
        is_pinned = versions and all(version in wanted.specifier for version in versions)
        assert is_pinned or wanted.name == project["name"], f"{wanted} needs `make lock`"
