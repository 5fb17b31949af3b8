"""Listening on a port until Ctrl-C, and leaving no process behind."""

from __future__ import annotations

import contextlib
import hashlib
import ipaddress
import re
import secrets
import signal
import socket
import threading
import webbrowser
from collections.abc import Sequence

import uvicorn

import dss
from dss.desk.app import application
from dss.desk.guards import Guards
from dss.desk.jobs import Jobs


class Server:
    """The desk on its port. Once made, it accepts connections; `run` answers them."""

    def __init__(
        self, target: str | None, host: str, port: int, names: Sequence[str], read_only: bool, token: str | None
    ) -> None:
        if token and not re.fullmatch(r"[\w-]{20,}", token, re.ASCII):
            raise dss.UsageError("DSS_TOKEN needs at least 20 characters, all of them letters, digits, - or _.")
        database = dss.open(target)
        self.database = database.name
        self._socket = _listen(host, port)
        bound, port = self._socket.getsockname()[:2]
        address = ipaddress.ip_address(bound)
        self.is_loopback = address.is_loopback
        name = socket.gethostname() if address.is_unspecified else host
        # Behind one proxy, desks share their host and so their cookies' names. A desk keeps its name over a restart.
        identity = token or f"{socket.gethostname()} {bound} {port} {database.name}"
        cookie = f"dss-{hashlib.sha256(identity.encode(errors='replace')).hexdigest()[:12]}"
        token = token or secrets.token_urlsafe(24)
        self.address = f"http://{f'[{name}]' if ':' in name else name}:{port}/?token={token}"
        self._jobs = Jobs(target)
        app = application(database, self._jobs, read_only)
        self._app = Guards(app, token, cookie, [name, *names], any_address=not self.is_loopback)

    def run(self, *, open_browser: bool) -> None:
        # No access log: an address holds the token.
        settings = uvicorn.Config(
            self._app, log_level="error", access_log=False, ws="none", lifespan="off", server_header=False
        )
        settings.timeout_graceful_shutdown = 3
        if open_browser:
            threading.Thread(target=webbrowser.open, args=[self.address], daemon=True).start()
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # uvicorn raises it again once it has shut down
        try:
            with contextlib.suppress(KeyboardInterrupt):
                uvicorn.Server(settings).run([self._socket])
        finally:
            self._jobs.close()


def _listen(host: str, port: int) -> socket.socket:
    if not host.strip():
        raise dss.UsageError(f"{dss.option('host')} takes an address, such as 127.0.0.1.")
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        cause = str(error.strerror).partition(" (while")[0]
        advice = f"Try another {dss.option('port')} or {dss.option('host')}."
        raise dss.DataError(f"The desk cannot listen on {host}, port {port}: {cause}. {advice}") from None
