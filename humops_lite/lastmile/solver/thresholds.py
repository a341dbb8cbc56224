"""The hybrid policy (s, S, B): its thresholds, and the orders that they call for."""

from typing import Any, NamedTuple

import numpy as np

from humops_lite.core import checks
from humops_lite.lastmile.problem import Problem, lowest_level
from humops_lite.lastmile.solver.bellman import Ints


class Thresholds(NamedTuple):
    """A hybrid policy, in units of stock. Both tables are [season, road state]."""

    below: Ints  # order when stock is strictly below this
    up_to: Ints

    def levels(self, stock: Ints) -> Ints:
        """Give the level after delivery, by season, road state and `stock`."""
        return np.where(stock < self.below[..., None], self.up_to[..., None], stock)


def checked_thresholds(
    problem: Problem, reorder_point: Any, order_up_to: Any, disrupted_order_up_to: Any
) -> Thresholds:
    """Check a user's thresholds, and spread single numbers over the seasons."""
    seasons = checks.instance("problem", problem, Problem).seasons
    reorder = _levels(problem, "reorder_point", reorder_point, (seasons,))
    up_to = _levels(problem, "order_up_to", order_up_to, (seasons,))
    if (reorder > up_to).any():
        raise checks.invalid("order_up_to", order_up_to, "at least reorder_point")
    shape = seasons, problem.environments - 1
    top_up = _levels(problem, "disrupted_order_up_to", disrupted_order_up_to, shape)
    return Thresholds(
        np.column_stack([reorder, top_up]), np.column_stack([up_to, top_up])
    )


def _levels(problem: Problem, name: str, given: Any, shape: tuple[int, ...]) -> Ints:
    if 0 in shape:  # a road with no disrupted state
        return np.zeros(shape, dtype=int)
    values = checks.array(name, given, ndim=(0, 1, 2))
    try:
        values = np.broadcast_to(values, shape)
    except ValueError:
        axes = "season" if len(shape) == 1 else "season and disrupted state"
        allowed = f"one number, or one per {axes}, in shape {shape}"
        raise checks.invalid(name, given, allowed) from None
    low, high = lowest_level(problem), problem.capacity
    if (values % 1).any() or values.min() < low or values.max() > high:
        why = " (the largest demand, as stock-outs are forbidden)" if low else ""
        allowed = f"in whole units from {low}{why} to {high} (the capacity)"
        raise checks.invalid(name, given, allowed)
    return values.astype(int)
