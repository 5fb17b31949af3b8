"""What every request must pass before any route sees it."""

from __future__ import annotations

import base64
import hashlib
import ipaddress
import re
import secrets
from collections.abc import Iterable

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import HTMLResponse, PlainTextResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

import dss
from dss.desk.static import WEB

_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([\w.-]+))(?::\d+)?")
_FORM_BYTES = 100_000  # around the files of an upload
_COOKIE_SECONDS = 90 * 24 * 3600  # from the last visit
_HEADERS = {
    "content-security-policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "x-content-type-options": "nosniff",
    "referrer-policy": "strict-origin",  # the first address may hold the token
    "cross-origin-resource-policy": "same-origin",
    "cache-control": "no-store",
}


class Guards:
    """Wraps the application: refuses strangers, and adds the security headers and the cookie."""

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
                if not refusal and (scope["path"] == "/" or "token" in request.query_params):
                    headers.append("set-cookie", self._cookie_header(is_secure=scope["scheme"] == "https"))
            await send(message)

        await (refusal or self._app)(scope, receive, with_headers)

    def _cookie_header(self, is_secure: bool) -> str:
        # Lax lets a link from another site open the desk. Only a POST changes anything, and that needs our own Origin.
        flags = f"Max-Age={_COOKIE_SECONDS}; HttpOnly; SameSite=Lax" + "; Secure" * is_secure
        return f"{self._cookie}={self._token}; {flags}"

    def _refusal(self, request: HTTPConnection) -> Response | None:
        host = request.headers.get("host", "").lower()
        origin = request.headers.get("origin")
        if not self._is_ours(_name_in(host)):
            return PlainTextResponse(
                "The desk is not served under this name. Whoever starts it can allow further names.", 403
            )
        # A cookie goes to every port of a host, so the whole origin must match. Browsers name it in every POST.
        if origin is not None and origin.lower() not in (f"http://{host}", f"https://{host}"):
            return PlainTextResponse("Requests from other sites are refused.", 403)
        kept = request.headers.get("x-dss-token", request.cookies.get(self._cookie, ""))
        given = request.query_params.get("token", kept)
        if not secrets.compare_digest(given.encode(errors="replace"), self._token.encode()):
            told = "You are not signed in. Open the address that you were given, with its token."
            return _sign_in_page() if request.scope["path"] == "/" else PlainTextResponse(told, 401)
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


def _sign_in_page() -> Response:
    """Its script is inline, as no other file is served without the token."""
    script = (WEB / "sign-in.js").read_text(encoding="utf-8")
    page = (WEB / "sign-in.html").read_text(encoding="utf-8").replace("{script}", script)
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = f"{_HEADERS['content-security-policy']}; script-src 'sha256-{digest}'"
    return HTMLResponse(page, 401, {"content-security-policy": policy})


def _name_in(host: str) -> str:
    found = _HOST.fullmatch(host.lower())
    return (found[1] or found[2]) if found else ""
