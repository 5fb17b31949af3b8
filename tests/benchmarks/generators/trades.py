"""The shape of a synthetic business: its trade, its size, its rules and what they cost."""

import math
from dataclasses import dataclass

# A period's days, the hours that a facility works in it, and the range of their count.
PERIODS = {
    "4 hours": (1 / 6, 4, (30, 52)),
    "day": (1, 16, (14, 42)),
    "week": (7, 80, (12, 52)),
    "month": (30, 340, (12, 24)),
}


@dataclass(frozen=True)
class Trade:
    """What businesses of one kind have in common. Pairs are ranges, and rules are words between spaces."""

    name: str
    unit: str
    periods: tuple
    levels: tuple
    depots: tuple
    always: str
    sometimes: str


TRADES = (
    Trade(
        "Soft drinks", "case", ("day",), (1, 2), (0, 3), "changeovers",
        "cover lost_sales loads vendoring resources vehicles min_batches storage_areas",
    ),
    Trade(
        "Machines", "piece", ("week",), (3, 4), (0, 1), "setups whole_units orders",
        "lots min_orders lead_times order_costs resources vendoring cancelling deadlines",
    ),
    Trade(
        "Dairy", "kg", ("day",), (1, 2), (1, 3), "shelf_life lost_sales",
        "changeovers co_products vehicles min_batches setups cover shipment_costs",
    ),
    Trade(
        "Paints", "litre", ("4 hours",), (2, 2), (0, 1), "vessels",
        "blends storage_areas setups orders deadlines late_sales resources vehicles",
    ),
    Trade(
        "Wholesale", "box", ("day", "week"), (1, 1), (0, 4), "order_costs lead_times",
        "min_orders loads packs safety_stock shipment_costs storage_areas discounts lost_sales whole_units",
    ),
    Trade(
        "Animal feed", "t", ("day", "week"), (1, 2), (0, 2), "blends min_batches",
        "storage_areas discounts vehicles loads setups orders cancelling tariffs",
    ),
    Trade(
        "Building materials", "t", ("week", "month"), (1, 2), (3, 5), "opening",
        "single_sourcing emission_cap co_products tariffs setups shipment_costs lost_sales",
    ),
    Trade(
        "Furniture", "piece", ("week",), (2, 3), (0, 3), "setups",
        "lots safety_stock shipment_costs late_sales whole_units vendoring lead_times packs single_sourcing",
    ),
    Trade(
        "Medicines", "pack", ("week", "month"), (2, 4), (0, 3), "setups lots",
        "shelf_life cover lead_times min_orders late_sales resources safety_stock",
    ),
    Trade(
        "Mouldings", "piece", ("day", "week"), (1, 3), (0, 2), "setups resources",
        "vendoring co_products orders deadlines cancelling tariffs safety_stock min_batches",
    ),
    Trade(
        "Paper", "t", ("day", "week"), (2, 3), (1, 4), "changeovers orders",
        "min_batches co_products emission_cap deadlines cancelling single_sourcing loads opening",
    ),
)  # fmt: skip


@dataclass(frozen=True)
class Shape:
    """One business, before its items and their figures are drawn."""

    trade: Trade
    rules: frozenset
    levels: int
    products: int
    plants: int
    depots: int
    regions: int  # markets that depots serve; with none, the depots or else the plant sell
    period: str
    periods: int
    load: float  # of the facilities, if all demand were met
    cycle: float  # periods between two runs or purchases of an item at which its fixed costs balance its holding
    holding: float  # of an item's value, for each period
    markup: float  # price over full cost
    season: float  # the peak's height over the mean

    @property
    def hours(self):
        return PERIODS[self.period][1]

    def __str__(self):
        size = f"{self.products} products, {self.levels} levels, {self.periods} periods of {self.period}"
        return f"{self.trade.name}: {size}, load {self.load:.0%}; {', '.join(sorted(self.rules))}"


def draw_shape(random, trade):
    rules = {*trade.always.split(), *random.sample(trade.sometimes.split(), random.randint(1, 4))}
    if rules & {"deadlines", "cancelling"}:
        rules.add("orders")
    depots = random.randint(*trade.depots)
    has_regions = bool(rules & {"opening", "single_sourcing"})
    if has_regions:
        depots = max(depots, 2)
    elif rules & {"vehicles", "shipment_costs"}:
        depots = max(depots, 1)
    period = random.choice(trade.periods)
    days, _, counts = PERIODS[period]
    return Shape(
        trade=trade,
        rules=frozenset(rules),
        levels=random.randint(*trade.levels),
        products=round(math.exp(random.uniform(math.log(10), math.log(150)))),
        plants=random.randint(1, 2) if depots else 1,
        depots=depots,
        regions=random.randint(depots + 1, 2 * depots + 1) if has_regions else 0,
        period=period,
        periods=random.randint(*counts),
        load=random.uniform(0.6, 1.2),
        cycle=random.uniform(1.5, 5),
        holding=random.uniform(0.15, 0.35) * days / 365 + random.uniform(0.001, 0.008),
        markup=random.uniform(1.35, 2.2),
        season=random.uniform(0, 0.4),
    )
