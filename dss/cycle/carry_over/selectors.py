"""Terms and steps whose rows are gone. A selector that selects nothing would be a data error."""

from __future__ import annotations

from dss.cycle.carry_over.draft import Draft, rows_in_words
from dss.cycle.carry_over.executed import ExecutedPlan
from dss.database.snapshot import Row, Snapshot
from dss.inputs.selectors import selectors_of
from dss.inputs.values import read_values
from dss.schema import INPUT_TABLES, SOURCES

_SHRINKING = ("orders", "receipts", "receipt_ages", "initial_ages", "measure_terms")


def drop_empty(past: ExecutedPlan, tables: Draft) -> None:
    for name in ("measure_terms", "scenario_changes"):
        key = INPUT_TABLES[name].key
        empty = _selecting_nothing(past, tables, name)
        for each in empty:
            del tables.rows(name)[each]
        for why, keys in (("whose periods are past", tables.lost.get(name, [])), ("whose rows are gone", empty)):
            if keys:
                named = rows_in_words(name, [dict(zip(key, row)) for row in keys])
                tables.notices.append(f"dropped {named}, {why}")


def _selecting_nothing(past: ExecutedPlan, tables: Draft, name: str) -> list[Row]:
    owner, found, new = past.inputs[name], [], None
    for row, key in enumerate(owner.keys):
        is_term = name == "measure_terms"
        targets = SOURCES[owner.names["source"][row]] if is_term else (owner.names["table_name"][row],)
        selectors = selectors_of(owner, row, *["measure"] * is_term)
        if key not in tables.rows(name) or not selectors:
            continue
        if "order_id" in selectors and (selectors["order_id"],) not in tables.rows("orders"):
            found.append(key)
        elif targets and targets[0] in _SHRINKING and selectors.keys() <= past.inputs[targets[0]].names.keys():
            kept = {each: tables.rows(each).values() for each in ("times", "materials", *_SHRINKING)}
            new = new or read_values(Snapshot(kept))
            if len(past.inputs[targets[0]].select(selectors)) and not len(new[targets[0]].select(selectors)):
                found.append(key)
    return found
