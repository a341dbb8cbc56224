"""The plain solver that chapter 9 builds: the whole chain, and a search of every pair.

The letters and equation numbers are the chapter's. ``S``, ``q``, ``lam`` and ``mu`` are
pairs, except in `cost_alone`. The drug does not expire. The generator is a dense
matrix with a row for each state, so levels should stay below about 80.

>>> rates = dict(q=(0.1, 0.1), lam=(1 / 30, 1 / 30), mu=(1 / 10, 1 / 10))
>>> round(float(long_run((2, 2), **rates)[0, 0]), 4)
0.0079
>>> best_levels(8, **rates, h=0.025, c=12.5, b=50)
(4, 4)
"""

import itertools
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

__all__ = [
    "best_levels",
    "cost_alone",
    "generator",
    "long_run",
    "moves",
    "own_costs",
    "stationary",
]

Array: TypeAlias = NDArray[np.float64]
Pair: TypeAlias = Sequence[float]
State: TypeAlias = tuple[int, int]


def cost_alone(S: int, q: float, lam: float, mu: float, h: float, b: float) -> float:
    """Return the cost a day of one pharmacy with no partner, by (1) and (2)."""
    theta = lam / (lam + mu)
    empty = theta * (q / (q + mu)) ** S
    mean_stock = S - q / mu * (theta - empty)
    return h * mean_stock + b * q * empty


def moves(
    state: State, S: Sequence[int], q: Pair, lam: Pair, mu: Pair
) -> dict[State, float]:
    """Return the rate of the move to each state that can follow this one.

    An entry from 0 to ``S[k]`` is the stock in an outage. ``S[k] + 1`` is a full shelf
    with the supplier up.
    """
    rates = {}
    for k in (0, 1):
        own, other = state[k], state[1 - k]
        if own == S[k] + 1:
            changes = {S[k]: lam[k]}  # the supplier fails
        else:
            changes = {S[k] + 1: mu[k]}  # it recovers
            if own > 0:  # a demand takes a unit
                changes[own - 1] = q[k] + (q[1 - k] if other == 0 else 0)
        for new, rate in changes.items():
            rates[(new, other) if k == 0 else (other, new)] = rate
    return rates


def generator(chain: Mapping[Any, Mapping[Any, float]]) -> Array:
    """Return the matrix Q of (4), where ``chain[state][new]`` is the rate of a move."""
    number = {state: row for row, state in enumerate(chain)}
    Q = np.zeros((len(chain), len(chain)))
    for state, row in number.items():
        for new, rate in chain[state].items():
            Q[row, number[new]] = rate
        Q[row, row] = -sum(chain[state].values())
    return Q


def stationary(Q: Array) -> NDArray[Any]:
    """Return the long-run share of time in each state: the solution pi of (4)."""
    A = Q.T.copy()  # a row for each balance equation
    right_side = np.zeros(len(Q))
    A[-1] = 1  # one equation is redundant, and makes way for sum(pi) = 1
    right_side[-1] = 1
    return np.linalg.solve(A, right_side)


def long_run(S: Sequence[int], q: Pair, lam: Pair, mu: Pair) -> Array:
    """Return pi of (4) for two pharmacies that share, as a table over both states."""
    states = itertools.product(range(S[0] + 2), range(S[1] + 2))
    chain = {state: moves(state, S, q, lam, mu) for state in states}
    return stationary(generator(chain)).reshape(S[0] + 2, S[1] + 2)


def own_costs(
    pi: Array, S: Sequence[int], q: Pair, h: float, c: float, b: float
) -> Array:
    """Return each pharmacy's cost a day, by (5). The borrower pays for a loan."""
    costs = np.zeros(2)
    for k, p in enumerate([pi, pi.T]):  # p[own state, other's state]
        stock = np.minimum(np.arange(S[k] + 2), S[k])
        mean_stock = stock @ p.sum(axis=1)
        borrowed = q[k] * p[0, 1:].sum()
        lost = q[k] * p[0, 0]
        costs[k] = h * mean_stock + c * borrowed + b * lost
    return costs


def best_levels(
    most: int, q: Pair, lam: Pair, mu: Pair, h: float, c: float, b: float
) -> Sequence[int]:
    """Return the two levels, each from 1 to `most`, with the least sum of costs (5)."""
    totals = {
        S: own_costs(long_run(S, q, lam, mu), S, q, h, c, b).sum()
        for S in itertools.product(range(1, most + 1), repeat=2)
    }
    return min(totals, key=lambda S: totals[S])
