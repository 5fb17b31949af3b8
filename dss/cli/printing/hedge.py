"""The outcome of planning for several scenarios at once."""

from __future__ import annotations

from typing import TYPE_CHECKING

from dss.cli.output import say, say_table
from dss.cli.printing.summary import print_summary
from dss.explain.headline import in_objective, objective_name
from dss.wording import percent

if TYPE_CHECKING:
    from dss import Hedge, Run


def print_hedge(hedged: Hedge, runs: list[Run]) -> None:
    first = runs[0]
    if hedged.expected_value is None:
        return print_summary(first)

    def amount(value: float) -> str:
        return in_objective(value, first.row, first.setting("currency"))

    objective = objective_name(first.row)
    say(f"{first.message} The plan is {hedged.status}.", "")
    rows = [(run.run_id, run.scenario, percent(run.probability or 0), run.objective_value) for run in runs]
    say_table(("run", "scenario", "probability", objective), rows, right=[2])
    say("", f"The expected {objective} is {amount(hedged.expected_value)}.")
    if hedged.evpi is None:
        say("What knowing the scenario beforehand would gain (EVPI) could not be worked out.")
    else:
        say(f"Knowing the scenario beforehand would gain {amount(hedged.evpi)} (EVPI).")
    if hedged.vss is None:
        say("The gain over starting with base's plan (VSS) is not known, as that plan may fail in some scenario.")
    else:
        say(f"This plan gains {amount(hedged.vss)} on average over starting with base's plan (VSS).")
