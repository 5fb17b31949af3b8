"""Which baseline and targets go with which data: the benchmark's own, and folders from outside."""

import json
from dataclasses import replace

from tests.benchmarks import datasets, targets
from tests.benchmarks.optimizing import Contest, Series, anytime
from tests.benchmarks.targets import a_plan, faster_than_script, gap_within, near_floor, under_gigabytes

# A profit is a target only for the data that it was stated for, known by its name and its expected.json's best plan.
PROFITS = {
    ("sauces-26", 6_433_476): 6_430_000,
    ("goods-30-setups", 5_052_506): 5_050_000,
    ("goods-100-setups", 96_346_962): 96_300_000,
}
# The time limits of other trades' data, each with its targets.
TRADES = {
    "bottling-48": {10: [a_plan(1_197_608)], 60: [gap_within(0.05)]},
    "assembly-40": {20: [a_plan(12_398_134)], 60: [gap_within(0.03), targets.duals]},
    "assembly-200": {120: [gap_within(0.03), targets.duals]},
    "pumps-22": {5: [a_plan()], 30: [gap_within(0.02)]},
    "wholesale-200": {60: [gap_within(0.025)]},
    "wholesale-2000": {120: [gap_within(0.025)]},
    "batches-12": {10: [a_plan(501_211)], 60: [gap_within(0.1)]},
}
SCRIPTS = {"clsp": "lot_sizing", "multilevel": "multi_level", "cfl": "location", "psp": "pigment"}
LOT_SIZING = ("clsp", "multilevel")
_WHOLE_NUMBERS = {
    "activities": ("setup_cost", "setup_time", "min_batch", "lot_size"),
    "purchases": ("order_cost", "min_order", "lot_size"),
    "arcs": ("fixed_cost", "min_shipment", "fleet"),
}


def sauces(case):
    return anytime(case, {10: [_good_plan(case)], 60: [gap_within(0.02)]})


def goods_with_setups(case, products):
    if products <= 50:
        return anytime(case, {15: [_good_plan(case)], 60: [gap_within(0.02)]})
    if products > 500:  # too large to be written for HiGHS alone
        return anytime(case, {60: [a_plan()], 300: [gap_within(0.03)]}, beside_highs=False)
    return anytime(case, {30: [a_plan()], 60: [_good_plan(case)], 120: [gap_within(0.03), under_gigabytes(2)]})


def chilled(case):
    return anytime(case, {20: [a_plan()], 120: [gap_within(0.03), under_gigabytes(2)]})


def linear_goods(case, products):
    """Past 500 products, simplex does not end in any useful time."""
    if products > 500:
        own = gap_within(0.0025), under_gigabytes(3 * products / 1000)
        return Contest(case, targets=own, gap=0.0025, time_limit=60 if products <= 1000 else 240, algorithms=())
    own = near_floor(1.5 if products < 200 else 1)
    return Contest(case, targets=(own,), time_limit=600, algorithms=("simplex", "ipx", "hipo"))


def textbook(case, kind):
    contest = Contest(case, SCRIPTS[kind], time_limit=60, algorithms=())
    if kind in LOT_SIZING:
        return replace(contest, targets=(targets.no_worse_gap_than("script"),))
    best, bound = datasets.expected(case, "base")
    return replace(contest, gap=0, targets=(targets.the_optimum(best if best == bound else None), faster_than_script()))


def lot_sizing(contests):
    return Series(tuple(contests), "lot sizing", speed_up=2)


def _good_plan(case):
    return a_plan(PROFITS.get((getattr(case, "name", case), datasets.expected(case, "base")[0])))


def _generated(shape, kind):
    return tuple(textbook(case, kind) for case, recipe in datasets.GENERATED.items() if recipe.split()[0] == shape)


_LARGE_MILL = (near_floor(2), faster_than_script(8), under_gigabytes(1))
_NETWORK = (faster_than_script(), near_floor(5, plus=3))
PAPERS = {
    "steel-mill-1": Contest("steel-mill-1", "steel_mill", (targets.near_imports, targets.help_is_light)),
    "steel-mill-52": Contest("steel-mill-52", "steel_mill", _LARGE_MILL, time_limit=180),
    "steel-mill-12-x10": Contest("steel-mill-12-x10", "steel_mill", _LARGE_MILL, time_limit=240),
    "scrap-blend": Contest("scrap-blend", "scrap_blend"),
    "silicone-120": Contest("silicone-120", "silicone", _NETWORK),
    "silicone-120-failure": Contest("silicone-120", "silicone", _NETWORK, scenario="reactor failure"),
    # No target of these two refers to the floor, and its trials would add many minutes.
    "water-heaters-12": Contest(
        "water-heaters-12", "water_heaters", (faster_than_script(3),), time_limit=300, algorithms=()
    ),
    "coatings-5": Contest("coatings-5", "coatings", (gap_within(0.01, 120),), gap=0.01, algorithms=()),
}
CONTESTS = PAPERS | {
    "sauces-26": sauces("sauces-26"),
    "goods-30-setups": goods_with_setups("goods-30-setups", 30),
    "goods-100-setups": goods_with_setups("goods-100-setups", 100),
    "chilled-30": chilled("chilled-30"),
    **{f"goods-{products}": linear_goods(f"goods-{products}", products) for products in (100, 300, 1000, 3000)},
    "goods-1000-setups": goods_with_setups("goods-1000-setups", 1000),
    "lot-sizing": lot_sizing(_generated("lot-sizing", "clsp") + _generated("multi-level", "multilevel")),
    "location": Series(_generated("location", "cfl")),
    "pigment": Series(_generated("pigment", "psp")),
}
# Quick checks while tuning; they run only when named.
SMALL_CONTESTS = {
    "steel-mill-12": Contest("steel-mill-12", "steel_mill"),
    "water-heaters-6": Contest("water-heaters-6", "water_heaters"),
    "coatings-1": Contest("coatings-1", "coatings", gap=0.01, time_limit=20),
}


def for_folders(folders):
    """A part for each folder, but one for all of lot sizing, whose target is a mean."""
    parts, lots = {}, []
    for folder in folders:
        data = folder / "data.json"
        kind = json.loads(data.read_text(encoding="utf-8")).get("kind") if data.exists() else None
        if kind in LOT_SIZING:
            lots.append(textbook(folder, kind))
        else:
            name = str(folder) if folder.name in parts else folder.name
            parts[name] = textbook(folder, kind) if kind in SCRIPTS else _by_name_or_tables(folder)
    return parts | ({"lot sizing": lot_sizing(lots)} if lots else {})


def _by_name_or_tables(folder):
    papers = [each for each in (PAPERS | SMALL_CONTESTS).values() if each.case == folder.name]
    if folder.name in TRADES:
        return anytime(folder, TRADES[folder.name])
    if papers:
        return Series(tuple(replace(each, case=folder) for each in papers))

    def has(table, *columns):
        return any(row.get(column) for row in datasets.rows(folder, table) for column in columns)

    products = len({row["material"] for row in datasets.rows(folder, "activity_outputs")})
    if not (products and has("arcs", "origin")):
        return Contest(folder)
    if has("changeovers", "facility") or has("materials", "shelf_life"):
        return chilled(folder)
    if has("purchases", "min_order") and not has("purchases", "max_qty"):
        return sauces(folder)
    if any(has(table, *columns) for table, columns in _WHOLE_NUMBERS.items()):
        return goods_with_setups(folder, products)
    return linear_goods(folder, products)
