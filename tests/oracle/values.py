"""Values in force, by the slowest and most literal reading of the manual."""

import math

from dss.schema import INPUT_TABLES, SELECTORS
from tests.support import snapshot_of

ONE = {"order_window", "space", "yield_rate", "rate", "per_unit", "block_length", "weight"}
NO_NUMBER = {"late_cost", "cancel_cost", "shortfall_cost", "deviation_cost", "vendor_cost", "latest_period"}
NO_NUMBER |= {"final_target", "lot_size", "load_size", "content", "min_content", "max_content", "actual"}
NO_NUMBER |= {"scrap_cost", "open_cost", "close_cost", "latitude", "longitude"}
AGES = {"shelf_life", "max_age"}
MAXIMA = {"max_qty", "total_max", "window_max", "max_capacity", "vendor_max", "max_share", "capacity", "max_origins"}


def meaning(table, column, value):
    if value is not None:
        return math.inf if column in MAXIMA and value >= 1e20 else value
    if column in NO_NUMBER or (table, column) == ("activity_outputs", "delay"):
        return None
    if table == "measures" and column in ("min_qty", "total_min"):
        return -math.inf
    return math.inf if column in MAXIMA | AGES else 1 if column in ONE else 0


class Values:
    """`values[table]` lists its rows. Each numeric cell is a dict by period, whether it can change by period or not."""

    def __init__(self, tables, scenario="base"):
        snapshot = snapshot_of(tables)
        self.tables = {name: snapshot.records(name) for name in INPUT_TABLES}
        self.last = len(self["times"])
        self.periods = range(1, self.last + 1)
        for name, table in INPUT_TABLES.items():
            if not table.companion_of and name not in ("scenario_changes", "scenarios"):
                for row in self[name]:
                    self._fill(table, row)
        lineage = [scenario]
        while parent := self.one("scenarios", scenario=lineage[0])["parent"]:
            lineage.insert(0, parent)
        for name in lineage:
            for change in self.all("scenario_changes", scenario=name):
                self._apply(change)
        self.tables["orders"] = [row for row in self["orders"] if row["scenario"] in (None, "base", *lineage)]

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

    def _fill(self, table, row):
        for column in table.columns:
            name = column.name
            if column.default and row[name] is None:
                row[name] = column.default
            if column.numeric and not column.key and name not in ("from_period", "to_period", *SELECTORS):
                row[name] = dict.fromkeys(self.periods, meaning(table.name, name, row[name]))
            if column.by_period:
                for own in self.all(table.companion, **{part: row[part] for part in table.key}):
                    if own[name] is not None:
                        row[name][own["period"]] = meaning(table.name, name, own[name])

    def _apply(self, change):
        table, column, operation = change["table_name"], change["column_name"], change["operation"]
        first, last = change["from_period"] or 1, change["to_period"] or self.last
        for row in [row for row in self[table] if self.selects(change, row)]:
            for t in self.periods:
                when, value, old = row["period"] if table == "receipts" else t, change["value"], row[column][t]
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
