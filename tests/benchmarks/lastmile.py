"""Policy iteration against quantecon's DiscreteDP, warm and in its sparse form."""

from functools import partial

import numpy as np
from quantecon.markov import DiscreteDP
from scipy import sparse

from humops_lite import lastmile
from humops_lite.lastmile import cases
from tests.benchmarks.race import Race, close


def discrete_dp(problem):
    seasons, levels = problem.seasons, problem.capacity + 1
    stock, level = np.nonzero(
        np.triu(np.ones((levels, levels), bool)) & (np.arange(levels) > 0)
    )
    season, road, pair = np.indices((seasons, 2, len(stock))).reshape(3, -1)
    x, y = stock[pair], level[pair]
    delivery = np.where(
        road, problem.emergency_unit_cost * (y - x), problem.truck_cost * (y > x)
    )
    cost = delivery + problem.holding_cost * (y - 1)
    after = ((season[:, None] + 1) % seasons * 2 + [0, 1]) * levels + y[:, None] - 1
    chances = problem.transitions[season, road]
    moves = sparse.csr_matrix(
        (chances.ravel(), after.ravel(), np.arange(0, 2 * len(x) + 1, 2)),
        shape=(len(x), seasons * 2 * levels),
    )
    states = (season * 2 + road) * levels + x
    peer = DiscreteDP(-cost, moves, problem.discount_factor, states, y)
    return -peer.solve("policy_iteration").v.reshape(seasons, 2, levels)


def races():
    discrete_dp(cases.rainy_season(capacity=4))  # compile before any timing
    for capacity in (24, 240):
        problem = cases.rainy_season(capacity=capacity)
        yield Race(
            work=f"`lastmile`, 12 seasons, capacity {capacity}",
            ours=lambda p=problem: lastmile.optimize(p).cost_to_go,
            baseline=partial(discrete_dp, problem),
            agree=close,
        )
