"""Why there is no plan: cells that cannot all hold, and a small change that gives a plan."""

from __future__ import annotations

from dataclasses import dataclass, field

from dss import progress
from dss.algebra.cells import Cell
from dss.diagnosis import OUT_OF_TIME
from dss.diagnosis.elastic import elastic
from dss.diagnosis.feasibility import Feasibility, Rebuild
from dss.diagnosis.hard_rules import blocking_rules
from dss.diagnosis.irreducible import Clash, find_clash
from dss.diagnosis.repair import Repair, repair
from dss.model.build import Model
from dss.option_names import flag
from dss.solver.options import Clock

_REPAIR_SHARE = 0.9  # of the time; a planner has more use for the repair than for the clash
_HARD_RULES_SHARE = 0.3  # of the time that is left, if there is a repair already

# What cannot be had in fractions, by the names of its variables.
_WHOLE_NUMBERS = {
    "a unit (materials.whole_units)": ("buy", "sell", "deliver", "ship", "load"),
    "a purchase lot (purchases.lot_size)": ("purchase_lots",),
    "a production lot (activities.lot_size)": ("activity_lots",),
    "a load (purchases.load_size)": ("loads",),
    "a setup": ("setup",),
    "a purchase order": ("ordered", "ordered_from", "window_open"),
    "a cancellation": ("cancel",),
    "a shipment": ("shipment",),
    "a step to the next tier (measure_tiers)": ("tier_reached",),
    "a price break (price_breaks)": ("at_break",),
    "a whole number of the own rules": ("own", "own_below_0"),
    "a changeover": ("change", "set_for", "visits"),
    "an opening or a closing": ("site_open", "facility_open", "working", "keeps", "keeps_nothing"),
    "a supplying site (sites.max_origins)": ("supplies",),
}


@dataclass
class Diagnosis:
    """The cells behind a run that has no plan, the values suggested for some, and what else the planner is told."""

    clashing: list[Cell] = field(default_factory=list)
    suggested: list[tuple[Cell, float]] = field(default_factory=list)
    message: str = ""


def diagnose(model: Model, rebuild: Rebuild, clock: Clock) -> Diagnosis:
    """`rebuild` makes the same model from other values, so that the suggestions can be tried."""
    progress.show("no plan exists; looking for a change that gives one")
    stretched = elastic(model)
    feasibility = Feasibility(model, rebuild)
    found = repair(model, stretched, feasibility, clock.share(_REPAIR_SHARE))
    progress.show("no plan exists; looking for the cells that clash")
    diagnosis = Diagnosis(suggested=[(model.cells[cell], value) for cell, value in found.values.items()])
    notes = ["No change of a minimum or a maximum gives a plan."]
    if clash := find_clash(model, stretched, found.values, feasibility, clock):
        diagnosis.clashing = [model.cells[cell] for cell in reversed(clash.cells)]
        notes = _notes(found, clash)
    patience = clock.share(_HARD_RULES_SHARE) if diagnosis.suggested else clock
    notes += blocking_rules(
        model.inputs, lambda inputs: not patience.is_over and feasibility.has_plan(inputs, patience)
    )
    diagnosis.message = " ".join(notes)
    return diagnosis


def _notes(found: Repair, clash: Clash) -> list[str]:
    """Where the time ran out, that is said first."""
    notes = []
    longer = f"A longer {flag('diagnosis_limit')} may"
    if found.ran_out_of_time and found.values:
        notes.append(
            f"{OUT_OF_TIME}, so the suggested change may be far larger than needed. {longer} find a smaller one."
        )
    elif found.ran_out_of_time:
        notes.append(f"{OUT_OF_TIME} before it found a change that gives a plan. {longer} find one.")
    if not clash.is_irreducible and clash.cells:
        start = "It also ran out of time" if notes else OUT_OF_TIME
        notes.append(f"{start} while it narrowed down the limits that clash. {longer} name fewer.")
    elif not clash.is_irreducible and not notes:
        notes.append(f"{OUT_OF_TIME} before it found the limits that clash. {longer} name them.")
    if clash.whole_numbers:
        things = dict.fromkeys(map(_whole_number_in_words, clash.whole_numbers))
        notes.append(f"These limits clash only because a plan cannot have a fraction of {' or '.join(things)}.")
    if not found.values and not found.ran_out_of_time:
        notes.append("The diagnosis found no change of a minimum or a maximum that gives a plan.")
    return notes


def _whole_number_in_words(variables: str) -> str:
    return next((words for words, names in _WHOLE_NUMBERS.items() if variables in names), "a vehicle's trip")
