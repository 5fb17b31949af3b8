"""The groups that facilities with changeovers can be set for."""

from __future__ import annotations

from dss.database.snapshot import Row
from dss.inputs.values import Inputs, places


class Groups:
    """The groups, by their sorted `keys` (facility, group). The arrays hold their numbers; -1 is none."""

    def __init__(self, inputs: Inputs) -> None:
        changeovers = inputs["changeovers"]
        facilities = inputs["facilities"]
        before, after = changeovers.tuples("facility", "from_group"), changeovers.tuples("facility", "to_group")
        changing = set(changeovers.names["facility"])
        needed = activity_groups(inputs)
        self.keys: list[Row] = sorted({*before, *after, *(key for key in needed if key[0] in changing)})
        position = {key: group for group, key in enumerate(self.keys)}
        self.before, self.after = places(before, position), places(after, position)  # by changeover
        self.of_activity = places(needed, position)
        self.initial = places(facilities.tuples("facility", "initial_group"), position)  # by facility
        self.facility = places((key[:1] for key in self.keys), facilities.position)  # by group: its row of facilities

    def __len__(self) -> int:
        return len(self.keys)


def activity_groups(inputs: Inputs) -> list[Row]:
    """Each activity's facility and group."""
    named = inputs["activities"].tuples("facility", "activity", "setup_group")
    return [(facility, group or activity) for facility, activity, group in named]
