"""The cheapest placement of safety stock, beside simple rules and other service levels."""

from __future__ import annotations

import math
from dataclasses import dataclass
from statistics import NormalDist

from dss.database.runs import Record
from dss.inputs.values import Inputs
from dss.solver.options import Clock
from dss.studies.safety_stock.chain import Chain
from dss.studies.safety_stock.guaranteed_service import (
    best_quotes,
    covered_days,
    longest_quotes,
    shortest_quotes,
    total_cost,
    waits,
)

_SERVICE_LEVELS = (0.9, 0.95, 0.97, 0.98, 0.99, 0.995, 0.999)
_PROVED = 1e-8  # a gap that is only rounding


@dataclass(frozen=True)
class Placement:
    """Where safety stock is to be held. All costs are those of holding it for a year.

    Attributes:
        status: "optimal", or "feasible" if the search was stopped before the proof.
        cost: The cost of this placement.
        bound: No placement costs less than this.
        gap: The distance from `cost` to `bound`, as a share of `cost`.
        currency: That of the settings.
        stages: For each `site` and `material`: its `source`, the `lead_days` that it takes, the `wait_days` for its
            inputs, the `service_days` that it quotes, the `covered_days` that are left for stock to cover, and its
            `safety_stock` with its `unit` and `cost`. Each stage comes after those that supply it.
        cost_at_every_stage: The cost if every stage covered its own lead time.
        cost_at_last_stages: The cost if only the stages nearest to the customers held stock.
        service_levels: The `cost` if all these sales had the same `service_level`, for some usual levels.
        applied: True if the stock has been written to the table `stocks`.
    """

    status: str
    cost: float
    bound: float
    gap: float
    currency: str | None
    stages: list[Record]
    cost_at_every_stage: float
    cost_at_last_stages: float
    service_levels: list[Record]
    applied: bool = False


def place(chain: Chain, inputs: Inputs, clock: Clock) -> Placement:
    factors = [NormalDist().inv_cdf(demand.service_level) for demand in chain.demands]
    spreads = chain.spreads(factors)
    stages = chain.stages(spreads)
    is_uniform = len(set(factors)) == 1 and factors[0] > 0
    quoted, bound = best_quotes(stages, clock if is_uniform else clock.share(0.8))
    cost = total_cost(stages, quoted)
    gap = 1 - bound / cost if cost - bound > _PROVED * cost else 0.0
    units: dict[str, str | None] = dict(inputs["materials"].tuples("material", "unit"))
    rows = [
        {
            "site": site,
            "material": material,
            "source": chain.sources[site, material].words,
            "lead_days": stage.days,
            "wait_days": wait,
            "service_days": own,
            "covered_days": covered,
            "safety_stock": spread * math.sqrt(covered),
            "unit": units[material],
            "cost": stage.cost * math.sqrt(covered),
        }
        for (site, material), stage, spread, own, wait, covered in zip(
            chain.places, stages, spreads, quoted, waits(stages, quoted), covered_days(stages, quoted)
        )
    ]
    # With one level for all sales, the best placement is the same at any level, and its cost is proportional to z.
    per_factor = cost / factors[0] if is_uniform else _cost_per_factor(chain, quoted, clock)
    return Placement(
        status="feasible" if gap else "optimal",
        cost=cost,
        bound=bound if gap else cost,
        gap=gap,
        currency=inputs["settings"].names["currency"][0],
        stages=rows,
        cost_at_every_stage=total_cost(stages, shortest_quotes(stages)),
        cost_at_last_stages=total_cost(stages, longest_quotes(stages)),
        service_levels=[
            {"service_level": level, "cost": per_factor * NormalDist().inv_cdf(level)} for level in _SERVICE_LEVELS
        ],
    )


def _cost_per_factor(chain: Chain, known: list[int], clock: Clock) -> float:
    """The least cost with a z of 1 for all sales. The `known` quotes may be the better ones if time is short."""
    stages = chain.stages(chain.spreads([1.0] * len(chain.demands)))
    return min(total_cost(stages, quoted) for quoted in (known, best_quotes(stages, clock)[0]))
