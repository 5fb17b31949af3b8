"""A mixed-integer program with one big M, and the books of goods and money that the rules write to."""

import math
from collections import defaultdict

import highspy

BIG = 5_000  # far above any quantity in the small data sets that the oracle is meant for


def total(terms):
    result = highspy.highs_linear_expression()
    for term in terms:
        result += term
    return result


class Program:
    """A model in HiGHS, to which the rules add variables and constraints one at a time."""

    def __init__(self, values):
        self.values = values
        self.highs = highspy.Highs()
        self.highs.silent()
        self.balance = defaultdict(list)  # by site, material, period and age
        self.taken = defaultdict(list)  # by site, material and period
        self.open = {}  # by 'site' or 'facility', its name and the period
        self.keeps = {}  # by site and period: whether it is open then and in the next
        self.revenue = defaultdict(list)
        self.cost = defaultdict(list)
        self.sources = defaultdict(list)  # for measures: (row, period, quantity)

    def quantity(self, low=0, high=math.inf, whole=False):
        variable = self.highs.addIntegral() if whole else self.highs.addVariable()
        self.between(low, variable, high)
        return variable

    def goods(self, row, t, low=0, high=math.inf):
        is_whole = self.values.one("materials", material=row["material"])["whole_units"]
        return self.quantity(low, high, is_whole and t not in self.values.rough)

    def yes_no(self):
        return self.highs.addBinary()

    def switch(self, quantity, least=0):
        """Yes if there is any quantity, which is then at least `least`."""
        on = self.yes_no()
        self.at_most(quantity, BIG * on)
        self.at_most(least * on, quantity)
        return on

    def at_most(self, small, large):
        self.highs.addConstr(total([small, -1 * large]) <= 0)

    def equal(self, one, other):
        self.highs.addConstr(total([one, -1 * other]) == 0)

    def between(self, low, value, high):
        if low > -math.inf:
            self.at_most(low, value)
        if high < math.inf:
            self.at_most(value, high)

    def both(self, one, other):
        if isinstance(one, int) or isinstance(other, int):
            return one * other
        both = self.yes_no()
        self.between(0, one + other - 2 * both, 1)
        return both

    def only_if(self, quantity, yes):
        if not isinstance(yes, int):
            self.at_most(quantity, BIG * yes)

    def bring(self, site, material, t, quantity, age=0):
        self.only_if(quantity, self.open["site", site, t])
        self.balance[site, material, t, age if self._shelf_life(material) < math.inf else 0].append(quantity)

    def take(self, site, material, t, quantity, max_age=math.inf):
        self.taken[site, material, t].append(quantity)
        self._by_age(site, material, t, quantity, min(max_age, self._shelf_life(material)))

    def carry(self, origin, destination, material, t, quantity, takes):
        for age, part in self._by_age(origin, material, t, quantity, self._shelf_life(material) - takes).items():
            if t + takes <= self.values.last:
                self.bring(destination, material, t + takes, part, age + takes)

    def _by_age(self, site, material, t, quantity, oldest):
        parts = {0: quantity}
        if oldest < math.inf:
            parts = {age: self.quantity() for age in range(int(oldest) + 1)}
            self.equal(total(parts.values()), quantity)
        self.only_if(quantity, self.open["site", site, t])
        for age, part in parts.items():
            self.balance[site, material, t, age].append(-1 * part)
        return parts

    def _shelf_life(self, material):
        return self.values.one("materials", material=material)["shelf_life"][1]

    def lots(self, quantity, size):
        if size:
            self.equal(quantity, size * self.quantity(whole=True))

    def sell(self, t, price, quantity):
        if price >= 0:
            self.revenue[t].append(price * quantity)
        else:
            self.cost[t].append(-price * quantity)

    def one_shift(self, t, length):
        return len({row["shift"] for row in self.values["times"] if t <= row["period"] < t + length}) == 1

    def best(self, goal, sense, **options):
        """The optimum, or "infeasible" or "unbounded"."""
        for name, value in ({"mip_rel_gap": 0, "mip_feasibility_tolerance": 1e-8} | options).items():
            assert self.highs.setOptionValue(name, value) == highspy.HighsStatus.kOk
        self.highs.maximize(total([sense * goal, 0 * self.quantity()]))
        status = self.highs.getModelStatus().name
        if status == "kOptimal":
            return sense * self.highs.getObjectiveValue()
        assert status in ("kInfeasible", "kUnbounded", "kUnboundedOrInfeasible"), status
        self.highs.maximize(0 * self.quantity())
        return "unbounded" if self.highs.getModelStatus().name == "kOptimal" else "infeasible"
