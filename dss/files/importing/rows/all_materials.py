"""Arcs whose material is *: one for each material that is sold or used at the destination."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator

from dss.database.snapshot import Row, Snapshot
from dss.errors import Problem, shown
from dss.files.importing.table_part import TablePart

_ALL = "*"


def for_all_materials(parts: list[TablePart], snapshot: Callable[[], Snapshot]) -> Iterator[Problem]:
    """A line that names its material wins over one for all."""
    if all(key[-1] != _ALL for part in parts for key in part.keys):
        return
    tables = snapshot()
    if _ALL in tables.column("materials", "material"):
        return
    needed = _needed(tables)
    named = {key for part in parts for key in part.keys}
    for part in parts:
        rows: list[tuple[int, Row]] = []
        for number, (origin, destination, mode, material, *values) in enumerate(part.rows):
            if material != _ALL:
                rows.append((number, part.rows[number]))
                continue
            keys = [(origin, destination, mode, each) for each in sorted(needed[destination] - {None})]
            rows += [(number, (*key, *values)) for key in keys if key not in named]
            if not keys:
                cause = f"Nothing is sold or used at {shown(destination)}, so this line makes no arc."
                yield Problem(cause, severity="warning", place=part.place(number))
        part.rewrite(part.table, rows)


def _needed(tables: Snapshot) -> dict[str, set[str]]:
    def pairs(table: str, *columns: str) -> Iterator[tuple[str, str]]:
        return zip(*(tables.column(table, column) for column in columns))

    needed: dict[str, set[str]] = defaultdict(set)
    for table in ("sales", "orders", "forecasts", "conversions"):
        for site, material in pairs(table, "site", "material"):
            needed[site].add(material)
    site_of = dict(pairs("facilities", "facility", "site"))
    for table in ("activity_inputs", "blend_inputs"):
        for facility, material in pairs(table, "facility", "material"):
            needed[site_of.get(facility, "")].add(material)
    components = defaultdict(list)
    for material, component in pairs("boms", "material", "component"):
        components[material].append(component)
    phantoms = {material for material, is_phantom in pairs("materials", "material", "is_phantom") if is_phantom}
    made = {(site_of.get(facility, ""), material) for facility, material in pairs("routings", "facility", "material")}
    waiting = list(made)
    while waiting:
        site, material = waiting.pop()
        for component in components[material]:
            if component not in phantoms:
                needed[site].add(component)
            elif (site, component) not in made:
                made.add((site, component))
                waiting.append((site, component))
    return needed
