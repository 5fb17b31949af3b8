"""Random data sets with most maximums taken away, so that little or nothing bounds their yes/no decisions."""

from random import Random

from tests.oracle.random_data import random_tables

_MAXIMUMS = ("max_qty", "total_max", "window_max", "max_capacity", "vendor_max")


def open_tables(seed):
    """Odd seeds have the business rules too. Most sales keep their maximums, or nearly every set would be unbounded."""
    tables = random_tables(seed, linear=False, business=seed % 2 == 1)
    random = Random(seed)
    for name, rows in tables.items():
        for row in rows:
            if name == "sales" and random.random() < 0.9:
                row.setdefault("max_qty", 30)
            elif not name.startswith("sale") and random.random() < 0.9:
                for column in _MAXIMUMS:
                    row.pop(column, None)
    tables.pop("scenario_changes", None)
    return tables
