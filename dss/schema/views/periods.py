"""The view `periods`. The last period's end follows the rule of `dss.dates`, and a test holds the two together."""

from __future__ import annotations

from dss.schema.views.view import View

_DAY = 24 * 3600
_WEEK = 7 * _DAY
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
        "epoch": "CAST(strftime('%s', {0}) AS INTEGER)",
        "mod": "(({0}) % {1})",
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
        "epoch": "CAST(extract(epoch FROM CAST({0} AS timestamp)) AS bigint)",
        "mod": "mod({0}, {1})",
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
    return f"""WITH {_weekly_pattern(dialect, once)}, starts AS {once}(SELECT {a} AS a,
    {b} AS b,
    {c} AS c
), steps AS {once}(SELECT a, b, c, {month("c")} - {month("b")} AS months,
    {sql("seconds", "c", "b")} AS seconds,
    CASE WHEN {month_ends} THEN 31
        ELSE {sql("greatest")}({day("b")}, {day("c")}) END AS anchor
    FROM starts
), ending AS {once}(SELECT CASE WHEN (SELECT seconds FROM pattern) IS NOT NULL
    THEN {sql("plus_seconds", "c", "(SELECT seconds FROM pattern)")}
    WHEN months > 0 AND {sql("same_time", "b", "c")}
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


def _weekly_pattern(dialect: str, once: str) -> str:
    """`pattern` has the seconds from the last start to the next, if the periods follow a `dates.WeeklyPattern`."""
    sql = _SQL[dialect]
    epoch = sql["epoch"].format("start_date")

    def until_next(start: str) -> str:
        return f"cycle - max({sql['mod'].format(f'{start} - t + {2 * _WEEK}', 'cycle')})"

    return f"""moments AS {once}(SELECT {epoch} AS t,
    {epoch} - lag({epoch}) OVER (ORDER BY period) AS gap
    FROM times
), seen AS {once}(SELECT t, gap FROM moments
    WHERE t >= (SELECT max(t) FROM moments WHERE gap IS NULL OR gap >= {_WEEK})
), cycles AS {once}(SELECT max(t) AS c,
    (SELECT t FROM seen ORDER BY t DESC LIMIT 1 OFFSET 1) AS b,
    (SELECT t FROM seen ORDER BY t DESC LIMIT 1 OFFSET 2) AS a,
    CASE WHEN max(t) - min(t) >= {_WEEK} THEN {_WEEK} WHEN max(t) - min(t) >= {_DAY} THEN {_DAY} END AS cycle,
    count(DISTINCT CASE WHEN gap < {_WEEK} THEN gap END) AS lengths
    FROM seen
), pattern AS {once}(SELECT {until_next("c")} AS seconds
    FROM cycles, seen WHERE lengths > 1 GROUP BY a, b, c, cycle
    HAVING {until_next("b")} >= c - b OR {until_next("a")} >= b - a
)"""
