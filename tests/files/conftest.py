import itertools
import shutil

import pytest

from dss import progress
from dss.database.address import locate
from dss.database.store import Store
from dss.files import load
from dss.files.new_times import new_times
from dss.option_names import called_from
from tests.files.support import JAR


@pytest.fixture
def new_store(tmp_path_factory, blank_file):
    """Makes empty SQLite databases, outside the test's own folder."""
    folder, numbers = tmp_path_factory.mktemp("stores"), itertools.count()
    return lambda: Store(locate(shutil.copy(blank_file, folder / f"{next(numbers)}.db")))


@pytest.fixture
def plant(new_store):
    """A SQLite database with three periods and a few materials."""
    store = new_store()
    times = [{"period": period, "label": label} for period, label in enumerate(("Jan", "Feb", "Mar"), 1)]
    load(store, {"times": times, "materials": [{"material": name} for name in ("coil", "slab", "wire")]})
    return store


@pytest.fixture
def weekly(sqlite_db):
    """Period 1 is week 53 of 2026, and period 2 begins on 4 January."""
    sqlite_db.load(JAR | new_times("2026-12-28", 26, "week"))
    return sqlite_db._store


@pytest.fixture
def told(monkeypatch):
    lines = []
    monkeypatch.setattr(progress.log, "handle", lambda record: lines.append(record.getMessage()))
    return lines


@pytest.fixture(autouse=True)
def flags_in_messages():
    """Messages name options as the command line does."""
    with called_from("command_line"):
        yield
