"""Cost against the review period, with stock always just enough for the target."""

import math

from humops_lite.perishable.problem import Problem
from humops_lite.perishable.solver.reviews import Supplier


class Curve:
    """More stock always costs more, so each R has one best S, and R is all to choose.

    The curve is smooth but for a *corner* wherever that S covers a whole number of
    review periods. `life` is the most days of demand that S may hold.
    """

    def __init__(self, problem: Problem, life: float) -> None:
        self.supplier = Supplier(problem)
        self.target = problem.max_shortage_fraction
        self.per_attempt = problem.order_cost + self.supplier.up * problem.delivery_cost
        self.per_day_of_stock = problem.holding_cost * problem.daily_demand
        self.life = life * (1 + 1e-13)  # a policy on the limit is within it

    def periods(self, review: float) -> float:
        """Give x, the review periods of demand that S must hold."""
        return self.supplier.every(review).periods_needed(self.target)

    def fits(self, review: float) -> bool:
        """Say whether the S that meets the target is used within the shelf life."""
        cover = review * self.periods(review)
        return cover <= self.life and cover < math.inf

    def cost(self, review: float) -> float:
        """Give the cost per day, which is infinite if the target cannot be met."""
        reviews = self.supplier.every(review)
        x = reviews.periods_needed(self.target)
        if review * x > self.life or x == math.inf:
            return math.inf
        holding = self.per_day_of_stock * review * reviews.stock(x)
        return self.per_attempt / review + holding

    def edge(self, low: float, high: float) -> float:
        """Bisect between a review period that fits and a longer one that does not."""
        while high > low * (1 + 1e-14):
            middle = math.sqrt(low * high)
            low, high = (middle, high) if self.fits(middle) else (low, middle)
        return low

    def longest(self, cost: float) -> float:
        """Bound the review period of any policy that costs no more than this.

        Even with perfect supply S must hold 1 - gamma of a period, and mean stock is
        half the square of that.
        """
        served = 1 - self.target
        slope = self.per_day_of_stock * served**2 / 2
        return min(self.life / served, cost / slope if slope else math.inf)

    def corners(self, low: float, high: float) -> range:
        """List the whole values of x between two review periods, longest R first."""
        return range(math.floor(self.periods(high)) + 1, math.ceil(self.periods(low)))

    def corner(self, periods: int) -> float:
        """Find the R at which x is this whole number: d (1 - b)^(x - 1) = gamma."""
        log_stay = math.log(self.target / self.supplier.down) / (periods - 1)
        return self.supplier.days_for(-math.expm1(log_stay))
