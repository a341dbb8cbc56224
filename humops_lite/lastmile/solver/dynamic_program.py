"""The best order in every state, by policy iteration or backward induction."""

import numpy as np

from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.lp import SolverError
from humops_lite.core.progress import progress
from humops_lite.core.records import Record, about
from humops_lite.lastmile.problem import Problem
from humops_lite.lastmile.solver.bellman import TIE, Bellman, Ints, cheaper
from humops_lite.lastmile.solver.chain import Chain, require_discounting
from humops_lite.lastmile.solver.thresholds import Thresholds

_MOST_PERIODS = 100_000
_MOST_CELLS = 5_000_000
_MOST_ROUNDS = 1_000
_WARM_UP_STEPS = 12


class OptimalPolicy(Record):
    """The best order in every state, and the thresholds that come nearest to it.

    Tables are indexed [season, road state, stock from 0 to the capacity]. With a
    horizon, the first axis of every array is the period instead.

    Attributes
    ----------
    reorder_point
        :math:`s`, the smallest stock at which no truck is sent.
    order_up_to
        :math:`S`, the smallest minimiser of :math:`G` on the open road.
    disrupted_order_up_to
        :math:`S_e`, the same for each disrupted state: [season, disrupted state].
    is_hybrid
        Whether following these thresholds attains `cost_to_go` in every state. If
        not, only `order_quantity` is optimal.
    cost_from_empty
        ``cost_to_go[0, 0, 0]``: the first season, an open road and no stock.
    cost_to_go
        The table :math:`J` of least expected discounted costs.
    order_quantity
        The table of best orders, in units; the smallest where several are best.
    level_cost
        The table :math:`G`, by stock after delivery. It is infinite at a level that
        could run out, if stock-outs are forbidden.
    """

    reorder_point: Ints = about("send a truck when stock is below this, by season")
    order_up_to: Ints = about("stock that the truck brings the store up to")
    disrupted_order_up_to: Ints = about("stock to top up to in each disrupted state")
    is_hybrid: bool = about("whether these thresholds are optimal in every state")
    cost_from_empty: float = about("discounted cost from an empty store, road open")
    cost_to_go: Floats = about("least discounted cost from each state", shown=False)
    order_quantity: Ints = about("best order in each state", shown=False)
    level_cost: Floats = about("G, by stock after delivery", shown=False)


def optimize(problem: Problem, *, horizon: int | None = None) -> OptimalPolicy:
    """Minimise the expected discounted cost over all orders: equations (1.1) to (1.8).

    Parameters
    ----------
    problem
        The road, the costs and the demand.
    horizon
        Plan for this many periods, starting in season 0, with no cost or credit
        after them (Appendix A.2). None plans for ever.

    Examples
    --------
    The policy of Section 1.4:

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
        return _report(model, _policy_iteration(model))
    periods = checks.integer("horizon", horizon, at_least=1, at_most=_MOST_PERIODS)
    checks.size_limit(
        "The number of states over the horizon",
        periods * problem.environments * len(model.positions),
        limit=_MOST_CELLS,
        advice="Shorten the horizon, or plan for ever with horizon=None.",
    )
    return _report(model, _backward_induction(model, periods))


def _backward_induction(model: Bellman, periods: int) -> Floats:
    """Give the cost after delivery in each period, working back from the last."""
    after = np.empty((periods, *model.shape[1:]))
    future = np.zeros(model.shape[1:])
    for period in progress(range(periods - 1, -1, -1), label="periods"):
        road = model.roads[period % len(model.roads)]
        after[period] = model.after_delivery(future, road)
        _, future = model.greedy(after[period])
    return after


def _policy_iteration(model: Bellman) -> Floats:
    """Give the cost after delivery in each season, under the best policy.

    A few Bellman steps cost less than the linear solves that they save. They choose
    only the first policy: the loop ends when no state can do better, which is the
    Bellman equation.
    """
    next_season = np.roll(np.arange(len(model.roads)), -1)

    def look_ahead(costs: Floats) -> Floats:
        return model.after_delivery(costs[next_season], model.roads)

    costs = np.zeros(model.shape)
    for _ in range(_WARM_UP_STEPS):
        targets, costs = model.greedy(look_ahead(costs))
    for _ in progress(iter(range(_MOST_ROUNDS)), label="policies"):
        after = look_ahead(Chain(model, targets).discounted_cost())
        rivals, costs = model.greedy(after)
        better = cheaper(costs, model.cost_of(targets, after))
        if not better.any():
            return after
        targets = np.where(better, rivals, targets)
    raise SolverError(f"Policy iteration did not settle in {_MOST_ROUNDS:,} rounds.")


def _report(model: Bellman, after: Floats) -> OptimalPolicy:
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
