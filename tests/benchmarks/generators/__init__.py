"""Seeded, synthetic data of any size. The same shape, sizes and seed always give the same files."""

from tests.benchmarks.generators.businesses import business
from tests.benchmarks.generators.classics import location, lot_sizing, multi_level, pigment
from tests.benchmarks.generators.networks import chilled, goods
from tests.benchmarks.generators.sauce_maker import sauces
from tests.benchmarks.generators.steel import mill

SHAPES = {
    shape.__name__.replace("_", "-"): shape
    for shape in (goods, chilled, sauces, mill, lot_sizing, multi_level, location, pigment, business)
}
