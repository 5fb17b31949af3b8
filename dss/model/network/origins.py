"""A site's max_origins. There are decisions only where more sites than that could ship to it.

ship[r, t] > 0 only if supplies[origin, destination]       sum over origins of supplies <= max_origins
"""

from __future__ import annotations

import numpy as np

from dss.algebra.linear import Variables
from dss.algebra.parameter import Parameter
from dss.inputs.values import Inputs, places
from dss.model.plan import Plan


def generate(plan: Plan, inputs: Inputs, shipped: Variables) -> None:
    sites = inputs["sites"]
    if np.isinf(sites["max_origins"]).all():
        return
    named = inputs["arcs"].tuples("origin", "destination")
    lanes = sorted({named[row] for row in np.unique(shipped.row)})
    destination = places((lane[1:] for lane in lanes), sites.position)
    must_choose = np.bincount(destination, minlength=len(sites))[:, None] > sites["max_origins"]
    supplies = plan.indicator("supplies", lanes, must_choose[destination] & (plan.period == 0))
    plan.limit(supplies.into(destination, len(sites)).over_periods() <= Parameter(sites, "max_origins"), must_choose)
    own = np.append(supplies.index[:, 0], -1)[places(named, {lane: row for row, lane in enumerate(lanes)})]
    chosen = Variables(np.repeat(own[:, None], plan.periods, axis=1))
    plan.only_if(shipped, chosen)
    plan.supplies = chosen.only(plan.period == 0)
