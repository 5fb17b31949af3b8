"""Columns that users have added to the tables. They are not read, so they cannot move with their periods."""

from __future__ import annotations

from sqlalchemy import Connection

from dss.database.rewriting import Change
from dss.inputs.periods.renumbering import WITH_PERIODS
from dss.schema import INPUT_TABLES


def own_column_notices(connection: Connection, change: Change) -> list[str]:
    found = [
        f"{name}.{column}"
        for name in change.tables
        if name in ("times", *WITH_PERIODS)
        for column in connection.exec_driver_sql(f"SELECT * FROM {name} LIMIT 0").keys()  # noqa: SIM118
        if column not in INPUT_TABLES[name]
    ]
    told = (
        f"Your own columns {', '.join(found)} stay with their period's number, not with its date, and go with a row "
        "that is dropped."
    )
    return [told] if found else []
