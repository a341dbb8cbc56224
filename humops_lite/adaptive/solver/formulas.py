"""What a policy is expected to lose and to waste, at any demand: (4.4) and (4.5)."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from humops_lite.adaptive.problem import Problem, checked_rate, steady
from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.records import Record, about
from humops_lite.perishable.solver.formulas import DailyChain

_TINY = 1e-100  # stands for a divisor of 0, and gives the limit


class Fractions(Record):
    """The long-run shortage and waste of a policy.

    Attributes
    ----------
    shortage_fraction
        The share of demand unmet. It ignores noise and expiry.
    waste_fraction
        The share of units ordered that expire. It is an approximation.
    waste_per_cycle
        :math:`E_w`: of :math:`S` fresh units, how many outlast the shelf life.
    stock_expires
        Whether :math:`S > eq`. The shortage is then too low.
    """

    shortage_fraction: float = about("share of demand unmet")
    waste_fraction: float = about("share of the units ordered that expire")
    waste_per_cycle: float = about("units left of a fresh shelf when it expires")
    stock_expires: bool = about("if so, the true shortage is higher")


def expected_fractions(
    problem: Problem,
    *,
    review_period: float,
    order_up_to: float,
    daily_demand: float,
    demand_sd: float = 0.0,
) -> Fractions:
    r"""Score a policy at a demand that it may not have been made for: (4.4-5).

    With :math:`u = \sigma\sqrt{e}` and :math:`z = (S - eq)/u`, the waste in a cycle is
    :math:`E_w = u\,(z\Phi(z) + \phi(z))`, and never more than :math:`S`.

    Parameters
    ----------
    problem
        The drug and its supplier.
    review_period, order_up_to
        :math:`R` in days and :math:`S` in units. Neither is rounded.
    daily_demand, demand_sd
        :math:`q` and :math:`\sigma`, in units a day. Days are independent and normal.

    Examples
    --------
    >>> from humops_lite.adaptive import base_case
    >>> rule = {"review_period": 1, "order_up_to": 4050}
    >>> noisy = expected_fractions(base_case(), **rule, daily_demand=45, demand_sd=15)
    >>> round(noisy.waste_per_cycle, 2), round(noisy.shortage_fraction, 3)
    (56.77, 0.012)
    """
    checks.instance("problem", problem, Problem)
    review = checks.number(
        "review_period", review_period, at_least=1, at_most=checks.LARGEST
    )
    level = checks.number(
        "order_up_to", order_up_to, at_least=0, at_most=checks.LARGEST
    )
    q = checked_rate("daily_demand", daily_demand)
    sd = checked_rate("demand_sd", demand_sd)
    formulas = Formulas(problem, review, level)
    return Fractions(
        shortage_fraction=float(formulas.shortage(q)) if q else 0.0,
        waste_fraction=float(formulas.waste(q, sd)),
        waste_per_cycle=float(formulas.leftover(q, sd)),
        stock_expires=level > q * problem.shelf_life_days * (1 + 1e-10),
    )


class Formulas:
    """The formulas of one policy, for whole arrays of demand at once."""

    def __init__(self, problem: Problem, review: float, level: float) -> None:
        self._review, self._level = review, level
        self._life = problem.shelf_life_days
        seen = DailyChain(steady(problem, 1)).every(review)
        self._down, self._recover, self._stay = seen.down, seen.beta_R, seen.stay

        # The orders of a cycle are linear in E_w, S and Rq. The sums over j give the
        # three weights, and do not depend on demand.
        n = max(1, math.ceil(self._life / review - 1e-9))
        j = np.arange(n - 1)
        in_outage = seen.down * seen.beta_R * seen.stay ** np.maximum(j - 1, 0)
        pi = np.where(j == 0, seen.up, in_outage)
        self._whole = float(pi @ (1 - j / n))
        self._periods = n * self._whole + pi @ j**2 / n + (1 - pi.sum()) * (n - 1) / 2

    def shortage(self, q: ArrayLike) -> Floats:
        """Give the share of demand lost."""
        x = self._level / self._review / np.maximum(q, _TINY)
        more, part = np.divmod(np.maximum(x - 1, 0), 1)
        in_outages = self._down * self._stay**more * (1 - self._recover * part)
        return np.where(x < 1, 1 - (1 - self._down) * x, in_outages)

    def leftover(self, q: Any, sd: Any) -> Floats:
        """Give E_w. The cap is needed because a normal demand can be negative."""
        excess, spread = self._level - self._life * q, sd * math.sqrt(self._life)
        z = np.clip(excess / np.maximum(spread, _TINY), -40, 40)
        density = np.exp(-z * z / 2) / math.sqrt(2 * math.pi)
        return np.clip(excess * special.ndtr(z) + spread * density, 0, self._level)

    def waste(self, q: Any, sd: Any) -> Floats:
        """Give the share of the units ordered that expire."""
        left = self.leftover(q, sd)
        ordered = self._whole * left + (1 - self._whole) * self._level
        return left / np.maximum(ordered + self._periods * self._review * q, _TINY)
