"""By parsing alone: nothing here connects to a server."""

import sqlite3
from contextlib import closing
from pathlib import Path, PureWindowsPath

import pytest
from hypothesis import given
from hypothesis import strategies as st

import dss
from dss.database.address import locate, sqlite_uri


@pytest.mark.parametrize(
    ("typed", "user", "port", "passwords", "query"),
    [
        ("ann@127.0.0.1:5432/plan?password=Top@Secret", "ann", 5432, ["Top@Secret"], {}),
        ("127.0.0.1:5432/plan?password=Top@Secret&user=ann", None, 5432, ["Top@Secret"], {"user": "ann"}),
        ("127.0.0.1:5432/plan?user=ann@plant", None, 5432, [], {"user": "ann@plant"}),
        (
            "ann:Top@Secret@127.0.0.1/plan?application_name=a@b",
            "ann",
            None,
            ["Top@Secret"],
            {"application_name": "a@b"},
        ),
        ("ann@plant:Top@Secret@127.0.0.1/plan", "ann@plant", None, ["Top@Secret"], {}),
        ("ann:Top?x=Secret@127.0.0.1/plan", "ann", None, ["Top?x=Secret"], {}),
        ("ann:Top@x?y=Secret@127.0.0.1/plan", "ann", None, ["Top@x?y=Secret"], {}),
        ("ann:Top%40Secret@127.0.0.1/plan", "ann", None, ["Top@Secret"], {}),
        ("127.0.0.1/plan?password=Top&Secret=1&sslmode=allow", None, None, ["Top&Secret=1"], {"sslmode": "allow"}),
        ("127.0.0.1:5432/plan?sslpassword=Top:@Secret", None, 5432, ["Top:@Secret"], {}),
    ],
)
def test_a_url_is_split_where_it_is_meant_to_be(typed, user, port, passwords, query):
    address = locate(f"postgresql://{typed}")
    url, shown = address.url, locate(str(address)).url
    assert (url.username, url.host, url.port, url.database) == (user, "127.0.0.1", port, "plan")
    assert (address.passwords, dict(shown.query)) == (passwords, query)
    assert "Top" not in str(address) and "Secret" not in str(address)


@given(st.text("@:/?#&=[]x1", min_size=1, max_size=6))
def test_any_password_can_be_typed_as_it_is(middle):
    password = f"Q{middle}Z"
    for typed in (f"ann:{password}@127.0.0.1:5432/plan", f"ann@127.0.0.1:5432/plan?password={password}"):
        address = locate(f"postgresql://{typed}")
        assert (address.url.host, address.passwords) == ("127.0.0.1", [password])
        assert not {"Q", "Z"} & set(str(address))


@pytest.mark.parametrize("typed", ["ann:Secret@127.0.0.1/plan", "127.0.0.1/plan?password=Secret", "password=Secret"])
def test_a_server_without_its_scheme_is_not_taken_for_a_file(typed):
    with pytest.raises(dss.DataError, match="Name a server with a URL") as raised:
        locate(typed)
    assert "Secret" not in str(raised.value)


def test_windows_paths_become_uris_with_no_host():
    assert sqlite_uri(PureWindowsPath(r"\\files\plans\week 1.db")) == "file:////files/plans/week%201.db"
    assert sqlite_uri(PureWindowsPath(r"C:\plans\#1?.db")) == "file:///C:/plans/%231%3F.db"


def test_sqlite_opens_the_uri_of_a_path_with_two_slashes_and_odd_characters(tmp_path):
    path = Path(f"/{tmp_path}/ë 100%?#.db")
    with closing(sqlite3.connect(sqlite_uri(path), uri=True)):
        assert path.exists()
