"""The two rules of the paper's Section 4.5.1: balance ahead, or chase shortages."""

import numpy as np

from humops_lite.clusters.problem import Problem
from humops_lite.clusters.problem.limits import Ints
from humops_lite.clusters.solver.shipping import cheapest_first
from humops_lite.clusters.solver.states import StateSpace
from humops_lite.core.checks import Floats


def fair_shares(problem: Problem, space: StateSpace, period: int) -> Ints:
    """Split each state's total in proportion to the demand still expected.

    Odd units go to the largest remainders. Ties go to the clinic that now holds more,
    and then to the first. If no more demand is expected, nothing moves.
    """
    expected, stocks = problem.demand.mean[period:].sum(axis=0), space.stocks
    if not expected.any():
        return stocks
    totals = np.arange(space.most + 1)
    quotas = np.outer(expected / expected.sum(), totals)
    whole = np.floor(quotas + 1e-9)
    remainders = np.rint((quotas - whole) * 1e9).astype(np.int32)

    total = stocks.sum(axis=0)
    odd_units = (totals - whole.sum(axis=0)).astype(stocks.dtype)[total]
    shares, claims = whole.astype(stocks.dtype)[:, total], remainders[:, total]
    for i in range(problem.clinics):
        holds_more = stocks > stocks[i]
        holds_more[:i] |= stocks[:i] == stocks[i]
        ahead = (claims > claims[i]) | ((claims == claims[i]) & holds_more)
        shares[i] += ahead.sum(axis=0) < odd_units
    return shares


def move_towards(
    problem: Problem, space: StateSpace, wanted: Ints, staying: Floats
) -> tuple[Floats, Ints]:
    """Ship towards the wanted stocks as far as lanes and surpluses allow.

    Gives each state's cost, shipping included, and the position that it moves to.
    """
    after, bill = space.stocks.copy(), np.zeros(space.size)
    for i, j, units in cheapest_first(problem, space.stocks, wanted):
        after[i] -= units
        after[j] += units
        bill += problem.lane_cost[i, j] * units
    bill += problem.fixed_cost * (after != space.stocks).any(axis=0)
    target = space.position(after).astype(np.int32)
    return bill + staying[target], target
