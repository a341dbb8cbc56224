"""Optimise or evaluate an (R, S) policy by formula.

Equations (1) to (8) are those of chapter 6.
"""

import math

from humops_lite.core import checks
from humops_lite.perishable.problem import (
    METHODS,
    Problem,
    autocorrelation,
    round_down,
    shelf_life,
)
from humops_lite.perishable.solver import branch_and_bound, fixed_point, line_search
from humops_lite.perishable.solver.cost_curve import CostCurve
from humops_lite.perishable.solver.formulas import DailyChain
from humops_lite.perishable.solver.results import Performance, Policy

_SEARCHES = {"exact": line_search.minimize, "whole_days": branch_and_bound.minimize}
_ROUNDING = 1e-10


def optimize(
    problem: Problem, *, method: str = "exact", review_period: float | None = None
) -> Policy:
    r"""Find the cheapest policy that meets the shortage target, by a search over R.

    Every R days the pharmacy tries to order up to S units. With q for daily demand, K
    for the cost of an attempt, h for the daily holding cost, e for the shelf life and
    :math:`\gamma` for the target, it solves (3), (5) and (7) of chapter 6, which are
    (3.11) in the source, Czerniak (2023):

    .. math::

        \min_{R \ge 1,\; S \le eq} \; \frac{K}{R} + h\,q\,R\,g(x)
        \quad \text{subject to} \quad \text{share lost}(x) \le \gamma.

    Here :math:`x = S/(qR)` and the mean stock :math:`g(x)` count review periods of
    demand. For each R, `textbook.periods_needed` gives the least x that meets the
    target, which leaves a line search over R. The plain version is
    `textbook.best_policy`. ``solver/cost_curve.py`` has the function of R, and
    ``solver/line_search.py`` minimises it, using a shape that is tested but not proved.

    Demand is taken to be constant. Variable demand can lose several times the target,
    above all with a reliable supplier: with a record, use ``plan_from_history``.

    Parameters
    ----------
    problem
        The drug and its supplier.
    method
        ``"exact"`` allows any review period of a day or more. ``"whole_days"`` allows
        only whole ones, since rounding an exact period can miss the target
        (``solver/branch_and_bound.py``). ``"paper"`` is the source's Algorithm 1, run
        to convergence (``solver/fixed_point.py``). It meets the target, often at a
        higher cost, and needs :math:`0 < \gamma \le \alpha/(\alpha+\beta)`.
    review_period
        Keep this many days between reviews, and choose only the level. Every method
        then gives the same one.

    Returns
    -------
    Policy
        If the shelf life puts the target out of reach, it has ``feasible=False`` and
        the least shortage that can be had.

    Raises
    ------
    ValueError
        If the method does not suit the problem, or if a drug that never expires would
        need endless stock, because holding is free or the target is 0.

    Examples
    --------
    >>> from humops_lite.perishable import base_case
    >>> for method in ("paper", "exact", "whole_days"):
    ...     p = optimize(base_case(), method=method)
    ...     print(f"{p.review_period:.2f} {p.order_up_to:.0f} {p.cost_per_day:.2f}")
    4.95 2413 100.58
    17.74 3193 73.83
    18.00 3217 74.01

    A shelf life of 30 days puts the target of 5% out of reach:

    >>> policy = optimize(base_case(shelf_life_days=30))
    >>> policy.feasible, round(policy.shortage_fraction, 3)
    (False, 0.094)
    """
    curve = CostCurve(checks.instance("problem", problem, Problem))
    method = checks.option("method", method, METHODS)
    if review_period is not None:
        return _policy(curve, _checked_review(problem, review_period, method))
    _check_method(problem, method)

    # 1. Start at the R that can lose least. If even S = eq misses the target there,
    # no policy meets it.
    start = 1.0 if method == "whole_days" else _least_shortage_review(curve)
    if not curve.is_feasible(start):
        return _policy(curve, start)

    # 2. Minimise the cost as if nothing expired.
    R = _best_review_without_expiry(curve, method, start)
    if curve.is_feasible(R):
        return _policy(curve, R)

    # 3. That level breaks the cap (7), so search again under the cap.
    if method == "paper":
        R = fixed_point.shorten(curve, start, max(R, start))
    else:
        R = _SEARCHES[method](curve, start)
    return _policy(curve, R, binds=True)


def eoq_policy(problem: Problem) -> Policy:
    r"""Compute the economic order quantity, which assumes perfect supply.

    It has :math:`R = \sqrt{2K/(hq)}` and :math:`S = qR`: the source's (B.4.1-2). The
    review period is kept between one day and the shelf life.

    Returns
    -------
    Policy
        With its cost and shortage under perfect supply. Pass its R and S to `evaluate`
        to see how it fares with the real supplier.

    Examples
    --------
    >>> from humops_lite.perishable import base_case
    >>> policy = eoq_policy(base_case())
    >>> round(policy.review_period, 2), round(policy.order_up_to, 2)
    (21.08, 948.68)
    """
    life = shelf_life(checks.instance("problem", problem, Problem))
    perfect = problem.replace(disruption_probability=0, max_shortage_fraction=0)
    curve, R = CostCurve(perfect), 1.0
    if _holding_is_free(curve):
        _require_shelf_life(problem)
        R = math.inf
    elif curve.K:
        R = max(1.0, math.sqrt(2 * curve.K / curve.hq))
    return _policy(curve, min(R, life), binds=life < R)


def evaluate(
    problem: Problem, *, review_period: float, order_up_to: float
) -> Performance:
    """Compute a policy's cost by (3) of chapter 6, and its shortage by (5).

    These are the sums of the source's (3.11), and are exact unless stock expires.

    Parameters
    ----------
    problem
        The drug and its supplier.
    review_period
        :math:`R`, in days: at least 1, and not rounded.
    order_up_to
        :math:`S`, in units.

    Returns
    -------
    Performance
        The long-run cost a day, share of demand lost and mean stock.

    Examples
    --------
    >>> from humops_lite.perishable import base_case
    >>> eoq = evaluate(base_case(), review_period=21, order_up_to=945)
    >>> round(eoq.cost_per_day, 2), round(eoq.shortage_fraction, 2)
    (20.76, 0.25)
    """
    checks.instance("problem", problem, Problem)
    level = checks.number(
        "order_up_to", order_up_to, at_least=0, at_most=checks.LARGEST**2
    )
    return _performance(problem, _checked_review(problem, review_period), level)


def daily_review_level(problem: Problem, *, shortage_cost: float) -> float:
    """Compute the best level when orders are daily and shortage has a price.

    This is the source's (B.1.26). It weighs holding against `shortage_cost`, in money
    per unit lost, and ignores the target and order costs.

    Returns
    -------
    float
        :math:`S` in units, rounded up to whole days of demand, within the shelf life.

    Examples
    --------
    >>> from humops_lite.perishable import base_case
    >>> daily_review_level(base_case(), shortage_cost=25)
    2925.0
    """
    life = shelf_life(checks.instance("problem", problem, Problem))
    price = checks.number(
        "shortage_cost", shortage_cost, at_least=0, at_most=checks.LARGEST
    )
    daily, h = DailyChain(problem).every(1), problem.holding_cost
    # One more day of stock pays until the chance of needing it falls to this.
    chance = h / (h + price * daily.beta_R) if price * daily.beta_R else 1.0
    days = min(daily.periods_needed(chance), life + 1)
    if days == math.inf:
        _require_shelf_life(problem)
    return problem.daily_demand * min(life, max(1, math.ceil(days - _ROUNDING)))


def _performance(problem: Problem, R: float, S: float) -> Performance:
    reviews, q = DailyChain(problem).every(R), problem.daily_demand
    x = S / (q * R)
    ordering = (problem.order_cost + reviews.up * problem.delivery_cost) / R
    on_hand = q * R * reviews.mean_stock(x)
    return Performance(
        cost_per_day=ordering + problem.holding_cost * on_hand,
        ordering_cost_per_day=ordering,
        holding_cost_per_day=problem.holding_cost * on_hand,
        shortage_fraction=reviews.share_lost(x),
        mean_on_hand=on_hand,
        stock_expires=q * shelf_life(problem) * (1 + _ROUNDING) < S,
    )


def _policy(curve: CostCurve, R: float, *, binds: bool = False) -> Policy:
    """Give a review period the level (6) or, if that is above the cap (7), the cap."""
    life, q = shelf_life(curve.problem), curve.problem.daily_demand
    days_of_stock, feasible = R * curve.periods_needed(R), curve.is_feasible(R)
    if days_of_stock == life == math.inf:
        allowed = "above 0 when supply can fail and shelf_life_days is None"
        raise checks.invalid("max_shortage_fraction", curve.gamma, allowed)
    if days_of_stock > life * (1 - _ROUNDING):
        days_of_stock = life
    found = _performance(curve.problem, R, q * days_of_stock)
    return Policy(
        review_period=R,
        order_up_to=q * days_of_stock,
        periods_covered=round_down(days_of_stock / R),
        safety_stock=q * (days_of_stock - R),
        cost_per_day=found.cost_per_day,
        # A target that is met must not look missed in the last binary digit.
        shortage_fraction=min(found.shortage_fraction, curve.gamma if feasible else 1),
        shelf_life_binds=binds or not feasible,
        feasible=feasible,
    )


def _least_shortage_review(curve: CostCurve) -> float:
    """Return a review period that meets the target if any does, or else comes closest.

    That is one day, unless the shelf life has a fraction of a day: a period that
    divides it evenly can then do slightly better.
    """
    life = shelf_life(curve.problem)
    if curve.is_feasible(1.0) or life == math.inf:
        return 1.0
    candidates = (1.0, life / math.floor(life))
    return min(candidates, key=lambda R: curve.chain.every(R).share_lost(life / R))


def _best_review_without_expiry(curve: CostCurve, method: str, start: float) -> float:
    """Run the method's search without the cap (7), unless a cost of 0 decides it."""
    if not curve.K and not curve.hq:
        return start
    if _holding_is_free(curve):  # there is no minimum, so give an R beyond the cap
        _require_shelf_life(curve.problem)
        return 2.0 * math.ceil(curve.upper_bound(math.inf))
    uncapped = CostCurve(curve.problem, expiry=False)
    if method == "paper":
        return fixed_point.iterate(uncapped)
    return _SEARCHES[method](uncapped, 1.0)


def _holding_is_free(curve: CostCurve) -> bool:
    """Say whether holding is as good as free, so that a longer R is always cheaper."""
    return curve.hq * checks.LARGEST**4 < curve.K


def _require_shelf_life(problem: Problem) -> None:
    if problem.shelf_life_days is None:
        allowed = "larger when shelf_life_days is None, or no stock is too much"
        raise checks.invalid("holding_cost", problem.holding_cost, allowed)


def _checked_review(problem: Problem, value: float, method: str = "exact") -> float:
    R = checks.number("review_period", value, at_least=1, at_most=checks.LARGEST**2)
    if autocorrelation(problem) < 0 and R % 1:
        allowed = "whole when disruption_probability + recovery_probability is above 1"
        raise checks.invalid("review_period", value, allowed)
    if method == "whole_days":
        checks.integer("With method='whole_days', review_period", R)
    return R


def _check_method(problem: Problem, method: str) -> None:
    if method != "whole_days" and autocorrelation(problem) < 0:
        raise ValueError(
            "disruption_probability + recovery_probability is above 1, so supply has "
            "no meaning between whole days. Set method to 'whole_days'."
        )
    gamma, down = problem.max_shortage_fraction, problem.down_fraction
    within = 0 < gamma <= down * (1 + _ROUNDING) or gamma == down
    if method == "paper" and not within:
        allowed = (
            f"above 0 and at most {down:.6g}, the share of days down that "
            "disruption_probability and recovery_probability imply, for "
            "method='paper' (the other methods take any target)"
        )
        raise checks.invalid("max_shortage_fraction", gamma, allowed)
