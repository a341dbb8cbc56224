"""The Bellman equation in plain Python, trying every action in every state."""

import itertools
import math
import operator
from functools import cache

import numpy as np


def splits(total, clinics):
    if clinics == 1:
        return [(total,)]
    return [(x, *y) for x in range(total + 1) for y in splits(total - x, clinics - 1)]


def outcomes(demand, t):
    """List (demands, chance), with equal demands taken together."""
    rows = demand.values[t].tolist()
    chances = np.broadcast_to(demand.probabilities, demand.values.shape[:2])[t].tolist()
    found = {}
    draws = demand.clinics if demand.independent else 1
    for picks in itertools.product(range(len(rows)), repeat=draws):
        needs = tuple(rows[picks[i % draws]][i] for i in range(demand.clinics))
        found[needs] = found.get(needs, 0) + math.prod(chances[k] for k in picks)
    return list(found.items())


def shipping_cost(problem):
    """Give C(x, y). Units go one leg at a time, so relays are found by search."""
    n = problem.clinics
    if np.ndim(problem.transshipment_cost) == 0:
        unit, fixed = problem.transshipment_cost, problem.fixed_cost
        return lambda x, y: (
            0 if x == y else fixed + unit * sum(map(abs, map(operator.sub, x, y))) / 2
        )

    @cache
    def from_state(x):
        best, frontier = {x: 0.0}, [x]
        for here in frontier:
            for i, j in itertools.permutations(range(n), 2):
                there = tuple(s - (k == i) + (k == j) for k, s in enumerate(here))
                cost = best[here] + problem.transshipment_cost[i, j]
                if here[i] and cost < best.get(there, math.inf):
                    best[there] = cost
                    frontier.append(there)
        return best

    return lambda x, y: from_state(x).get(y, math.inf) + problem.fixed_cost * (x != y)


def solve(problem, most, *, actions=None, see_demand=False):
    """Give V by state. `actions(t, x, needs)` lists the stocks that a rule allows."""
    n, ship = problem.clinics, shipping_cost(problem)
    penalty = (problem.shortage_penalty * np.ones(n)).tolist()
    every = [splits(total, n) for total in range(most + 1)]
    values = dict.fromkeys(itertools.chain(*every), 0.0)

    def ending(y, needs):
        gaps = [d - s for d, s in zip(needs, y, strict=True)]
        lost = sum(p * gap for p, gap in zip(penalty, gaps, strict=True) if gap > 0)
        return lost + values[tuple(max(-gap, 0) for gap in gaps)]

    def best(t, x, staying, needs=None):
        if t % problem.review_every:
            return staying[x]
        allowed = actions(t, x, needs) if actions else every[sum(x)]
        return min(ship(x, y) + staying[y] for y in allowed)

    for t in reversed(range(problem.periods)):
        law = outcomes(problem.demand, t)
        if see_demand:
            ends = [({y: ending(y, d) for y in values}, d, p) for d, p in law]
            values = {x: sum(p * best(t, x, g, d) for g, d, p in ends) for x in values}
        else:
            g = {y: sum(p * ending(y, d) for d, p in law) for y in values}
            values = {x: best(t, x, g) for x in values}
    return values
