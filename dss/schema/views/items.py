"""Each material's supply and use, period by period."""

from dss.schema.result_tables.goods import SUPPLIES, USES
from dss.schema.views.view import View

_FLOWS = ",\n    ".join(f"coalesce(b.{column}, 0) AS {column}" for column in (*SUPPLIES, *USES))

RUN_ITEMS = View(
    "run_items",
    "For each site, material and period: `opening_stock`, each supply and each use as in `result_balances`, "
    "`closing_stock` and `safety_stock`. Opening stock plus supplies, less uses, is closing stock. "
    "Runs from before the format dss_0003 have no rows.",
    f"""SELECT b.run_id, b.site, b.material, b.period, b.opening_stock,
    {_FLOWS},
    coalesce(s.quantity, 0) AS closing_stock, coalesce(s.safety_stock, 0) AS safety_stock
FROM result_balances b LEFT JOIN result_stocks s
    ON s.run_id = b.run_id AND s.site = b.site AND s.material = b.material AND s.period = b.period
WHERE b.opening_stock IS NOT NULL""",
)
