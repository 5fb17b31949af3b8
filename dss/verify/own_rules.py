"""Own rules are code, which a run does not keep. Their cost is taken as it is stored."""

from __future__ import annotations

from dss.verify.audit import Audit


def check(audit: Audit) -> None:
    if audit.run.get("rules") is None:
        return
    for t in audit.data.periods:
        audit.earn("rules", t, audit.peek("result_profit", t, "rules").number("amount"))
    for key in audit.unclaimed("result_rules"):
        audit.entry("result_rules", *key)
