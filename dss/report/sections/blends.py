"""Each blend's mix, and its contents against the specification."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

from dss.report.stored import Section, StoredPlan, in_use, largest

_CONTENTS = ("min_content", "max_content", "spec_min", "spec_max", "dual")


def blends(plan: StoredPlan) -> Section | None:
    keys = plan.inputs["blend_inputs"].keys
    amounts = plan.grid("blend_inputs")
    mixes: dict[tuple[str, str], dict[str, Any]] = defaultdict(dict)
    for place in in_use(amounts):
        facility, activity, material = keys[place]
        mixes[facility, activity][material] = amounts[place]
    contents: dict[tuple[str, str], dict[str, Any]] = defaultdict(dict)
    for row in plan.rows("compositions"):
        own = contents[row["facility"], row["activity"]]
        if row["constituent"] not in own:
            own[row["constituent"]] = {name: [None] * plan.inputs.periods for name in _CONTENTS}
        for name in _CONTENTS:
            own[row["constituent"]][name][row["period"] - 1] = row[name]
    each: list[Section] = [
        {"name": f"{key[1]} on {key[0]}", "mix": largest(mix, 9), "contents": list(contents[key].items())}
        for key, mix in mixes.items()
    ]
    each.sort(key=lambda blend: -len(blend["mix"]))
    return {"each": each} if each else None
