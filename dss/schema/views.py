"""The views: the newest plan, and findings drawn from the results."""

from __future__ import annotations

from dataclasses import dataclass

from dss.schema import period_view
from dss.schema.input_tables import FIRST_SELECTORS, LATER_SELECTORS
from dss.schema.result_tables import RESULT_TABLES, THIRD_SELECTORS

NEWEST_RUN = "SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll')"


@dataclass(frozen=True)
class View:
    name: str
    description: str
    query: str


def _of_limits(*columns: str) -> str:
    return ", ".join(f"l.{column}" for column in columns)


_MONEY = "\nUNION ALL ".join(
    f"SELECT run_id, 'money' AS section, '{name}' AS figure, {name} AS value FROM runs WHERE {name} IS NOT NULL"
    for name in ("objective_value", "profit", "revenue", "cost")
)

_FINDING_VIEWS = (
    View(
        "run_figures",
        "Each run, figure by figure: money, profit lines, measures, orders and % of capacity used.",
        f"""{_MONEY}
UNION ALL SELECT run_id, 'line', line, sum(amount) FROM result_profit GROUP BY run_id, line
UNION ALL SELECT run_id, 'measure', measure, sum(quantity) FROM result_measures GROUP BY run_id, measure
UNION ALL SELECT run_id, 'orders', status, count(*) FROM result_orders GROUP BY run_id, status
UNION ALL SELECT run_id, 'utilization', facility, 100 * sum(used) / sum(max_capacity)
    FROM result_facilities WHERE max_capacity > 0 GROUP BY run_id, facility""",
    ),
    View(
        "run_bottlenecks",
        "Binding cells with their `worth`: the gain per unit eased, in the `direction` given.",
        f"""SELECT l.run_id, l.table_name, l.column_name, {_of_limits(*FIRST_SELECTORS)},
    l.period, l.limit_value, l.dual, l.range_low, l.range_high, abs(l.dual) AS worth,
    abs(l.dual * l.limit_value) / 100 AS worth_per_percent,
    CASE WHEN l.dual * r.sense > 0 THEN 'raise' ELSE 'lower' END AS direction,
    {_of_limits(*LATER_SELECTORS, "rule", '"index"', *THIRD_SELECTORS)}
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
    View(
        "run_products_needing_attention",
        "Sales that are never made (`not_sold`), or in some periods only because a minimum forces them (`forced`), "
        "with the price from which they would pay in the period where that is nearest.",
        """SELECT run_id, site, material, customer, CASE WHEN total > 0 THEN 'forced' ELSE 'not_sold' END AS reason,
    periods, held AS quantity, period, price, break_even_price
FROM (
    SELECT s.*, count(*) OVER sale AS periods, sum(quantity) OVER sale AS held,
        row_number() OVER (sale ORDER BY break_even_price IS NULL, break_even_price - price, period) AS nearest
    FROM (
        SELECT result_sales.*, sum(quantity) OVER (PARTITION BY run_id, site, material, customer) AS total
        FROM result_sales
    ) s
    WHERE (total = 0 AND price > 0 AND coalesce(max_qty, 1) > 0) OR (quantity > 0 AND break_even_price > price)
    WINDOW sale AS (PARTITION BY run_id, site, material, customer)
) ranked
WHERE nearest = 1""",
    ),
    View(
        "run_service",
        "The `demand` of orders and of sales with a max_qty, which is `served` (of that, `served_late`) or `unserved`. "
        "`fill_rate` is served / demand. `demand_value` and `unserved_value` are at the prices in force.",
        """SELECT run_id, site, material, customer, sum(demand) AS demand, sum(served) AS served,
    sum(CASE WHEN late > 1e-9 * served THEN late ELSE 0 END) AS served_late,
    sum(CASE WHEN unserved > 1e-9 * demand THEN unserved ELSE 0 END) AS unserved,
    sum(served) / nullif(sum(demand), 0) AS fill_rate, sum(demand * price) AS demand_value,
    sum(CASE WHEN unserved > 1e-9 * demand THEN unserved * price ELSE 0 END) AS unserved_value
FROM (
    SELECT run_id, site, material, customer,
        CASE WHEN period = 1 AND quantity + lost + waiting > max_qty * (1 + 1e-9) THEN quantity + lost + waiting
            ELSE max_qty END AS demand, quantity AS served, quantity - max_qty AS late,
        coalesce(lost, max_qty - quantity) AS unserved, price
    FROM result_sales WHERE max_qty IS NOT NULL
    UNION ALL SELECT run_id, site, material, customer, quantity, delivered, delivered - quantity + late_qty,
        quantity - delivered, coalesce(price, 0)
    FROM result_orders
) asked
GROUP BY run_id, site, material, customer""",
    ),
)

FINDINGS = tuple(view.name for view in _FINDING_VIEWS)

_SWEEP_MEASURES = {
    "sqlite": "json_each(c.measures) m",
    "postgresql": "json_each_text(CAST(c.measures AS json)) m",
}


def views(dialect: str) -> list[View]:
    newest = [
        View(
            f"plan_{source.split('_', 1)[1]}",
            f"{source} for the newest plan.",
            f"SELECT * FROM {source} WHERE run_id = ({NEWEST_RUN})",
        )
        for source in (*RESULT_TABLES, *FINDINGS)
    ]
    return [
        *_FINDING_VIEWS,
        *newest,
        View(
            "plan_run", "The row of runs that the plan views show.", f"SELECT * FROM runs WHERE run_id = ({NEWEST_RUN})"
        ),
        View("periods", "Each period of `times` with its label, start_date and end_date.", period_view.query(dialect)),
        View(
            "sweep_measures",
            "Each measure's total in each case of a sweep.",
            "SELECT c.sweep_id, c.case_no, m.key AS measure, CAST(m.value AS DOUBLE PRECISION) AS quantity\n"
            f"FROM sweep_cases c, {_SWEEP_MEASURES[dialect]}",
        ),
    ]
