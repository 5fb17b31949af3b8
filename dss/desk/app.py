"""The routes: the page and its files, the calls, uploads and downloads."""

from __future__ import annotations

import inspect
import json
import logging
import threading
from collections.abc import Awaitable, Callable
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import FileResponse, Response
from starlette.routing import Route

import dss
from dss.desk import transfers
from dss.desk.answers import failure, listed, plain
from dss.desk.calls import READING, WRITING, Calls
from dss.desk.jobs import Jobs

_WEB = Path(__file__).with_name("web")
_LIBRARIES = {
    "grid.js": ("nicegui", "elements/aggrid/dist/index.js"),
    "plotly.js": ("plotly", "package_data/plotly.min.js"),
}
# Not left to `mimetypes`, which on Windows believes a registry that often calls scripts plain text.
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}

Endpoint = Callable[[Request], Awaitable[Response]]


def application(db: dss.Database, jobs: Jobs, read_only: bool) -> Starlette:
    calls = Calls(db, jobs, read_only)

    async def refuse(request: Request) -> Response:
        return _json(listed([dss.Problem("this desk is read-only")]), 403)

    async def upload(request: Request) -> Response:
        async with request.form(max_files=200, max_fields=20) as form:
            return await run_in_threadpool(_answer, lambda: transfers.upload(db, form))

    def get(make: Callable[[dss.Database, Any], Response]) -> Callable[[Request], Response]:
        return lambda request: _answer(lambda: make(db, request.query_params))

    posts = {name: _call(getattr(calls, name)) for name in (*READING, *WRITING)} | {"upload": upload}
    return Starlette(
        routes=[
            Route("/", _file(_WEB / "desk.html")),
            *(Route(f"/web/{path.name}", _file(path)) for path in _WEB.iterdir() if path.suffix in _TYPES),
            *(Route(f"/lib/{name}", _file(_shipped(*place))) for name, place in _LIBRARIES.items()),
            Route("/report", get(transfers.report)),
            Route("/download", get(transfers.download)),
            *(
                Route(f"/api/{name}", refuse if read_only and name not in READING else endpoint, methods=["POST"])
                for name, endpoint in posts.items()
            ),
        ]
    )


def _shipped(package: str, file: str) -> Path:
    """Only the package's JavaScript is needed, so it is found and not imported."""
    found = find_spec(package)
    path = Path(found.origin).parent / file if found and found.origin else None
    if path is None or not path.is_file():
        raise dss.DataError(f"the desk needs {file} of the package {package}; in a clone: pip install '.[serve]'")
    return path


def _file(path: Path) -> Endpoint:
    async def endpoint(request: Request) -> Response:
        kept = {} if path.parent == _WEB else {"cache-control": "private, max-age=86400"}
        return FileResponse(path, media_type=_TYPES[path.suffix], headers=kept)

    return endpoint


def _call(method: Callable[..., Any]) -> Endpoint:
    def called(body: bytes) -> Any:
        try:
            arguments = inspect.signature(method).bind(**json.loads(body or b"{}"))
        except (ValueError, TypeError) as error:
            raise dss.UsageError(f"the request is not a JSON object of this call's arguments: {error}") from None
        return method(*arguments.args, **arguments.kwargs)

    async def endpoint(request: Request) -> Response:
        body = await request.body()
        return await run_in_threadpool(_answer, lambda: called(body))

    return endpoint


class _Notices(logging.Handler):
    """Those of one request, which has a thread to itself."""

    def __init__(self) -> None:
        super().__init__()
        self.told: list[str] = []
        self._thread = threading.get_ident()

    def emit(self, record: logging.LogRecord) -> None:
        if record.thread == self._thread:
            self.told.append(record.getMessage())


def _answer(work: Callable[[], Any]) -> Response:
    log = logging.getLogger("dss")
    notices = _Notices()
    log.addHandler(notices)
    try:
        result = work()
        if isinstance(result, Response):
            return result
        return _json({"result": plain(result), "notices": list(map(transfers.without_folder, notices.told))})
    except Exception as error:
        status, told = failure(error)
        return _json(told, status)
    finally:
        log.removeHandler(notices)


def _json(value: Any, status: int = 200) -> Response:
    return Response(json.dumps(value, separators=(",", ":")), status, media_type="application/json")
