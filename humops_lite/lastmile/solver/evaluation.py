"""The exact cost of any hybrid policy."""

import numpy as np
from numpy.typing import ArrayLike

from humops_lite.core.checks import Floats
from humops_lite.core.records import Record, about
from humops_lite.lastmile.problem import Problem
from humops_lite.lastmile.solver.bellman import Bellman
from humops_lite.lastmile.solver.chain import Chain, require_discounting
from humops_lite.lastmile.solver.thresholds import checked_thresholds


class PolicyCost(Record):
    """What a hybrid policy costs, and how often it calls for each kind of delivery.

    The averages are over an endless run that starts in season 0 with an empty store
    and an open road.

    Attributes
    ----------
    cost_from_empty
        ``cost_to_go[0, 0, 0]``.
    average_cost
        Per period and undiscounted, with holding charged on the stock at its end.
    truck_frequency, emergency_frequency
        The share of periods with a truck, and with an emergency delivery.
    stockout_frequency
        The share of periods that end with a backlog.
    cost_to_go
        The expected discounted cost from each state: [season, road state, stock from
        0 to the capacity].
    """

    cost_from_empty: float = about("discounted cost from an empty store, road open")
    average_cost: float = about("cost per period in the long run")
    truck_frequency: float = about("share of periods with a truck")
    emergency_frequency: float = about("share of periods with an emergency delivery")
    stockout_frequency: float = about("share of periods that end with a backlog")
    cost_to_go: Floats = about("discounted cost from each state", shown=False)


def evaluate(
    problem: Problem,
    *,
    reorder_point: ArrayLike,
    order_up_to: ArrayLike,
    disrupted_order_up_to: ArrayLike = 1,
) -> PolicyCost:
    """Score the hybrid policy of Definition 1, with no sampling error.

    Parameters
    ----------
    problem
        The road, the costs and the demand.
    reorder_point, order_up_to
        :math:`s` and :math:`S`. On an open road, when stock is strictly below
        :math:`s`, a truck brings it up to :math:`S`. Each is one number, or one per
        season.
    disrupted_order_up_to
        :math:`S_e`, the stock to top up to in a disrupted state. One number, one per
        disrupted state, or a table [season, disrupted state].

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
