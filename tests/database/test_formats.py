"""Databases that are newer, not ours, or out of reach."""

import socket
from pathlib import Path

import pytest

import dss
from dss.database.address import locate
from dss.database.store import Store
from tests.plants import mill
from tests.support import fill, run_dss

pytestmark = pytest.mark.slow


def test_a_newer_database_is_refused(nowhere):
    with dss.create(nowhere)._store.writing() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = 'dss_9999'")
    for call in (dss.open, dss.upgrade):
        with pytest.raises(dss.DataError, match="newer dss"):
            call(nowhere)


def test_another_program_s_database_is_left_alone(nowhere):
    if "://" not in nowhere:
        Path(nowhere).touch()
    with Store(locate(nowhere)).writing() as connection:
        connection.exec_driver_sql("CREATE TABLE invoices (number integer)")
    for call in (dss.open, dss.create, dss.upgrade):
        with pytest.raises(dss.DataError, match="not a dss database"):
            call(nowhere)


def one_line(*arguments):
    done = run_dss(*arguments)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1)
    return done.stderr


def test_a_missing_file_or_one_that_is_no_database_gets_one_line():
    assert "There is no database at dss.db" in one_line("optimize")
    assert not Path("dss.db").exists()
    Path("notes.db").write_text("not a database, but a long enough text to be looked at" * 5)
    assert "notes.db is not a database" in one_line("runs", "--db", "notes.db")


def test_a_read_only_file_gets_one_line(sqlite_db):
    fill(sqlite_db, mill())
    # Permissions do not stop root; a header that asks for a later SQLite to write stops anyone.
    with open(sqlite_db.name, "r+b") as file:
        file.seek(18)
        file.write(b"\x03")
    assert "is read-only" in one_line("optimize", "--db", sqlite_db.name)


@pytest.mark.parametrize(
    "url", ["postgresql://ann:se@cr3t@127.0.0.1:{}/plan", "postgres://ann@127.0.0.1:{}/plan?password=cr3t"]
)
def test_a_server_that_is_down_gets_one_line_without_the_password(url):
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        said = one_line("check", "--db", url.format(unanswered.getsockname()[1]))
    assert "postgresql://ann" in said and "cr3t" not in said
