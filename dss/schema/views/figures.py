"""The figures by which runs, and the cases of a sweep, are compared."""

from dss.schema.views.view import View

_MONEY = "\nUNION ALL ".join(
    f"SELECT run_id, 'money' AS section, '{name}' AS figure, {name} AS value FROM runs WHERE {name} IS NOT NULL"
    for name in ("objective_value", "profit", "revenue", "cost")
)

_SWEEP_MEASURES = {
    "sqlite": "json_each(c.measures) m",
    "postgresql": "json_each_text(CAST(c.measures AS json)) m",
}

RUN_FIGURES = View(
    "run_figures",
    "Each run, figure by figure: money, profit lines, measures, orders and % of capacity used.",
    f"""{_MONEY}
UNION ALL SELECT run_id, 'line', line, sum(amount) FROM result_profit GROUP BY run_id, line
UNION ALL SELECT run_id, 'measure', measure, sum(quantity) FROM result_measures GROUP BY run_id, measure
UNION ALL SELECT run_id, 'orders', status, count(*) FROM result_orders GROUP BY run_id, status
UNION ALL SELECT run_id, 'utilization', facility, 100 * sum(used) / sum(max_capacity)
    FROM result_facilities WHERE max_capacity > 0 GROUP BY run_id, facility""",
)


def sweep_measures(dialect: str) -> View:
    return View(
        "sweep_measures",
        "Each measure's total in each case of a sweep.",
        "SELECT c.sweep_id, c.case_no, m.key AS measure, CAST(m.value AS DOUBLE PRECISION) AS quantity\n"
        f"FROM sweep_cases c, {_SWEEP_MEASURES[dialect]}",
    )
