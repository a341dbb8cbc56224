"""The supplier as seen from one review to the next, and what that does to stock.

Stock is measured in review periods of demand: x = S / (qR). Let d be the share of
days down, and b the chance that a failed attempt is followed by a success. The
chance that at least the last j attempts have failed is then d (1 - b)^(j - 1).
Shortage joins these chances by straight lines, and mean stock is the area above
that curve. Both equal the sums of equation (3.11).
"""

import math

from humops_lite.perishable.problem import Problem

_ROUNDING = 1e-12


class Supplier:
    """The daily chain, which forgets its state by a factor `memory` a day."""

    def __init__(self, problem: Problem) -> None:
        self.beta = problem.recovery_probability
        self.rate = problem.disruption_probability + self.beta
        self.down = problem.down_fraction
        self.up = self.beta / self.rate if self.down else 1.0
        forgets = problem.supply == "bernoulli" or abs(1 - self.rate) < _ROUNDING
        self.memory = 0.0 if forgets or not self.down else 1 - self.rate

    def every(self, days: float) -> "Reviews":
        """Look at the chain every so many days: whole ones, if `memory` is negative."""
        if self.memory > 0:
            exponent = days * math.log1p(-self.rate)
            recover = -self.up * math.expm1(exponent)
            return Reviews(self, recover, self.down + self.up * math.exp(exponent))
        if self.memory and days == 1:
            return Reviews(self, self.beta, 1 - self.beta)
        left = self.memory**days
        return Reviews(self, self.up * (1 - left), self.down + self.up * left)

    def days_for(self, recover: float) -> float:
        """Find the review period at which b has this value."""
        if recover >= self.up:
            return math.inf
        return math.log1p(-recover / self.up) / math.log1p(-self.rate)


class Reviews:
    """Runs of failed attempts. `recover` is b, and `stay` is 1 - b to full accuracy."""

    __slots__ = ("down", "log_stay", "recover", "stay", "up")

    def __init__(self, supplier: Supplier, recover: float, stay: float) -> None:
        self.down, self.up = supplier.down, supplier.up
        self.recover, self.stay = recover, stay
        small = recover < 0.5
        self.log_stay = math.log1p(-recover) if small else math.log(max(stay, 1e-300))

    def probability(self, failures: int) -> float:
        """Give the chance that exactly the last so many attempts have failed."""
        if failures == 0:
            return self.up
        return self.down * self.recover * math.exp((failures - 1) * self.log_stay)

    def shortage(self, x: float) -> float:
        """Give the share of demand unmet: the constraint of (3.11)."""
        if x < 1:
            return self.down + self.up * (1 - x)
        whole, part = divmod(x - 1, 1)
        lasts = math.exp(whole * self.log_stay) if self.stay else float(whole == 0)
        return self.down * lasts * (1 - part + part * self.stay)

    def stock(self, x: float) -> float:
        """Give g(x), the mean stock in periods of demand."""
        if x < 1:
            return self.up * x * x / 2
        whole, part = divmod(x - 1, 1)
        b, ended = self.recover, -math.expm1(whole * self.log_stay)
        in_outages = whole - ended * (1 / b - 0.5) + part * ended
        in_outages += (1 - ended) * b * part * part / 2
        return self.up * (x - 0.5) + self.down * in_outages

    def periods_needed(self, target: float) -> float:
        """Give the least x whose shortage is `target`: equations (3.13) and (3.15)."""
        if target >= self.down:
            return (1 - target) / self.up
        if target == 0:
            return math.inf if self.stay else 2.0
        whole, rest = divmod(math.log(target / self.down), self.log_stay)
        return 1 + whole - math.expm1(rest) / self.recover


def whole_periods(x: float) -> int:
    """Round down, but not from a whole number less a rounding error."""
    return math.floor(x + 1e-9)
