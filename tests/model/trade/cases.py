"""More of column_cases: lead times, and demand that is lost or waits."""

from tests.model.column_cases import cases
from tests.plants import (
    BACKLOG,
    SHOP,
    SHORT,
    having,
)

CASES = []

CASES += cases(SHOP, 90, purchases__lead_time=(1, 2 * 30))
CASES += cases(BACKLOG, 16, purchases__lead_time=(2, 4 * 3 - 10 - 6))

# Of SHORT's 10 a period, 4, 16 and 10 can be bought.
CASES += cases(SHORT, 24 * 3, sales__lost_cost=(2, 72 - 6 * 2), sales__late_cost=(1, 90 - 6))
CASES += cases(having(SHORT, sales__lost_cost=2), 60, sales__late_cost=(6, 60))  # dearer than losing the sale
