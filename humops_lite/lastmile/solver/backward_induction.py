"""Backward induction: one Bellman step for each period of a finite horizon."""

import numpy as np

from humops_lite.core.checks import Floats
from humops_lite.core.progress import progress
from humops_lite.lastmile.solver.bellman import Bellman


def backward_induction(model: Bellman, periods: int) -> Floats:
    """Give the optimal post-decision cost of each period, from the last backwards."""
    after = np.empty((periods, *model.shape[1:]))
    future = np.zeros(model.shape[1:])
    for period in progress(range(periods - 1, -1, -1), label="periods"):
        road = model.roads[period % len(model.roads)]
        after[period] = model.post_decision_cost(future, road)
        _, future = model.greedy(after[period])
    return after
