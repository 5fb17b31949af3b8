"""Matching what people call a table or a column to its name."""

from __future__ import annotations

import difflib
import re
import unicodedata
from collections.abc import Iterable, Sequence, Set
from typing import Any

from dss.errors import UsageError, did_you_mean

TOTAL = re.compile(r"(grand |sub-? ?)?(totals?|totaal|totale|sum|summe|suma|somme|gesamt(summe|ergebnis)?) ?:?", re.I)
_LABEL_LAST = re.compile(rf"(?:(?P<of>.*?\S) +)??(?:{TOTAL.pattern})", re.IGNORECASE)
_LABEL_FIRST = re.compile(rf"(?:{TOTAL.pattern}) +(?P<of>.+)", re.IGNORECASE)
TO_SKIP = "If it is your own, begin its name with # to have it skipped."
_SHORT = {"maximum": "max", "minimum": "min", "quantity": "qty"}


def folded(name: Any) -> str:
    """`Max Qty`, `max-qty` and `MaxQty` are all one. Other signs stay: `rate %` is not `rate`."""
    if not isinstance(name, str):
        return ""
    return re.sub(r"[\s_\-\u2010-\u2015\u200b\ufeff]", "", unicodedata.normalize("NFKC", name).casefold())


def named(name: Any, known: Iterable[str]) -> str | None:
    spelling = folded(name)
    return next((each for each in known if each.replace("_", "") == spelling), None)


def count_known(row: Sequence[Any], titles: Set[str]) -> int:
    """How many of these folded titles the row has."""
    return len(titles & set(map(folded, row)))


def total_of(text: str) -> str | None:
    """What a label is the total of: "bolt" for "bolt Total", and "" for "Total". None if it is no such label."""
    found = TOTAL.search(text) and (_LABEL_LAST.fullmatch(text.strip()) or _LABEL_FIRST.fullmatch(text.strip()))
    return (found["of"] or "") if found else None


def chosen(name: str, known: Iterable[str], what: str) -> str:
    """The one of `known` that an option names."""
    known = list(known)
    if found := named(name, known):
        return found
    raise UsageError(f"{name!r} is not {what}{did_you_mean(name, known) or '.'}")


def words(name: str) -> list[str]:
    return [_SHORT.get(word, word) for word in re.findall(r"[^\W_]+", name.casefold())]


def near(name: str, known: Iterable[str], cutoff: float = 0.75) -> str | None:
    by_spelling = {"".join(words(each)): each for each in known}
    found = difflib.get_close_matches("".join(words(name[:100])), by_spelling, n=1, cutoff=cutoff)
    return by_spelling[found[0]] if found else None
