"""The policy for a mean demand, and the effect of a wrong mean outage length."""

import math
from typing import NamedTuple

from humops_lite import perishable
from humops_lite.adaptive.problem import (
    ROUNDING,
    Problem,
    checked_rate,
    outages_of,
    rounded,
    steady,
)
from humops_lite.adaptive.solver.formulas import Formulas
from humops_lite.core import checks
from humops_lite.core.records import Record, about


class Policy(NamedTuple):
    """Every `review_period` days, try to order up to `order_up_to` units."""

    review_period: float
    order_up_to: float


class Misestimation(Record):
    """Two policies under the true supplier: one made for it, and one for a guess."""

    shortage_ratio: float = about("shortage with the guess, over that with the truth")
    assumed_policy: Policy = about("made for the assumed outages")
    true_policy: Policy = about("made for the true ones")


def optimize(problem: Problem, *, daily_demand: float) -> Policy:
    r"""Give the policy for a mean demand, by chapter 6's fixed-point iteration.

    That is the source's method for the problem

    .. math::

        \min_{R \ge 1,\; S \le eq} \; \frac{K}{R} + h\,E[\text{stock}]
        \quad \text{subject to} \quad \ell(q) \le \gamma,

    where :math:`\ell` is (2) of chapter 8. It need not reach the minimum, which
    ``Problem(method="whole_days")`` finds by branch and bound. Both are in
    `humops_lite.perishable.optimize`. *When* to call this is the subject of `textbook`
    and, for arrays of days, of ``solver/trigger.py``.

    Parameters
    ----------
    problem
        The drug and its supplier.
    daily_demand
        :math:`q`, in units a day. It is first rounded as the problem says.

    Returns
    -------
    Policy
        With :math:`R` rounded down and :math:`S` up. Where the shelf life puts the
        target out of reach, it is the policy with the least shortage.

    Examples
    --------
    >>> from humops_lite.adaptive import base_case
    >>> optimize(base_case(), daily_demand=100)
    Policy(review_period=2, order_up_to=5020)
    """
    checks.instance("problem", problem, Problem)
    q = float(rounded(problem, checked_rate("daily_demand", daily_demand)))
    review, level = _unrounded(problem, q)
    return Policy(math.floor(review + ROUNDING), max(1, math.ceil(level - ROUNDING)))


def misestimation_ratio(
    problem: Problem, *, assumed_down_days: float, daily_demand: float
) -> Misestimation:
    """Find what a wrong guess at the length of outages does to shortage: (C.1.5-8).

    Parameters
    ----------
    problem
        Holds the true supplier.
    assumed_down_days
        The guess at the mean length of an outage. The share of days down is known.
    daily_demand
        In units a day. Neither it nor the policies are rounded.

    Returns
    -------
    Misestimation
        The two policies, and the ratio of their shortages by (2).

    Examples
    --------
    >>> from humops_lite.adaptive import base_case
    >>> fentanyl = base_case(order_cost=250, holding_cost=0.025)
    >>> guess = misestimation_ratio(fentanyl, assumed_down_days=10, daily_demand=45)
    >>> round(guess.shortage_ratio, 2)
    2.7
    """
    down = checks.instance("problem", problem, Problem).down_fraction
    shortest = (1 + ROUNDING) / (1 - down)
    days = checks.number(
        "assumed_down_days", assumed_down_days, above=shortest, at_most=1e5
    )
    q = checked_rate("daily_demand", daily_demand)
    assumed, true = _unrounded(outages_of(problem, days), q), _unrounded(problem, q)
    wrong, right = (float(Formulas(problem, *p).shortage(q)) for p in (assumed, true))
    return Misestimation(
        shortage_ratio=wrong / right if right else math.inf if wrong else 1.0,
        assumed_policy=assumed,
        true_policy=true,
    )


def _unrounded(problem: Problem, q: float) -> Policy:
    drug = steady(problem, q)
    defined = 0 < drug.max_shortage_fraction <= drug.down_fraction
    best = perishable.optimize(drug, method=problem.method if defined else "whole_days")
    return Policy(best.review_period, best.order_up_to)
