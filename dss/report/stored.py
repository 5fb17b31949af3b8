"""A stored run beside the inputs that it had, in the shapes that the sections draw from."""

from __future__ import annotations

import re
from collections import defaultdict
from functools import cache, cached_property
from itertools import zip_longest
from typing import Any

import numpy as np

from dss.database.runs import Record
from dss.inputs.expansion.operations import Operations
from dss.inputs.values import Array, places
from dss.planning.stored import StoredRun
from dss.schema import DEFAULT_ROWS
from dss.wording import period_runs

Section = dict[str, Any]
NOISE = 1e-7  # a smaller quantity is the solver's rounding
_DAY = re.compile(r"\d{4}-\d\d-\d\d")
_PERIOD = re.compile(r"\bin period (\d+)(?: \(\d{4}-[-\dT:]+\))?")


class StoredPlan:
    """A run with the names, units and period labels that every section needs."""

    def __init__(self, run: StoredRun) -> None:
        self.run = run
        self.inputs = run.inputs
        self.rows = cache(run.records)
        self.currency: str = run.setting("currency") or ""
        self.units: dict[str, str | None] = run.units.materials
        named = zip_longest(self.inputs["times"].names["label"], run.dates)
        self.periods: list[str] = [label or date or str(t) for t, (label, date) in enumerate(named, 1)]
        self.explanation = cache(run.explain)

    @cached_property
    def worth_unit(self) -> str:
        """The unit of the objective, and so of every dual."""
        measure = self.run.objective.partition(" ")[2]
        return (self.run.units.measures[measure] or "") if measure else self.currency

    def when(self, periods: list[int]) -> str | None:
        """For example "Jan-Mar, Jul". A hyphen would be lost between dates."""
        if not any(periods):
            return None
        runs = period_runs(periods).split(" ", 1)[1]
        if any("-" in name for name in self.periods):
            runs = "all" if runs == f"1-{len(self.periods)}" else runs.replace("-", " to ")
        return re.sub(r"\d+", lambda number: self.periods[int(number[0]) - 1], runs)

    def as_on_axes(self, sentence: str) -> str:
        """Names each period as the charts do. A date alone would read as that one day."""

        def named(found: re.Match[str]) -> str:
            name = dict(enumerate(self.periods, 1)).get(int(found[1]), found[1])
            if name == found[1]:
                return found[0]
            return f"in the period from {name}" if _DAY.match(name) else f"in {name}"

        return _PERIOD.sub(named, sentence)

    def grid(self, table: str, column: str = "quantity", of: str | None = None) -> Array:
        """A column of `result_<table>` as rows x periods, in the order of the input table `of` (by default `table`)."""
        own = self.inputs[of or table]
        results = self.rows(table)
        grid = np.zeros((len(own), self.inputs.periods))
        row = places(zip(*([each[name] for each in results] for name in own.table.key)), own.position)
        period = np.array([each["period"] - 1 for each in results], dtype=int)
        grid[row, period] = [each[column] or 0.0 for each in results]
        return grid

    @cached_property
    def in_progress(self) -> dict[tuple[str, ...], str]:
        """By site and the made-up material between two operations, the product that it will become."""
        return Operations(self.inputs["routings"]).in_progress

    def work_in_progress(self) -> dict[tuple[str, ...], Array]:
        """By site and product, the stock between its operations at the end of each period."""
        held = self.grid("stocks")
        found: dict[tuple[str, ...], Array] = defaultdict(lambda: np.zeros(self.inputs.periods))
        for row in in_use(held):
            if product := self.in_progress.get(place := self.inputs["stocks"].keys[row]):
                found[place[0], product] += held[row]
        return dict(found)

    def scrap(self) -> dict[tuple[str, str], Array]:
        """By site and material, what is scrapped in each period."""
        found: dict[tuple[str, str], Array] = defaultdict(lambda: np.zeros(self.inputs.periods))
        for row in self.rows("scrap"):
            found[row["site"], row["material"]][row["period"] - 1] = row["quantity"]
        return found


def in_use(grid: Array) -> list[int]:
    """The rows that are not 0 throughout."""
    return np.flatnonzero((np.abs(grid) > NOISE).any(axis=1)).tolist()


def largest(series: dict[str, Array], most: int) -> list[tuple[str, Array]]:
    """At most `most` series, the largest first; the rest are summed into the last."""
    ranked = sorted(series.items(), key=lambda each: -np.abs(each[1]).sum())
    if len(ranked) <= most:
        return ranked
    rest = [values for _, values in ranked[most - 1 :]]
    return [*ranked[: most - 1], (f"{len(rest)} others", np.sum(rest, axis=0))]


def listing(rows: list[Record], **titles: str) -> Section | None:
    """A table of these fields under these titles. A column with nothing but a default name is left out."""
    usual = {field: (None, "", DEFAULT_ROWS.get(f"{field}s")) for field in titles}
    filled = {field: title for field, title in titles.items() if any(row[field] not in usual[field] for row in rows)}
    return {"columns": list(filled.items()), "rows": [[row[f] for f in filled] for row in rows]} if rows else None


def titled(title: str, unit: str | None) -> str:
    return f"{title}, {unit}" if unit else title
