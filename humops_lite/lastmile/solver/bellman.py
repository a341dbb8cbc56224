"""The Bellman operator of equations (2) to (4), for all states at once.

Tables are indexed [season, road state, position]. A *position* counts stock from the
lowest that can occur: 0, or minus the largest demand if backlog is allowed. Either
way the first `largest_demand` positions are too low to start a period with. A policy
is a table of *targets*, the position that each state orders up to. The
*post-decision cost*, `after`, is the cost to go from a level once its delivery is paid.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from humops_lite.core.checks import Floats
from humops_lite.lastmile.problem import (
    Problem,
    delivery_costs,
    lowest_level,
    roads,
    stock_costs,
)

Ints: TypeAlias = NDArray[np.int64]
TIE = 1e-12  # costs this close, relatively, are equal


class Bellman:
    """A problem's costs and probabilities, laid out by position."""

    def __init__(self, problem: Problem) -> None:
        self.discount, self.roads = problem.discount_factor, roads(problem)
        self.demands = np.flatnonzero(problem.demand_pmf)
        self.chances = problem.demand_pmf[self.demands]
        self.first_allowed = problem.largest_demand
        self.zero = self.first_allowed - lowest_level(problem)  # the empty store
        self.positions = np.arange(self.zero + problem.capacity + 1)
        self.shape = (*self.roads.shape[:2], len(self.positions))
        self.fixed, self.per_unit = (c[:, None] for c in delivery_costs(problem))

        left = (self.positions - self.zero)[:, None] - self.demands
        self.stock_cost = stock_costs(problem, left) @ self.chances
        self.stockout_chance = (left < 0) @ self.chances

    def post_decision_cost(self, future: Floats, roads: Floats) -> Floats:
        """Give the holding and backlog cost of each level, plus the discounted future.

        `future` is the next period's cost to go. Forbidden levels cost infinity.
        """
        first, end = self.first_allowed, len(self.positions)
        after_demand = sum(
            chance * future[..., first - demand : end - demand]
            for demand, chance in zip(self.demands, self.chances, strict=True)
        )
        costs = np.full(future.shape, np.inf)
        costs[..., first:] = self.discount * roads @ after_demand
        return costs + self.stock_cost

    def level_cost(self, after: Floats) -> Floats:
        """Give G of equation (3), which adds the whole level at the price per unit."""
        return after + self.per_unit * (self.positions - self.zero)

    def order_cost(self, targets: Ints) -> Floats:
        """Give what each state pays for its delivery."""
        orders = targets - self.positions
        return self.fixed * (orders > 0) + self.per_unit * orders

    def cost_of(self, targets: Ints, after: Floats) -> Floats:
        """Give each state's cost if it orders up to its target."""
        rows = np.arange(0, after.size, after.shape[-1]).reshape(*after.shape[:-1], 1)
        return self.order_cost(targets) + after.take(rows + targets)

    def best_levels(self, after: Floats) -> Ints:
        """Find the smallest minimiser of G at or above each position.

        A running minimum from the top down looks at every level, so it is exact
        whatever the shape of G, and takes one pass instead of one for each stock.
        """
        downwards = self.level_cost(after)[..., ::-1]
        is_record = ~cheaper(np.minimum.accumulate(downwards, axis=-1), downwards)
        records = np.where(is_record, self.positions[::-1], len(self.positions))
        return np.minimum.accumulate(records, axis=-1)[..., ::-1]

    def greedy(self, after: Floats) -> tuple[Ints, Floats]:
        """Give the greedy policy and its costs, by (4). Ties go to the least order."""
        levels = self.best_levels(after)
        ordering = self.cost_of(levels, after)
        pays = cheaper(ordering, after)
        return np.where(pays, levels, self.positions), np.where(pays, ordering, after)


def cheaper(a: Floats, b: Floats, *, by: float = TIE) -> NDArray[np.bool_]:
    """Say where the cost `a` is below `b` by more than rounding error."""
    return a + 1e-300 < b * (1 - by)
