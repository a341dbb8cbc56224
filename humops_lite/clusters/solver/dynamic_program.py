"""Work backwards from the last period, for the best policy or for a given rule."""

import math

import numpy as np

from humops_lite.clusters.problem import Problem, demand, penalties
from humops_lite.clusters.problem.limits import Ints
from humops_lite.clusters.solver.heuristics import fair_shares, move_towards
from humops_lite.clusters.solver.results import POLICIES, SEE_DEMAND_FIRST, Policy
from humops_lite.clusters.solver.shipping import best_moves
from humops_lite.clusters.solver.states import StateSpace, count_states
from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.progress import progress

_MOST_STATES = 12_000_000  # five clinics with 64 units have 11,238,513
_MOST_INDICES = 120_000_000
_MOST_WORK = 20_000_000_000
_MOST_JOINT_OUTCOMES = 200_000


def optimize(problem: Problem, *, max_total_stock: int) -> Policy:
    """Find the policy of least expected cost: the paper's equations (19) and (20).

    The result is exact. Where shipping ties with doing nothing, it does nothing.

    Parameters
    ----------
    problem
        Demand and costs.
    max_total_stock
        The most units that the cluster holds. One solve covers every way to place
        this many or fewer.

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
    return evaluate(problem, policy="optimal", max_total_stock=max_total_stock)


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
    checks.instance("problem", problem, Problem)
    name = checks.option("policy", policy, POLICIES)
    most = checks.integer("max_total_stock", max_total_stock, at_least=0)
    limit_size(problem, most, policy=name)

    space = StateSpace(problem.clinics, most)
    values = np.zeros(space.size)
    targets: list[Ints | None] = [None] * problem.periods
    for t in progress(range(problem.periods)[::-1], label="periods"):
        reviews = name != "none" and t % problem.review_every == 0
        if reviews and name in SEE_DEMAND_FIRST:
            values = _react(problem, space, t, values, chase=name == "chase")
            continue
        values = _expect(problem, space, t, values)
        if reviews and name == "optimal":
            values, targets[t] = best_moves(problem, space, values)
        elif reviews:
            shares = fair_shares(problem, space, t)
            values, targets[t] = move_towards(problem, space, shares, values)
    return Policy(
        name=name,
        max_total_stock=most,
        states=space.stocks.T,
        values=values,
        problem=problem,
        _targets=tuple(targets),
    )


def _expect(problem: Problem, space: StateSpace, t: int, future: Floats) -> Floats:
    """Give G: the expected cost from each state, once shipping is over."""
    own = demand.marginals(problem.demand, t)
    if problem.demand.independent:
        # An average over independent clinics is one average for each clinic in turn.
        for clinic, outcomes in enumerate(own):
            future = _average_one(space, clinic, outcomes, future)
        cost = future
    else:
        cost = np.zeros(space.size)
        for used, chance in zip(*demand.joint(problem.demand, t), strict=True):
            cost += chance * future.take(space.after_demand(used))
    levels = np.arange(space.most + 1)
    for stock, penalty, law in zip(space.stocks, penalties(problem), own, strict=True):
        short = sum(p * np.maximum(d - levels, 0) for d, p in zip(*law, strict=True))
        cost += np.take(penalty * short, stock)
    return cost


def _average_one(
    space: StateSpace, clinic: int, outcomes: demand.Outcomes, future: Floats
) -> Floats:
    mean, so_far = np.zeros(space.size), 0
    for used, chance in zip(outcomes.values.tolist(), outcomes.chances, strict=True):
        if used > so_far:
            future = future.take(space.after_demand_at(clinic, used - so_far))
        mean += chance * future
        so_far = used
    return mean


def _react(
    problem: Problem, space: StateSpace, t: int, future: Floats, *, chase: bool
) -> Floats:
    """Give the expected cost when shipping waits until demand is known."""
    mean, (outcomes, chances) = np.zeros(space.size), demand.joint(problem.demand, t)
    for k in progress(range(len(chances)), label="outcomes"):
        needs = outcomes[k][:, None]
        staying = future.take(space.after_demand(outcomes[k]))
        staying += penalties(problem) @ np.maximum(needs - space.stocks, 0)
        if chase:
            wanted = np.minimum(needs, space.most).astype(space.stocks.dtype)
            mean += chances[k] * move_towards(problem, space, wanted, staying)[0]
        else:
            mean += chances[k] * best_moves(problem, space, staying)[0]
    return mean


def limit_size(
    problem: Problem,
    most: int,
    *,
    policy: str = "optimal",
    argument: str = "max_total_stock",
) -> None:
    """Refuse a solve that would take too much memory or time."""
    n, periods = problem.clinics, problem.periods
    states, pairs = count_states(n, most), max(math.comb(n, 2), 1)
    case = f"for {n} clinics and {argument} {most:,},"
    smaller = "Count in larger packs (see to_packs), or split the cluster."
    checks.size_limit(
        f"The number of states, {case}", states, limit=_MOST_STATES, advice=smaller
    )
    for what, count in ("periods", periods), ("pairs of clinics", pairs):
        size = f"The number of states times {what}, {case}"
        checks.size_limit(size, states * count, limit=_MOST_INDICES, advice=smaller)

    outcomes = periods * problem.demand.values.shape[1]
    passes = outcomes * (n if problem.demand.independent else 1)
    if policy in SEE_DEMAND_FIRST:
        if problem.demand.independent:
            laws = (demand.marginals(problem.demand, t) for t in range(periods))
            outcomes = sum(math.prod(len(law.values) for law in own) for own in laws)
        checks.size_limit(
            f"The number of joint outcomes of demand, for policy {policy!r},",
            outcomes,
            limit=_MOST_JOINT_OUTCOMES,
            advice="Use fewer outcomes, or split the cluster.",
        )
        passes = outcomes * pairs
    checks.size_limit(
        f"The number of states times passes over outcomes of demand, {case}",
        states * passes,
        limit=_MOST_WORK,
        advice=f"Use fewer outcomes. {smaller}",
    )
