"""Loops that make goods from nothing."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from dss.errors import Problem, shown
from dss.inputs.loops import GainingLoop, Loops
from dss.inputs.values import Inputs
from dss.wording import period_runs

_MOST_NAMED = 8
_STEPS = {
    "activities": "run {activity} on {facility}",
    "conversions": "convert {material} to {to_material}",
    "arcs": "ship {material} from {origin} to {destination}",
}


def goods_from_nothing(inputs: Inputs, loops: Loops) -> Iterator[Problem]:
    for loop in loops.gaining():
        named = [_in_words(table, key) for table, key in loop.steps if table in _STEPS]
        route = ", then ".join(named[:_MOST_NAMED]) + (", and more" if named[_MOST_NAMED:] else "")
        when = f" in {period_runs(loop.periods)}" if len(loop.periods) < inputs.periods else ""
        table, key = loop.steps[0]
        column = "yield_rate" if table == "conversions" else "activity"
        yield Problem(f"a loop makes goods from nothing{when} ({route}): {_gain(loop)}", table, key, column, "warning")


def _gain(loop: GainingLoop) -> str:
    site, material = map(shown, loop.place)
    if np.isfinite(loop.ratio):
        return f"each unit of {material} at {site} comes back as {loop.ratio:.10g}"
    return f"it gives back all that it takes, and {material} at {site} as well"


def _in_words(table: str, key: dict[str, Any]) -> str:
    return _STEPS[table].format(**{name: shown(value) for name, value in key.items()})
