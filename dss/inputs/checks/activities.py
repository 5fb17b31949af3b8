"""Errors in the outputs and resources of activities."""

from __future__ import annotations

from collections.abc import Iterator

from dss.errors import Problem
from dss.inputs.values import Inputs
from dss.wording import counted


def check_activities(inputs: Inputs) -> list[Problem]:
    return [*_delays(inputs), *_resources(inputs)]


def _delays(inputs: Inputs) -> list[Problem]:
    outputs = inputs["activity_outputs"]
    delay = inputs.output_delays()
    duration = inputs.of_activity(outputs, "duration")

    def cause(row: int, period: int) -> str:
        after = counted(int(delay[row, period]), "period")
        return f"the output comes after {after}, which is more than the activity's duration, {duration[row, period]:g}"

    return outputs.problems("delay", delay > duration, cause)


def _resources(inputs: Inputs) -> Iterator[Problem]:
    draws = inputs["activity_resources"]
    facilities = inputs["facilities"]
    resource = draws.rows_in(facilities, "resource")
    is_own = resource == draws.rows_in(facilities)
    is_batch = facilities["is_batch"][resource, 0] > 0
    cause = "an activity's own facility cannot be its resource; the activity's rate says how much of that it uses"
    yield from draws.problems("resource", is_own, cause)
    yield from draws.problems("resource", is_batch & ~is_own, "a batch facility cannot be shared as a resource")
