"""What every request must pass before any route sees it."""

from __future__ import annotations

import ipaddress
import re
import secrets
from collections.abc import Iterable

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

import dss

_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([\w.-]+))(?::\d+)?")
_FORM_BYTES = 100_000  # around the files of an upload
_HEADERS = {
    "content-security-policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "x-content-type-options": "nosniff",
    "referrer-policy": "same-origin",
    "cross-origin-resource-policy": "same-origin",
    "cache-control": "no-store",
}


class Guards:
    def __init__(self, app: ASGIApp, token: str, cookie: str, names: Iterable[str], *, any_address: bool) -> None:
        """`names` may be in a Host header. So may `any_address`, as only a name can be pointed here by a stranger."""
        self._app = app
        self._token = token
        self._cookie = cookie
        self._any_address = any_address
        self._names = {"localhost", "127.0.0.1", "::1", *(_name_in(name) or name.lower() for name in names)}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":  # the desk has no sockets
            return await send({"type": "websocket.close", "code": 1008})
        request = HTTPConnection(scope)
        refusal = self._refusal(request)

        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
                if not refusal and "token" in request.query_params:
                    secure = "; Secure" * (scope["scheme"] == "https")
                    headers.append("set-cookie", f"{self._cookie}={self._token}; HttpOnly; SameSite=Strict{secure}")
            await send(message)

        await (refusal or self._app)(scope, receive, with_headers)

    def _refusal(self, request: HTTPConnection) -> PlainTextResponse | None:
        host = request.headers.get("host", "").lower()
        origin = request.headers.get("origin")
        if not self._is_ours(_name_in(host)):
            return PlainTextResponse("The desk is not served under this name; see dss serve --allow-host.", 403)
        # A cookie goes to every port of a host, so the whole origin must match. Browsers name it in every POST.
        if origin is not None and origin.lower() not in (f"http://{host}", f"https://{host}"):
            return PlainTextResponse("Requests from other sites are refused.", 403)
        given = request.query_params.get("token", request.cookies.get(self._cookie, ""))
        if not secrets.compare_digest(given.encode(errors="replace"), self._token.encode()):
            return PlainTextResponse("Open the address that dss serve printed, with its token.", 401)
        if "transfer-encoding" in request.headers:
            return PlainTextResponse("A request must state its length.", 411)
        if int(request.headers.get("content-length", 0)) > dss.MAX_FILE_BYTES + _FORM_BYTES:
            return PlainTextResponse(f"That is larger than the limit of {dss.MAX_FILE_BYTES // 10**6} MB.", 413)
        return None

    def _is_ours(self, name: str) -> bool:
        try:
            return name in self._names or (self._any_address and ipaddress.ip_address(name) is not None)
        except ValueError:
            return False


def _name_in(host: str) -> str:
    found = _HOST.fullmatch(host.lower())
    return (found[1] or found[2]) if found else ""
