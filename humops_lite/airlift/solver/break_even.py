"""The air cost below which it pays to keep money for flights."""

import numpy as np
from scipy.optimize import brentq

from humops_lite.airlift.problem import Problem, costs, distributions, is_correlated
from humops_lite.airlift.solver.loss import TAIL
from humops_lite.core import checks


def break_even_air_cost(problem: Problem) -> float:
    r"""Find the air cost, the same for all regions, below which some air money pays.

    At the best plan without flights, the last unit of money saves
    :math:`\lambda = P(D_i > q_i)/c_i` units in every stocked region. Moved to the
    air reserve it saves :math:`P(\text{some region runs out})/a`. The two are equal
    at the break-even cost: chapter 1's equations (3) and (4). This extends the paper's
    Proposition A2(a) from two equal regions to any.

    Parameters
    ----------
    problem
        With independent, continuous demand. Its `air_cost` plays no part.

    Returns
    -------
    float
        In money per unit; 0 if surface stock alone leaves no shortage.

    Examples
    --------
    >>> from humops_lite.airlift import base_case
    >>> round(break_even_air_cost(base_case()), 2)
    70.33
    """
    regions = distributions(checks.instance("problem", problem, Problem))
    if not regions or is_correlated(problem) or any(d.discrete for d in regions):
        raise ValueError(
            "break_even_air_cost needs demands that are independent, continuous "
            "distributions. For others, sweep optimize over air_cost."
        )
    surface_cost = costs(problem)[0]
    any_demand = np.array([demand.sf(0.0) for demand in regions])

    def overspend(log_saving: float) -> float:
        chances = np.exp(log_saving) * surface_cost
        stocks = [
            demand.ppf(1 - chance) if chance < most else 0.0
            for demand, chance, most in zip(regions, chances, any_demand, strict=True)
        ]
        return surface_cost @ np.array(stocks) - problem.budget

    # Find the lambda at which the stocks of (3) cost just the budget.
    low = np.log(TAIL / surface_cost.min())
    if overspend(low) <= 0:
        return 0.0
    high = np.log((any_demand / surface_cost).max()) + TAIL
    saving = np.exp(brentq(overspend, low, high) if overspend(high) < 0 else high)
    runs_out = np.minimum(saving * surface_cost, any_demand)
    # P(some region runs out) = 1 - prod(1 - runs_out). To lose no digits, add up the
    # chances that each region is the first to run out.
    none_before = np.cumprod(np.append(1, 1 - runs_out[:-1]))
    return float(runs_out @ none_before / saving)
