"""Find a policy, or score a given one, by formula."""

import math

from humops_lite.core import checks
from humops_lite.perishable.problem import Problem, shelf_life
from humops_lite.perishable.solver import closed_form, search
from humops_lite.perishable.solver.curve import Curve
from humops_lite.perishable.solver.results import Performance, Policy
from humops_lite.perishable.solver.reviews import Supplier, whole_periods

METHODS = ("exact", "whole_days", "paper")
_ROUNDING = 1e-10


def optimize(
    problem: Problem, *, method: str = "exact", review_period: float | None = None
) -> Policy:
    r"""Find the cheapest policy that meets the shortage target: formulation (3.11).

    Parameters
    ----------
    problem
        The drug and its supplier.
    method
        ``"exact"`` allows any review period of a day or more, and ``"whole_days"``
        only whole ones: rounding an exact period can miss the target. ``"paper"`` is
        Algorithm 1 with equation (3.16), run to convergence; it meets the target,
        often at a higher cost, and needs
        :math:`0 < \gamma \le \alpha/(\alpha+\beta)`.
    review_period
        Keep this many days between reviews, and choose only the level. Every method
        then gives the same one.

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
    life = shelf_life(checks.instance("problem", problem, Problem))
    method = checks.option("method", method, METHODS)
    free, capped = Curve(problem, math.inf), Curve(problem, life)
    if review_period is not None:
        review = _checked_review(problem, review_period)
        if method == "whole_days":
            checks.integer("With method='whole_days', review_period", review)
        return _policy(problem, capped, review, binds=not capped.fits(review))

    _check_method(problem, free, method)
    start = 1.0 if method == "whole_days" else _safest_review(capped, life)
    if not capped.fits(start):
        return _policy(problem, capped, start, binds=True)
    if not free.per_attempt and not free.per_day_of_stock:
        return _policy(problem, capped, start, binds=False)

    find = search.best_review if method == "exact" else search.best_whole_days
    if _unbounded(free):
        _need_shelf_life(problem)
        review = 2.0 * math.ceil(capped.longest(math.inf))  # too long to fit
    else:
        paper = method == "paper"
        review = closed_form.iterated_review(free) if paper else find(free, 1.0)
    binds = not capped.fits(review)
    if binds and method == "paper":
        review = closed_form.capped_review(capped, start, max(review, start))
    elif binds:
        review = find(capped, start)
    return _policy(problem, capped, review, binds=binds)


def eoq_policy(problem: Problem) -> Policy:
    """Give the economic order quantity, which assumes perfect supply: (B.4.1-2).

    The review period is kept between one day and the shelf life. Pass the policy to
    `evaluate` to see how it fares with the real supplier.

    Examples
    --------
    >>> from humops_lite.perishable import base_case
    >>> policy = eoq_policy(base_case())
    >>> round(policy.review_period, 2), round(policy.order_up_to, 2)
    (21.08, 948.68)
    """
    life = shelf_life(checks.instance("problem", problem, Problem))
    perfect = problem.replace(disruption_probability=0, max_shortage_fraction=0)
    curve, review = Curve(perfect, life), 1.0
    if _unbounded(curve):
        _need_shelf_life(problem)
        review = math.inf
    elif curve.per_attempt:
        review = max(1.0, math.sqrt(2 * curve.per_attempt / curve.per_day_of_stock))
    return _policy(perfect, curve, min(review, life), binds=review > life)


def evaluate(
    problem: Problem, *, review_period: float, order_up_to: float
) -> Performance:
    """Score any policy by equation (3.11), which is exact unless stock expires.

    Parameters
    ----------
    problem
        The drug and its supplier.
    review_period
        :math:`R`, in days: at least 1, and not rounded.
    order_up_to
        :math:`S`, in units.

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
    return _score(problem, _checked_review(problem, review_period), level)


def daily_review_level(problem: Problem, *, shortage_cost: float) -> float:
    """Give the best level, in units, when orders are daily and shortage has a price.

    This is (B.1.26), rounded up to whole days of demand. It weighs holding against
    `shortage_cost`, in money per unit lost, and ignores the target and order costs.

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
    daily, h = Supplier(problem).every(1), problem.holding_cost
    # One more day of stock pays until the chance of needing it falls to this.
    chance = h / (h + price * daily.recover) if price * daily.recover else 1.0
    days = min(daily.periods_needed(chance), life + 1)
    if days == math.inf:
        _need_shelf_life(problem)
    return problem.daily_demand * min(life, max(1, math.ceil(days - _ROUNDING)))


def _score(problem: Problem, review: float, level: float) -> Performance:
    reviews, q = Supplier(problem).every(review), problem.daily_demand
    x = level / (q * review)
    ordering = (problem.order_cost + reviews.up * problem.delivery_cost) / review
    on_hand = q * review * reviews.stock(x)
    return Performance(
        cost_per_day=ordering + problem.holding_cost * on_hand,
        ordering_cost_per_day=ordering,
        holding_cost_per_day=problem.holding_cost * on_hand,
        shortage_fraction=reviews.shortage(x),
        mean_on_hand=on_hand,
        stock_expires=level > q * shelf_life(problem) * (1 + _ROUNDING),
    )


def _policy(problem: Problem, curve: Curve, review: float, *, binds: bool) -> Policy:
    """Stock for the target or, failing that, for the whole shelf life."""
    life, q = shelf_life(problem), problem.daily_demand
    cover, feasible = review * curve.periods(review), curve.fits(review)
    if cover == life == math.inf:
        allowed = "above 0 when supply can fail and shelf_life_days is None"
        raise checks.invalid("max_shortage_fraction", curve.target, allowed)
    if cover > life * (1 - _ROUNDING):
        cover = life
    score = _score(problem, review, q * cover)
    return Policy(
        review_period=review,
        order_up_to=q * cover,
        periods_covered=whole_periods(cover / review),
        safety_stock=q * (cover - review),
        cost_per_day=score.cost_per_day,
        # A target that is met must not look missed in the last binary digit.
        shortage_fraction=min(score.shortage_fraction, curve.target if feasible else 1),
        shelf_life_binds=binds,
        feasible=feasible,
    )


def _safest_review(curve: Curve, life: float) -> float:
    """Find a review period that meets the target if any does, or else comes closest.

    That is one day, unless the shelf life has a fraction of a day: a period that
    divides it evenly can then do a shade better.
    """
    if curve.fits(1.0) or life == math.inf:
        return 1.0
    return min(
        (1.0, life / math.floor(life)),
        key=lambda review: curve.supplier.every(review).shortage(life / review),
    )


def _unbounded(curve: Curve) -> bool:
    """Say whether holding is as good as free, so that longer is always cheaper."""
    return curve.per_attempt > curve.per_day_of_stock * checks.LARGEST**4


def _need_shelf_life(problem: Problem) -> None:
    if problem.shelf_life_days is None:
        allowed = "larger when shelf_life_days is None, or no stock is too much"
        raise checks.invalid("holding_cost", problem.holding_cost, allowed)


def _checked_review(problem: Problem, value: float) -> float:
    review = checks.number(
        "review_period", value, at_least=1, at_most=checks.LARGEST**2
    )
    if Supplier(problem).memory < 0 and review % 1:
        allowed = "whole when disruption_probability + recovery_probability is above 1"
        raise checks.invalid("review_period", value, allowed)
    return review


def _check_method(problem: Problem, curve: Curve, method: str) -> None:
    if method != "whole_days" and curve.supplier.memory < 0:
        raise ValueError(
            "disruption_probability + recovery_probability is above 1, so supply has "
            "no meaning between whole days. Set method to 'whole_days'."
        )
    down = problem.down_fraction
    within = 0 < curve.target <= down * (1 + _ROUNDING) or curve.target == down
    if method == "paper" and not within:
        allowed = (
            f"above 0 and at most {down:.6g}, the share of days down that "
            "disruption_probability and recovery_probability imply, for "
            "method='paper' (the other methods take any target)"
        )
        raise checks.invalid("max_shortage_fraction", curve.target, allowed)
