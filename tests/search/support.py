"""Small plants for the search's own tests, and ways to run one step of it."""

from dataclasses import replace

import numpy as np

from dss.search.incumbent import Incumbent
from dss.search.parameters import DecompositionParameters, Parameters, SizeParameters
from dss.search.problem import Problem
from dss.solver.options import Clock, Options
from tests.support import model_of

MAKE = {"facility": "shop", "activity": "make"}
_LARGE = SizeParameters(0, 0, 0, 1, 1, 1, 1, 0, 0)
BY_PRODUCT = DecompositionParameters(
    least_variables=0, relaxed_variables=0, least_blocks=1, largest_share=1, block_variables=1, simplex_seconds=1e9
)
# With these, little data takes the steps that are meant for more.
FOR_LITTLE_DATA = {
    "small": Parameters(sizes=SizeParameters(few_integers=0, tiny_entries=0)),
    "large": Parameters(sizes=_LARGE),
    "by product": Parameters(sizes=replace(_LARGE, many_lots=500), decomposition=BY_PRODUCT),
}


def shop(demands, **activity):
    """One item that must be sold as demanded. A setup costs 100, and holding a unit 1."""
    return {
        "settings": [{"objective": "cost"}],
        "times": len(demands),
        "activities": [MAKE | {"setup_cost": 100, "max_qty": 100} | activity],
        "activity_outputs": [MAKE | {"material": "item"}],
        "stocks": [{"material": "item", "holding_cost": 1}],
        **demanded({"item": demands}),
    }


def demanded(demands):
    return {
        "sales": [{"material": material} for material in demands],
        "sale_times": [
            {"material": material, "period": period, "min_qty": quantity, "max_qty": quantity}
            for material, quantities in demands.items()
            for period, quantity in enumerate(quantities, 1)
        ],
    }


def making(facility, material, **activity):
    """The tables of an activity that is called as its product is."""
    key = {"facility": facility, "activity": material}
    return {"activities": [key | activity], "activity_outputs": [key | {"material": material}]}


def joined(*parts):
    tables = {}
    for part in parts:
        for name, rows in part.items():
            tables[name] = tables[name] + rows if name in tables else rows
    return tables


class Searched:
    """A plant with its problem and an empty incumbent."""

    def __init__(self, tables, parameters=FOR_LITTLE_DATA["small"]):
        self.model = model_of(tables)
        self.problem = Problem(self.model.matrix, Options(threads=1), parameters)
        self.incumbent = Incumbent(self.model.matrix, 0, Clock())

    def run(self, strategy):
        strategy(self.problem, self.incumbent, Clock())
        return self.incumbent.cost

    def start_with(self, **decided):
        """For each name of variables, their values by row and period."""
        values = np.full(len(self.model.matrix.columns), np.nan)
        for name, given in decided.items():
            variables = self.model.plan.named(name)
            values[variables.variable] = np.array(given)[variables.row, variables.period]
        assert self.incumbent.offer(self.problem.completed(values, Clock()))
        return self.incumbent.cost

    def __getitem__(self, name):
        return self.model.plan.named(name).value(self.incumbent.values).round(6).tolist()
