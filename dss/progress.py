"""What long work tells the user on its way: notices through `logging`, progress through a listener."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

Listener = Callable[[str, int | None, int | None], None]

SearchListener = Callable[[float | None, float | None, float | None], None]

log = logging.getLogger("dss")


class _Stage(NamedTuple):
    text: str
    done: int
    total: int
    quiet: bool


_listeners: list[Listener] = []
_search_listeners: list[SearchListener] = []
_stages: list[_Stage] = []


def notice(message: object) -> None:
    log.warning("%s", message)


def show(text: str, done: int | None = None, total: int | None = None) -> None:
    """Say what is going on now and, if known, how far it has got."""
    if _stages and not _stages[-1].quiet:
        text = f"{_stages[-1].text}: {text}"
        done = _stages[-1].done
        total = _stages[-1].total
    if not _stages or not _stages[-1].quiet:
        for listener in _listeners:
            listener(text, done, total)


def found(best: float | None, bound: float | None, gap: float | None) -> None:
    """The search's figures so far, in the objective's own sign."""
    for listener in _search_listeners:
        listener(best, bound, gap)


@contextmanager
def stage(text: str, done: int, total: int, *, quiet: bool = False) -> Iterator[None]:
    """One of several like pieces of work. What is shown meanwhile follows its text or, if `quiet`, is left out."""
    show(text, done, total)
    _stages.append(_Stage(text, done, total, quiet))
    try:
        yield
    finally:
        _stages.pop()


@contextmanager
def listening(listener: Listener, search: SearchListener | None = None) -> Iterator[None]:
    """Within the block, long work reports its progress.

    Args:
        listener: Called as `listener(text, done, total)` with what is going on and, if known, how far it has got.
        search: Called as `search(best, bound, gap)` with the figures of a mixed-integer search.
    """
    _listeners.append(listener)
    _search_listeners.extend(filter(None, [search]))
    try:
        yield
    finally:
        _listeners.remove(listener)
        if search:
            _search_listeners.remove(search)
