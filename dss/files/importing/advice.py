"""The option that would mend a fault, told along with the first fault of its column."""

from __future__ import annotations

from dataclasses import replace

from dss.database.snapshot import Snapshot
from dss.errors import Problem
from dss.files.importing.checks import Parts
from dss.files.importing.rows.new_names import ADDABLE
from dss.files.importing.table_part import TablePart
from dss.option_names import option
from dss.schema import INPUT_TABLES, Column


def with_advice(problems: list[Problem], parts: Parts, after: Snapshot) -> list[Problem]:
    told = set()
    advised = []
    for problem in problems:
        table = INPUT_TABLES[problem.table or ""]
        key = tuple(problem.key.get(name) for name in table.key)
        part = next((part for part in parts.get(table.name, ()) if key in part.position), None)
        if part and problem.column in table and (table.name, problem.column) not in told:
            told.add((table.name, problem.column))
            if advice := _advice(part, part.position[key], table[problem.column or ""], after):
                stop = "" if problem.cause.endswith((".", "?")) else "."
                problem = replace(problem, cause=f"{problem.cause}{stop} {advice}")
        advised.append(problem)
    return advised


def _advice(part: TablePart, number: int, column: Column, after: Snapshot) -> str | None:
    place = part.table.names.index(column.name)
    value = part.rows[number][place]
    title = part.title(column.name)
    if value is None and part.grid.kind == "frame":
        return None
    if value is None and title:
        leave_out = f"To leave out such lines, give {option('where', f'{title}!=')}."
        if column.kind == "name" and any(row[place] is not None for row in part.rows[:number]):
            return f"If it is the one above, give {option('fill_down', title)}. {leave_out}"
        return leave_out
    if value is None:
        return f"Name its column with {option('rename')}, or give its value with {option('set')}."
    if column.refers in ADDABLE and not part.options.add_names:
        is_new = all(row[0] != value for row in after.tables[column.refers])
        return f"To add the {column.refers} that are new, choose {option('add_names')}." if is_new else None
    if column.choices:
        return f"To read it as another word, give {option('map', f'{column.name}:{value}=...')}."
    if column.high == 1 and isinstance(value, float) and 1 < value <= 100:
        return f"If it is a percentage, give {option('scale', f'{column.name}=1/100')}."
    return None
