"""The plain trigger that chapter 8 builds: two formulas, a test, and a loop over days.

The letters and equation numbers are the chapter's. `drug` is a `Problem` whose supplier
can fail. Mean demands are above 0, and those of a window are rounded to whole units.

>>> from humops_lite.adaptive import base_case
>>> round(priority(100, 200, 30, 2, 5020, base_case()), 3)
0.016
>>> resets([100] * 90 + [200] * 90, 100, 56, lambda q: (2, 50.2 * q), base_case())
{130: 171}
"""

import math
from collections.abc import Callable, Sequence

import numpy as np
from scipy.stats import norm

from humops_lite.adaptive.problem import Problem

__all__ = [
    "leftover",
    "priority",
    "resets",
    "share_lost",
    "share_wasted",
    "supplier_chances",
]


def supplier_chances(R: float, drug: Problem) -> tuple[float, float]:
    """Return theta, the share of days down, and beta_R of (1)."""
    alpha, beta = drug.disruption_probability, drug.recovery_probability
    theta = alpha / (alpha + beta)
    return theta, (1 - theta) * (1 - (1 - alpha - beta) ** R)


def share_lost(q: float, R: float, S: float, drug: Problem) -> float:
    """Return the share of a demand q that the policy (R, S) loses, by (2)."""
    theta, beta_R = supplier_chances(R, drug)
    x = S / (q * R)
    if x < 1:
        return 1 - (1 - theta) * x
    m = math.floor(x)
    return theta * (1 - beta_R) ** (m - 1) * (1 - beta_R * (x - m))


def leftover(q: float, sigma: float, S: float, e: float) -> float:
    """Return E[W] of (3): how many of S fresh units are expected to expire."""
    if sigma == 0:
        return max(S - e * q, 0)
    sigma_D = sigma * math.sqrt(e)
    zeta = (S - e * q) / sigma_D
    return sigma_D * (zeta * norm.cdf(zeta) + norm.pdf(zeta))


def share_wasted(q: float, sigma: float, R: float, S: float, drug: Problem) -> float:
    """Return omega of (4): the share of the units ordered that expire."""
    theta, beta_R = supplier_chances(R, drug)
    wasted = leftover(q, sigma, S, drug.shelf_life_days)
    n_e = math.ceil(drug.shelf_life_days / R)
    j = np.arange(n_e - 1)
    pi = np.where(j == 0, 1 - theta, theta * beta_R * (1 - beta_R) ** (j - 1))
    orders = (1 - j / n_e) * (n_e * R * q + wasted) + j / n_e * (S + j * R * q)
    V = pi @ orders + (1 - pi.sum()) * (S + R * q * (n_e - 1) / 2)
    return wasted / V


def priority(
    q0: float, q: float, sigma: float, R: float, S: float, drug: Problem
) -> float:
    """Return Delta of (5), for a policy that was set for q0 and meets q."""
    if q >= q0:
        rise = share_lost(q, R, S, drug) - share_lost(q0, R, S, drug)
        return max(rise - drug.shortage_threshold, 0)
    rise = share_wasted(q, sigma, R, S, drug) - share_wasted(q0, sigma, R, S, drug)
    return max(rise - drug.waste_threshold, 0)


def resets(
    demand: Sequence[float],
    q0: float,
    N: int,
    policy_for: Callable[[float], tuple[int, float]],
    drug: Problem,
) -> dict[int, float]:
    """Test (5) at each review, and return the day and the new q0 of each reset.

    Days count from 1. ``policy_for(q)`` gives R, in whole days, and S.
    """
    R, S = policy_for(q0)
    day, made = R, {}
    while day <= len(demand):
        if day >= N:
            window = demand[day - N : day]
            q = max(math.floor(np.mean(window) + 0.5), 1)
            sigma = float(np.std(window, ddof=1))
            if priority(q0, q, sigma, R, S, drug) > 0:
                q0 = q
                R, S = policy_for(q0)
                made[day] = q0
        day += R
    return made
