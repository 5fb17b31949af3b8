"""The whole plan as one Sankey diagram, from purchases through facilities and sites to customers.

Materials are the bands, not the nodes: at a site that makes something, each source of a material feeds each of its
uses in proportion. That keeps a mill with hundreds of materials as small as its list of facilities.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Callable
from operator import attrgetter
from typing import Any

from dss.inputs.values import Array
from dss.report.movements import Movement, movements_at_cost
from dss.report.stored import NOISE, Section, StoredPlan
from dss.schema import DEFAULT_ROWS

Node = tuple[Any, ...]  # its kind, then its name
Links = dict[tuple[Node, Node], float]

_MOST_ENDS = 9
_MOST_STEPS = 20
_MOST_BANDS = 150
_THINNEST = 0.002  # of the widest band; thinner ones would be hairlines across the picture


def flows(plan: StoredPlan, moved: list[Movement]) -> Section | None:
    stocks = plan.inputs["stocks"]
    units = {plan.units[each.material] for each in moved}
    by_quantity = _drawing(plan, moved, plan.grid("stocks")[:, -1] - stocks["initial_qty"][:, 0])
    if by_quantity is None:
        return None
    by_value = _drawing(plan, *movements_at_cost(plan))
    return (
        by_quantity
        | {"unit": next(iter(units)) if len(units) == 1 else None, "by_value": by_value}
        | {name: by_quantity[name] or bool(by_value and by_value[name]) for name in ("omits_some", "reuses")}
    )


def _drawing(plan: StoredPlan, moved: list[Movement], growths: Array) -> Section | None:
    """With too many bands to read, a site's facilities become one node, if there are several such sites."""
    for by_plant in (False, True):
        links = _bridged(_links(plan, moved, growths, by_plant))
        links = {pair: amount for pair, amount in links.items() if amount > NOISE}
        if len(wide := _wide(links)) <= _MOST_BANDS:
            break
    drawn = _without_loops(wide)
    nodes = {node: place for place, node in enumerate(dict.fromkeys(node for pair in drawn for node in pair))}
    drawing = {
        "nodes": list(nodes),
        "links": [(nodes[source], nodes[target], amount) for (source, target), amount in drawn.items()],
        "omits_some": len(wide) < len(links),
        "reuses": any(kind == "reused" for kind, _ in nodes),
    }
    return drawing if drawn else None


def _links(plan: StoredPlan, moved: list[Movement], growths: Array, by_plant: bool) -> Links:
    """`growths` are those of the stocks."""
    family: dict[str, str | None] = dict(plan.inputs["materials"].tuples("material", "family"))
    by_party = attrgetter("party")
    by_material = attrgetter("material")

    def by_family(each: Movement) -> str | None:
        return family[each.material]

    making = [each for each in moved if each.kind in ("made", "used")]
    plants = {each.site for each in making}
    has_sites = len({each.site for each in moved}) > 1
    bought, sold = ([m for m in moved if m.kind in kinds] for kinds in (["bought"], ["sold", "delivered"]))
    purchase = _naming(bought, _MOST_ENDS, by_material, by_party, by_family, lambda m: _stem(m.material))
    customers = [by_party] if any(each.party != DEFAULT_ROWS["customers"] for each in sold) else []
    sale = _naming(sold, _MOST_ENDS, *customers, by_material, by_family)
    facility = _naming(making, _MOST_STEPS, by_party, lambda m: _stem(m.party))
    if by_plant and len(plants) > 1:
        facility = _naming(making, _MOST_STEPS, lambda m: m.site, lambda m: _stem(m.site))
    site = _naming([m for m in moved if m.site not in plants], _MOST_STEPS, lambda m: m.site, lambda m: _stem(m.site))
    site_names = {each.site: site(each) for each in moved if each.site not in plants and has_sites}

    def place(at: str, material: str) -> Node:
        return ("site", site_names[at]) if at in site_names else ("pool", at, material)

    def other_end(each: Movement) -> Node:
        if each.kind == "shipped":
            return place(each.party, each.material)
        if each.kind in ("made", "used"):
            return "facility", facility(each)
        if each.kind.startswith("converted"):
            return "facility", "Converted"
        if each.comes_in:
            return ("purchase", purchase(each)) if each.kind == "bought" else ("opening", "On its way")
        return ("scrap", "Scrapped") if each.kind == "scrapped" else ("sale", sale(each))

    links: Links = defaultdict(float)
    for each in moved:
        # An arrival is its departure's band, and a conversion inside a site's node needs none.
        if each.kind != "arrived" and not (each.kind.startswith("converted") and each.site in site_names):
            here = place(each.site, each.material)
            there = other_end(each)
            links[(there, here) if each.comes_in else (here, there)] += each.amounts.sum()
    for key, growth in zip(plan.inputs["stocks"].keys, growths):
        pair = (place(*key), ("closing", "Into stock")) if growth > 0 else (("opening", "From stock"), place(*key))
        links[pair] += abs(growth)
    return links


def _naming(moved: list[Movement], most: int, *ways: Callable[[Movement], str | None]) -> Callable[[Movement], str]:
    """The first way that gives several names but not too many; else the most telling one, its smallest names merged."""
    tallies: list[Counter[Any]] = [Counter() for _ in ways]
    for each in moved:
        for way, tally in zip(ways, tallies):
            tally[way(each)] += each.amounts.sum()
    usable = [(way, tally) for way, tally in zip(ways, tallies) if None not in tally]
    several = [each for each in usable if len(each[1]) > 1] or usable[:1]
    way, tally = next((each for each in several if len(each[1]) <= most), min(several, key=lambda each: len(each[1])))
    kept = set(tally) if len(tally) <= most else {name for name, _ in tally.most_common(most - 1)}
    return lambda each: str(way(each)) if way(each) in kept else f"{len(tally) - len(kept)} others"


def _stem(name: str) -> str:
    """The name that "caster 1" and "caster 2" share."""
    return re.sub(r"[\s#._-]*\d+", "", name).strip() or name


def _bridged(links: Links) -> Links:
    """Takes out each pool, joining its sources to its uses."""
    sources: dict[Node, dict[Node, float]] = defaultdict(dict)
    uses: dict[Node, dict[Node, float]] = defaultdict(dict)

    def join(source: Node, target: Node, amount: float) -> None:
        if source != target and amount > 0:
            sources[target][source] = uses[source][target] = uses[source].get(target, 0) + amount

    for (source, target), amount in links.items():
        join(source, target, amount)
    for pool in [node for node in dict.fromkeys([*sources, *uses]) if node[0] == "pool"]:
        before = sources.pop(pool, {})
        after = uses.pop(pool, {})
        total = sum(before.values())
        for target in after:
            del sources[target][pool]
        for source, given in before.items():
            del uses[source][pool]
            for target, taken in after.items():
                join(source, target, taken * given / total)
    return {(source, target): amount for source, own in uses.items() for target, amount in own.items()}


def _wide(links: Links) -> Links:
    """Without the hairlines, but for those that are a node's main way in or out."""
    thin_first = sorted(links, key=links.__getitem__)
    main = {*{pair[0]: pair for pair in thin_first}.values(), *{pair[1]: pair for pair in thin_first}.values()}
    least = _THINNEST * max(links.values(), default=0)
    return {pair: amount for pair, amount in links.items() if amount > least or pair in main}


def _without_loops(links: Links) -> Links:
    """A band that would run backwards ends at "To reuse" and starts again at "Reused". The widest stay whole."""
    forward: Links = defaultdict(float)
    reaches: dict[Node, set[Node]] = {node: {node} for pair in links for node in pair}
    for (source, target), amount in sorted(links.items(), key=lambda link: -link[1]):
        if source in reaches[target]:
            forward[source, ("reused", "To reuse")] += amount
            forward[("reused", "Reused"), target] += amount
            continue
        forward[source, target] = amount
        for own in reaches.values():
            if source in own:
                own |= reaches[target]
    return forward
