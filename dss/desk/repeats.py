"""Making a change once, however often it is asked for. A browser that got no answer can then safely ask again."""

from __future__ import annotations

import threading
from collections.abc import Callable
from dataclasses import dataclass, field

from starlette.responses import Response

_MOST_KEPT = 200


@dataclass
class _Request:
    """One change. Its lock makes a repeat wait for a first try that is still under way."""

    lock: threading.Lock = field(default_factory=threading.Lock)
    success: Response | None = None


class Repeats:
    """The answers to the latest changes, by the id that the browser gave each."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._requests: dict[str, _Request] = {}

    def once(self, request_id: str | None, work: Callable[[], Response]) -> Response:
        if not request_id:
            return work()
        with self._lock:
            request = self._requests.setdefault(request_id, _Request())
            if len(self._requests) > _MOST_KEPT:
                del self._requests[next(iter(self._requests))]
        with request.lock:
            response = request.success or work()
            if response.status_code == 200:  # a refusal has changed nothing, and may be tried again
                request.success = response
            return response
