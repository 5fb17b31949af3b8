"""The manual's business rules, by brute force: every age, every sequence of groups, and one big M."""

import math
from itertools import pairwise

from tests.oracle.program import BIG, total


def opening(p, v):
    for table, name in (("sites", "site"), ("facilities", "facility")):
        for row in v[table]:
            before = 0 if row["starts_closed"] else 1
            can_be_closed = row["starts_closed"] or any(cost is not None for cost in row["close_cost"].values())
            for t in v.periods:
                now = 1
                if can_be_closed:
                    now, opens, closes = p.yes_no(), p.yes_no(), p.yes_no()
                    p.equal(now, before + opens - closes)
                    p.at_most(opens + closes, 1)
                    for move, cost in ((opens, row["open_cost"][t]), (closes, row["close_cost"][t])):
                        p.at_most(move, 0 if cost is None else 1)
                        p.cost[t].append((cost or 0) * move)
                before = now
                if name == "facility":
                    now = p.both(now, p.open["site", row["site"], t])
                p.open[name, row[name], t] = now
                p.cost[t].append(row["fixed_cost"][t] * now)
                p.sources[f"open_{table}"].append((row, t, now))
    for row in v["sites"]:
        for t in v.periods:
            p.keeps[row["site"], t] = p.both(
                p.open["site", row["site"], t], p.open.get(("site", row["site"], t + 1), 1)
            )


def is_demand(row):
    return any(row["lost_cost"].values()) or any(cost is not None for cost in row["late_cost"].values())


def demand(p, v, row, sold):
    waiting = 0
    for t in v.periods:
        if row["max_qty"][t] == math.inf:
            continue
        may_wait = row["late_cost"][t] is not None and t < v.last
        lost = p.quantity()
        before = waiting
        waiting = p.quantity(0, math.inf if may_wait else 0)
        p.equal(waiting, before + row["max_qty"][t] - sold[t] - lost)
        p.cost[t].append(row["lost_cost"][t] * lost + (row["late_cost"][t] or 0) * waiting)
        p.sources["lost_sales"].append((row, t, lost))


def cover(p, v, row, t):
    """What the stock at the end of t must cover."""
    shares = {u: min(1, max(0, row["min_cover"][t] - (u - t - 1))) for u in v.periods if u > t}
    return total(share * q for u, share in shares.items() for q in p.taken[row["site"], row["material"], u])


def origins(p, v):
    for site in v["sites"]:
        if site["max_origins"][1] < math.inf:
            arriving = [(row["origin"], q) for row, _, q in p.sources["arcs"] if row["destination"] == site["site"]]
            used = [p.switch(total(q for own, q in arriving if own == other["site"])) for other in v["sites"]]
            p.at_most(total(used), site["max_origins"][1])


def scrap(p, v):
    for (site, name, t, _), terms in p.balance.items():
        material = v.one("materials", material=name)
        if material["shelf_life"][1] < math.inf or material["scrap_cost"][1] is not None:
            q = p.quantity()
            terms.append(-1 * q)
            p.cost[t].append((material["scrap_cost"][1] or 0) * q)
            p.sources["scrap"].append(({"site": site, "material": name}, t, q))


def changeovers(p, v, facility, used):
    """For each period, every sequence that is allowed, each with its yes/no decision."""
    rows = {(row["from_group"], row["to_group"]): row for row in v.all("changeovers", facility=facility["facility"])}
    if not rows:
        return None
    groups = {group for pair in rows for group in pair}
    groups |= {row["setup_group"] or row["activity"] for row in v.all("activities", facility=facility["facility"])}
    ways = [(group,) for group in sorted(groups)]
    for way in ways:
        ways += [(*way, after) for before, after in rows if before == way[-1] and after not in way[1:]]
    chosen = {t: {way: p.yes_no() for way in ways} for t in v.periods}
    for t in v.periods:
        p.equal(total(chosen[t].values()), 1)
        for group in groups:
            begins = total(yes for way, yes in chosen[t].items() if way[0] == group)
            if t > 1:
                p.equal(begins, total(yes for way, yes in chosen[t - 1].items() if way[-1] == group))
            elif group == facility["initial_group"]:
                p.equal(begins, 1)
        for way, yes in chosen[t].items():
            for row in map(rows.get, pairwise(way)):
                p.cost[t].append(row["cost"][t] * yes)
                used[t].append(row["time"][t] * yes)
                p.sources["changeovers"].append((row, t, yes))
    return chosen


def set_for(p, chosen, facility, row, t, length, q):
    group = row["setup_group"] or row["activity"]
    for u in range(t, t + length):
        p.at_most(q, BIG * total(yes for way, yes in chosen[u].items() if group in way))
        if facility["is_batch"] and u > t:
            p.at_most(q, BIG * total(yes for way, yes in chosen[u].items() if way[0] == group))
