"""Work backwards from the last period, for the best policy or for a given rule."""

import numpy as np

from humops_lite.clusters.problem import POLICIES, SEE_DEMAND_FIRST, Problem
from humops_lite.clusters.problem.limits import Ints
from humops_lite.clusters.problem.size import limit_size
from humops_lite.clusters.solver.dynamic_program import (
    cost_after_shipping,
    cost_seeing_demand,
)
from humops_lite.clusters.solver.heuristics import fair_shares, move_towards
from humops_lite.clusters.solver.results import Policy
from humops_lite.clusters.solver.shipping import best_moves
from humops_lite.clusters.solver.states import StateSpace
from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.progress import progress


def optimize(problem: Problem, *, max_total_stock: int) -> Policy:
    r"""Find the policy of least expected cost, by backward induction.

    From :math:`V_T = 0` it applies the chapter's equations (2) and (3), which are the
    paper's (19) and (20), to one period after another:

    .. math::

        G_t(y) = E\big[\pi \cdot (D_t - y)^+ + V_{t+1}\big((y - D_t)^+\big)\big],
        \qquad V_t(x) = \min_y \; C(x, y) + G_t(y).

    The clinics' stocks are x before shipping and y after, which costs C. D is demand,
    and :math:`\pi` the penalty for a unit short.

    The result is exact. Where shipping ties with doing nothing, it does nothing. Read
    `textbook` first. The expectation is in ``solver/dynamic_program.py``, and the
    minimum in ``solver/shipping.py``.

    Parameters
    ----------
    problem
        Demand and costs.
    max_total_stock
        The most units that the cluster holds. One solve covers every way to place
        this many or fewer.

    Returns
    -------
    Policy
        The expected cost from every state, and what to ship in every period.

    Examples
    --------
    Each of two clinics needs 0 or 1 unit. One unit is worth sending, and no more:

    >>> from humops_lite.clusters import cluster_demand
    >>> coins = cluster_demand(values=[[0, 0], [1, 1]], independent=True)
    >>> problem = Problem(demand=coins, shortage_penalty=10, transshipment_cost=1)
    >>> policy = optimize(problem, max_total_stock=6)
    >>> policy.stock_after([6, 0]), policy.cost([6, 0])
    (array([5, 1]), 1.0)
    """
    space = _state_space(problem, max_total_stock, "optimal")
    values = np.zeros(space.size)
    targets: list[Ints | None] = [None] * problem.periods
    for t in progress(range(problem.periods)[::-1], label="periods"):
        values = cost_after_shipping(problem, space, t, values)  # (2)
        if t % problem.review_every == 0:
            values, targets[t] = best_moves(problem, space, values)  # (3)
    return _policy("optimal", problem, space, values, targets)


def evaluate(problem: Problem, *, policy: str, max_total_stock: int) -> Policy:
    """Give the exact expected cost of a rule, as in the paper's Section 4.5.1.

    Parameters
    ----------
    problem
        Demand and costs.
    policy
        What to do at each review.

        - ``"none"``: never ship.
        - ``"balanced"``: split the stock in proportion to the demand expected from
          this period on.
        - ``"chase"``: see the period's demand, then cover shortages from surpluses.
        - ``"reactive"``: see the period's demand, then ship as well as possible.
        - ``"optimal"``: as `optimize`, which ships before it sees demand.

        Balanced and chase fill the cheapest lane first, whatever it costs.
    max_total_stock
        The most units that the cluster holds.

    Returns
    -------
    Policy
        The expected cost from every state, and what to ship in every period.

    Examples
    --------
    >>> from humops_lite.clusters import cluster_demand
    >>> coins = cluster_demand(values=[[0, 0], [1, 1]], independent=True)
    >>> problem = Problem(demand=coins, shortage_penalty=10, transshipment_cost=1)
    >>> for name in ("none", "balanced", "chase"):
    ...     evaluate(problem, policy=name, max_total_stock=6).cost([6, 0])
    5.0
    3.0
    0.5
    """
    name = checks.option("policy", policy, POLICIES)
    if name == "optimal":
        return optimize(problem, max_total_stock=max_total_stock)

    space = _state_space(problem, max_total_stock, name)
    values = np.zeros(space.size)
    targets: list[Ints | None] = [None] * problem.periods
    for t in progress(range(problem.periods)[::-1], label="periods"):
        reviews = t % problem.review_every == 0
        if reviews and name in SEE_DEMAND_FIRST:
            values = cost_seeing_demand(
                problem, space, t, values, chase=name == "chase"
            )
        else:
            values = cost_after_shipping(problem, space, t, values)
        if reviews and name == "balanced":
            shares = fair_shares(problem, space, t)
            values, targets[t] = move_towards(problem, space, shares, values)
    return _policy(name, problem, space, values, targets)


def _state_space(problem: Problem, max_total_stock: int, policy: str) -> StateSpace:
    checks.instance("problem", problem, Problem)
    most = checks.integer("max_total_stock", max_total_stock, at_least=0)
    limit_size(problem, most, policy=policy)
    return StateSpace(problem.clinics, most)


def _policy(
    name: str,
    problem: Problem,
    space: StateSpace,
    values: Floats,
    targets: list[Ints | None],
) -> Policy:
    return Policy(
        name=name,
        max_total_stock=space.most,
        states=space.stocks.T,
        values=values,
        problem=problem,
        _targets=tuple(targets),
    )
