"""Rows by table, on their way to a folder of CSV files."""

import csv
import json
from collections import defaultdict
from pathlib import Path


class Tables(defaultdict):
    def __init__(self, periods=0, **settings):
        super().__init__(list)
        self["times"] = [{"period": period} for period in range(1, periods + 1)]
        self["settings"] = [settings]

    def add(self, table, **row):
        self[table].append(row)

    def write(self, folder, data=None):
        """`data` is the same problem in a textbook's shape, for the baseline script."""
        folder = Path(folder)
        folder.mkdir(parents=True, exist_ok=True)
        if any(folder.iterdir()):
            raise ValueError(f"{folder} is not empty, and its files would mix with the new ones")
        for table, rows in self.items():
            if rows:
                with (folder / f"{table}.csv").open("w", newline="", encoding="utf-8") as file:
                    columns = list(dict.fromkeys(column for row in rows for column in row))
                    writer = csv.DictWriter(file, columns, lineterminator="\n")
                    writer.writeheader()
                    writer.writerows(rows)
        if data:
            (folder / "data.json").write_text(json.dumps(data), encoding="utf-8")
        return folder


def names(word, count):
    return [f"{word} {number}" for number in range(1, count + 1)]
