"""The mix and contents of blends."""

from __future__ import annotations

import math

from dss.errors import shown
from dss.verify.audit import ABSOLUTE, Audit, Entry, differs, exceeds
from dss.verify.data import Row

Mix = list[tuple[Row | None, float]]  # each ingredient's row of compositions, and its quantity


def check(audit: Audit) -> None:
    data = audit.data
    for activity in data["activities"]:
        ingredients = data.where("blend_inputs", facility=activity.facility, activity=activity.activity)
        if not ingredients:
            continue
        for ingredient in ingredients:
            _ingredient(audit, activity, ingredient)
        for t in data.periods:
            mixed = sum(audit.noted("inputs", row).get(t, 0.0) for row in ingredients)
            started = audit.noted("activities", activity).get(t, 0.0)
            if differs(mixed, started):
                audit.broken(
                    activity, None, t, f"the plan blends {shown(started)}, but the ingredients add up to {shown(mixed)}"
                )
        for spec in data.where("compositions", material=activity.blend_spec):
            _contents(audit, activity, ingredients, spec)


def _ingredient(audit: Audit, activity: Row, row: Row) -> None:
    site = audit.data.row("facilities", row.facility).site
    for t, entry in audit.entries(row):
        quantity = entry.quantity()
        started = audit.noted("activities", activity).get(t, 0.0)
        least = row.min_share[t] * started
        most = row.max_share[t] * started if row.max_share[t] < math.inf else math.inf
        for column, low, high in (("min_share", least, quantity), ("max_share", quantity, most)):
            if exceeds(low, high, started):
                share = shown(getattr(row, column)[t])
                mix = f"the plan puts {audit.goods(quantity, row.material)} into a blend of {shown(started)}"
                audit.broken(row, column, t, f"{mix}, which does not keep this share of {share}")
        entry.expect(min_qty=least, max_qty=most, min_share=row.min_share[t], max_share=row.max_share[t])
        entry.expect(share=quantity / started if started else None)
        audit.take(row, site, t, quantity)
        audit.note("inputs", row, t, quantity)


def _contents(audit: Audit, activity: Row, ingredients: list[Row], spec: Row) -> None:
    contents = [audit.data.find("compositions", row.material, spec.constituent) for row in ingredients]
    for t in audit.data.periods:
        entry = audit.entry("result_compositions", *activity.key, spec.constituent, t)
        entry.expect(spec_min=_end(spec, "min_content", t), spec_max=_end(spec, "max_content", t))
        mix = [(content, audit.noted("inputs", row).get(t, 0.0)) for content, row in zip(contents, ingredients)]
        for end in ("min_content", "max_content"):
            _one_end(audit, activity, spec, t, entry, end, mix)


def _one_end(audit: Audit, activity: Row, spec: Row, t: int, entry: Entry, end: str, mix: Mix) -> None:
    known = [(content, quantity) for row, quantity in mix if (content := _end(row, end, t)) is not None]
    mixed = sum(quantity for _, quantity in known)
    started = audit.noted("activities", activity).get(t, 0.0)
    if not started or any(quantity and _end(row, end, t) is None for row, quantity in mix):
        entry.expect(**{end: None})
        return
    if mixed <= ABSOLUTE:  # the average of rounding errors means nothing
        return
    held = sum(content * quantity for content, quantity in known)
    size = sum(abs(content * quantity) for content, quantity in known)
    if len(known) == len(mix) or entry.get(end) is not None:
        entry.expect(size / mixed, **{end: held / mixed})
    limit = _end(spec, end, t)
    if limit is not None:
        low, high = (limit * mixed, held) if end == "min_content" else (held, limit * mixed)
        if exceeds(low, high, size):
            blend = f"{shown(activity.activity)} at {shown(activity.facility)}"
            column = "content" if getattr(spec, end)[t] is None else end
            audit.broken(
                spec,
                column,
                t,
                f"the mix of {blend} has a content of {shown(held / mixed)}, outside this limit of {shown(limit)}",
            )


def _end(row: Row | None, end: str, t: int) -> float | None:
    """A low or high end; None if it is not given. A material with no row has none of the constituent."""
    if row is None:
        return 0.0
    value = getattr(row, end)[t]
    return row.content[t] if value is None else None if math.isinf(value) else value
