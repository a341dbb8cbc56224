"""The source's own recipe: equation (3.16), Algorithm 1, and Step 3 of Section 3.5."""

import bisect
import math

from humops_lite.perishable.solver.curve import Curve
from humops_lite.perishable.solver.reviews import whole_periods

_MOST_ITERATIONS = 400


def next_review(curve: Curve, review: float) -> float:
    """Apply (3.16) once, with the supplier as seen at this review period.

    Its long term A1 collapses to g(x) + pi_m x, times a positive factor. Under
    Bernoulli supply this is (B.2.2).
    """
    reviews = curve.supplier.every(review)
    x = reviews.periods_needed(curve.target)
    stock = reviews.stock(x) + reviews.probability(whole_periods(x)) * x
    return max(1.0, math.sqrt(curve.per_attempt / (curve.per_day_of_stock * stock)))


def iterated_review(curve: Curve) -> float:
    """Run Algorithm 1 until it repeats itself, and give the least R of the cycle.

    The printed rule for stopping can fire well before that.
    """
    reviews = [1.0]
    seen: dict[int, int] = {}
    for step in range(_MOST_ITERATIONS):
        key = round(math.log(reviews[-1]) * 1e13)
        if key in seen:
            return min(reviews[seen[key] + 1 :])
        seen[key] = step
        reviews.append(next_review(curve, reviews[-1]))
    return min(reviews[_MOST_ITERATIONS // 2 :])


def capped_review(curve: Curve, start: float, beyond: float) -> float:
    """Give the limit of iterating R = e / x from `beyond`: equation (3.21).

    The iterates fall, at times by very small steps, to the longest review period
    that fits the shelf life. It is quicker to find that directly: from the last
    corner that fits, or else from `start`, there is one crossing.
    """
    corners = curve.corners(start, beyond)
    index = bisect.bisect(corners, False, key=lambda m: curve.fits(curve.corner(m)))
    low = max(curve.corner(corners[index]), start) if index < len(corners) else start
    return curve.edge(low, beyond)
