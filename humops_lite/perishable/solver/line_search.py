"""The cheapest real review period: ``method="exact"``.

`textbook` tries a grid of R. The cost curve has many local minima, and a *corner*, or
kink, wherever x = S/(qR) is whole. This finds the corners by formula. In order of R
their costs decrease and then increase, so a ternary search finds the cheapest, and the
curve is searched only around it. That shape is observed and not proved: the tests
compare this search with a dense grid.
"""

import itertools
import math

from scipy.optimize import minimize_scalar

from humops_lite.perishable.solver.cost_curve import CostCurve


def minimize(curve: CostCurve, start: float) -> float:
    """Return the cheapest R from `start` up. `start` must be feasible."""
    corners = _around_cheapest_corner(curve, start)
    points, costs = _sample(curve, corners)
    best, least = start, curve.cost(start)
    for i in range(1, len(points) - 1):
        if costs[i] < math.inf and costs[i - 1] >= costs[i] <= costs[i + 1]:
            R, cost = _local_minimum(curve, points[i - 1 : i + 2], costs[i])
            if cost < least:
                best, least = R, cost
    return best


def _around_cheapest_corner(curve: CostCurve, start: float) -> list[float]:
    """Find the cheapest corner by ternary search, and list it with two on each side."""
    end = max(curve.upper_bound(curve.cost(start)), start)
    levels = curve.whole_levels(start, end)

    def corner(index: int) -> float:
        """Give a corner's R, 0 being the longest; beyond them, `end` or `start`."""
        if not 0 <= index < len(levels):
            return end if index < 0 else start
        return min(max(curve.corner(levels[index]), start), end)

    first, last = 0, len(levels) - 1
    while first < last:
        third = (last - first) // 3
        left, right = first + third, last - third
        if curve.cost(corner(left)) < curve.cost(corner(right)):
            last = right - 1
        else:  # also when both are infeasible, as long periods are
            first = left + 1
    return sorted({corner(index) for index in range(first - 2, first + 3)})


def _sample(curve: CostCurve, corners: list[float]) -> tuple[list[float], list[float]]:
    """Return values of R about 2% apart through the corners, and their costs.

    Between two corners there can be both a local minimum and a local maximum. The two
    ends are repeated, so that each has a neighbour on both sides.
    """
    points = [corners[0]]
    for low, high in itertools.pairwise(corners):
        steps = min(8 + int(50 * math.log(high / low)), 100)
        points += [low * (high / low) ** (step / steps) for step in range(steps)]
    points += [corners[-1], corners[-1]]
    costs = [curve.cost(R) for R in points]
    for i in reversed(range(1, len(points))):
        if costs[i - 1] < costs[i] == math.inf:  # add the R at which S meets the cap
            points.insert(i, curve.longest_feasible(points[i - 1], points[i]))
            costs.insert(i, curve.cost(points[i]))
    return points, costs


def _local_minimum(
    curve: CostCurve, bracket: list[float], cost: float
) -> tuple[float, float]:
    """Improve the middle one of three R, with this `cost`, by Brent's method."""
    low, middle, high = bracket
    nearby = (max(low, middle * (1 - 1e-9)), min(high, middle * (1 + 1e-9)))
    if all(middle == R or curve.cost(R) > cost * (1 + 1e-14) for R in nearby):
        return middle, cost  # the minimum is at a corner, or at an end
    bounds = (low, high) if curve.is_feasible(high) else (low, middle)
    found = minimize_scalar(curve.cost, bounds=bounds, options={"xatol": 0})
    return (float(found.x), float(found.fun)) if found.fun < cost else (middle, cost)
