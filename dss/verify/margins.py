"""Each sale and delivery has its margin, and these add up to the profit with what is unassigned."""

from __future__ import annotations

from dss.errors import shown
from dss.schema.result_tables import GOODS_LINES, LINES, MARGIN_COSTS
from dss.verify.audit import Audit, Sum, differs, exceeds
from dss.verify.data import Row

_EXACTER = 1e-2  # this sum is arithmetic alone, so it gets less than the solver's tolerance


def check(audit: Audit) -> None:
    if not audit.is_past_first_format:  # margins came with the same format
        return
    had_faults = bool(audit.problems)
    total = Sum()
    for sale in audit.data["sales"]:
        _margins(audit, sale, "sales", "", total)
    for order in audit.data["orders"]:
        _margins(audit, order, "deliveries", order.order_id, total)
    for line in (*LINES, *GOODS_LINES):
        if entry := audit.optional("result_unassigned", line):
            total.add(entry.number("amount"))
    profit = Sum(audit.lines.values())
    # With any other fault, the sum would only say the same again.
    if not had_faults and differs(total.value, profit.value, max(total.size, profit.size) * _EXACTER):
        cause = f"these and the margins add up to {shown(total.value)}, but the profit is {shown(profit.value)}"
        audit.violated("result_unassigned", {}, "amount", None, cause)


def _margins(audit: Audit, row: Row, source: str, order_id: str, total: Sum) -> None:
    for t, quantity in audit.noted(source, row).items():
        claim = audit.entry if exceeds(quantity, 0) else audit.optional
        if entry := claim("result_margins", row.site, row.material, row.customer, t, order_id):
            margin = Sum()
            margin.add(quantity * row.price[t])
            entry.expect(quantity=quantity, revenue=margin.value)
            for column in MARGIN_COSTS:
                margin.add(-entry.number(column))
            entry.expect(margin.size, margin=margin.value)
            total.include(margin)
