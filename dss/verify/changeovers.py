"""A facility's sequence of groups."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import count

from dss.errors import shown
from dss.verify.audit import Audit, Entry
from dss.verify.data import Row


@dataclass
class Sequence:
    """For each period, the groups that the facility is set for in turn. Empty if it has no changeovers."""

    groups: dict[int, list[str]] = field(default_factory=dict)

    def require(self, audit: Audit, facility: Row, activity: Row, start: int, length: int) -> None:
        group = activity.setup_group or activity.activity
        for t in range(start, start + length):
            # A batch must be on its group as each of its later periods begins.
            set_for = self.groups.get(t, [group])[: 1 if facility.is_batch and t > start else None]
            if group not in set_for:
                cause = f"the plan starts a run, but in period {t} the facility is not set for {shown(group)}"
                audit.broken(activity, "setup_group", start, cause)


def follow(audit: Audit, facility: Row, entries: list[tuple[int, Entry]], used: dict[int, float]) -> Sequence:
    """Adds the changeovers' time to `used`."""
    data = audit.data
    sequence = Sequence()
    listed = data.where("changeovers", facility=facility.facility)
    known = {group for row in listed for group in (row.from_group, row.to_group)}
    known |= {row.setup_group or row.activity for row in data.where("activities", facility=facility.facility)}
    group = entries[0][1].get("start_group") if listed else None
    if listed and facility.initial_group not in (None, group):
        cause = f"the facility is set for {shown(facility.initial_group)}, but the plan begins on {shown(group)}"
        audit.broken(facility, "initial_group", None, cause)
    if listed and group not in known:
        entries[0][1].fault("start_group", f"the facility has no group {shown(group)}")
    for t, entry in entries:
        entry.expect(start_group=group)
        if listed:
            sequence.groups[t] = _change(audit, facility, t, str(group), used)
            group = sequence.groups[t][-1]
    return sequence


def _change(audit: Audit, facility: Row, t: int, start: str, used: dict[int, float]) -> list[str]:
    groups = [start]
    for step in count(1):
        if (entry := audit.optional("result_changeovers", facility.facility, t, step)) is None:
            break
        entry.expect(from_group=groups[-1])
        group = entry.get("to_group")
        if group in groups[1:]:
            entry.fault("to_group", f"the plan changes over to {shown(group)} for the second time in this period")
        if row := audit.data.find("changeovers", facility.facility, groups[-1], group):
            entry.expect(cost=row.cost[t], time=row.time[t])
            audit.pay("changeovers", t, row.cost[t])
            audit.note("changeovers", row, t, 1)
            used[t] += row.time[t]
        else:
            entry.fault("to_group", f"no changeover is listed from {shown(groups[-1])} to {shown(group)}")
        groups.append(group)
    return groups
