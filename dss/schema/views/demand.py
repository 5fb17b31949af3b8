"""The demand that a plan serves, and the sales that do not pay."""

from dss.schema.views.view import View

VIEWS = (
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
