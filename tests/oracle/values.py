"""Values in force, by the slowest and most literal reading of the manual."""

import math
from copy import deepcopy
from itertools import filterfalse

from dss.schema import INPUT_TABLES, SELECTORS
from tests.oracle import master_data
from tests.support import snapshot_of

ONE = {"order_window", "space", "yield_rate", "rate", "per_unit", "block_length", "weight", "machines", "efficiency"}
NO_NUMBER = {"late_cost", "cancel_cost", "shortfall_cost", "deviation_cost", "vendor_cost", "latest_period"}
NO_NUMBER |= {"final_target", "lot_size", "load_size", "content", "min_content", "max_content", "actual"}
NO_NUMBER |= {"scrap_cost", "open_cost", "close_cost", "latitude", "longitude"}
NO_NUMBER |= {"carrying_rate", "consume_back_days", "consume_ahead_days", "detail_days", "due_period"}
AGES = {"shelf_life", "max_age"}
MAXIMA = {"max_qty", "total_max", "window_max", "max_capacity", "vendor_max", "max_share", "capacity", "max_origins"}


def meaning(table, column, value):
    if value is not None:
        return math.inf if column in MAXIMA and value >= 1e20 else value
    if column in NO_NUMBER or (table, column) in (("activity_outputs", "delay"), ("materials", "unit_cost")):
        return None
    if table == "measures" and column in ("min_qty", "total_min"):
        return -math.inf
    return math.inf if column in MAXIMA | AGES else 1 if column in ONE else 0


def _is_plain(table):
    return not INPUT_TABLES[table].companion_of and table not in ("scenario_changes", "scenarios")


class Values:
    """The values in force. `values[table]` lists its rows, in which every numeric cell is a dict by period."""

    def __init__(self, tables, scenario="base"):
        snapshot = snapshot_of(tables)
        self.tables = {name: snapshot.records(name) for name in INPUT_TABLES}
        self.last = len(self["times"])
        self.periods = range(1, self.last + 1)
        for name, rows in self.tables.items():
            for row in rows if _is_plain(name) else ():
                self._fill(INPUT_TABLES[name], row)
        self.settings = self.ensure("settings")
        self.start = master_data.starts_of(self)
        lineage = [scenario]
        while parent := self.one("scenarios", scenario=lineage[0])["parent"]:
            lineage.insert(0, parent)
        changes = [change for name in lineage for change in self.all("scenario_changes", scenario=name)]
        for change in filter(master_data.comes_first, changes):
            self._apply(change)
        master_data.expand(self)
        self._overlay_times()
        master_data.hold_work_in_progress(self)
        self._overlay_times()
        for change in filterfalse(master_data.comes_first, changes):
            self._apply(change)
        self.tables["orders"] = [row for row in self["orders"] if row["scenario"] in (None, "base", *lineage)]
        self.unconsumed = deepcopy(self["sales"])
        master_data.consume(self)
        self.rough = master_data.rough_periods(self)
        master_data.drop_details(self)

    def __getitem__(self, table):
        return self.tables[table]

    def all(self, table, **names):
        return [row for row in self[table] if all(row[name] == value for name, value in names.items())]

    def one(self, table, **names):
        return next(iter(self.all(table, **names)), None)

    def selects(self, by, row):
        names = dict(row)
        if row.get("material"):
            names.setdefault("family", self.one("materials", material=row["material"])["family"])
        if row.get("facility"):
            names.setdefault("site", self.one("facilities", facility=row["facility"])["site"])
        selectors = [name for name in SELECTORS if name != "measure" or "step" in by]
        return all(by[name] in (None, names.get(name)) for name in selectors)

    def duration(self, row):
        return self.one("activities", facility=row["facility"], activity=row["activity"])["duration"]

    def site_of(self, row):
        return row.get("site") or self.one("facilities", facility=row["facility"])["site"]

    def ensure(self, table, **key):
        """The row with this key. If there is none, an empty one is added."""
        if not self.one(table, **key):
            self[table].append(dict.fromkeys(INPUT_TABLES[table].names) | key)
            self._fill(INPUT_TABLES[table], self[table][-1])
        return self.one(table, **key)

    def _fill(self, table, row):
        row["empty"] = {name for name, value in row.items() if value is None}
        for column in table.columns:
            name = column.name
            if column.default and row[name] is None:
                row[name] = column.default
            if column.numeric and not column.key and name not in ("from_period", "to_period", *SELECTORS):
                row[name] = dict.fromkeys(self.periods, meaning(table.name, name, row[name]))

    def _overlay_times(self):
        for table in INPUT_TABLES.values():
            for own in self[table.companion] if table.companion else ():
                row = self.one(table.name, **{part: own[part] for part in table.key})
                for name in [column.name for column in table.columns if column.by_period]:
                    if own[name] is not None:
                        row[name][own["period"]] = meaning(table.name, name, own[name])

    def _apply(self, change):
        table = change["table_name"]
        column = change["column_name"]
        operation = change["operation"]
        first, last = change["from_period"] or 1, change["to_period"] or self.last
        for row in [row for row in self[table] if self.selects(change, row)]:
            for t in self.periods:
                when = row["period"] if table == "receipts" else t
                value = change["value"]
                old = row[column][t]
                if not first <= when <= last:
                    continue
                if change["end_value"] is not None and first < last:
                    value += (when - first) / (last - first) * (change["end_value"] - value)
                if old is None and column == "delay":
                    old = self.duration(row)[t]
                if operation == "set":
                    new = meaning(table, column, value)
                elif operation == "scale" and value == 0 and column in MAXIMA:
                    new = 0
                elif old is None or math.isinf(old):
                    new = old
                else:
                    new = old * value if operation == "scale" else old + value
                whole = new not in (None, math.inf) and INPUT_TABLES[table][column].kind == "whole"
                rounded = math.floor if column in (*AGES, "max_origins") else math.ceil
                row[column][t] = rounded(round(new, 9)) if whole else new
