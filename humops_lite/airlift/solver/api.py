"""Find the best plan, or score a given one, by the method that suits the demand."""

import numpy as np
from numpy.typing import ArrayLike

from humops_lite.airlift.problem import Problem, costs, laws
from humops_lite.airlift.solver.convolution import Convolution
from humops_lite.airlift.solver.descent import descend
from humops_lite.airlift.solver.fairness import best_fair_plan, fair_stock
from humops_lite.airlift.solver.linear_program import best_shares
from humops_lite.airlift.solver.scenarios import Scenarios, as_scenarios
from humops_lite.core import checks
from humops_lite.core.checks import Floats, Seed
from humops_lite.core.records import Record, about

_MOST_LP_CELLS = 2_000  # above this, descent is much the faster


class ShipmentPlan(Record):
    r"""What to ship now, what to hold back, and the shortage to expect.

    Attributes
    ----------
    surface
        :math:`q_i`, the units sent to each region by surface.
    air_budget
        :math:`R`, the money kept for flights.
    air_quantity
        The units that it flies, at the cheapest air cost.
    expected_shortage
        The mean of the units of demand left unmet, over all regions.
    stocking_factors
        :math:`z_i = (q_i - \mu_i)/\sigma_i`; 0 where demand is known.
    stockout_probabilities
        :math:`P(D_i > q_i)`, before any flight.
    spending, feasible
        The money that the plan uses, and whether that is within the budget.
    standard_error
        Of the expected shortage: 0 unless demand is correlated, and so sampled.
    optimality_gap
        How many units less shortage the best plan could have, at most. None for a
        plan that was only scored, or whose search gives no bound (``fair=True``).
    """

    surface: Floats = about("units sent to each region by surface")
    air_budget: float = about("money kept for flights")
    air_quantity: float = about("units that this money can fly")
    expected_shortage: float = about("units of demand unmet, on average")
    stocking_factors: Floats = about("stock above mean demand, in standard deviations")
    stockout_probabilities: Floats = about("chance that surface stock runs out")
    spending: float = about("money used")
    feasible: bool = about("whether that is within the budget")
    standard_error: float = about("sampling error of the expected shortage")
    optimality_gap: float | None = about("most that a better plan could save")


def optimize(
    problem: Problem,
    *,
    air_budget: float | None = None,
    min_air_budget: float = 0.0,
    fair: bool = False,
    seed: Seed = 0,
) -> ShipmentPlan:
    """Split the budget to minimise the expected shortage: equations (1) and (2).

    Parameters
    ----------
    problem
        Demand, budget and costs.
    air_budget
        Keep exactly this much of the budget for flights.
    min_air_budget
        Keep at least this much of it, as when a donor earmarks money for air.
    fair
        Give all regions one stocking factor, as in equation (8).
    seed
        For the sample that stands in for correlated demand.

    Examples
    --------
    The first column of the paper's Table 1:

    >>> from humops_lite.airlift import base_case
    >>> plan = optimize(base_case(air_cost=60))
    >>> round(plan.expected_shortage, 2), round(plan.air_quantity)
    (103.94, 74)
    """
    budget = checks.instance("problem", problem, Problem).budget
    held = checks.number("min_air_budget", min_air_budget, at_least=0, at_most=budget)
    if air_budget is not None:
        held = checks.number("air_budget", air_budget, at_least=held, at_most=budget)
    score = _scorer(problem, reach=budget / np.min(costs(problem)), seed=seed)
    if checks.flag("fair", fair):
        most = budget if air_budget is None else held
        surface, reserve = best_fair_plan(problem, score, least=held, most=most)
        return _report(problem, score, surface, reserve, gap=None)

    surface_cost, free, may_fly = costs(problem)[0], budget - held, air_budget is None
    if isinstance(score, Scenarios) and score.demand.size <= _MOST_LP_CELLS:
        shares = best_shares(score, surface_cost, free=free, held=held, may_fly=may_fly)
        gap = 0.0
    else:
        shares, gap = _search(problem, score, held=held, may_fly=may_fly)
    surface, reserve = free * shares[:-1] / surface_cost, held + free * shares[-1]
    return _report(problem, score, surface, reserve, gap=gap)


def evaluate(
    problem: Problem, *, surface: ArrayLike, air_budget: float, seed: Seed = 0
) -> ShipmentPlan:
    """Score any plan, within the budget or not, by the objective of equation (2).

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
    reach = np.max(stock + reserve / costs(problem)[1])
    score = _scorer(problem, reach=reach, seed=seed)
    return _report(problem, score, stock * np.ones(n), reserve, gap=None)


def perfect_foresight_shortage(problem: Problem, *, seed: Seed = 0) -> float:
    """Give the expected shortage of a planner who knows demand before shipping.

    No plan can do better. Such a planner has flights at surface prices, in effect.

    Examples
    --------
    >>> from humops_lite.airlift import base_case
    >>> round(perfect_foresight_shortage(base_case()), 1)
    85.4
    """
    checks.instance("problem", problem, Problem)
    seer = problem.replace(air_cost=np.minimum(*costs(problem)))
    return evaluate(
        seer, surface=0, air_budget=problem.budget, seed=seed
    ).expected_shortage


def _scorer(problem: Problem, *, reach: float, seed: Seed) -> Scenarios | Convolution:
    table = as_scenarios(problem, checks.generator(seed))
    return table or Convolution(problem, reach=reach)


def _search(
    problem: Problem, score: Scenarios | Convolution, *, held: float, may_fly: bool
) -> tuple[Floats, float]:
    """Share out the money that is not `held`: among the regions and, last, air."""
    n, surface_cost, free = problem.regions, costs(problem)[0], problem.budget - held

    def shortage(shares: Floats) -> tuple[float, Floats]:
        reserve = held + free * shares[n:].sum()
        result = score(free * shares[:n] / surface_cost, reserve)
        slopes = np.append(result.by_surface / surface_cost, result.by_reserve)
        return result.value, free * slopes[: len(shares)]

    mean, sd = problem.mean_demand, problem.demand_sd
    spread = np.where(np.isfinite(sd), sd, np.abs(mean) + 1)
    start = surface_cost * fair_stock(mean, spread, surface_cost, free or 1.0)
    start = np.append(start / start.sum(), [0.0] * may_fly)
    # A sample is not worth optimising far beyond its own error.
    rough = isinstance(score, Scenarios) and score.sampled
    negligible = 1e-10 * float(np.abs(mean).sum())
    shares, gap = descend(shortage, start, rough=rough, negligible=negligible)
    shares = np.append(shares, [0.0] * (not may_fly))
    shares[shares < 1e-10] = 0.0
    return shares / shares.sum(), gap


def _report(
    problem: Problem,
    score: Scenarios | Convolution,
    surface: Floats,
    reserve: float,
    *,
    gap: float | None,
) -> ShipmentPlan:
    if isinstance(score, Convolution):
        shortage, error = score(surface, reserve, refine=8).value, 0.0
    else:
        shortage = score(surface, reserve).value
        error = score.standard_error(surface, reserve)
    level = surface * (1 + 1e-9)  # stock that meets a demand but for rounding meets it
    if laws(problem):
        runs_out = [law.sf(q) for law, q in zip(laws(problem), level, strict=True)]
        stockouts = np.array(runs_out, dtype=float)
    else:
        stockouts = np.average(problem.demands > level, 0, problem.weights)
    surface_cost, air_cost = costs(problem)
    spending = float(surface_cost @ surface + reserve)
    sd = np.where(problem.demand_sd > 0, problem.demand_sd, np.inf)
    return ShipmentPlan(
        surface=surface,
        air_budget=float(reserve),
        air_quantity=float(reserve / air_cost.min()),
        expected_shortage=float(shortage),
        stocking_factors=(surface - problem.mean_demand) / sd,
        stockout_probabilities=stockouts,
        spending=spending,
        feasible=spending <= problem.budget * (1 + 1e-9),
        standard_error=error,
        optimality_gap=gap,
    )
