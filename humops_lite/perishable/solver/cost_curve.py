"""The cost (3) as a function of R alone, with the level (6) that meets the target.

More stock always costs more, so the shortage constraint is tight and fixes S. The curve
is smooth except for a corner wherever x = S / (qR) is a whole number. Equation numbers
are those of chapter 6.
"""

import math

from humops_lite.perishable.problem import Problem, shelf_life
from humops_lite.perishable.solver.formulas import DailyChain


class CostCurve:
    """The function that each search minimises. ``expiry=False`` drops the cap (7)."""

    def __init__(self, problem: Problem, *, expiry: bool = True) -> None:
        self.problem = problem
        self.chain = DailyChain(problem)
        self.gamma = problem.max_shortage_fraction
        self.K = problem.order_cost + self.chain.up * problem.delivery_cost
        self.hq = problem.holding_cost * problem.daily_demand
        # The margin lets a policy that is on the cap count as within it.
        self.life = shelf_life(problem) * (1 + 1e-13) if expiry else math.inf

    def periods_needed(self, R: float) -> float:
        """Return x of (6): the review periods of demand that S must hold."""
        return self.chain.every(R).periods_needed(self.gamma)

    def is_feasible(self, R: float) -> bool:
        """Say whether the level that meets the target is finite, and within (7)."""
        days_of_stock = R * self.periods_needed(R)
        return days_of_stock <= self.life and days_of_stock < math.inf

    def cost(self, R: float) -> float:
        """Return the cost a day, or infinity if R is not feasible."""
        reviews = self.chain.every(R)
        x = reviews.periods_needed(self.gamma)
        if R * x > self.life or x == math.inf:
            return math.inf
        return self.K / R + self.hq * R * reviews.mean_stock(x)

    def longest_feasible(self, low: float, high: float) -> float:
        """Bisect between a feasible R and a longer one that is not.

        Unlike a general root finder, this always ends on the feasible side.
        """
        while high > low * (1 + 1e-14):
            middle = math.sqrt(low * high)
            low, high = (middle, high) if self.is_feasible(middle) else (low, middle)
        return low

    def upper_bound(self, cost: float) -> float:
        """Return a bound on the R of any feasible policy that costs at most `cost`.

        The target needs x >= 1 - gamma, so g >= (1 - gamma)² / 2. Then cost >= h q R g
        gives one bound on R, and R x <= e gives another.
        """
        served = 1 - self.gamma
        slope = self.hq * served**2 / 2
        return min(self.life / served, cost / slope if slope else math.inf)

    def whole_levels(self, low: float, high: float) -> range:
        """List the whole values of x between two values of R, longest R first."""
        least, most = self.periods_needed(high), self.periods_needed(low)
        return range(math.floor(least) + 1, math.ceil(most))

    def corner(self, m: int) -> float:
        """Return the R at which x is the whole number m, from (4) set to gamma."""
        # beta_R = 1 - (gamma / theta) ** (1 / (m - 1))
        beta_R = -math.expm1(math.log(self.gamma / self.chain.down) / (m - 1))
        return self.chain.review_period(beta_R)
