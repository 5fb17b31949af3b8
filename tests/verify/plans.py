"""A good plan as the verifier takes it, for tests to damage."""

from typing import NamedTuple

from dss.database.runs import find_run, read_results
from dss.schema import RESULT_TABLES
from dss.verify import verify
from tests.support import fill, snapshot_of, solved


class Plan(NamedTuple):
    tables: dict
    run: dict
    results: dict

    def problems(self):
        return verify(snapshot_of(self.tables), self.run, self.results)

    def named(self):
        """The violations as "table.column", or "table" where they name no column."""
        return {".".join(filter(None, (problem.table, problem.column))) for problem in self.problems()}

    def with_rows(self, table, rows):
        return self._replace(results=self.results | {table: rows})

    def with_cells(self, table, place=0, **cells):
        rows = list(self.results[table])
        rows[place] = rows[place] | cells
        return self.with_rows(table, rows)


def good_plan(db, tables, **options):
    run_id = solved(fill(db, tables), **options).run_id
    with db._store.reading() as connection:
        results = {table: read_results(connection, run_id, table) for table in RESULT_TABLES}
        return Plan(tables, find_run(connection, run_id), results)
