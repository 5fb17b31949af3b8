"""Sections, styles, scripts and the charting library, joined into one page."""

from __future__ import annotations

import base64
import hashlib
import json
import math
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from dss.errors import DataError
from dss.report.bundling import bundle
from dss.report.stored import Section
from dss.version import VERSION
from dss.wording import counted, figure

WEB = Path(__file__).with_name("web")


def render(sections: dict[str, Section]) -> str:
    scripts = [_plotly(), bundle(WEB / "scripts" / "start.js")]
    templates = Environment(
        loader=FileSystemLoader(WEB), autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    templates.filters |= {"figure": figure, "counted": counted}
    return templates.get_template("page.html").render(
        sections,
        shown=list(sections),
        about=sections.get("answer") or sections["sweep"],
        version=VERSION,
        style=_read(WEB / "page.css"),
        # With no "<" in it, no name can end the element that holds the data.
        data=json.dumps(_plain(sections), separators=(",", ":"), allow_nan=False).replace("<", "\\u003c"),
        scripts=scripts,
        hashes=[base64.b64encode(hashlib.sha256(script.encode()).digest()).decode() for script in scripts],
    )


def _plotly() -> str:
    # Only the package's JavaScript is needed, so it is found and not imported.
    package = find_spec("plotly")
    path = Path(package.origin).parent / "package_data" / "plotly.min.js" if package and package.origin else None
    if path is None or not path.is_file():
        raise DataError("The report needs its charting library. Install it with: pip install plotly")
    return _read(path)


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def _plain(value: Any) -> Any:
    """What JSON can hold, without the digits that are only the solver's noise. No limit and no value become null."""
    if isinstance(value, float):
        return int(value) if value.is_integer() else float(f"{value:.12g}") if math.isfinite(value) else None
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    return _plain(value.tolist()) if isinstance(value, np.ndarray | np.generic) else value
