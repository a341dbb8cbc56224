"""The plain solver of chapter 1: a sampled linear program, then a convolution.

The numbers in brackets are the chapter's equations. There is one air cost, and the
convolution needs independent demands that are scipy distributions.

Examples
--------
The first column of Table 1 in Park, Kazaz and Webster (2018):

>>> from scipy import stats
>>> demands = [stats.uniform(0, 273), stats.uniform(0, 342)]
>>> surface, air_quantity = best_plan(demands, 12_500, [50, 50], 60)
>>> round(expected_shortage(demands, surface, air_quantity), 2), round(air_quantity)
(103.94, 74)
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pulp
from scipy.optimize import LinearConstraint, minimize

__all__ = [
    "average_shortage",
    "best_plan",
    "expected_shortage",
    "gap_distribution",
    "sampled_program",
]


def average_shortage(
    years: np.ndarray, surface: np.ndarray, air_quantity: float
) -> float:
    """Average the shortage in (2) over a table of equally likely years.

    `years` has a row per scenario and a column per region.

    Examples
    --------
    >>> years = np.array([[40, 40], [100, 40], [40, 100], [100, 100]])
    >>> average_shortage(years, np.array([40, 40]), 60)
    15.0
    """
    gaps = np.maximum(years - surface, 0)
    shortages = np.maximum(gaps.sum(axis=1) - air_quantity, 0)
    return float(shortages.mean())


def sampled_program(
    years: np.ndarray, budget: float, surface_cost: Sequence[float], air_cost: float
) -> tuple[pulp.LpProblem, list[pulp.LpVariable], pulp.LpVariable]:
    """Build the linear program with the budget (1) and the constraints (5).

    `surface_cost` has a number per region. Returns the model, for
    `humops_lite.solve_lp`, and its variables for the surface stocks and air budget.
    """
    regions = range(len(surface_cost))
    model = pulp.LpProblem("surface_or_air", pulp.LpMinimize)
    surface = [model.add_variable(f"surface_{i}", lowBound=0) for i in regions]
    air_budget = model.add_variable("air_budget", lowBound=0)
    spent = pulp.lpSum(float(surface_cost[i]) * surface[i] for i in regions)
    model += spent + air_budget == float(budget), "budget"

    shortages = []
    for s, demand in enumerate(years.tolist()):
        gaps = [model.add_variable(f"gap_{s}_{i}", lowBound=0) for i in regions]
        unmet = model.add_variable(f"unmet_{s}", lowBound=0)
        for i in regions:
            model += gaps[i] >= demand[i] - surface[i], f"demand_{s}_{i}"
        flown = (1 / air_cost) * air_budget
        model += unmet >= pulp.lpSum(gaps) - flown, f"air_money_{s}"
        shortages.append(unmet)
    model += (1 / len(years)) * pulp.lpSum(shortages)
    return model, surface, air_budget


def gap_distribution(demand: Any, stock: float, step: float) -> np.ndarray:
    """Find the chances that a region's gap rounds to 0, step, 2 step, ..., by (6)."""
    highest = demand.ppf(1 - 1e-9)  # more demand than this is too rare to matter
    gaps = np.arange(0, highest + step, step)
    at_most = demand.cdf(stock + gaps + step / 2)
    return np.diff(at_most, prepend=0)


def expected_shortage(
    demands: Sequence[Any], surface: np.ndarray, air_quantity: float, step: float = 0.5
) -> float:
    """Convolve the regions' gaps by (7), and take the mean shortage by (8).

    `step` is in units of demand, and should be small beside its standard deviation.
    """
    chances = np.array([1.0])  # with no regions yet, the total gap is 0 for sure
    for demand, stock in zip(demands, surface, strict=True):
        chances = np.convolve(chances, gap_distribution(demand, stock, step))
    total_gaps = step * np.arange(len(chances))
    return float(chances @ np.maximum(total_gaps - air_quantity, 0))


def best_plan(
    demands: Sequence[Any],
    budget: float,
    surface_cost: Sequence[float],
    air_cost: float,
    step: float = 0.5,
) -> tuple[np.ndarray, float]:
    """Minimise (8) within the budget (1): the surface stocks, and the air quantity."""
    prices = np.append(surface_cost, air_cost)
    best = minimize(
        lambda plan: expected_shortage(demands, plan[:-1], plan[-1], step),
        x0=budget / len(prices) / prices,  # start with equal shares of the money
        method="SLSQP",
        bounds=[(0, None)] * len(prices),
        constraints=LinearConstraint(prices, budget, budget),
        tol=1e-7,
    )
    if not best.success:
        raise RuntimeError(f"The search stopped early: {best.message}")
    return best.x[:-1], float(best.x[-1])
