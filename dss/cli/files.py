"""The commands `import` and `export`."""

from __future__ import annotations

from dataclasses import asdict, astuple
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from dss.cli.options import Db, Json
from dss.cli.output import reporting, say, say_json
from dss.cli.week import print_changes
from dss.wording import counted

Wide = Annotated[
    str | None, Option(metavar="COLUMN", help="This column's values are laid out with one column a period.")
]


def import_files(
    paths: Annotated[
        list[Path],
        Argument(metavar="PATH...", help="Folders, CSV files, workbooks, or a TOML list of imports.", readable=False),
    ],
    db: Db = None,
    table: Annotated[str | None, Option(metavar="NAME", help="The table. Default: the file's or sheet's name.")] = None,
    sheet: Annotated[str | None, Option(metavar="NAME", help="Read only this sheet of a workbook.")] = None,
    merge: Annotated[bool, Option("--merge", help="Update rows by key, and keep all others.")] = False,
    within: Annotated[
        list[str] | None, Option(metavar="COLUMN=VALUE", help="Replace only the table's rows with this value.")
    ] = None,
    add_names: Annotated[
        bool, Option("--add-names", help="Add the sites, suppliers, customers and materials that are new.")
    ] = False,
    start: Annotated[
        str | None, Option(metavar="DATE", help="First lay the periods from this date. It fills {start} in paths.")
    ] = None,
    buckets: Annotated[
        str | None,
        Option(metavar="PATTERN", help="With --start: such as '13 weeks, 9 months'. Default: the settings'."),
    ] = None,
    wide: Wide = None,
    blank: Annotated[
        str | None, Option(metavar="VALUE", help="With --wide: what an empty cell means. Default: the row's own value.")
    ] = None,
    skip_rows: Annotated[list[str] | None, Option(metavar="LINES", help="Leave out these lines, such as 2-5.")] = None,
    columns: Annotated[
        str | None, Option(metavar="A,B,#,C", help="The columns of a file with no header; # skips one.")
    ] = None,
    rename: Annotated[
        list[str] | None,
        Option(metavar="TITLE=COLUMN", help="Read a column under another name. A+B joins two; TITLE=# skips one."),
    ] = None,
    fill_down: Annotated[list[str] | None, Option(metavar="COLUMN", help="An empty cell is the one above it.")] = None,
    where: Annotated[
        list[str] | None, Option(metavar="TITLE=VALUE", help="Read only such lines; with !=, only the others.")
    ] = None,
    map: Annotated[
        list[str] | None, Option(metavar="COLUMN:OLD=NEW,...", help="Read values as others; * is all the rest.")
    ] = None,
    set: Annotated[list[str] | None, Option(metavar="COLUMN=VALUE", help="Give every row this value.")] = None,
    scale: Annotated[
        list[str] | None, Option(metavar="COLUMN=FACTOR", help="Multiply a column, such as by 1/60.")
    ] = None,
    add: Annotated[list[str] | None, Option(metavar="COLUMN=NUMBER", help="Add to a column, after --scale.")] = None,
    sum: Annotated[bool, Option("--sum", help="Add up the lines that share a key.")] = False,
    encoding: Annotated[str | None, Option(metavar="NAME", help="The code page, such as cp1250.")] = None,
    decimal: Annotated[str | None, Option(metavar=".|,", help="The decimal mark.")] = None,
    date_order: Annotated[str | None, Option(metavar="dmy|mdy|ymd", help="How to read 05/01/2027 or 270105.")] = None,
    weeks: Annotated[
        str | None,
        Option(metavar="iso|us", help="How weeks are numbered. Default: iso. In us, week 1 is that of 1 January."),
    ] = None,
    periods: Annotated[
        str | None, Option(metavar="numbers|labels", help="How periods are named, if labels are numbers.")
    ] = None,
    totals: Annotated[
        bool | None, Option("--totals/--no-totals", help="Whether rows that look like totals are such.")
    ] = None,
    json: Json = False,
) -> None:
    """Load CSV files and workbooks into their tables: all of them or nothing."""
    flags = {name: value for name, value in locals().items() if name not in ("paths", "db", "json")}
    from dss.database.address import locate
    from dss.database.migrate import creating
    from dss.files import load

    with reporting(), creating(locate(db)) as store:
        result = load(store, paths, **flags)
    if json:
        return say_json({"status": "imported", **asdict(result)})
    print_changes(result.tables)
    used = [change for change in result.tables.values() if any(astuple(change))]  # empty sheets do not count
    say(f"Imported {counted(len(used), 'table')} into {store.address}.")


def export_files(
    path: Annotated[Path, Argument(metavar="PATH", help="A folder for CSV files, an .xlsx, or with --table a .csv.")],
    db: Db = None,
    results: Annotated[bool, Option("--results", help="Write the newest plan's results, not the inputs.")] = False,
    run: Annotated[int | None, Option(metavar="N", help="Write this run's results.")] = None,
    table: Annotated[str | None, Option(metavar="NAME", help="Write only this table.")] = None,
    wide: Wide = None,
    expanded: Annotated[bool, Option("--expanded", help="Write the inputs as the model gets them.")] = False,
    scenario: Annotated[
        str | None, Option(metavar="NAME", help="With --expanded: after this scenario's changes.")
    ] = None,
    json: Json = False,
) -> None:
    """Write the input tables, or a run's results, to CSV files or a workbook."""
    from dss.database.address import locate
    from dss.database.migrate import open_store
    from dss.files import export

    with reporting():
        files = export(
            open_store(locate(db)),
            path,
            results=results,
            run=run,
            table=table,
            wide=wide,
            expanded=expanded,
            scenario=scenario,
        )
    if json:
        return say_json({"status": "exported", "files": files})
    say(f"Wrote {files[0]}." if len(files) == 1 else f"Wrote {counted(len(files), 'file')} to {path}.")
