"""The expectation step of backward induction, for all states at once.

`textbook` loops over joint outcomes in each state. Here each outcome is a map between
states, and independent clinics are averaged one at a time, which is exact.
"""

import numpy as np

from humops_lite.clusters.problem import Problem, demand, penalties
from humops_lite.clusters.solver.heuristics import move_towards
from humops_lite.clusters.solver.shipping import best_moves
from humops_lite.clusters.solver.states import StateSpace
from humops_lite.core.checks import Floats
from humops_lite.core.progress import progress


def cost_after_shipping(
    problem: Problem, space: StateSpace, t: int, future: Floats
) -> Floats:
    """Give G of equation (2): each state's expected cost, once shipping is over."""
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
    for stock, penalty, marginal in zip(
        space.stocks, penalties(problem), own, strict=True
    ):
        short = sum(
            p * np.maximum(d - levels, 0) for d, p in zip(*marginal, strict=True)
        )
        cost += np.take(penalty * short, stock)
    return cost


def _average_one(
    space: StateSpace, clinic: int, outcomes: demand.Outcomes, future: Floats
) -> Floats:
    """Take the expectation of `future` over the demand of one clinic."""
    mean, so_far = np.zeros(space.size), 0
    for used, chance in zip(outcomes.values.tolist(), outcomes.chances, strict=True):
        if used > so_far:
            future = future.take(space.after_demand_at(clinic, used - so_far))
        mean += chance * future
        so_far = used
    return mean


def cost_seeing_demand(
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
