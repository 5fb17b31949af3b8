"""Adds some of the business rules to a random data set."""

from itertools import permutations

from tests.oracle.random_cells import BUSINESS_CELLS

WHOLE_NUMBER_RULES = ("opening", "origins", "changeovers")
RULES = ("lead times", "demand", "cover", "shelf life", "resources", *WHOLE_NUMBER_RULES)


def add_business_rules(maker):
    rules = [rule for rule in RULES if not (maker.linear and rule in WHOLE_NUMBER_RULES)]
    share = maker.pick((0.3, 0.6, 1))
    tables = maker.tables
    tables["sites"] = [{"site": site} for site in maker.sites]
    for rule in [rule for rule in rules if maker.chance(share)] or [maker.pick(rules)]:
        cells = {table: dict(own) for table, own in BUSINESS_CELLS[rule].items()}
        if maker.linear and "activity_resources" in cells:
            del cells["activity_resources"]["setup_time"]
        for table, own in cells.items():
            maker.cells[table] = maker.cells.get(table, {}) | own
            for row in tables[table]:
                if _may_have(tables, rule, table, row):
                    maker.fill(table, row, own)
        _MORE.get(rule, lambda maker: None)(maker)


def _may_have(tables, rule, table, row):
    if rule == "demand":
        return row["customer"] != "dump" and row.setdefault("max_qty", 12)
    if rule == "shelf life" and table != "materials":
        return row["material"] in _perishable(tables)
    return True


def _perishable(tables):
    return {row["material"] for row in tables["materials"] if "shelf_life" in row}


def _initial_ages(maker):
    for row in maker.tables["stocks"]:
        if row["material"] in _perishable(maker.tables) and "initial_qty" in row:
            for age in maker.some((0, 1, 2, 3, 9), 0, 2):
                part = row["initial_qty"] * maker.pick((0.25, 0.5))
                maker.add("initial_ages", site=row["site"], material=row["material"], age=age, quantity=part)


def _resources(maker):
    maker.add("facilities", facility="crew", site=maker.pick(maker.sites))
    shared = [row["facility"] for row in maker.tables["facilities"] if not row.get("is_batch")]
    for row in maker.tables["activities"]:
        for resource in maker.some([name for name in shared if name != row["facility"]], 0, 2):
            maker.add("activity_resources", facility=row["facility"], activity=row["activity"], resource=resource)


def _opening(maker):
    for row in maker.tables["sites"] + maker.tables["facilities"]:
        row["starts_closed"] = maker.chance(0.25)


def _changeovers(maker):
    for facility in maker.some(maker.tables["facilities"][:2], 1, 2):
        groups = set(maker.some(("clean", "rinse"), 0, 2))
        for row in maker.tables["activities"]:
            if row["facility"] == facility["facility"]:
                row["setup_group"] = maker.pick((None, None, "white"))
                groups.add(row["setup_group"] or row["activity"])
        pairs = maker.some(list(permutations(sorted(groups), 2)), len(groups), 2 * len(groups))
        for before, after in pairs:
            maker.add("changeovers", facility=facility["facility"], from_group=before, to_group=after)
        if pairs and maker.chance(0.7):
            facility["initial_group"] = maker.pick(pairs)[0]


_MORE = {"shelf life": _initial_ages, "resources": _resources, "opening": _opening, "changeovers": _changeovers}
