"""Minimise a convex function of shares that add up to 1, and bound what is left.

Sequential quadratic programming (SLSQP) is quick where the function is smooth, but
can stall at a kink. Its answer is therefore checked: a convex function lies above
each of its tangent planes, so the lowest point above all the planes met so far is a
lower bound. While the gap to it is open, that point is tried next (Kelley's cutting
planes).
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
import pulp
from scipy.optimize import minimize

from humops_lite.core import lp
from humops_lite.core.checks import Floats

Convex: TypeAlias = Callable[[Floats], tuple[float, Floats]]
"""From shares to the value and its slopes."""


def descend(
    function: Convex, start: Floats, *, rough: bool, negligible: float
) -> tuple[Floats, float]:
    """Give the best shares found, and how far their value may be above the least.

    The function is never negative. The search aims at a gap of 1e-5 of its value at
    the start, or 2e-3 if `rough`. It keeps a start whose value is `negligible`.
    """
    tolerance, least_gain = (2e-3, 1e-7) if rough else (1e-5, 1e-13)
    scale = function(start)[0]
    if scale <= negligible:
        return start, scale
    seen: list[tuple[float, Floats, Floats]] = []

    def visit(shares: Floats) -> tuple[float, Floats]:
        shares = np.maximum(shares, 0)
        value, slopes = function(shares)
        seen.append((value / scale, shares, slopes / scale))
        return value / scale, slopes / scale

    _slsqp(visit, start, least_gain)
    for rounds_left in range(max(3, 300 // len(start)), -1, -1):
        value, best, slopes = min(
            (point for point in seen if abs(point[1].sum() - 1) < 1e-9),
            key=lambda point: point[0],
        )
        gap = min(value, slopes @ best - slopes.min())  # from the last tangent alone
        if gap > tolerance:
            bound, lowest = _lowest_point(seen[-(60 + 4 * len(start)) :])
            gap = min(gap, value - bound)
        if gap <= tolerance or not rounds_left:
            break
        visit(lowest)
        visit(0.8 * best + 0.2 * lowest)  # a plane near the best point is worth more
    return best, max(float(gap), 0.0) * scale


def _slsqp(function: Convex, start: Floats, least_gain: float) -> None:
    # Scaled so that a typical variable and the curvature in it are both near 1.
    n = len(start)

    def scaled(x: Floats) -> tuple[float, Floats]:
        value, slopes = function(x / n)
        return value * n, slopes

    minimize(
        scaled,
        start * n,
        jac=True,
        method="SLSQP",
        bounds=[(0, None)] * n,
        constraints={"type": "eq", "fun": lambda x: x.sum() - n, "jac": np.ones_like},
        options={"ftol": least_gain * n, "maxiter": 100 + n},
    )


def _lowest_point(
    tangents: list[tuple[float, Floats, Floats]],
) -> tuple[float, Floats]:
    model = pulp.LpProblem("cutting_planes", pulp.LpMinimize)
    shares = [model.add_variable(f"share_{i}", 0) for i in range(len(tangents[0][1]))]
    height = model.add_variable("height", 0)
    model += height
    model += pulp.lpSum(shares) == 1
    for value, point, slopes in tangents:
        plane = pulp.lpDot(slopes.tolist(), shares)
        model += height >= plane + float(value - slopes @ point)
    lp.solve(model)
    lowest = np.maximum(lp.values(shares), 0)
    return height.value(), lowest / lowest.sum()
