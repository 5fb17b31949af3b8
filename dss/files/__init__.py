"""CSV files, workbooks and data frames, in and out. docs/files.md gives the rules."""

from dss.database.rewriting import TableChange
from dss.files.exporting import export
from dss.files.exporting.csv_file import write_csv
from dss.files.importing import ImportResult, load
from dss.files.importing.sources import Source

__all__ = ["ImportResult", "Source", "TableChange", "export", "load", "write_csv"]
