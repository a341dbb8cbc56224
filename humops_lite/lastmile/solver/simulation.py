"""Monte Carlo simulation of a hybrid policy, with all runs side by side."""

import numpy as np

from humops_lite.core.progress import progress
from humops_lite.core.sampling import standard_error
from humops_lite.lastmile.problem import Problem, delivery_costs, roads, stock_costs
from humops_lite.lastmile.solver.results import Simulation
from humops_lite.lastmile.solver.thresholds import Thresholds


def monte_carlo(
    problem: Problem,
    rule: Thresholds,
    periods: int,
    runs: int,
    first_stock: int,
    first_road: int,
    rng: np.random.Generator,
) -> Simulation:
    """Simulate the runs. The roads and demands drawn do not depend on the rule."""
    demand = rng.choice(len(problem.demand_pmf), (periods, runs), p=problem.demand_pmf)
    cutoffs = roads(problem).cumsum(axis=-1)[..., :-1]
    stock, environment, orders = np.empty((3, periods, runs), dtype=int)
    on_hand, road = np.full(runs, first_stock), np.full(runs, first_road)
    for t in progress(range(periods), label="periods"):
        season = t % len(cutoffs)
        stock[t], environment[t] = on_hand, road
        is_low = on_hand < rule.below[season, road]
        orders[t] = is_low * (rule.up_to[season, road] - on_hand)
        on_hand = stock[t] + orders[t] - demand[t]
        road = (rng.random((runs, 1)) >= cutoffs[season, road]).sum(axis=1)

    fixed, per_unit = delivery_costs(problem)
    costs = fixed[environment] * (orders > 0) + per_unit[environment] * orders
    costs += stock_costs(problem, stock + orders - demand)
    totals = problem.discount_factor ** np.arange(periods) @ costs
    return Simulation(
        discounted_cost=float(totals.mean()),
        standard_error=float(standard_error(totals)),
        stock=stock.T,
        environment=environment.T,
        orders=orders.T,
        demand=demand.T,
        costs=costs.T,
    )
