"""One HTML page about a run or a study, which needs no other file and no network."""

from dss.report.writing import write_report

__all__ = ["write_report"]
