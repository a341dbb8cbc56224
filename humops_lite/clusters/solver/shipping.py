"""Choose shipments: the best for every state at once, or along given lanes."""

from collections.abc import Iterator

import numpy as np
from scipy.optimize import linear_sum_assignment

from humops_lite.clusters.problem import Problem
from humops_lite.clusters.problem.limits import Ints
from humops_lite.clusters.solver.states import StateSpace
from humops_lite.core.checks import Floats

_TIE_MARGIN = 1 + 1e-12  # stock moves only for a gain that is more than rounding


def best_moves(
    problem: Problem, space: StateSpace, after_shipping: Floats
) -> tuple[Floats, Ints]:
    """Give min over y of C(x, y) + G(y), equation (3), and the best y's position.

    No action is enumerated. Along one lane, the best number of units to send from x
    is none, or one plus the best from the state that this leads to, so a sweep
    settles the lane for all states. One sweep of each lane is exact: costs include
    relays, so some best plan has no clinic both send and receive, and its shipments
    can be made in any order. Nothing is assumed about the shape of G,
    which is `after_shipping`.
    """
    cost, target = after_shipping.copy(), np.arange(space.size, dtype=np.int32)
    for (i, j), order in space.lines.items():
        costs, targets = cost.take(order), target.take(order)
        from_i, from_j = problem.lane_cost[i, j], problem.lane_cost[j, i]
        for lower, upper in space.steps:
            _try_one_more(costs, targets, here=upper, there=lower, price=from_i)
        for lower, upper in reversed(space.steps):
            _try_one_more(costs, targets, here=lower, there=upper, price=from_j)
        cost[order], target[order] = costs, targets
    if problem.fixed_cost:
        cost += problem.fixed_cost
        idle = np.flatnonzero(cost * _TIE_MARGIN >= after_shipping)
        cost[idle], target[idle] = after_shipping[idle], idle
    return cost, target


def _try_one_more(
    costs: Floats, targets: Ints, *, here: slice, there: slice, price: float
) -> None:
    moving, best = costs[there] + price, costs[here]
    better = moving * _TIE_MARGIN < best
    np.putmask(best, better, moving)
    np.putmask(targets[here], better, targets[there])


def cheapest_first(
    problem: Problem, stocks: Ints, wanted: Ints
) -> Iterator[tuple[int, int, Ints]]:
    """Yield (from, to, units), filling needs from surpluses, cheapest lane first.

    `stocks` and `wanted` have a row per clinic, and may have a column per state.
    """
    spare, needed = np.maximum(stocks - wanted, 0), np.maximum(wanted - stocks, 0)
    for lane in np.argsort(problem.lane_cost, axis=None, kind="stable").tolist():
        i, j = divmod(lane, problem.clinics)
        if i != j and np.isfinite(problem.lane_cost[i, j]):
            units = np.minimum(spare[i], needed[j])
            spare[i] -= units
            needed[j] -= units
            yield i, j, units


def lane_loads(problem: Problem, stock: Ints, after: Ints, *, best: bool) -> Ints:
    """Give the units on each lane: at `best` cost, or cheapest lane first."""
    loads = np.zeros((problem.clinics, problem.clinics), dtype=int)
    change = after - stock
    if best and min((change < 0).sum(), (change > 0).sum()) > 1:
        clinics = np.arange(problem.clinics)
        senders = clinics.repeat(np.maximum(-change, 0))  # an entry per unit
        receivers = clinics.repeat(np.maximum(change, 0))
        i, j = linear_sum_assignment(problem.lane_cost[np.ix_(senders, receivers)])
        np.add.at(loads, (senders[i], receivers[j]), 1)
    elif change.any():
        for sender, receiver, units in cheapest_first(problem, stock, after):
            loads[sender, receiver] = units
    return loads
