"""Following steps from one thing to the next."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import Any


def successors(steps: Iterable[tuple[Any, Any]]) -> dict[Any, list[Any]]:
    following = defaultdict(list)
    for before, after in steps:
        following[before].append(after)
    return following


def reachable(following: dict[Any, list[Any]], start: Any) -> set[Any]:
    reached = {start}
    untried = [start]
    while untried:
        new = set(following.get(untried.pop(), ())) - reached
        reached |= new
        untried += new
    return reached
