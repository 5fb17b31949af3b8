"""Warnings about data that is legal but probably wrong, and notices of what is left out. A file for each subject."""

from __future__ import annotations

from dss.errors import Problem
from dss.inputs.expansion.sources import Sources
from dss.inputs.loops import Loops
from dss.inputs.reach import Reach
from dss.inputs.values import Inputs
from dss.inputs.warnings import (
    activities,
    blanks,
    calendars,
    changeovers,
    forecasts,
    horizon,
    lateness,
    loops,
    magnitudes,
    opening,
    period_lengths,
    routings,
    shelf_life,
    storage,
    supply,
    unused,
)


def warnings_of(inputs: Inputs) -> list[Problem]:
    """Those that can make a plan too good come first."""
    found_loops = Loops(inputs)
    reach = Reach(inputs, found_loops)
    found = [
        *too_good_to_be_true(inputs, found_loops),
        *forecasts.planned_twice(inputs),
        *period_lengths.uneven_periods(inputs),
        *horizon.left_out(inputs),
        *period_lengths.shortened(inputs),
        *forecasts.never_sold(inputs),
        *supply.unsupplied(inputs, reach),
        *supply.no_outlet(inputs),
        *activities.never_running(inputs, reach),
        *storage.no_room(inputs),
        *unused.without_effect(inputs),
        *calendars.doubtful_hours(inputs),
        *routings.empty_phantoms(inputs),
        *routings.overridden(inputs),
        *activities.cost_shares(inputs),
        *shelf_life.young_again(inputs),
        *changeovers.detours(inputs),
        *lateness.worth_the_wait(inputs),
        *shelf_life.bought_for_scrap(inputs),
        *changeovers.unreachable_groups(inputs),
        *opening.never_open(inputs),
        *opening.unused_site_counted(inputs),
        *magnitudes.far_apart(inputs),
    ]
    return Sources(inputs).of_problems(found)


def too_good_to_be_true(inputs: Inputs, found_loops: Loops | None = None) -> list[Problem]:
    """Warnings of data that gives the optimiser more than was meant."""
    found = [
        *loops.goods_from_nothing(inputs, found_loops or Loops(inputs)),
        *routings.made_from_nothing(inputs),
        *blanks.open_maximums(inputs),
        *activities.vendoring_while_down(inputs),
        *blanks.stray_default_site(inputs),
    ]
    return Sources(inputs).of_problems(found)
