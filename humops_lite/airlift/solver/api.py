"""Find the best plan, or evaluate a given one, by the method that suits the demand."""

import numpy as np
from numpy.typing import ArrayLike

from humops_lite.airlift.problem import Problem, costs, distributions
from humops_lite.airlift.solver.convolution import Convolution
from humops_lite.airlift.solver.cutting_planes import minimize_shortage
from humops_lite.airlift.solver.fairness import best_fair_plan
from humops_lite.airlift.solver.linear_program import solve_linear_program
from humops_lite.airlift.solver.recourse import Objective
from humops_lite.airlift.solver.results import ShipmentPlan
from humops_lite.airlift.solver.scenarios import Scenarios, as_scenarios
from humops_lite.core import checks
from humops_lite.core.checks import Floats, Seed

_MOST_LP_CELLS = 2_000  # above this, SLSQP is much the faster


def optimize(
    problem: Problem,
    *,
    air_budget: float | None = None,
    min_air_budget: float = 0.0,
    fair: bool = False,
    seed: Seed = 0,
) -> ShipmentPlan:
    r"""Split the budget between surface and air to minimise the expected shortage.

    This is the two-stage stochastic program of chapter 1's equations (1) and (2),
    which are also (1) and (2) in Park et al. (2018):

    .. math::

        \min_{q, R \ge 0} \; E\Big[\Big(\sum_i (D_i - q_i)^+ - R/a\Big)^+\Big]
        \quad \text{subject to} \quad \sum_i c_i q_i + R = B.

    Region i has demand D and gets q by surface, at c a unit. R of the budget B is kept
    for flights, at a price of a.

    The expectation is a convolution for independent regions
    (``solver/convolution.py``), and otherwise an average over scenarios
    (``solver/scenarios.py``). It is convex. Sequential quadratic programming (SLSQP)
    minimises it, and cutting planes bound the error (``solver/cutting_planes.py``).
    A small table of scenarios is solved as one linear program instead. For the plain
    version of both methods, read `textbook` first.

    Parameters
    ----------
    problem
        Demand, budget and costs.
    air_budget
        Keep exactly this much of the budget for flights.
    min_air_budget
        Keep at least this much of it, as when a donor earmarks money for air.
    fair
        Give all regions one stocking factor, as in the paper's equation (8).
    seed
        For the sample that stands in for correlated demand.

    Returns
    -------
    ShipmentPlan
        The surface stocks, the air budget and their expected shortage.

    Raises
    ------
    ValueError
        If the money kept for flights would exceed the budget, or if `fair` is set and
        a demand has no finite standard deviation.

    Examples
    --------
    The first column of the paper's Table 1:

    >>> from humops_lite.airlift import base_case
    >>> plan = optimize(base_case(air_cost=60))
    >>> round(plan.expected_shortage, 2), round(plan.air_quantity)
    (103.94, 74)
    """
    checks.instance("problem", problem, Problem)
    least, most = _reserve_bounds(problem, air_budget, min_air_budget)

    # 1. Write the expected shortage as a function of the plan (q, R).
    most_units = problem.budget / np.min(costs(problem))
    objective = _objective(problem, most_units, seed)

    # 2. Minimise it, with the reserve R between `least` and `most`.
    gap: float | None
    if checks.flag("fair", fair):
        surface, reserve = best_fair_plan(problem, objective, least, most)
        gap = None
    elif isinstance(objective, Scenarios) and objective.demand.size <= _MOST_LP_CELLS:
        surface, reserve = solve_linear_program(problem, objective, least, most)
        gap = 0.0
    else:
        surface, reserve, gap = minimize_shortage(problem, objective, least, most)
    return _shipment_plan(problem, objective, surface, reserve, gap)


def evaluate(
    problem: Problem, *, surface: ArrayLike, air_budget: float, seed: Seed = 0
) -> ShipmentPlan:
    """Compute the expected shortage of any plan, by chapter 1's equation (2).

    Parameters
    ----------
    problem
        Demand, budget and costs.
    surface
        The units sent to each region, or one number for all.
    air_budget
        The money kept for flights.
    seed
        For the sample that stands in for correlated demand.

    Returns
    -------
    ShipmentPlan
        The same plan, with ``feasible=False`` if it costs more than the budget.

    Examples
    --------
    >>> from humops_lite.airlift import base_case
    >>> plan = evaluate(base_case(), surface=[136.5, 171], air_budget=0)
    >>> round(plan.expected_shortage, 3), plan.feasible
    (76.875, False)
    """
    n = checks.instance("problem", problem, Problem).regions
    stock = checks.one_or_each("surface", surface, count=n, per="region", at_least=0)
    reserve = checks.number("air_budget", air_budget, at_least=0)
    most_units = np.max(stock + reserve / costs(problem)[1])
    objective = _objective(problem, most_units, seed)
    return _shipment_plan(problem, objective, stock * np.ones(n), reserve, gap=None)


def perfect_foresight_shortage(problem: Problem, *, seed: Seed = 0) -> float:
    """Compute the expected shortage of a planner who knows demand before shipping.

    Such a planner keeps the whole budget, and then delivers at the cheaper of each
    region's two costs.

    Returns
    -------
    float
        The wait-and-see value, in units: a lower bound on any plan's shortage.

    Examples
    --------
    >>> from humops_lite.airlift import base_case
    >>> round(perfect_foresight_shortage(base_case()), 1)
    85.4
    """
    checks.instance("problem", problem, Problem)
    informed = problem.replace(air_cost=np.minimum(*costs(problem)))
    plan = evaluate(informed, surface=0, air_budget=problem.budget, seed=seed)
    return plan.expected_shortage


def _reserve_bounds(
    problem: Problem, air_budget: float | None, min_air_budget: float
) -> tuple[float, float]:
    """Check the options, and return the least and the most money to keep for air."""
    most = problem.budget
    least = checks.number("min_air_budget", min_air_budget, at_least=0, at_most=most)
    if air_budget is None:
        return least, most
    fixed = checks.number("air_budget", air_budget, at_least=least, at_most=most)
    return fixed, fixed


def _objective(problem: Problem, most_units: float, seed: Seed) -> Objective:
    """Choose how to compute the expectation, for up to `most_units` in a region."""
    scenarios = as_scenarios(problem, checks.generator(seed))
    return scenarios or Convolution(problem, most_units)


def _shipment_plan(
    problem: Problem,
    objective: Objective,
    surface: Floats,
    reserve: float,
    gap: float | None,
) -> ShipmentPlan:
    shortage, standard_error = objective.estimate(surface, reserve)
    surface_cost, air_cost = costs(problem)
    spending = float(surface_cost @ surface + reserve)
    sd = np.where(problem.demand_sd > 0, problem.demand_sd, np.inf)
    return ShipmentPlan(
        surface=surface,
        air_budget=float(reserve),
        air_quantity=float(reserve / air_cost.min()),
        expected_shortage=shortage,
        stocking_factors=(surface - problem.mean_demand) / sd,
        stockout_probabilities=_stockout_probabilities(problem, surface),
        spending=spending,
        feasible=spending <= problem.budget * (1 + 1e-9),
        standard_error=standard_error,
        optimality_gap=gap,
    )


def _stockout_probabilities(problem: Problem, surface: Floats) -> Floats:
    stocks = surface * (1 + 1e-9)  # stock that meets a demand but for rounding meets it
    if not distributions(problem):
        return np.average(problem.demands > stocks, 0, problem.weights)
    pairs = zip(distributions(problem), stocks, strict=True)
    return np.array([demand.sf(stock) for demand, stock in pairs], dtype=float)
