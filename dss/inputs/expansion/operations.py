"""The operations of routings, and the names that are made up for them."""

from __future__ import annotations

from collections import defaultdict
from functools import cached_property
from itertools import pairwise

from dss.database.snapshot import Row
from dss.inputs.values import Rows
from dss.schema.made_up_names import activity_name, work_in_progress


class Operations:
    """What each row of routings is called, and what it takes and gives besides components."""

    def __init__(self, routings: Rows) -> None:
        self.rows = routings
        numbers: dict[Row, set[int]] = defaultdict(set)
        steps = routings.tuples("site", "material", "operation_no")
        for site, material, number in steps:
            numbers[site, material].add(number)
        self.of_routing = {routing: sorted(own) for routing, own in numbers.items()}  # by site and material
        before = {(*routing, b): a for routing, own in self.of_routing.items() for a, b in pairwise(own)}
        self.activities: list[Row] = [
            (facility, activity_name(material, number)) for material, number, facility in routings.keys
        ]
        self.takes = [work_in_progress(step[1], before[step]) if step in before else None for step in steps]
        self.gives = [
            material if number == self.of_routing[site, material][-1] else work_in_progress(material, number)
            for site, material, number in steps
        ]

    @cached_property
    def row_of(self) -> dict[Row, int]:
        """By the key of an activity, its row of routings."""
        return {activity: row for row, activity in enumerate(self.activities)}

    @cached_property
    def in_progress(self) -> dict[Row, str]:
        """By site and made-up material, the product that it will become."""
        named = zip(self.rows.tuples("site", "material"), self.gives)
        return {(site, given): material for (site, material), given in named if given != material}

    @cached_property
    def products(self) -> dict[str, str]:
        """The same by made-up material alone."""
        return {given: material for (_, given), material in self.in_progress.items()}
