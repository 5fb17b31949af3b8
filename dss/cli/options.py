"""Flags that several commands share."""

from __future__ import annotations

from typing import Annotated, Any

from typer import Argument, Option

Db = Annotated[
    str | None,
    Option("--db", metavar="PATH_OR_URL", help="A SQLite file or a postgresql:// URL. Default: $DSS_DB, else dss.db."),
]
Json = Annotated[bool, Option("--json", help="Print one JSON value and nothing else.")]
RunId = Annotated[int | None, Argument(metavar="[RUN]", help="A run's number. Default: the newest plan.")]
Scenario = Annotated[str, Option(metavar="NAME", help="The scenario.")]
Objective = Annotated[
    str | None,
    Option(metavar="NAME", help="profit, discounted_profit, cost or revenue. Default: settings.objective."),
]
Maximize = Annotated[str | None, Option(metavar="MEASURE", help="Make a measure's total as large as possible.")]
Minimize = Annotated[str | None, Option(metavar="MEASURE", help="Make a measure's total as small as possible.")]
TimeLimit = Annotated[float | None, Option(metavar="SECONDS", help="Stop each solve then, with its best plan.")]
Gap = Annotated[float, Option(metavar="FRACTION", help="Stop once the plan is proved this near to the best.")]
Threads = Annotated[int | None, Option(metavar="N", help="Threads that the solver may use. Default for HiGHS: 1.")]
Solver = Annotated[str, Option(metavar="NAME", help="highs, or any other solver that Pyomo drives.")]


def solving(arguments: dict[str, Any]) -> dict[str, Any]:
    """Of a command's arguments, those that choose the objective, the limits and the solver."""
    names = ("objective", "maximize", "minimize", "time_limit", "gap", "threads", "solver")
    return {name: arguments[name] for name in names}
