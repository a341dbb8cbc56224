"""The cheapest review period, among all real numbers or among whole days.

Each search starts from a review period that meets the target.
"""

import heapq
import itertools
import math

from humops_lite.perishable.solver.curve import Curve

_GOLDEN = (3 - math.sqrt(5)) / 2
_MOST_BRANCHES = 50_000  # real drugs take a few dozen


def best_review(curve: Curve, start: float) -> float:
    """Find the cheapest corner, then the lowest point of the stretches around it.

    The curve has a tooth between each pair of corners, and so many local minima.
    The corners themselves lie on a curve with one valley. That is observed and not
    proved: the tests hold this search against a dense grid.
    """
    high = max(curve.longest(curve.cost(start)), start)
    corners = curve.corners(start, high)

    def review(index: int) -> float:
        """Number the corners from the longest R, with the two ends beyond them."""
        if not 0 <= index < len(corners):
            return high if index < 0 else start
        return min(max(curve.corner(corners[index]), start), high)

    first, last = 0, len(corners) - 1
    while first < last:
        third = (last - first) // 3
        left, right = first + third, last - third
        if curve.cost(review(left)) < curve.cost(review(right)):
            last = right - 1
        else:  # also when both overstay the shelf life, as long periods do
            first = left + 1

    ends = sorted({review(index) for index in range(first - 2, first + 3)})
    points = [point for pair in itertools.pairwise(ends) for point in _samples(*pair)]
    points = [ends[0], *points, ends[-1], ends[-1]]
    costs = [curve.cost(point) for point in points]
    for i in reversed(range(1, len(points))):
        if costs[i - 1] < costs[i] == math.inf:  # the shelf life ends in between
            points.insert(i, curve.edge(points[i - 1], points[i]))
            costs.insert(i, curve.cost(points[i]))
    valleys = [
        _descend(curve, *points[i - 1 : i + 2])
        for i in range(1, len(points) - 1)
        if costs[i] < math.inf and costs[i - 1] >= costs[i] <= costs[i + 1]
    ]
    return min([start, *valleys], key=curve.cost)


def _samples(low: float, high: float) -> list[float]:
    """Step along a stretch by about 2%: it can hold both a valley and a hump."""
    steps = min(8 + int(50 * math.log(high / low)), 100)
    return [low * (high / low) ** (step / steps) for step in range(steps)]


def _descend(curve: Curve, low: float, best: float, high: float) -> float:
    """Close in by golden sections on a minimum, given a point below both ends."""
    least = curve.cost(best)
    nearby = (max(low, best * (1 - 1e-9)), min(high, best * (1 + 1e-9)))
    if all(near == best or curve.cost(near) > least * (1 + 1e-14) for near in nearby):
        return best  # a corner, or an end
    while high > low * (1 + 1e-10):
        far = high if high / best > best / low else low
        trial = best * (far / best) ** _GOLDEN
        cost = curve.cost(trial)
        if cost < least:
            low, high = (best, high) if trial > best else (low, best)
            best, least = trial, cost
        else:
            low, high = (low, trial) if trial > best else (trial, high)
    return best


def best_whole_days(curve: Curve, start: float) -> float:
    """Find the cheapest whole number of days, by branch and bound."""
    best, least = start, curve.cost(start)
    ranges = [(0.0, 1, math.ceil(curve.longest(least)))]
    for _ in range(_MOST_BRANCHES):
        if not ranges or ranges[0][0] >= least * (1 - 1e-12):
            return float(best)
        low, high = heapq.heappop(ranges)[1:]
        middle = (low + high) // 2
        if (cost := curve.cost(middle)) < least:
            best, least = middle, cost
        for first, last in ((low, middle - 1), (middle + 1, high)):
            if first <= last:
                heapq.heappush(ranges, (_bound(curve, first, last), first, last))
    raise ValueError(
        f"Over {_MOST_BRANCHES:,} whole review periods are nearly as good as the best. "
        "Check recovery_probability, or give a shorter shelf_life_days."
    )


def _bound(curve: Curve, first: int, last: int) -> float:
    """Give a cost that no review period in a range can beat.

    Both x and g(x) fall as b rises, so grant the whole range its best b. Cost then
    has the form of the EOQ's, with a known minimum.
    """
    supplier = curve.supplier
    # With a negative memory b swings, and is largest on the first odd day.
    reviews = supplier.every(last if supplier.memory >= 0 else first | 1)
    x = reviews.periods_needed(curve.target)
    if first * x > curve.life or x == math.inf:
        return math.inf
    slope = curve.per_day_of_stock * reviews.stock(x)
    ideal = math.sqrt(curve.per_attempt / slope) if slope else math.inf
    review = max(first, min(ideal, last, curve.life / x))
    return curve.per_attempt / review + slope * review
