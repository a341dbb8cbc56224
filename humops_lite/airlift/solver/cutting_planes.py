"""Minimise the expected shortage by SLSQP, and bound the error by cutting planes.

Sequential quadratic programming (SLSQP) is quick where the function is smooth, but
can stall at a kink. `textbook.best_plan` trusts its answer; here it is checked. A
convex function lies above each of its tangent planes, so the lowest point above all
the planes met so far is a lower bound. While the gap to it is open, that point is
tried next (Kelley's cutting-plane method).
"""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np
import pulp
from scipy.optimize import minimize

from humops_lite.airlift.problem import Problem, costs
from humops_lite.airlift.solver.fairness import fair_stock
from humops_lite.airlift.solver.recourse import Objective
from humops_lite.core import lp
from humops_lite.core.checks import Floats

_Convex: TypeAlias = Callable[[Floats], tuple[float, Floats]]  # value and gradient


class _Tangent(NamedTuple):
    value: float
    point: Floats
    gradient: Floats


def minimize_shortage(
    problem: Problem, objective: Objective, least: float, most: float
) -> tuple[Floats, float, float]:
    """Return the best surface stocks and reserve found, and the optimality gap.

    The variables are shares of the money beyond the `least` reserve: one for each
    region and, unless the reserve is fixed, a last one for air.
    """
    n, surface_cost, free = problem.regions, costs(problem)[0], problem.budget - least

    def plan(shares: Floats) -> tuple[Floats, float]:
        return free * shares[:n] / surface_cost, least + free * shares[n:].sum()

    def shortage(shares: Floats) -> tuple[float, Floats]:
        value, d_surface, d_reserve = objective(*plan(shares))
        gradient = np.append(d_surface / surface_cost, d_reserve)
        return value, free * gradient[: len(shares)]

    # Start from equal stocking factors, with no more money for air.
    mean, sd = problem.mean_demand, problem.demand_sd
    spread = np.where(np.isfinite(sd), sd, np.abs(mean) + 1)
    spending = surface_cost * fair_stock(mean, spread, surface_cost, free or 1.0)
    start = np.append(spending / spending.sum(), [0.0] if least < most else [])

    negligible = 1e-10 * float(np.abs(mean).sum())
    shares, gap = _minimize_on_simplex(shortage, start, objective.sampled, negligible)
    shares = np.where(shares < 1e-10, 0.0, shares)
    return *plan(shares / shares.sum()), gap


def _minimize_on_simplex(
    function: _Convex, start: Floats, sampled: bool, negligible: float
) -> tuple[Floats, float]:
    """Minimise a convex function, never negative, of shares that add up to 1.

    The search aims at a gap of 1e-5 of the value at the start. A `sampled` function
    is not worth minimising far beyond its own error, and gets 2e-3. A start whose
    value is `negligible` is kept.
    """
    tolerance, least_gain = (2e-3, 1e-7) if sampled else (1e-5, 1e-13)
    scale = function(start)[0]
    if scale <= negligible:
        return start, scale
    tangents: list[_Tangent] = []

    def add_tangent(shares: Floats) -> tuple[float, Floats]:
        shares = np.maximum(shares, 0)
        value, gradient = function(shares)
        tangents.append(_Tangent(value / scale, shares, gradient / scale))
        return value / scale, gradient / scale

    _slsqp(add_tangent, start, least_gain)
    for rounds_left in range(max(3, 300 // len(start)), -1, -1):
        feasible = (t for t in tangents if abs(t.point.sum() - 1) < 1e-9)
        value, best, gradient = min(feasible, key=lambda tangent: tangent.value)
        gap = min(value, gradient @ best - gradient.min())  # by this tangent alone
        if gap > tolerance:
            bound, lowest = _lower_bound(tangents[-(60 + 4 * len(start)) :])
            gap = min(gap, value - bound)
        if gap <= tolerance or not rounds_left:
            break
        add_tangent(lowest)
        add_tangent(0.8 * best + 0.2 * lowest)  # planes near the best cut deeper
    return best, max(float(gap), 0.0) * scale


def _slsqp(function: _Convex, start: Floats, least_gain: float) -> None:
    # Scaled so that a typical variable and the curvature in it are both near 1.
    n = len(start)

    def scaled(x: Floats) -> tuple[float, Floats]:
        value, gradient = function(x / n)
        return value * n, gradient

    minimize(
        scaled,
        start * n,
        jac=True,
        method="SLSQP",
        bounds=[(0, None)] * n,
        constraints={"type": "eq", "fun": lambda x: x.sum() - n, "jac": np.ones_like},
        options={"ftol": least_gain * n, "maxiter": 100 + n},
    )


def _lower_bound(tangents: list[_Tangent]) -> tuple[float, Floats]:
    """Find the height and the place of the lowest point above all the planes."""
    model = pulp.LpProblem("cutting_planes", pulp.LpMinimize)
    shares = [
        model.add_variable(f"share_{i}", 0) for i in range(len(tangents[0].point))
    ]
    height = model.add_variable("height", 0)
    model += height
    model += pulp.lpSum(shares) == 1
    for value, point, gradient in tangents:
        plane = pulp.lpDot(gradient.tolist(), shares)
        model += height >= plane + float(value - gradient @ point)
    lp.solve(model)
    lowest = np.maximum(lp.values(shares), 0)
    return height.value(), lowest / lowest.sum()
