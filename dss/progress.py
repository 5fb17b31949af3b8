"""What long work tells the user on its way: notices through `logging`, progress through a listener."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager

Listener = Callable[[str, int | None, int | None], None]

log = logging.getLogger("dss")
_listeners: list[Listener] = []


def notice(message: object) -> None:
    log.warning("%s", message)


def show(text: str, done: int | None = None, total: int | None = None) -> None:
    """Say what is going on now and, if known, how far it has got."""
    for listener in _listeners:
        listener(text, done, total)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    _listeners.append(listener)
    try:
        yield
    finally:
        _listeners.remove(listener)
