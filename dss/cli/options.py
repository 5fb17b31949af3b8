"""Flags that several commands share."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from typing import Annotated

from typer import Argument, Option

Db = Annotated[
    str | None,
    Option("--db", metavar="PATH_OR_URL", help="A SQLite file or a postgresql:// URL. Default: $DSS_DB, else dss.db."),
]
Json = Annotated[bool, Option("--json", help="Print one JSON value and nothing else.")]
RunId = Annotated[int | None, Argument(metavar="[RUN]", help="A run's number. Default: the newest plan.")]
RunName = Annotated[str | None, Option(metavar="TEXT", help="What to call the run.")]
Scenario = Annotated[str, Option(metavar="NAME", help="The scenario to plan.")]
SaleSite = Annotated[str | None, Option("--site", metavar="S", help="With --sale: at this site alone.")]
SaleCustomer = Annotated[str | None, Option("--customer", metavar="C", help="With --sale: to this customer alone.")]
Period = Annotated[str | None, Option(metavar="T", help="In this period alone, given by its number, label or date.")]
Objective = Annotated[
    str | None,
    Option(metavar="NAME", help="Optimise profit, discounted_profit, cost or revenue. Default: settings.objective."),
]
Maximize = Annotated[str | None, Option(metavar="MEASURE", help="Make a measure's total as large as possible.")]
Minimize = Annotated[str | None, Option(metavar="MEASURE", help="Make a measure's total as small as possible.")]
TimeLimit = Annotated[
    float | None,
    Option(
        metavar="SECONDS", help="Stop each solve after this long, with its best plan. Default: settings.time_limit."
    ),
]
Gap = Annotated[
    float | None,
    Option(
        metavar="FRACTION",
        help="Stop once the plan is proved this close to the best; 0.01 is 1%. Default: settings.gap, else 0.0001.",
    ),
]
Threads = Annotated[int | None, Option(metavar="N", help="Threads that the solver may use. Default for HiGHS: 1.")]
Solver = Annotated[str, Option(metavar="NAME", help="highs, or any other solver that Pyomo drives.")]
Rules = Annotated[str | None, Option(metavar="FILE.py", help="Add own rules: the file defines rules(m), in Pyomo.")]


_SOLVING = {
    "objective": (Objective, None),
    "maximize": (Maximize, None),
    "minimize": (Minimize, None),
    "time_limit": (TimeLimit, None),
    "gap": (Gap, None),
    "threads": (Threads, None),
    "solver": (Solver, "highs"),
    "rules": (Rules, None),
}


def solving(command: Callable[..., None]) -> Callable[..., None]:
    """Gives a command that ends in `**options` the flags that choose the objective, the limits and the solver."""
    own = list(inspect.signature(command, eval_str=True).parameters.values())[:-1]
    kind = inspect.Parameter.KEYWORD_ONLY
    own += [
        inspect.Parameter(name, kind, default=default, annotation=flag) for name, (flag, default) in _SOLVING.items()
    ]
    vars(command)["__signature__"] = inspect.Signature(own)
    command.__annotations__ = {parameter.name: parameter.annotation for parameter in own}
    return command


Buckets = Annotated[
    str | None, Option(metavar="PATTERN", help="The periods, such as '13 weeks, 9 months' or '15 workdays, 10 weeks'.")
]
