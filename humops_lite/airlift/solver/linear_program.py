"""The exact optimum for a small table of scenarios, as one linear program.

It is `textbook.sampled_program` with weighted scenarios, and with a variable for the
units flown to each region, so that air costs may differ.
"""

import numpy as np
import pulp

from humops_lite.airlift.problem import Problem, costs
from humops_lite.airlift.solver.scenarios import Scenarios
from humops_lite.core import lp
from humops_lite.core.checks import Floats


def solve_linear_program(
    problem: Problem, table: Scenarios, least: float, most: float
) -> tuple[Floats, float]:
    """Return the best surface stocks, and the best reserve from `least` to `most`."""
    surface_cost, free = costs(problem)[0], problem.budget - least
    # Scaled by the largest demand and air cost, to suit the solver's tolerances.
    unit, price = table.demand.max() or 1.0, table.air_cost.max()
    demand, money = (table.demand / unit).tolist(), unit * price
    c, a = (surface_cost / price).tolist(), (table.air_cost / price).tolist()
    regions = range(len(c))

    model = pulp.LpProblem("airlift", pulp.LpMinimize)
    surface = [model.add_variable(f"surface_{i}", 0) for i in regions]
    extra = model.add_variable("reserve", 0, None if least < most else 0)  # R - least
    spent = pulp.lpDot(c, surface) + extra
    model += spent == float(free / money), "budget"
    shortages = []
    for s, year in enumerate(demand):
        flown = [model.add_variable(f"flown_{s}_{i}", 0) for i in regions]
        unmet = [model.add_variable(f"unmet_{s}_{i}", 0) for i in regions]
        model += pulp.lpDot(a, flown) <= extra + float(least / money), f"air_money_{s}"
        for i in regions:
            model += surface[i] + flown[i] + unmet[i] >= year[i], f"demand_{s}_{i}"
        shortages.append(pulp.lpSum(unmet))
    model += pulp.lpDot((table.weights / table.weights.max()).tolist(), shortages)
    lp.solve(model)

    # Rescale the solution, so that it spends the budget to the last digit.
    spending = np.maximum(lp.values([*surface, extra]) * [*c, 1], 0)
    shares = spending / spending.sum() if spending.any() else np.eye(len(spending))[0]
    return free * shares[:-1] / surface_cost, least + free * shares[-1]
