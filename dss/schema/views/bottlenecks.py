"""The limits that hold a plan back, and the capacity that it leaves idle."""

from dss.schema.input_tables import FIRST_SELECTORS, LATER_SELECTORS
from dss.schema.result_tables import THIRD_SELECTORS
from dss.schema.views.view import View


def _of_limits(*columns: str) -> str:
    return ", ".join(f"l.{column}" for column in columns)


VIEWS = (
    View(
        "run_bottlenecks",
        "Binding cells with their `worth`: the gain per unit eased, in the `direction` given.",
        f"""SELECT l.run_id, l.table_name, l.column_name, {_of_limits(*FIRST_SELECTORS)},
    l.period, l.limit_value, l.dual, l.range_low, l.range_high, abs(l.dual) AS worth,
    abs(l.dual * l.limit_value) / 100 AS worth_per_percent,
    CASE WHEN l.dual * r.sense > 0 THEN 'raise' ELSE 'lower' END AS direction,
    {_of_limits(*LATER_SELECTORS, "rule", '"index"', *THIRD_SELECTORS, "source")}
FROM result_limits l JOIN runs r ON r.run_id = l.run_id""",
    ),
    View(
        "run_critical_facilities",
        "Facilities whose capacity binds, with the `worth` of one more unit in each of those periods.",
        """SELECT f.run_id, f.facility, count(*) AS binding_periods, sum(abs(f.dual)) AS worth,
    max(abs(f.dual)) AS best_period_worth, sum(f.vendored) AS vendored
FROM result_facilities f JOIN runs r ON r.run_id = f.run_id
WHERE f.dual * r.sense > 0
GROUP BY f.run_id, f.facility""",
    ),
    View(
        "run_idle_facilities",
        "Facilities that are never used.",
        """SELECT run_id, facility, sum(max_capacity) AS unused_capacity
FROM result_facilities
GROUP BY run_id, facility
HAVING max(used) = 0""",
    ),
)
