"""What `import dss` offers. Each command is a thin call of this."""

from __future__ import annotations

import tempfile
from collections.abc import Iterable, Mapping
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

from dss.api.arguments import require, run_number
from dss.api.run import Run
from dss.api.solving import Solving
from dss.database import migrate, rewriting
from dss.database.address import Target, locate
from dss.database.migrate import Upgrade
from dss.database.rewriting import Change
from dss.database.runs import delete_runs, load_rescued, rename_run
from dss.database.statements import run_statement
from dss.database.store import Store
from dss.errors import DataError, Problem
from dss.examples import Example, find_example
from dss.option_names import option

if TYPE_CHECKING:
    import pandas as pd

    from dss.cycle.advance import Advance
    from dss.cycle.calendar import NewCalendar
    from dss.files import ImportResult, Source


def open(target: Target | None = None) -> Database:
    """Opens a database that exists.

    Args:
        target: A SQLite file or a postgresql:// URL. Default: `$DSS_DB`, or else dss.db.
    """
    return Database(migrate.open_store(locate(target)))


def create(
    target: Target | None = None,
    example: str | None = None,
    *,
    start: date | str | None = None,
    periods: int | None = None,
    step: str | None = None,
    buckets: str | None = None,
) -> Database:
    """Makes a database: empty, with an example, or with a calendar. Refuses one that already holds data.

    Args:
        target: As in `open`.
        example: The name of an example to fill it with, such as "bakery".
        start: The date on which a new calendar begins.
        periods: The calendar's number of periods.
        step: The length of each period: "hour", "day", "week", "month", or such as "8 hours". Default: "week".
        buckets: In place of `periods` and `step`, a pattern such as "13 weeks, 9 months".
    """
    found = find_example(example) if example else None
    files: Source | None = None
    if (start, periods, step, buckets) != (None, None, None, None):
        from dss.files.new_times import new_times, times_in_buckets

        calendar = f"{option('start')}, {option('periods')}, {option('step')} and {option('buckets')}"
        require(not example, f"An example has its own periods, so leave out {calendar}.")
        is_one_way = buckets is None or (periods, step) == (None, None)
        require(is_one_way, f"{option('buckets')} takes the place of {option('periods')} and {option('step')}.")
        files = new_times(start, periods, step) if buckets is None else times_in_buckets(start, buckets)
    with migrate.creating(locate(target), upgrading=False) as store:
        database = Database(store)
        if not database.is_empty():
            raise DataError(f"{store.address} already holds data; choose another with {option('db')}.")
        if found:
            _load_example(store, found)
        elif files:
            database.load(files)
    return database


def demo(example: str, target: Target | None = None) -> Database:
    """The example's database: made if need be, and opened if it holds that example unchanged."""
    found = find_example(example)
    with migrate.creating(locate(target)) as store:
        database = Database(store)
        if database.is_empty():
            _load_example(store, found)
            return database
    with tempfile.TemporaryDirectory() as folder:
        if create(Path(folder, "example.db"), example)._snapshot().hash != database._snapshot().hash:
            raise DataError(
                f"{store.address} holds other data than the example {example}; choose another with {option('db')}."
            )
    return database


def _load_example(store: Store, example: Example) -> None:
    from dss.files import load

    load(store, example.files, start=example.start, is_example=True)


def upgrade(target: Target | None = None) -> Upgrade:
    """Brings an older database to the current format, after making a backup if it is a file.

    Args:
        target: As in `open`.
    """
    return migrate.upgrade(locate(target))


class Database(Solving):
    """A planning database, from `open` or `create`. It holds no connection between calls, so it needs no closing."""

    def __repr__(self) -> str:
        return f"<Database {self.name}>"

    @property
    def name(self) -> str:
        """Its path, or its URL without the password."""
        return self._store.address.name

    def load(
        self,
        source: Source | pd.DataFrame,
        *,
        table: str | None = None,
        merge: bool = False,
        wide: str | None = None,
        blank: float | str | None = None,
        sheet: str | None = None,
        encoding: str | None = None,
        decimal: str | None = None,
        periods: str | None = None,
        totals: bool | None = None,
        sum: bool = False,
        date_order: str | None = None,
        rename: Mapping[str, str | Iterable[str]] | Iterable[str] | str | None = None,
        set: Mapping[str, Any] | Iterable[str] | str | None = None,
        where: Mapping[str, Any] | Iterable[str] | str | None = None,
        map: Mapping[str, Mapping[str, Any] | str] | Iterable[str] | str | None = None,
        scale: Mapping[str, float | str] | Iterable[str] | str | None = None,
        add: Mapping[str, float | str] | Iterable[str] | str | None = None,
        fill_down: Iterable[str] | str | None = None,
        skip_rows: Iterable[int | str] | int | str | None = None,
        columns: Iterable[str] | str | None = None,
        within: Mapping[str, Any] | Iterable[str] | str | None = None,
        add_names: bool = False,
        weeks: str | None = None,
        start: date | str | None = None,
        buckets: str | None = None,
    ) -> ImportResult:
        """Imports files, data frames or records into their tables: all of them or, after any fault, none.

        Args:
            source: A path, a list of paths, a data frame, or a dict from table names to data frames or lists of
                dicts. The text of frames and dicts is taken exactly as it is, and NaN as NULL.
            table: The table to fill. Default: the one that each file or sheet is named after.
            merge: Update rows by their key and keep all others, in place of replacing the table.
            wide: The column whose values are laid out with one column for each period.
            blank: With `wide`, what an empty cell means. Default: the row's own value.
            sheet: The only sheet of a workbook to read.
            encoding: The code page of a text file, such as "cp1250".
            decimal: The decimal mark, "." or ",", where a file leaves it open.
            periods: Whether periods are named by their "numbers" or "labels", where labels are numbers too.
            totals: Whether rows that look like totals or subtotals are such, where a file leaves it open.
            sum: Add up the quantities of lines that share a key.
            date_order: "dmy", "mdy" or "ymd", where a file leaves it open.
            rename: The column to read under each title, as a dict or as "TITLE=COLUMN". The column "#" skips it,
                several columns each get it, and the title "A+B" joins two columns with a slash.
            set: The value that every row gets in a column, as a dict or as "COLUMN=VALUE".
            where: Read only such lines, as a dict or as "TITLE=VALUE" and "TITLE!=VALUE".
            map: Read a column's values as others, as a dict of dicts or as "COLUMN:OLD=NEW,*=REST".
            scale: The factor by which to multiply a column, as a dict or as "COLUMN=1/60".
            add: The number to add to a column after that, as a dict or as "COLUMN=1".
            fill_down: The columns in which an empty cell is the one above it.
            skip_rows: The numbers of the lines to leave out, such as "2-5".
            columns: The names of the columns of a file with no header. "#" skips one.
            within: Replace only the table's rows with this value, as a dict or as "COLUMN=VALUE".
            add_names: Add the sites, suppliers, customers and materials that are new.
            weeks: Whether weeks are numbered as in "iso" 8601, which is the default, or from 1 January as in the "us".
            start: First lay the periods from this date, which also fills {start} in the paths of a TOML file.
            buckets: With `start`, the pattern of the periods, such as "13 weeks, 9 months". Default: settings.buckets.
        """
        options = {name: value for name, value in locals().items() if name not in ("self", "source")}
        from dss.files import load

        if hasattr(source, "columns"):
            require(bool(table), f"A data frame needs {option('table')}, the name of the table that it fills.")
            source = {options.pop("table"): source}
        return load(self._store, source, **options)

    def advance(
        self,
        periods: int | None = None,
        *,
        to: date | str | None = None,
        run: int | None = None,
        keep_end: bool = False,
        hold_last: bool = False,
        dry_run: bool = False,
    ) -> Advance:
        """Moves the tables on, as if a plan had been followed so far.

        Args:
            periods: The number of periods that have passed.
            to: In place of `periods`, the date that is now in period 1.
            run: The run that was followed. Default: the newest plan.
            keep_end: Add no new periods at the end.
            hold_last: Give the new periods the last one's values by period, in place of each row's own.
            dry_run: Work out the changes, and make none.
        """
        from dss.cycle.advance import advance

        require(
            (periods is None) != (to is None),
            f"An advance takes either a number of periods or a date in {option('to')}.",
        )
        require(periods is None or (isinstance(periods, int) and periods >= 1), "An advance takes 1 period or more.")
        return advance(self._store, periods, to, run, keep_end=keep_end, hold_last=hold_last, dry_run=dry_run)

    def calendar(
        self, start: date | str, *, buckets: str | None = None, hold_last: bool = False, dry_run: bool = False
    ) -> NewCalendar:
        """Lays the periods from a date. Every row keeps its dates; orders and receipts of the past become overdue.

        Args:
            start: The date on which period 1 begins.
            buckets: A pattern such as "13 weeks, 9 months", which is kept. Default: `settings.buckets`, or else
                periods like today's.
            hold_last: As in `advance`.
            dry_run: Work out the changes, and make none.
        """
        from dss.cycle.calendar import calendar

        return calendar(self._store, start, buckets, hold_last=hold_last, dry_run=dry_run)

    def restore(self, run: int, *, dry_run: bool = False) -> Change:
        """Puts a run's inputs back into the tables.

        Args:
            run: The run's number.
            dry_run: Work out the changes, and make none.
        """
        from dss.cycle.restore import restore

        return restore(self._store, run, dry_run)

    def undo(self, *, dry_run: bool = False, only: tuple[int, str] | None = None) -> Change:
        """Takes back the last change in the `history`, unless the tables have been changed in another way since.

        Args:
            dry_run: Work out the changes, and make none.
            only: The `change_id` and `made_at` that the last change must have, where others may be at work too.
        """
        return rewriting.undo(self._store, dry_run, only)

    def history(self) -> list[Change]:
        """Lists the changes that can be taken back, the newest first."""
        with self._store.reading() as connection:
            return rewriting.history(connection)

    def export(
        self,
        path: Target,
        *,
        results: bool = False,
        run: int | None = None,
        wide: str | None = None,
        table: str | None = None,
        expanded: bool = False,
        scenario: str | None = None,
    ) -> list[Path]:
        """Writes the input tables, or a run's results, and returns the files.

        Args:
            path: A folder for CSV files, an .xlsx workbook or, with `table`, a .csv file.
            results: Write the newest plan's results in place of the inputs.
            run: Write this run's results.
            wide: With `table`, the column whose values are laid out with one column for each period.
            table: The only table to write.
            expanded: Write the inputs as the model gets them, with days, calendars and routings worked in.
            scenario: With `expanded`, the scenario whose changes are made first. Default: base.
        """
        from dss.files import export

        return export(
            self._store, path, results=results, run=run, wide=wide, table=table, expanded=expanded, scenario=scenario
        )

    def is_empty(self) -> bool:
        """True if it holds no more than a new database does."""
        return self._snapshot().is_empty and not self.query_rows("SELECT run_id FROM runs LIMIT 1")

    def check(self, scenario: str | None = None) -> list[Problem]:
        """Finds every error, warning and notice in the data, without solving. Each problem has its `severity`.

        Args:
            scenario: The only scenario to check. Default: the tables, and every scenario's changes.
        """
        from dss.inputs.checks import check

        return check(self._snapshot(), scenario)

    def query(self, statement: str, parameters: Any = None) -> pd.DataFrame:
        """Runs one SQL statement, and returns its rows as a data frame.

        Args:
            statement: The SQL, with parameters marked as the driver does: ? in SQLite, %s in PostgreSQL.
            parameters: The values for those marks.
        """
        import pandas as pd

        answer = run_statement(self._store, statement, parameters)
        return pd.DataFrame(answer.rows, columns=answer.columns)

    def query_rows(self, statement: str, parameters: Any = None) -> list[dict[str, Any]]:
        """Runs one SQL statement, and returns its rows as dicts.

        Args:
            statement, parameters: As in `query`.
        """
        return run_statement(self._store, statement, parameters).records()

    def report(
        self, out: Target | None = None, *, run: int | None = None, against: int | None = None, sweep: int | None = None
    ) -> Path:
        """Writes one HTML page about a run or a sweep, and returns its path.

        Args:
            out: The file to write. Default: report.html.
            run: The run's number. Default: the newest plan.
            against: Another run, to show how this one differs from it.
            sweep: The number of a sweep to draw as well.
        """
        from dss.report import write_report

        return write_report(self._store, Path(out) if out else None, run=run, against=against, sweep=sweep)

    def runs(self) -> pd.DataFrame:
        """Returns the table `runs` as a data frame."""
        return self.query("SELECT * FROM runs ORDER BY run_id")

    def rename_run(self, run_id: int, name: str | None) -> Run:
        """Gives a run another name, and returns it.

        Args:
            run_id: The run's number.
            name: Its new name. None or an empty text takes its name away.
        """
        rename_run(self._store, run_number(run_id), name)
        return self.run(run_id)

    def delete_runs(self, run_ids: Iterable[int] | int) -> None:
        """Deletes runs with their results.

        Args:
            run_ids: A run's number, or several.
        """
        numbers = run_ids if isinstance(run_ids, Iterable) else [run_ids]
        delete_runs(self._store, list(map(run_number, numbers)))

    def load_runs(self, path: Target) -> list[Run]:
        """Stores results that had to be kept in a file because the database would not take them.

        Args:
            path: The file that the error named.
        """
        return [self.run(run_id) for run_id in load_rescued(self._store, Path(path))]
