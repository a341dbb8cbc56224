"""Policy iteration, for an infinite horizon.

`textbook.value_iteration` approaches the solution of equation (2) in hundreds of steps.
This alternates policy evaluation, a linear solve, with policy improvement, a Bellman
step. It ends when no state can do better, so its costs solve (2) exactly.
"""

import numpy as np

from humops_lite.core.checks import Floats
from humops_lite.core.lp import SolverError
from humops_lite.core.progress import progress
from humops_lite.lastmile.solver.bellman import Bellman, cheaper
from humops_lite.lastmile.solver.policy_evaluation import Chain

_MOST_ROUNDS = 1_000
_WARM_UP_STEPS = 12


def policy_iteration(model: Bellman) -> Floats:
    """Give the optimal post-decision cost of each season.

    A few steps of value iteration choose the first policy. They cost less than the
    linear solves that they save.
    """
    next_season = np.roll(np.arange(len(model.roads)), -1)

    def look_ahead(costs: Floats) -> Floats:
        return model.post_decision_cost(costs[next_season], model.roads)

    costs = np.zeros(model.shape)
    for _ in range(_WARM_UP_STEPS):
        targets, costs = model.greedy(look_ahead(costs))
    for _ in progress(iter(range(_MOST_ROUNDS)), label="policies"):
        after = look_ahead(Chain(model, targets).discounted_cost())
        improved, costs = model.greedy(after)
        better = cheaper(costs, model.cost_of(targets, after))
        if not better.any():
            return after
        targets = np.where(better, improved, targets)
    raise SolverError(f"Policy iteration did not settle in {_MOST_ROUNDS:,} rounds.")
