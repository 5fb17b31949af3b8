"""The routes: the page and its files, the calls, uploads and downloads."""

from __future__ import annotations

import inspect
import json
import logging
import threading
from collections.abc import Callable
from typing import Any

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

import dss
from dss.desk import transfers
from dss.desk.answers import failure, listed, plain
from dss.desk.calls import READING, WRITING, Calls
from dss.desk.jobs import Jobs
from dss.desk.repeats import Repeats
from dss.desk.static import Endpoint, static_routes


def application(db: dss.Database, jobs: Jobs, read_only: bool) -> Starlette:
    calls = Calls(db, jobs, read_only)
    repeats = Repeats()

    async def answered(request: Request, work: Callable[[], Any]) -> Response:
        return await run_in_threadpool(repeats.once, request.headers.get("x-request-id"), lambda: _answer(work))

    def call(method: Callable[..., Any]) -> Endpoint:
        async def endpoint(request: Request) -> Response:
            body = await request.body()
            return await answered(request, lambda: _called(method, body))

        return endpoint

    async def upload(request: Request) -> Response:
        async with request.form(max_files=200, max_fields=20) as form:
            return await answered(request, lambda: transfers.upload(db, form))

    async def refuse(request: Request) -> Response:
        return _json(listed([dss.Problem("This desk is read-only, so nothing can be changed or solved here.")]), 403)

    def get(make: Callable[[dss.Database, Any], Response]) -> Callable[[Request], Response]:
        return lambda request: _answer(lambda: make(db, request.query_params))

    posts = {name: call(getattr(calls, name)) for name in (*READING, *WRITING)} | {"upload": upload}
    return Starlette(
        routes=[
            *static_routes(),
            Route("/report", get(transfers.report)),
            Route("/download", get(transfers.download)),
            *(
                Route(f"/api/{name}", refuse if read_only and name not in READING else endpoint, methods=["POST"])
                for name, endpoint in posts.items()
            ),
        ]
    )


def _called(method: Callable[..., Any], body: bytes) -> Any:
    try:
        arguments = inspect.signature(method).bind(**json.loads(body or b"{}"))
    except (ValueError, TypeError) as error:
        raise dss.UsageError(f"The request is not a JSON object of this call's arguments: {error}.") from None
    return method(*arguments.args, **arguments.kwargs)


class _Notices(logging.Handler):
    """The notices of one request, which has a thread to itself."""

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
        with dss.called_from("desk"):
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
