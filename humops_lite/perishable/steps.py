"""The functions that the reader writes in chapter 6, their cases and usual mistakes."""

import math
from collections.abc import Callable, Iterable
from typing import Any

from humops_lite.perishable import textbook
from humops_lite.teaching.steps import Step

__all__ = ["STEPS"]

_Policy = tuple[float, float, float]
_CHAIN = {"theta": 0.25, "beta_R": 0.5}
_OTHER_CHAIN = {"theta": 0.4, "beta_R": 0.2}
_DRUG = {"q": 10, "h": 0.1, "K": 20, "gamma": 0.05, "alpha": 0.1, "beta": 0.3}


def _sum_of_areas(
    x: float, theta: float, beta_R: float, area: Callable[[float], float]
) -> float:
    """Give g of (3) with another area for a period, from its opening stock."""
    return sum(
        textbook.failure_chance(j, theta, beta_R) * area(x - j)
        for j in range(math.floor(x) + 1)
    )


def _power_of_m(x: float, theta: float, beta_R: float) -> float:
    m = math.floor(x)
    lost_at_m = theta * (1 - beta_R) ** m if m >= 1 else 1
    return lost_at_m - textbook.failure_chance(m, theta, beta_R) * (x - m)


def _no_case_for_zero(x: float, theta: float, beta_R: float) -> float:
    m = math.floor(x)
    lost_at_m = theta * (1 - beta_R) ** (m - 1)
    return lost_at_m - textbook.failure_chance(m, theta, beta_R) * (x - m)


def _one_period_fewer(gamma: float, theta: float, beta_R: float) -> float:
    m = max(math.floor(math.log(gamma / theta) / math.log(1 - beta_R)), 0)
    excess = textbook.share_lost(m, theta, beta_R) - gamma
    return m + excess / textbook.failure_chance(m, theta, beta_R)


def _holding_on_level(
    reviews: Iterable[float], q: float, h: float, K: float, *rest: float
) -> _Policy:
    found = (textbook.best_policy([R], q, h, K, *rest) for R in reviews)
    priced = [(R, S, K / R + h * S) for R, S, cost in found if cost < math.inf]
    return min(priced, key=lambda p: p[2], default=(math.nan, math.nan, math.inf))


def _describe(result: _Policy, **_: Any) -> dict[str, Any]:
    R, S, cost = result
    if cost == math.inf:
        return dict.fromkeys(["the cost a day", "R", "S"], "none is feasible")
    return {"the cost a day": cost, "R": R, "S": S}


STEPS = [
    Step(
        textbook.success_chance,
        cases=[
            {"R": 1, "alpha": 0.1, "beta": 0.3},
            {"R": 2, "alpha": 0.1, "beta": 0.3},
            {"R": 2.5, "alpha": 0.02, "beta": 0.05},
        ],
        mistakes={
            "You have theta where 1 - theta belongs. It is the share of days down.": (
                lambda R, alpha, beta: (
                    alpha / beta * textbook.success_chance(R, alpha, beta)
                )
            ),
            "A supplier that has recovered can fail again before the next review.": (
                lambda R, alpha, beta: 1 - (1 - beta) ** R
            ),
        },
    ),
    Step(
        textbook.share_lost,
        cases=[
            *({"x": x, **_CHAIN} for x in (1, 2, 2.5, 0)),
            *({"x": x, **_OTHER_CHAIN} for x in (0.5, 3.25)),
        ],
        mistakes={
            "The power in (4) is m - 1: theta is the first failure.": _power_of_m,
            "Equation (4) needs m >= 1. With no stock, all demand is lost.": (
                _no_case_for_zero
            ),
            "The part of a period beyond m is used too: see (5).": (
                lambda x, theta, beta_R: textbook.share_lost(x // 1, theta, beta_R)
            ),
        },
    ),
    Step(
        textbook.periods_needed,
        cases=[
            *({"gamma": gamma, **_CHAIN} for gamma in (0.2, 0.1, 0.7)),
            {"gamma": 0.05, **_OTHER_CHAIN},
        ],
        mistakes={
            "Your m is too small: (6) adds 1 after rounding down.": _one_period_fewer,
            "You returned m. Add the part of a period that (6) asks for.": (
                lambda gamma, theta, beta_R: (
                    textbook.periods_needed(gamma, theta, beta_R) // 1
                )
            ),
        },
    ),
    Step(
        textbook.mean_stock,
        cases=[
            *({"x": x, **_CHAIN} for x in (1, 2, 0.5, 0)),
            {"x": 3.25, **_OTHER_CHAIN},
        ],
        mistakes={
            "That is the stock at the start of a period. Take the period's mean.": (
                lambda x, theta, beta_R: _sum_of_areas(x, theta, beta_R, lambda y: y)
            ),
            "Stock is going below zero in the period in which it runs out.": (
                lambda x, theta, beta_R: _sum_of_areas(
                    x, theta, beta_R, lambda y: y - 0.5
                )
            ),
            "Take away the smaller triangle, which belongs to later periods.": (
                lambda x, theta, beta_R: _sum_of_areas(
                    x, theta, beta_R, lambda y: y * y / 2
                )
            ),
        },
    ),
    Step(
        textbook.best_policy,
        cases=[
            {"reviews": [1], "e": 30, **_DRUG},
            {"reviews": [1, 4, 12], "e": 30, **_DRUG},
            {"reviews": [1, 2, 4], "e": 8, **_DRUG},
            {"reviews": [1, 2], "e": 3, **_DRUG},
        ],
        mistakes={
            "A level that outlasts the shelf life is getting through: check (7).": (
                lambda reviews, q, h, K, e, *rest: textbook.best_policy(
                    reviews, q, h, K, math.inf, *rest
                )
            ),
            "You compared S, in units, with e, in days. The cap is e * q.": (
                lambda reviews, q, h, K, e, *rest: textbook.best_policy(
                    reviews, q, h, K, e / q, *rest
                )
            ),
            "Holding is paid on the mean stock, q * R * g, and not on S.": (
                _holding_on_level
            ),
        },
        observe=_describe,
    ),
]
