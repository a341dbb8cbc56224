"""The cheapest whole review period: ``method="whole_days"``.

`textbook` tries every period. This splits ranges of them, lowest bound first, and
drops a range only when its lower bound shows that it cannot win. So it is exact.
"""

import heapq
import math

from humops_lite.perishable.solver.cost_curve import CostCurve

_MOST_BRANCHES = 50_000  # real drugs take a few dozen


def minimize(curve: CostCurve, start: float) -> float:
    """Return the cheapest whole R. `start` is a feasible one."""
    best, least = start, curve.cost(start)
    ranges = [(0.0, 1, math.ceil(curve.upper_bound(least)))]  # bound, first R, last R
    for _ in range(_MOST_BRANCHES):
        if not ranges or ranges[0][0] >= least * (1 - 1e-12):
            return float(best)
        low, high = heapq.heappop(ranges)[1:]
        middle = (low + high) // 2
        if (cost := curve.cost(middle)) < least:
            best, least = middle, cost
        for first, last in ((low, middle - 1), (middle + 1, high)):
            if first <= last:
                heapq.heappush(ranges, (_lower_bound(curve, first, last), first, last))
    raise ValueError(
        f"Over {_MOST_BRANCHES:,} whole review periods are nearly as good as the best. "
        "Check recovery_probability, or give a shorter shelf_life_days."
    )


def _lower_bound(curve: CostCurve, first: int, last: int) -> float:
    """Return a cost that no R from `first` to `last` can beat.

    Both x and g fall as beta_R rises, so give the whole range its highest beta_R. The
    cost then has the form of the EOQ's, with a known minimum.
    """
    # With a negative autocorrelation beta_R oscillates, and peaks at the first odd R.
    first_odd = first | 1
    reviews = curve.chain.every(last if curve.chain.autocorrelation >= 0 else first_odd)
    x = reviews.periods_needed(curve.gamma)
    if first * x > curve.life or x == math.inf:
        return math.inf
    slope = curve.hq * reviews.mean_stock(x)
    unconstrained = math.sqrt(curve.K / slope) if slope else math.inf
    R = max(first, min(unconstrained, last, curve.life / x))
    return curve.K / R + slope * R
