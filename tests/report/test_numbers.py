"""The report writes numbers as Python does."""

from dss.report import page as report_page
from tests.plants import mill
from tests.report.support import table_rows
from tests.support import fill, solved
from tests.web.number_cases import CASES


def test_a_table_of_the_report_writes_every_case(show, sqlite_db, monkeypatch):
    columns = [([value], [written]) for value, written in CASES["figure"]] + CASES["beside"]
    height = max(len(values) for values, _ in columns)
    listing = {
        "columns": [(f"case{number}", "Case") for number in range(len(columns))],
        "rows": [[(values[row:] or [None])[0] for values, _ in columns] for row in range(height)],
    }

    def render(sections):
        sections["bottlenecks"]["limits"] = listing
        return report_page.render(sections)

    monkeypatch.setattr("dss.report.writing.render", render)
    solved(fill(sqlite_db, mill()))
    shown = zip(*table_rows(show(sqlite_db), "bottlenecks-limits"))
    assert [list(filter(None, column)) for column in shown] == [written for _, written in columns]
