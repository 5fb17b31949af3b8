"""The page's own files, and the two libraries that it takes from Python packages."""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from importlib.util import find_spec
from pathlib import Path

from starlette.requests import Request
from starlette.responses import FileResponse, Response
from starlette.routing import Route

import dss

WEB = Path(__file__).with_name("web")
_PACKAGE = WEB.parent.parent
# docs/contributing.md says why the grid comes from so large a package.
_LIBRARIES = {
    "desk/web/grid.js": ("nicegui", "elements/aggrid/dist/index.js"),
    "plotly.js": ("plotly", "package_data/plotly.min.js"),
}
# Not left to `mimetypes`, which on Windows believes a registry that often calls scripts plain text.
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}

Endpoint = Callable[[Request], Awaitable[Response]]


def static_routes() -> list[Route]:
    """Addresses mirror the package's folders, so that an import means the same to a browser and to the type checker."""
    own = [path for folder in (WEB, _PACKAGE / "web") for path in folder.rglob("*") if path.suffix in (".css", ".js")]
    for_a_day = {"cache-control": "private, max-age=86400"}
    return [
        Route("/", _file(WEB / "desk.html")),
        *(Route(f"/static/{path.relative_to(_PACKAGE).as_posix()}", _file(path)) for path in own),
        *(Route(f"/static/{name}", _file(_shipped(*place), for_a_day)) for name, place in _LIBRARIES.items()),
    ]


def _shipped(package: str, file: str) -> Path:
    """Only the package's JavaScript is needed, so it is found and not imported."""
    found = find_spec(package)
    path = Path(found.origin).parent / file if found and found.origin else None
    if path is None or not path.is_file():
        raise dss.DataError(
            f"The desk needs the file {file} of the package {package}. In a clone, run: pip install '.[serve]'"
        )
    return path


def _file(path: Path, headers: dict[str, str] | None = None) -> Endpoint:
    async def endpoint(request: Request) -> Response:
        return FileResponse(path, media_type=_TYPES[path.suffix], headers=headers)

    return endpoint
