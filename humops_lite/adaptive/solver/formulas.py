"""A policy's expected shortage and waste at any demand: (2) to (4) of chapter 8.

They are the source's (4.4) and (4.5). Unlike in `textbook`, the sums over j are done
once for a policy, so that a whole array of days costs little more than one.
"""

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
    """The long-run shortage and waste of a policy."""

    shortage_fraction: float = about(
        "share of demand unmet", "It ignores noise and expiry."
    )
    waste_fraction: float = about(
        "share of the units ordered that expire", "It is an approximation."
    )
    waste_per_cycle: float = about(
        "units left of a fresh shelf when it expires", ":math:`E[W]` of (3)."
    )
    stock_expires: bool = about("whether S > eq, so that the true shortage is higher")


def expected_fractions(
    problem: Problem,
    *,
    review_period: float,
    order_up_to: float,
    daily_demand: float,
    demand_sd: float = 0.0,
) -> Fractions:
    r"""Evaluate a policy at a demand that it may not have been made for: (2) to (4).

    With :math:`\sigma_D = \sigma\sqrt{e}` and :math:`\zeta = (S - eq)/\sigma_D`, the
    waste in a cycle is :math:`E[W] = \sigma_D\,(\zeta\Phi(\zeta) + \phi(\zeta))`, and
    never more than :math:`S`.

    Parameters
    ----------
    problem
        The drug and its supplier.
    review_period, order_up_to
        :math:`R` in days and :math:`S` in units. Neither is rounded.
    daily_demand, demand_sd
        :math:`q` and :math:`\sigma`, in units a day. Days are independent and normal.

    Returns
    -------
    Fractions
        The shares lost and wasted.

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
        self._chain = chain = DailyChain(steady(problem, 1)).every(review)

        # V of (4) is a E[W] + (1 - a) S + c R q, where a and c do not depend on demand.
        n_e = max(1, math.ceil(self._life / review - 1e-9))
        j = np.arange(n_e - 1)
        in_outage = chain.down * chain.beta_R * chain.stay ** np.maximum(j - 1, 0)
        pi = np.where(j == 0, chain.up, in_outage)
        self._a = float(pi @ (1 - j / n_e))
        self._c = n_e * self._a + pi @ j**2 / n_e + (1 - pi.sum()) * (n_e - 1) / 2

    def shortage(self, q: ArrayLike) -> Floats:
        """Give the share of demand lost, by (2)."""
        chain, x = self._chain, self._level / self._review / np.maximum(q, _TINY)
        power, part = np.divmod(np.maximum(x - 1, 0), 1)  # m - 1 and x - m
        in_outages = chain.down * chain.stay**power * (1 - chain.beta_R * part)
        return np.where(x < 1, 1 - (1 - chain.down) * x, in_outages)

    def leftover(self, q: Any, sd: Any) -> Floats:
        """Give E[W] of (3), capped at S because a normal demand can be negative."""
        excess, sigma_D = self._level - self._life * q, sd * math.sqrt(self._life)
        zeta = np.clip(excess / np.maximum(sigma_D, _TINY), -40, 40)
        density = np.exp(-zeta * zeta / 2) / math.sqrt(2 * math.pi)
        return np.clip(excess * special.ndtr(zeta) + sigma_D * density, 0, self._level)

    def waste(self, q: Any, sd: Any) -> Floats:
        """Give the share of the units ordered that expire, by (4)."""
        wasted = self.leftover(q, sd)
        V = self._a * wasted + (1 - self._a) * self._level + self._c * self._review * q
        return wasted / np.maximum(V, _TINY)
