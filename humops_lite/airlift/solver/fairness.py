"""Plans with one stocking factor for all regions: equation (8) of Park et al.."""

import numpy as np
from scipy.optimize import minimize_scalar

from humops_lite.airlift.problem import Problem, costs
from humops_lite.airlift.solver.recourse import Objective
from humops_lite.core.checks import Floats


def fair_stock(mean: Floats, sd: Floats, surface_cost: Floats, money: float) -> Floats:
    """Spend the money on stocks mean + z sd, with one z and none below zero.

    A known demand (sd = 0) is met in full, or all such in one proportion if money is
    too short even for them.
    """
    known = np.where(sd == 0, mean, 0.0)
    if not sd.any() or money <= surface_cost @ known:
        weights = known if known.any() else np.ones_like(mean)
        return weights * money / (surface_cost @ weights)
    # Spending is piecewise linear in z, and bends where a region starts to stock.
    starts = -mean / np.where(sd > 0, sd, np.inf)
    breakpoints = np.unique(starts[sd > 0])
    factors = np.append(breakpoints, breakpoints[-1] + 1 + money / (surface_cost @ sd))
    stocks = known + sd * np.maximum(factors[:, None] - starts, 0)
    return np.array([np.interp(money, stocks @ surface_cost, q) for q in stocks.T])


def best_fair_plan(
    problem: Problem, objective: Objective, least: float, most: float
) -> tuple[Floats, float]:
    """Choose the air reserve, from `least` to `most`, that suits fair stocks best."""
    if not np.isfinite(problem.demand_sd).all():
        raise ValueError("fair=True needs demands with finite standard deviations.")

    def stock(reserve: float) -> Floats:
        money = problem.budget - reserve
        surface_cost = costs(problem)[0]
        return fair_stock(problem.mean_demand, problem.demand_sd, surface_cost, money)

    def shortage(reserve: float) -> float:
        return objective(stock(reserve), reserve).value

    if least == most:
        return stock(least), least
    # Stocks held at zero can make several local minima, so scan a grid first.
    grid = np.linspace(least, most, 17)
    k = int(np.argmin([shortage(reserve) for reserve in grid]))
    bracket = grid[max(k - 1, 0)], grid[min(k + 1, len(grid) - 1)]
    refined = minimize_scalar(shortage, bounds=bracket, options={"xatol": 1e-9 * most})
    reserve = float(min(grid[k], refined.x, key=shortage))
    return stock(reserve), reserve
