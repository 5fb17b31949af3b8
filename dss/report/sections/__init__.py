"""What each section of the page shows, as plain data. A section that has nothing to show gives None."""

from __future__ import annotations

from dss.report.movements import movements
from dss.report.sections.answer import answer, conflicts
from dss.report.sections.blends import blends
from dss.report.sections.capacity import bottlenecks, capacity
from dss.report.sections.cover import cover
from dss.report.sections.flows import flows
from dss.report.sections.freshness import freshness
from dss.report.sections.lines import lines
from dss.report.sections.margins import margins
from dss.report.sections.materials import materials
from dss.report.sections.money import measures, money
from dss.report.sections.network import network
from dss.report.sections.orders import orders
from dss.report.sections.schedule import schedule
from dss.report.sections.service import service
from dss.report.sections.work import work
from dss.report.stored import Section, StoredPlan


def of_plan(plan: StoredPlan) -> dict[str, Section]:
    sections: dict[str, Section | None] = {"answer": answer(plan), "conflicts": conflicts(plan)}
    if plan.run.has_plan:
        moved = movements(plan)
        sections |= {"materials": materials(plan, moved), "flows": flows(plan, moved)}
        for section in (
            money,
            service,
            margins,
            capacity,
            bottlenecks,
            orders,
            blends,
            schedule,
            measures,
            work,
            network,
            lines,
            freshness,
            cover,
        ):
            sections[section.__name__] = section(plan)
    return {name: section for name, section in sections.items() if section}
