"""Columns that users have added to the tables. They are not read, so they can neither move nor be logged."""

from __future__ import annotations

from sqlalchemy import Connection

from dss.database.rewriting import Change
from dss.inputs.periods.renumbering import WITH_PERIODS
from dss.option_names import command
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
        f"that is dropped. {command('undo')} does not bring them back."
    )
    return [told] if found else []
