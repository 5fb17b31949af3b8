"""The order in which a facility runs its groups."""

from __future__ import annotations

from itertools import groupby

from dss.database.runs import Reader, Record
from dss.inputs.values import Inputs


def sequences(inputs: Inputs, read: Reader) -> list[Record]:
    """For each facility with changeovers: the group that it `begins` on, the `changeovers`, their `time` and `cost`."""
    if not len(inputs["changeovers"]):
        return []
    made = {name: list(rows) for name, rows in groupby(read("changeovers"), key=lambda row: row["facility"])}
    return [
        {"facility": row["facility"], "begins": row["start_group"], "changeovers": made.get(row["facility"], [])}
        | {column: sum(each[column] for each in made.get(row["facility"], [])) for column in ("time", "cost")}
        for row in read("facilities")
        if row["period"] == 1 and row["start_group"] is not None
    ]
