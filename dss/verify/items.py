"""Each balance's opening stock, supplies and uses are those that the plan's quantities come to."""

from __future__ import annotations

from collections.abc import Sequence

from dss.schema.result_tables.goods import SUPPLIES, USES
from dss.verify.audit import Audit, Entry, Record, differs


def check(audit: Audit, balances: Sequence[Record]) -> None:
    # With any other fault, these figures would only say the same again.
    if audit.problems or not audit.is_third_format:
        return
    stored = {(record.get("site"), record.get("material"), record.get("period")): record for record in balances}
    for key, record in stored.items():
        entry = Entry(audit.problems, "result_balances", key, record)
        moved = audit.moved.get(key, {})
        size = audit.balances[key].size if moved else 0.0
        entry.expect(size, opening_stock=moved.get("opening_stock", 0.0))
        for column in (*SUPPLIES, *USES):
            if record.get(column) or differs(moved.get(column, 0.0), 0, size):  # NULL stands for 0
                entry.expect(size, **{column: moved.get(column, 0.0)})
    for key, moved in audit.moved.items():
        if key not in stored and differs(sum(moved.values()), 0):
            Entry(audit.problems, "result_balances", key, None).fault(None, "this row is missing from the results")
