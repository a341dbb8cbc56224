"""The entry points: find the best policy, or score a given one."""

import numpy as np
from numpy.typing import ArrayLike

from humops_lite.core import checks
from humops_lite.core.checks import Floats, Seed
from humops_lite.lastmile.problem import Problem
from humops_lite.lastmile.solver.backward_induction import backward_induction
from humops_lite.lastmile.solver.bellman import TIE, Bellman, cheaper
from humops_lite.lastmile.solver.policy_evaluation import Chain, require_discounting
from humops_lite.lastmile.solver.policy_iteration import policy_iteration
from humops_lite.lastmile.solver.results import OptimalPolicy, PolicyCost, Simulation
from humops_lite.lastmile.solver.simulation import monte_carlo
from humops_lite.lastmile.solver.thresholds import Thresholds, checked_thresholds

_MOST_HORIZON = 100_000
_MOST_HORIZON_STATES = 5_000_000
_MOST_RUN_LENGTH = 1_000_000
_MOST_SIMULATED_PERIODS = 10_000_000


def optimize(problem: Problem, *, horizon: int | None = None) -> OptimalPolicy:
    r"""Minimise the expected discounted cost, by policy iteration.

    It solves the Bellman equation (2), the source's (1.1), over all orders. For a
    demand of one unit, with :math:`m` the month's cost of equation (1), that is

    .. math::

        J(x, e) = \min_{\max(x, 1) \le y \le N}
            \Big\{ m(x, y, e) + \gamma \sum_f P_{ef} J(y - 1, f) \Big\}.

    The stock is x before ordering and y after, up to a capacity N. The road moves from
    state e to f with chance P, and :math:`\gamma` is the discount factor.

    Read `textbook.value_iteration` first. The work is in
    ``solver/policy_iteration.py`` or, with a horizon, ``solver/backward_induction.py``.

    Parameters
    ----------
    problem
        The road, the costs and the demand.
    horizon
        Plan for this many periods, starting in season 0, with no cost or credit
        after them (the source's Appendix A.2). None plans for ever.

    Returns
    -------
    OptimalPolicy
        The best order and the least cost in each state, and the thresholds.

    Examples
    --------
    The policy of the source's Section 1.4:

    >>> from humops_lite.lastmile import base_case
    >>> best = optimize(base_case())
    >>> print(best.reorder_point, best.order_up_to, best.disrupted_order_up_to)
    [1] [4] [[1]]

    A case that no thresholds describe. With the road closed it is best to order at a
    stock of 0 or 2, but not at 1:

    >>> best = optimize(base_case(emergency_unit_cost=300, holding_cost=100), horizon=3)
    >>> best.is_hybrid, best.order_quantity[0, 1, :4].tolist()
    (False, [1, 0, 1, 0])
    """
    model = Bellman(checks.instance("problem", problem, Problem))
    if horizon is None:
        require_discounting(problem, "or give a horizon")
        return _greedy_policy(model, policy_iteration(model))
    periods = checks.integer("horizon", horizon, at_least=1, at_most=_MOST_HORIZON)
    checks.size_limit(
        "The number of states over the horizon",
        periods * problem.environments * len(model.positions),
        limit=_MOST_HORIZON_STATES,
        advice="Shorten the horizon, or plan for ever with horizon=None.",
    )
    return _greedy_policy(model, backward_induction(model, periods))


def evaluate(
    problem: Problem,
    *,
    reorder_point: ArrayLike,
    order_up_to: ArrayLike,
    disrupted_order_up_to: ArrayLike = 1,
) -> PolicyCost:
    """Score a hybrid policy exactly, by policy evaluation.

    With the policy fixed, equation (2) is linear, as in `textbook.policy_cost`. The
    work is in ``solver/policy_evaluation.py``.

    Parameters
    ----------
    problem
        The road, the costs and the demand.
    reorder_point, order_up_to
        :math:`s` and :math:`S`. On an open road, when stock is strictly below
        :math:`s`, a truck brings it up to :math:`S`. Each is one number, or one per
        season.
    disrupted_order_up_to
        :math:`B`, the stock to top up to in a disrupted state. One number, one per
        disrupted state, or a table [season, disrupted state].

    Returns
    -------
    PolicyCost
        The discounted cost from each state, and the long-run averages.

    Examples
    --------
    >>> from humops_lite.lastmile import base_case
    >>> cost = evaluate(base_case(), reorder_point=1, order_up_to=4)
    >>> round(cost.cost_from_empty, 2), round(cost.average_cost, 2)
    (11280.26, 547.78)
    """
    rule = checked_thresholds(
        problem, reorder_point, order_up_to, disrupted_order_up_to
    )
    require_discounting(problem, "or simulate a number of periods")
    model = Bellman(problem)
    targets = rule.levels(model.positions - model.zero) + model.zero
    chain = Chain(model, targets)
    costs = chain.discounted_cost()[..., model.zero :]

    ordering = targets > model.positions
    is_open = np.arange(problem.environments)[:, None] == 0
    average, trucks, emergencies, stockouts = chain.long_run_averages(
        [
            chain.period_cost,
            ordering & is_open,
            ordering & ~is_open,
            model.stockout_chance[targets],
        ]
    )
    return PolicyCost(
        cost_from_empty=float(costs[0, 0, 0]),
        average_cost=average,
        truck_frequency=trucks,
        emergency_frequency=emergencies,
        stockout_frequency=stockouts,
        cost_to_go=costs,
    )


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
    """Estimate a hybrid policy's cost by Monte Carlo simulation.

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

    Returns
    -------
    Simulation
        The mean discounted cost with its standard error, and every run.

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
    periods = checks.integer("periods", periods, at_least=1, at_most=_MOST_RUN_LENGTH)
    runs = checks.integer("replications", replications, at_least=1)
    checks.size_limit(
        "periods times replications",
        periods * runs,
        limit=_MOST_SIMULATED_PERIODS,
        advice="Simulate less, or use evaluate, which is exact.",
    )
    stock = checks.integer(
        "initial_stock", initial_stock, at_least=0, at_most=problem.capacity
    )
    road = checks.integer(
        "initial_environment",
        initial_environment,
        at_least=0,
        below=problem.environments,
    )
    return monte_carlo(
        problem, rule, periods, runs, stock, road, checks.generator(seed)
    )


def _greedy_policy(model: Bellman, after: Floats) -> OptimalPolicy:
    """Find the best orders for post-decision costs, and read off the thresholds."""
    targets, costs = model.greedy(after)
    orders, zero = targets - model.positions, model.zero
    up_to = model.best_levels(after)[..., 0] - zero
    reorder = np.argmax(orders[:, 0] == 0, axis=-1) - zero
    rule = Thresholds(np.column_stack([reorder, up_to[:, 1:]]), up_to)
    # A policy is optimal exactly when each of its actions attains the Bellman minimum.
    by_rule = model.cost_of(rule.levels(model.positions - zero) + zero, after)
    return OptimalPolicy(
        reorder_point=reorder,
        order_up_to=up_to[:, 0],
        disrupted_order_up_to=up_to[:, 1:],
        is_hybrid=not cheaper(costs, by_rule, by=10 * TIE).any(),
        cost_from_empty=float(costs[0, 0, zero]),
        cost_to_go=costs[..., zero:],
        order_quantity=orders[..., zero:],
        level_cost=model.level_cost(after)[..., zero:],
    )
