"""Where a database is, and how to name it without its password."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass, field
from pathlib import Path, PurePath
from urllib.parse import quote

from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from dss.errors import DatabaseError

Target = str | os.PathLike[str]

_BY_URL = "Name a server with a URL of the form postgresql://user:password@host:port/database."
_PARAMETER = (  # those of libpq, and dss's own
    r"(?:schema|host(?:addr)?|port|dbname|user|password|passfile|options|service|connect_timeout|client_encoding|replication"
    r"|channel_binding|target_session_attrs|load_balance_hosts|\w*application_name|\w+_protocol_version"
    r"|(?:ssl|gss|krb|keepalives|tcp_|require|oauth_|scram_)\w*)"
)


@dataclass(frozen=True)
class Address:
    """A SQLite file (`path`) or a PostgreSQL server (`url`)."""

    path: Path | None = None
    url: URL | None = field(default=None, repr=False)
    schema: str | None = None  # on a server, once connected

    def __str__(self) -> str:
        return self.name if self.schema is None else f"{self.name} (schema {self.schema})"

    @property
    def passwords(self) -> list[str]:
        if self.url is None:
            return []
        in_query = [value for name, values in self.url.normalized_query.items() if _is_secret(name) for value in values]
        return [each for each in (self.url.password, *in_query) if each]

    @property
    def name(self) -> str:
        """The path, or the URL without its password."""
        if self.url is None:
            return str(self.path)
        public = self.url.difference_update_query(list(filter(_is_secret, self.url.query)))
        return public.set(drivername="postgresql").render_as_string(hide_password=True)


def locate(target: Target | None) -> Address:
    text = os.fspath(target) if target is not None else os.environ.get("DSS_DB") or "dss.db"
    # Taken for a file's name, a server's address would be shown with its password.
    if "://" not in text and re.search(r"(^|[\s?&;])password\s*=|^postgres(ql)?:|^[^/\\:]{2,}:[^\\]*@", text, re.I):
        raise DatabaseError(_BY_URL)
    if "://" not in text:
        return Address(path=Path(text).expanduser())
    if re.search(r"\spassword\s*=", text, re.IGNORECASE):
        raise DatabaseError(_BY_URL)
    url = _parse(text)
    backend = url.get_backend_name()
    if backend == "sqlite" and url.database and url.database != ":memory:":
        return Address(path=Path(url.database))
    if backend in ("postgresql", "postgres"):
        return Address(url=url.set(drivername="postgresql+psycopg"))
    raise DatabaseError(f"dss works with SQLite files and PostgreSQL servers, and this {backend} URL names neither.")


def sqlite_uri(path: PurePath) -> str:
    """Unlike `as_uri`, leaves the host empty: SQLite takes the server of a UNC path only as part of the path."""
    text = path.as_posix()
    return f"file://{'' if text.startswith('/') else '/'}{quote(os.fsencode(text), safe='/:')}"


def _parse(text: str) -> URL:
    """People type a password as it is. Split at a wrong @, ? or &, part of it would name the host, and be shown."""
    scheme, _, rest = text.partition("://")
    marks = (found.start() for found in re.finditer(r"\?", rest))
    end = next((at for at in marks if _begins_query(rest[:at], rest[at + 1 :])), len(rest))
    place = rest[:end]
    query = rest[end + 1 :]
    if login := re.fullmatch(r"([^:/]*)(?::(.*))?@(.*)", place, re.DOTALL):
        user, password, server = login.groups()
        place = f"{_escaped(user)}{'' if password is None else ':' + _escaped(password)}@{server.replace('@', '%40')}"
    query = re.sub(rf"(?is)(password=)(.*?)(?=&{_PARAMETER}=|\Z)", lambda m: m[1] + _escaped(m[2], "%+"), query)
    try:
        return make_url(f"{scheme}://{place}" + (f"?{query.replace('@', '%40')}" if query else ""))
    except (ArgumentError, ValueError):
        raise DatabaseError(f"The URL cannot be read. {_BY_URL}") from None


def _begins_query(before: str, after: str) -> bool:
    """Whether the ? between these ends the address, or is a character of a password."""
    server = re.fullmatch(r"(?:.*@)?(?:\[[^\]]*\]|[^:/@?]*)(?::\d*)?(/[^@]*)?", before, re.DOTALL)
    if "@" not in after:
        return server is not None or "=" in after
    return bool(server and re.match(r"\w+=" if server[1] else f"{_PARAMETER}=", after, re.IGNORECASE))


def _is_secret(parameter: str) -> bool:
    return bool(re.search(r"password|passwd|pwd|^pass$|secret|_key$", parameter, re.IGNORECASE))


def _escaped(typed: str, safe: str = "%") -> str:
    return quote(typed, safe=safe)
