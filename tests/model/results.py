"""Reading a run's rows."""

import pytest


def rows(run, table, *columns):
    return [tuple(row[column] for column in columns) for row in run.records(table)]


def column(run, table, name="quantity"):
    return pytest.approx(list(run.table(table)[name]))
