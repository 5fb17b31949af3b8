"""The view `periods`. The last period's end follows the rule of `dss.dates`, and a test holds the two together."""

from __future__ import annotations

from dss.schema.views.view import View

_SQL = {
    "sqlite": {
        "moment": "datetime({0})",
        "part": "CAST(strftime('%{1}', {0}) AS INTEGER)",
        "seconds": "(strftime('%s', {0}) - strftime('%s', {1}))",
        "same_time": "time({0}) = time({1})",
        "month_length": "CAST(strftime('%d', {0}, 'start of month', ({1} + 1) || ' months', '-1 day') AS INTEGER)",
        "plus": "datetime({0}, (1 - strftime('%d', {0})) || ' days', {1} || ' months', ({2} - 1) || ' days')",
        "plus_seconds": "datetime({0}, {1} || ' seconds')",
        "text": "strftime('%Y-%m-%dT%H:%M', {0})",
        "least": "min",
        "greatest": "max",
    },
    "postgresql": {
        "moment": "CAST({0} AS timestamp)",
        "part": "CAST(extract({2} FROM {0}) AS integer)",
        "seconds": "extract(epoch FROM {0} - {1})",
        "same_time": "CAST({0} AS time) = CAST({1} AS time)",
        "month_length": "CAST(extract(day FROM date_trunc('month', {0}) + make_interval(0, {1} + 1, 0, -1)) AS int)",
        "plus": "{0} - make_interval(0, 0, 0, CAST(extract(day FROM {0}) AS int)) + interval '1 day' "
        "+ make_interval(0, {1}, 0, {2} - 1)",
        "plus_seconds": "{0} + make_interval(secs => {1})",
        "text": """to_char({0}, 'YYYY-MM-DD"T"HH24:MI')""",
        "least": "least",
        "greatest": "greatest",
    },
}


def view(dialect: str) -> View:
    return View("periods", "Each period of `times` with its label, start_date and end_date.", _query(dialect))


def _query(dialect: str) -> str:
    """a, b and c are the starts of the last three periods."""

    def sql(name: str, *arguments: object) -> str:
        return _SQL[dialect][name].format(*arguments)

    def day(moment: str) -> str:
        return sql("part", moment, "d", "day")

    def month(moment: str) -> str:
        return f"({sql('part', moment, 'Y', 'year')} * 12 + {sql('part', moment, 'm', 'month')})"

    def anchored(moment: str, months: object = 0) -> str:
        return f"{sql('least')}(anchor, {sql('month_length', moment, months)})"

    a, b, c = (
        sql("moment", f"(SELECT start_date FROM times WHERE period = (SELECT max(period) FROM times) - {back})")
        for back in (2, 1, 0)
    )
    month_ends = " AND ".join(f"{day(each)} = {sql('month_length', each, 0)}" for each in "bc")
    once = "MATERIALIZED " * (dialect == "postgresql")  # written out in place, the steps take it seconds to compile
    return f"""WITH starts AS {once}(SELECT {a} AS a,
    {b} AS b,
    {c} AS c
), steps AS {once}(SELECT a, b, c, {month("c")} - {month("b")} AS months,
    {sql("seconds", "c", "b")} AS seconds,
    CASE WHEN {month_ends} THEN 31
        ELSE {sql("greatest")}({day("b")}, {day("c")}) END AS anchor
    FROM starts
), ending AS {once}(SELECT CASE WHEN months > 0 AND {sql("same_time", "b", "c")}
        AND {day("b")} = {anchored("b")}
        AND {day("c")} = {anchored("c")}
        AND (a IS NULL OR {sql("seconds", "b", "a")} <> seconds OR {day("a")} = {anchored("a")})
    THEN {sql("plus", "c", "months", anchored("c", "months"))}
    ELSE {sql("plus_seconds", "c", "seconds")} END AS moment
    FROM steps
), written AS {once}(SELECT {sql("text", "moment")} AS stamp FROM ending)
SELECT period, label, start_date, CASE WHEN start_date IS NOT NULL THEN coalesce(
    lead(start_date) OVER (ORDER BY period),
    (SELECT max(end_date) FROM settings),
    (SELECT CASE WHEN length(start_date) = 10 THEN replace(stamp, 'T00:00', '') ELSE stamp END FROM written)
) END AS end_date
FROM times"""
