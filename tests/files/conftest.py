import itertools
import shutil

import pytest

from dss.database.address import locate
from dss.database.store import Store
from dss.files import load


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
