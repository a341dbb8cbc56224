"""The plain solver that chapter 6 builds: its formulas, and a search over a grid.

The letters and equation numbers are the chapter's. It covers a two-state supplier with
``alpha > 0`` and ``alpha + beta < 1``, and a target ``gamma`` above 0.

>>> drug = dict(q=45, h=0.025, K=250, gamma=0.05, alpha=1 / 90, beta=1 / 30)
>>> R, S, cost = best_policy(range(1, 45), e=90, **drug)
>>> R, round(S), round(cost, 2)
(18, 3217, 74.01)
>>> R, S = published_policy(**drug)
>>> round(R, 2), round(S)
(4.95, 2413)
"""

import math
from collections.abc import Iterable

__all__ = [
    "best_policy",
    "failure_chance",
    "mean_stock",
    "periods_needed",
    "published_policy",
    "share_lost",
    "success_chance",
]


def success_chance(R: float, alpha: float, beta: float) -> float:
    """Return beta_R of (1): the chance of success R days after a failed attempt."""
    theta = alpha / (alpha + beta)
    return (1 - theta) * (1 - (1 - alpha - beta) ** R)


def failure_chance(j: int, theta: float, beta_R: float) -> float:
    """Return pi_j of (2): the chance that exactly the last j attempts have failed."""
    if j == 0:
        return 1 - theta
    return theta * beta_R * (1 - beta_R) ** (j - 1)


def share_lost(x: float, theta: float, beta_R: float) -> float:
    """Return the share of demand lost with a level of x periods, by (4) and (5)."""
    m = math.floor(x)
    lost_at_m = theta * (1 - beta_R) ** (m - 1) if m >= 1 else 1
    return lost_at_m - failure_chance(m, theta, beta_R) * (x - m)


def periods_needed(gamma: float, theta: float, beta_R: float) -> float:
    """Return x of (6): the level, in review periods, that loses the share gamma."""
    m = 1 + math.floor(math.log(gamma / theta) / math.log(1 - beta_R))
    m = max(m, 0)  # a lax target needs less than one period
    return m + (share_lost(m, theta, beta_R) - gamma) / failure_chance(m, theta, beta_R)


def mean_stock(x: float, theta: float, beta_R: float) -> float:
    """Return g of (3): the mean stock, if a delivery brings it up to x.

    Both are in review periods of demand.
    """
    g = 0.0
    for j in range(math.floor(x) + 1):
        area = ((x - j) ** 2 - max(x - j - 1, 0) ** 2) / 2
        g += failure_chance(j, theta, beta_R) * area
    return g


def best_policy(
    reviews: Iterable[float],
    q: float,
    h: float,
    K: float,
    e: float,
    gamma: float,
    alpha: float,
    beta: float,
) -> tuple[float, float, float]:
    """Return R, S and the cost a day of the cheapest of some review periods.

    Each gets the level (6) and the cost (3), and is left out if it breaks the cap (7).
    If all do, the cost is infinite, and R and S are NaN.
    """
    theta = alpha / (alpha + beta)
    best_R, best_S, least_cost = math.nan, math.nan, math.inf
    for R in reviews:
        beta_R = success_chance(R, alpha, beta)
        x = periods_needed(gamma, theta, beta_R)
        S = q * R * x
        cost = K / R + h * q * R * mean_stock(x, theta, beta_R)
        if R * x <= e and cost < least_cost:
            best_R, best_S, least_cost = R, S, cost
    return best_R, best_S, least_cost


def published_policy(
    q: float, h: float, K: float, gamma: float, alpha: float, beta: float
) -> tuple[float, float]:
    """Return R and S after 100 rounds of the source's iteration (8), with no expiry."""
    theta = alpha / (alpha + beta)
    next_R = 1.0
    for _ in range(100):
        R = next_R
        beta_R = success_chance(R, alpha, beta)
        x = periods_needed(gamma, theta, beta_R)
        g = mean_stock(x, theta, beta_R)
        pi_m = failure_chance(math.floor(x), theta, beta_R)
        next_R = max(1, math.sqrt(K / (h * q * (g + pi_m * x))))
    return R, q * R * x
