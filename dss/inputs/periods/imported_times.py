"""What becomes of the other tables when `times` itself is imported or edited."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from dss.database.snapshot import Row, Snapshot
from dss.errors import Problem
from dss.inputs.cells import check_cells, key_of
from dss.inputs.periods.mapping import DateMap
from dss.inputs.periods.new_periods import NewPeriods
from dss.inputs.periods.notices import horizon_notices, recut_notices
from dss.inputs.periods.renumbering import FOLLOWING, WITH_PERIODS, Renumbered, renumber
from dss.inputs.periods.scenario_steps import follow
from dss.option_names import command
from dss.schema import INPUT_TABLES


def on_their_dates(
    before: Snapshot, times: Snapshot, replaced: Collection[str]
) -> tuple[dict[str, list[Row]], list[Problem]]:
    """The tables that the new `times` renumber, and what there is to say of that. A row that would be lost is an error.

    Args:
        before: The tables as they stand.
        times: A snapshot with the new `times` and `settings`.
        replaced: The tables that the import replaces, and that so need not follow.
    """
    old, new = before.calendar, times.calendar
    names = [name for name in FOLLOWING if name not in replaced and before.tables[name]]
    if old and names and not any(times.column("times", "start_date")):
        cause = f"The periods have no dates any more, so the rows of {', '.join(names)} keep only their numbers."
        return {}, [Problem(cause, "times", severity="warning")]
    if old is None or new is None or old.starts == new.starts:
        return {}, []
    if "receipts" in names and "receipt_ages" not in replaced:
        names = list(dict.fromkeys([*names, "receipt_ages"]))
    if faults := check_cells(before, names):
        return {}, faults
    mapping = DateMap(old, new)
    renumbered = renumber(before, mapping, names)
    if lost := list(_lost(renumbered)):
        return renumbered.tables, lost
    tables = renumbered.tables
    told = [*horizon_notices(before, mapping, replaced), *recut_notices(before, mapping, renumbered, replaced)]
    after = Snapshot(before.tables | tables | {name: times.tables[name] for name in ("times", "settings")})
    told += NewPeriods(before, after, mapping, replaced).notices(hold_last=None)
    if "scenario_changes" in names and not check_cells(times, ["times"]):
        followed = follow(before, after, mapping, renumbered.receipts if "receipts" in names else None)
        tables["scenario_changes"] = followed.tables["scenario_changes"]
        told += followed.notices
    moved = {name: rows for name, rows in tables.items() if set(rows) != set(before.tables[name])}
    if moved:
        told.insert(0, f"The dates have moved, so the rows of {', '.join(moved)} are renumbered to keep theirs.")
    if new.starts[0] != old.starts[0] and "stocks" not in replaced and any(before.column("stocks", "initial_qty")):
        told.append(f"The initial_qty of stocks is now taken for the stock on {new.text(new.starts[0])}.")
    if times.setting("end_date") and new.end == old.end and new.length(new.periods) > old.length(old.periods):
        told.append(f"The last period lasts until {new.text(new.end)}, because settings.end_date still says so.")
    return moved, [Problem(cause, "times", severity="notice") for cause in told]


def under_other_dates(before: Snapshot, after: Snapshot) -> Iterator[str]:
    """A planner who edits a period's date means that period, so its rows go with it."""
    starts = zip(before.column("times", "start_date"), after.column("times", "start_date"))
    edited = next(((period, old, new) for period, (old, new) in enumerate(starts, 1) if old and old != new), None)
    if edited and (names := [name for name in WITH_PERIODS if after.tables[name]]):
        period, old, new = edited
        yield (
            f"Period {period} began on {old}, and now {f'begins on {new}' if new else 'has no date'}. The rows of "
            f"{', '.join(names)} keep their period's number, and so move with it. To keep them on their dates, undo "
            f"this and use {command('calendar')}."
        )


def _lost(renumbered: Renumbered) -> Iterator[Problem]:
    advice = f"To move a plan on, use {command('advance')} or {command('calendar')}."
    for by_table, why in (
        (renumbered.outside | {"receipts": renumbered.overdue}, "its date is outside the new periods"),
        (renumbered.overruled, "its period is joined to one with another value"),
    ):
        for name, rows in by_table.items():
            for row in rows:
                yield Problem(f"would be lost, because {why}. {advice}", name, key_of(INPUT_TABLES[name], row))
