"""Where a database is, and how to name it without its password."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import quote

from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from dss.errors import DatabaseError

Target = str | os.PathLike[str]


@dataclass(frozen=True)
class Address:
    """A SQLite file (`path`) or a PostgreSQL server (`url`)."""

    path: Path | None = None
    url: URL | None = field(default=None, repr=False)

    def __str__(self) -> str:
        if self.url is None:
            return str(self.path)
        public = self.url.difference_update_query([name for name in self.url.query if "password" in name.lower()])
        return public.set(drivername="postgresql").render_as_string(hide_password=True)


def locate(target: Target | None) -> Address:
    text = os.fspath(target) if target is not None else os.environ.get("DSS_DB") or "dss.db"
    if re.search(r"(^|\s)password\s*=", text, re.IGNORECASE) or re.match(r"postgres(ql)?:(?!//)", text):
        raise DatabaseError("name a server with a URL: postgresql://user:password@host:port/database")
    if "://" not in text:
        return Address(path=Path(text).expanduser())
    url = _parse(text)
    backend = url.get_backend_name()
    if backend == "sqlite" and url.database and url.database != ":memory:":
        return Address(path=Path(url.database))
    if backend in ("postgresql", "postgres"):
        return Address(url=url.set(drivername="postgresql+psycopg"))
    raise DatabaseError(f"dss works with SQLite files and PostgreSQL servers, and this {backend} URL names neither")


def _parse(text: str) -> URL:
    # A password typed with a bare @ would otherwise end up in the host's name, and so in messages.
    typed = re.fullmatch(r"([\w+]+://[^:/@]*:)(.*)(@[^@]*)", text, re.DOTALL)
    if typed and not re.search(r"\?\w+=", typed[2]):
        text = typed[1] + quote(typed[2], safe="%") + typed[3]
    try:
        return make_url(text)
    except (ArgumentError, ValueError):
        raise DatabaseError(
            "the URL cannot be read; its form is postgresql://user:password@host:port/database"
        ) from None
