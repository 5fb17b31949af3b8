"""The numbers that steer the search. None of them changes what is allowed, or what a bound proves.

A `share` is a part of the time that is left when its step begins. With no time limit, a step takes what it needs.
"""

from __future__ import annotations

from dataclasses import dataclass, field


@dataclass(frozen=True)
class SizeParameters:
    """Where a model begins to count as large."""

    few_integers: int = 60  # up to here, branch and bound needs no help
    tiny_entries: int = 4_000  # up to here, a brief branch and bound comes before any improvement
    small_entries: int = 20_000  # up to here, cuts and branch and bound on the whole model are quick
    lazy_from_rows: int = 3_000  # from here, the relaxation adds an indicator's big-M rows lazily, if it has many
    many_big_m: int = 10  # of one indicator
    many_lots: int = 500  # from here, lots, whole units and trips are relaxed in a coarse model
    many_ages: int = 8_000  # from here, that model also lacks the variables that split goods by age
    window_rows: int = 5_000  # from here, a dive goes through the periods in windows
    window_periods: int = 10  # and from this many periods


@dataclass(frozen=True)
class ConstructionParameters:
    """How first plans are made."""

    start_share: float = 0.5
    mrp_share: float = 0.2  # for further lot factors, once there is a plan
    lot_factor: float = 1.2  # on the costs of setups, in the first plan
    lot_step: float = 2.5  # by which that factor is then raised or lowered
    most_lot_steps: int = 4
    quick_seconds: float = 2.0  # with no time limit, other factors are tried only if simplex takes no longer
    round_up_from: float = 0.01  # the share of a lot from which it is rounded up
    most_solves: int = 60  # for one kind of decision
    good_gap: float = 1e-3  # from so near, no further plan is constructed
    guided_share: float = 0.5
    list_share: float = 0.4
    job_batches: tuple[float, ...] = (1.0, 1.6, 0.7)  # the size of a job, in its product's largest batches
    list_moves: int = 60
    rounding_share: float = 0.3
    diving_share: float = 0.4
    diving_gap: float = 0.08  # a large model is dived into only while the gap is wider
    most_backtracks: int = 20
    first_plan_share: float = 0.85  # for any heuristic, while there is no plan
    details_share: float = 0.6  # for each way to add the details to a coarse plan
    coarse_share: float = 0.65
    dear_ages: float = 0.01  # if the ages of goods cost more of the objective, the coarse plan is not improved
    coarse_gap: float = 1e-3  # the coarse model is solved no closer


@dataclass(frozen=True)
class BoundParameters:
    """How long cuts are sought, and what is tried after them."""

    cut_share: float = 0.25
    most_rounds: int = 60
    most_work: float = 2.0  # seconds, roughly, for the cuts of a small model
    worth_a_round: float = 0.002  # of what the cuts have gained so far
    worth_new_prices: float = 0.03  # likewise
    longest_cut: int = 16  # periods
    cuts_at_once: int = 2  # for each item and last period
    least_violation: float = 1e-3  # as a share of the amounts in a cut
    lagrangian_share: float = 0.6
    largest_block: int = 3_000  # variables; products that share an order are one block up to here
    block_nodes: int = 200
    branching_needs: float = 20.0  # times the relaxation's seconds; with less left, a large model is not branched on
    brief_gap: float = 0.01  # from so near, a brief branch and bound often ends the matter
    brief_nodes: int = 1_000
    lagrangian_cut_share: float = 0.5  # for the cuts at one set of prices
    new_prices_share: float = 0.6  # new prices are sought only if they are expected to take no more
    time_for_duals: float = 2.0  # times that of the last program for the quantities
    duals_share: float = 0.3  # if they need more, they are estimated
    near_gap: float = 0.02  # from so near, branch and bound does without its own heuristics


@dataclass(frozen=True)
class ImprovementParameters:
    """How the neighbourhood search divides its time."""

    share: float = 0.4  # before the proof begins
    moved_decisions: tuple[int, ...] = (30, 100)  # in one local search
    branched_decisions: int = 40  # in one branch and bound, at first
    rins_decisions: int = 320  # likewise, before those that agree with the relaxation are left out
    larger: float = 1.3  # the factor on that, after an easy search
    smaller: float = 0.8  # and after a hard one
    easy_seconds: float = 0.5
    margin: int = 2  # periods before a window in which quantities may move; after it, twice as many
    most_changeovers: int = 1_500  # variables; with more, branch and bound leaves the sequences as they are
    memory: float = 0.6  # the weight of an operator's past, against its last search
    progress: float = 0.02  # the share of the gap whose closing renews the patience
    # The patience is the greatest of these three, in seconds; times `large_patience` unless the model is small.
    least_patience: float = 0.1
    relaxations: float = 2.0  # times the seconds of the relaxation
    decisions_a_second: float = 2_000
    large_patience: float = 2.0


@dataclass(frozen=True)
class DecompositionParameters:
    """How a large model is solved product by product."""

    least_variables: int = 150_000
    relaxed_variables: int = 400_000  # from here, so is the relaxation of a mixed-integer model
    least_blocks: int = 8
    largest_share: float = 0.25  # of the variables, in the master or in any one block
    block_variables: int = 1_500  # small products are put together up to here
    few_users: int = 40  # up to here, a product sees the price of a limit rise with its own use
    steps: tuple[float, ...] = (0.02, 0.08, 0.3)  # of such a price, as shares of the limit
    lasting_overload: float = 0.05  # above this for two passes, a price takes longer steps; if it swings, shorter
    growth: float = 1.5
    first_passes: int = 2  # before the first plan
    passes: int = 9  # between later plans
    repair_passes: int = 8
    side_gap: float = 1e-3  # beside simplex, which will give the optimum, it goes no closer
    # Simplex is expected to take `simplex_seconds` for a million entries, and to grow with this power of them.
    simplex_seconds: float = 30.0
    simplex_power: float = 1.8


@dataclass(frozen=True)
class Parameters:
    """The parameters of the search, by step."""

    sizes: SizeParameters = field(default_factory=SizeParameters)
    construction: ConstructionParameters = field(default_factory=ConstructionParameters)
    bounds: BoundParameters = field(default_factory=BoundParameters)
    improvement: ImprovementParameters = field(default_factory=ImprovementParameters)
    decomposition: DecompositionParameters = field(default_factory=DecompositionParameters)


DEFAULTS = Parameters()
