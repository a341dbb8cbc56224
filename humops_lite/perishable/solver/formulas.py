"""Equations (1) to (6) of chapter 6, under the names that they have in `textbook`.

Two things differ. The sum over failed attempts in (3) is a geometric series, and is
added in closed form. And powers of numbers near 1 go through logarithms, so that very
long outages lose no digits.

Stock is measured in review periods of demand: x = S / (qR).
"""

import math
from typing import TypeVar

from humops_lite.core.checks import Floats
from humops_lite.perishable.problem import Problem, autocorrelation

_Level = TypeVar("_Level", float, Floats)


class DailyChain:
    """The supplier as a two-state Markov chain, with a step each day.

    `down` and `up` are its stationary probabilities, theta and 1 - theta.
    """

    def __init__(self, problem: Problem) -> None:
        self.beta = problem.recovery_probability
        rate = problem.disruption_probability + self.beta
        self.down = problem.down_fraction
        self.up = self.beta / rate if self.down else 1.0
        self.autocorrelation = autocorrelation(problem)
        self._log_autocorrelation = math.log1p(-rate) if rate < 1 else math.nan

    def every(self, R: float) -> "ReviewChain":
        """Return the R-step chain, by (1). R is whole if the autocorrelation is < 0."""
        if self.autocorrelation > 0:
            # beta_R = up * (1 - (1 - alpha - beta) ** R)
            exponent = R * self._log_autocorrelation
            beta_R = -self.up * math.expm1(exponent)
            return ReviewChain(self, beta_R, self.down + self.up * math.exp(exponent))
        if self.autocorrelation and R == 1:
            return ReviewChain(self, self.beta, 1 - self.beta)
        power = self.autocorrelation**R
        return ReviewChain(self, self.up * (1 - power), self.down + self.up * power)

    def review_period(self, beta_R: float) -> float:
        """Solve (1) for R. It is infinite if no R has so high a chance of success."""
        if beta_R >= self.up:
            return math.inf
        # log(1 - beta_R / up) / log(1 - alpha - beta)
        return math.log1p(-beta_R / self.up) / self._log_autocorrelation


class ReviewChain:
    """The supplier's chain with a step each review, and the formulas that follow.

    `stay` is 1 - beta_R, the chance that a failure is followed by another. It is given
    apart because the subtraction would lose digits.
    """

    __slots__ = ("beta_R", "down", "log_stay", "stay", "up")

    def __init__(self, daily: DailyChain, beta_R: float, stay: float) -> None:
        self.down, self.up = daily.down, daily.up
        self.beta_R, self.stay = beta_R, stay
        small = beta_R < 0.5
        self.log_stay = math.log1p(-beta_R) if small else math.log(max(stay, 1e-300))

    def failure_chance(self, j: int) -> float:
        """Return pi_j of (2): the chance that exactly the last j attempts failed."""
        if j == 0:
            return self.up
        # theta * beta_R * stay ** (j - 1)
        return self.down * self.beta_R * math.exp((j - 1) * self.log_stay)

    def mean_stock(self, x: float) -> float:
        """Return g of (3): the mean stock, in review periods of demand."""
        if x < 1:
            return self.up * x * x / 2
        n, part = divmod(x - 1, 1)  # m - 1 and x - m
        # Given that the last attempt failed, period j holds x - j - 1/2 on average,
        # with chance beta_R * stay ** (j - 1). Sum j = 1 to n, which are covered, using
        #     sum(j * beta_R * stay ** (j - 1)) = covered / beta_R - n * stay ** n,
        # and add the period in which stock runs out.
        covered = -math.expm1(n * self.log_stay)  # P(j <= n) = 1 - stay ** n
        if_down = n - covered * (1 / self.beta_R - 0.5) + part * covered
        if_down += (1 - covered) * self.beta_R * part * part / 2
        return self.up * (x - 0.5) + self.down * if_down

    def share_lost(self, x: _Level) -> _Level:
        """Return the share of demand lost, by (4) and (5), for one x or an array."""
        n, part = divmod((x - 1) * (x > 1), 1)  # m - 1 and x - m, from x = 1 on
        longer = math.e ** (n * self.log_stay) if self.stay else n == 0  # stay ** n
        lost_when_down = self.down * longer * (1 - part + part * self.stay)
        lost_when_up = self.up * (1 - x) * (x < 1)
        return lost_when_down + lost_when_up

    def periods_needed(self, gamma: float) -> float:
        """Return x of (6): the least level that loses at most the share gamma."""
        if gamma >= self.down:
            return (1 - gamma) / self.up
        if gamma == 0:
            return math.inf if self.stay else 2.0
        # m = 1 + n, and x = m + (1 - gamma / (theta * stay ** n)) / beta_R
        # n is the largest whole number with theta * stay ** n >= gamma, and
        # exp(remainder) is the ratio gamma / (theta * stay ** n).
        n, remainder = divmod(math.log(gamma / self.down), self.log_stay)
        return 1 + n - math.expm1(remainder) / self.beta_R
