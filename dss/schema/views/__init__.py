"""The views: findings drawn from the results of each run, and the newest plan."""

from __future__ import annotations

from dss.schema.result_tables import RESULT_TABLES
from dss.schema.views import bottlenecks, demand, figures, items, periods
from dss.schema.views.view import View

NEWEST_RUN = "SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll')"

_FINDING_VIEWS = (figures.RUN_FIGURES, *bottlenecks.VIEWS, *demand.VIEWS, items.RUN_ITEMS)
FINDINGS = tuple(view.name for view in _FINDING_VIEWS)


def views(dialect: str) -> list[View]:
    """Each comes after those that it reads."""
    return [
        *_FINDING_VIEWS,
        *map(_of_newest_plan, (*RESULT_TABLES, *FINDINGS)),
        View(
            "plan_run", "The row of runs that the plan views show.", f"SELECT * FROM runs WHERE run_id = ({NEWEST_RUN})"
        ),
        periods.view(dialect),
        figures.sweep_measures(dialect),
    ]


def _of_newest_plan(source: str) -> View:
    name = f"plan_{source.split('_', 1)[1]}"
    return View(name, f"{source} for the newest plan.", f"SELECT * FROM {source} WHERE run_id = ({NEWEST_RUN})")


__all__ = ["FINDINGS", "NEWEST_RUN", "View", "views"]
