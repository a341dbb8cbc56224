"""The source's fixed-point iterations: ``method="paper"``.

`textbook.published_policy` runs a fixed number of rounds and ignores expiry. This runs
until R repeats, and adds the source's step for the shelf life.
"""

import bisect
import math

from humops_lite.perishable.problem import round_down
from humops_lite.perishable.solver.cost_curve import CostCurve

_MOST_ITERATIONS = 400


def iterate(curve: CostCurve) -> float:
    """Run the source's Algorithm 1 until it cycles, and return the cycle's least R.

    The printed stopping rule can end it well before that.
    """
    iterates = [1.0]
    seen: dict[int, int] = {}
    for step in range(_MOST_ITERATIONS):
        key = round(math.log(iterates[-1]) * 1e13)  # R to 13 digits
        if key in seen:
            return min(iterates[seen[key] + 1 :])
        seen[key] = step
        iterates.append(_next_review(curve, iterates[-1]))
    return min(iterates[_MOST_ITERATIONS // 2 :])


def _next_review(curve: CostCurve, R: float) -> float:
    """Apply (8) of chapter 6 once. It is the source's (3.16), or (B.2.2) if Bernoulli.

    The source's long term A1 reduces to g + pi_m x, times a positive factor.
    """
    reviews = curve.chain.every(R)
    x = reviews.periods_needed(curve.gamma)
    stock = reviews.mean_stock(x) + reviews.failure_chance(round_down(x)) * x
    return max(1.0, math.sqrt(curve.K / (curve.hq * stock)))


def shorten(curve: CostCurve, feasible: float, too_long: float) -> float:
    """Return the limit of iterating R = e / x from `too_long`: the source's (3.21).

    The iterates fall, at times by very small steps, to the longest feasible R. It is
    quicker to bisect for that. Beyond the last feasible corner, or beyond `feasible` if
    there is none, the level crosses the cap only once.
    """
    levels = curve.whole_levels(feasible, too_long)
    index = bisect.bisect(
        levels, False, key=lambda m: curve.is_feasible(curve.corner(m))
    )
    if index < len(levels):
        feasible = max(curve.corner(levels[index]), feasible)
    return curve.longest_feasible(feasible, too_long)
