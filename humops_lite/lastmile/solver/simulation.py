"""Play a hybrid policy against random roads and demands."""

import numpy as np
from numpy.typing import ArrayLike

from humops_lite.core import checks
from humops_lite.core.checks import Floats, Seed
from humops_lite.core.progress import progress
from humops_lite.core.records import Record, about
from humops_lite.core.sampling import standard_error
from humops_lite.lastmile.problem import Problem, delivery_costs, roads
from humops_lite.lastmile.solver.bellman import Ints
from humops_lite.lastmile.solver.thresholds import checked_thresholds

_MOST_PERIODS = 1_000_000
_MOST_CELLS = 10_000_000


class Simulation(Record):
    """Simulated runs of one policy. Each table is [replication, period].

    Attributes
    ----------
    discounted_cost
        The mean over the replications, for the periods simulated and no more.
    standard_error
        Of that mean. It is infinite for one replication, which shows no spread.
    stock
        Units in store before ordering; a backlog is negative.
    environment
        The state of the road; 0 is open.
    orders, demand
        Units delivered, and units asked for.
    costs
        What each period cost, undiscounted.
    """

    discounted_cost: float = about("mean discounted cost of a run")
    standard_error: float = about("sampling error of that mean")
    stock: Ints = about("units in store before ordering", shown=False)
    environment: Ints = about("state of the road", shown=False)
    orders: Ints = about("units delivered", shown=False)
    demand: Ints = about("units asked for", shown=False)
    costs: Floats = about("cost of each period", shown=False)


def simulate(
    problem: Problem,
    *,
    reorder_point: ArrayLike,
    order_up_to: ArrayLike,
    disrupted_order_up_to: ArrayLike = 1,
    periods: int = 240,
    replications: int = 1000,
    initial_stock: int = 0,
    initial_environment: int = 0,
    seed: Seed = 0,
) -> Simulation:
    """Simulate the hybrid policy of Definition 1, by the dynamics of equation (A.39).

    Parameters
    ----------
    problem
        The road, the costs and the demand.
    reorder_point, order_up_to, disrupted_order_up_to
        As in `evaluate`.
    periods, replications
        The length of a run, which starts in season 0, and the number of runs.
    initial_stock, initial_environment
        The units in store and the state of the road when each run starts.
    seed
        Policies simulated with one seed meet the same roads and the same demands.

    Examples
    --------
    >>> from humops_lite.lastmile import base_case
    >>> runs = simulate(base_case(), reorder_point=1, order_up_to=4)
    >>> runs.stock[0, :5].tolist()
    [0, 3, 2, 1, 0]
    >>> abs(runs.discounted_cost - 11280.26) < 3 * runs.standard_error
    True
    """
    rule = checked_thresholds(
        problem, reorder_point, order_up_to, disrupted_order_up_to
    )
    periods = checks.integer("periods", periods, at_least=1, at_most=_MOST_PERIODS)
    runs = checks.integer("replications", replications, at_least=1)
    checks.size_limit(
        "periods times replications",
        periods * runs,
        limit=_MOST_CELLS,
        advice="Simulate less, or use evaluate, which is exact.",
    )
    on_hand: int | Ints = checks.integer(
        "initial_stock", initial_stock, at_least=0, at_most=problem.capacity
    )
    first_road = checks.integer(
        "initial_environment",
        initial_environment,
        at_least=0,
        below=problem.environments,
    )
    rng = checks.generator(seed)

    demand = rng.choice(len(problem.demand_pmf), (periods, runs), p=problem.demand_pmf)
    cutoffs = roads(problem).cumsum(axis=-1)[..., :-1]
    stock, environment, orders = np.empty((3, periods, runs), dtype=int)
    road = np.full(runs, first_road)
    for t in progress(range(periods), label="periods"):
        season = t % len(cutoffs)
        stock[t], environment[t] = on_hand, road
        is_low = on_hand < rule.below[season, road]
        orders[t] = is_low * (rule.up_to[season, road] - on_hand)
        on_hand = stock[t] + orders[t] - demand[t]
        road = (rng.random((runs, 1)) >= cutoffs[season, road]).sum(axis=1)

    fixed, per_unit = delivery_costs(problem)
    left = stock + orders - demand
    costs = fixed[environment] * (orders > 0) + per_unit[environment] * orders
    costs += (
        np.where(left > 0, problem.holding_cost, -(problem.backlog_cost or 0)) * left
    )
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
