"""Backward induction for two clinics, as the reader builds it in chapter 5.

Stocks and demands are pairs of whole numbers. A table of costs is a dict from such a
pair to money. Numbers in brackets are the chapter's equations. Inputs are not checked.
"""

from collections.abc import Mapping, Sequence
from typing import TypeAlias

__all__ = [
    "backward_induction",
    "bellman_step",
    "cost_after_shipping",
    "shipping_cost",
    "treat",
]

_Pair: TypeAlias = tuple[int, int]


def shipping_cost(x: _Pair, y: _Pair, cost: float, fixed_cost: float) -> float:
    """Give C of equation (1): the cost of turning stocks `x` into stocks `y`."""
    moved = abs(y[0] - x[0])
    if moved == 0:
        return 0
    return fixed_cost + cost * moved


def treat(y: _Pair, demand: _Pair) -> tuple[int, _Pair]:
    """Give the units short at both clinics together, and the stocks that are left."""
    short = max(demand[0] - y[0], 0) + max(demand[1] - y[1], 0)
    left = (max(y[0] - demand[0], 0), max(y[1] - demand[1], 0))
    return short, left


def cost_after_shipping(
    y: _Pair, outcomes: Sequence[_Pair], penalty: float, V_next: Mapping[_Pair, float]
) -> float:
    """Give G of equation (2), for equally likely `outcomes` of this period's demand."""
    total = 0.0
    for demand in outcomes:
        short, left = treat(y, demand)
        total += penalty * short + V_next[left]
    return total / len(outcomes)


def bellman_step(
    x: _Pair, G: Mapping[_Pair, float], cost: float, fixed_cost: float
) -> tuple[float, _Pair]:
    """Give V of equation (3) in state `x`, and the best stocks after shipping.

    Of tied choices it takes the one that leaves the first clinic least.
    """
    total = x[0] + x[1]
    options = []
    for first in range(total + 1):
        y = (first, total - first)
        value = shipping_cost(x, y, cost, fixed_cost) + G[y]
        options.append((value, y))
    return min(options)


def backward_induction(
    season: Sequence[Sequence[_Pair]],
    most: int,
    penalty: float,
    cost: float,
    fixed_cost: float,
) -> tuple[dict[int, dict[_Pair, float]], dict[int, dict[_Pair, _Pair]]]:
    """Apply (2) and (3) from the last period to the first, for up to `most` units.

    ``season[t]`` lists the outcomes of period t. Returns the least expected costs
    ``V[t][x]``, and the stocks after shipping ``policy[t][x]``.
    """
    states = [(a, b) for a in range(most + 1) for b in range(most + 1 - a)]
    T = len(season)
    V = {T: dict.fromkeys(states, 0.0)}
    policy = {}
    for t in reversed(range(T)):
        G, best = {}, {}
        for y in states:
            G[y] = cost_after_shipping(y, season[t], penalty, V[t + 1])
        for x in states:
            best[x] = bellman_step(x, G, cost, fixed_cost)
        V[t] = {x: best[x][0] for x in states}
        policy[t] = {x: best[x][1] for x in states}
    return V, policy
