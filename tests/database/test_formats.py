"""Databases that are older, newer or not ours; and upgrading, tried with a made-up second format."""

import shutil
import socket
import subprocess
import sys
from pathlib import Path

import pytest

import dss
from dss import resources
from dss.database import migrate
from dss.database.address import locate
from dss.database.store import Store
from tests.plants import mill
from tests.support import fill, run_dss, solved

NEXT_FORMAT = """
import os
import sqlalchemy as sa
from alembic import op

revision, down_revision = "dss_9999", "{last}"

def upgrade():
    rebuilt = "always" if op.get_bind().dialect.name == "sqlite" else "auto"
    with op.batch_alter_table("materials", recreate=rebuilt) as t:
        t.add_column(sa.Column("colour", sa.Text))
    if os.environ.get("DIE"):
        os.kill(os.getpid(), 9)
"""
UPGRADE = """
import sys, pathlib, dss.resources, dss.database.migrate as migrate
dss.resources.folder = lambda name: pathlib.Path("migrations")
migrate.FORMATS += ("dss_9999",)
dss.upgrade(sys.argv[1])
"""


@pytest.fixture
def older(nowhere, monkeypatch):
    solved(fill(dss.create(nowhere), mill()))
    folder = Path(shutil.copytree(resources.folder("migrations"), "migrations"))
    (folder / "versions" / "next.py").write_text(NEXT_FORMAT.format(last=migrate.FORMATS[-1]))
    monkeypatch.setattr(resources, "folder", lambda name: folder)
    monkeypatch.setattr(migrate, "FORMATS", (*migrate.FORMATS, "dss_9999"))
    return nowhere


def test_an_older_database_is_upgraded_whole_after_a_backup(older, monkeypatch):
    with pytest.raises(dss.DataError, match="run `dss upgrade`"):
        dss.open(older)
    done = dss.upgrade(older)
    db = dss.open(older)
    assert db.query_rows("SELECT colour, price FROM materials JOIN sales USING (material)") == [
        {"colour": None, "price": 5}
    ]
    assert db.query_rows("SELECT profit FROM plan_run") == [{"profit": 30}]
    assert db.run().verify() == []
    assert dss.upgrade(older).backup is None
    monkeypatch.undo()
    with pytest.raises(dss.DataError, match="newer dss"):
        dss.open(older)
    assert (done.backup is None) == ("://" in older)
    assert done.backup is None or dss.open(done.backup).run().profit == 30


def test_a_killed_upgrade_leaves_the_old_format(older, monkeypatch):
    monkeypatch.setenv("DIE", "1")
    assert subprocess.run([sys.executable, "-c", UPGRADE, older]).returncode == -9
    monkeypatch.undo()
    assert list(dss.open(older).query("SELECT * FROM materials")) == ["material", "unit", "family", "whole_units"]
    assert dss.open(older).run().verify() == []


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
    assert "there is no database at dss.db" in one_line("optimize")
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
