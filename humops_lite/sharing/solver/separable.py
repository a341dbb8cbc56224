"""The systems in which no loan changes a stock: "separate" and "hoard".

A hoarder lends only while its own supplier is up, and so refills at once. Each stock
then moves as if alone. The other supplier is independent of it, so of the demand that
meets an empty shelf, the share lost is just the share of time that supplier is down.
"""

import math

from humops_lite.core import checks
from humops_lite.sharing.problem import MOST_LEVEL, Levels, Problem, Site, sites
from humops_lite.sharing.solver import single, waste
from humops_lite.sharing.solver.results import Flows


def flows(problem: Problem, levels: Levels) -> Flows:
    """Give the exact long-run averages."""
    rows = []
    for site, level, lost in zip(sites(problem), levels, _lost(problem), strict=True):
        unserved = site.demand * single.empty(site, level, site.demand)
        stock = single.stock(site, level, site.demand)
        rows.append((stock, (1 - lost) * unserved, lost * unserved))
    return Flows(*zip(*rows, strict=True))


def paper_levels(problem: Problem) -> Levels:
    """Round equation (5.15) up, and then lower the levels until waste is allowed."""
    ideal = [math.ceil(_ideal(site)) for site in _as_if_alone(problem)]
    return _within_limit(waste.lowered(problem, ideal))


def best_levels(problem: Problem) -> Levels:
    """Find the allowed levels of least cost, for certain.

    Each pharmacy's cost is convex in its own level and free of the other's. So the
    best pair is the two ideal levels or, if the waste limit bars that, a corner of the
    staircase that bounds the allowed pairs below them. We visit every corner.
    """
    pair = _as_if_alone(problem)

    def cost(levels: Levels) -> float:
        return sum(map(_cost, pair, levels))

    top = [_whole_ideal(site) for site in pair]
    corners, second = [], 0
    while second < top[1]:
        first = waste.highest(problem, 0, beside=second + 1, at_most=top[0])
        if not first:
            break
        second = waste.highest(problem, 1, beside=first, at_most=top[1])
        corners.append((first, second))
    return _within_limit(min(corners, key=cost))


def _lost(problem: Problem) -> list[float]:
    """Give the share of each pharmacy's unserved demand that it cannot borrow."""
    hoard = problem.system == "hoard"
    return [other.down_fraction if hoard else 1.0 for other in sites(problem)[::-1]]


def _as_if_alone(problem: Problem) -> list[Site]:
    """Price an unserved unit at the mean of a shortage and a loan."""
    return [
        s._replace(shortage_cost=lost * s.shortage_cost + (1 - lost) * s.borrowing_cost)
        for s, lost in zip(sites(problem), _lost(problem), strict=True)
    ]


def _cost(site: Site, level: int) -> float:
    holding = site.holding_cost * single.stock(site, level, site.demand)
    unserved = site.demand * single.empty(site, level, site.demand)
    return float(holding + site.shortage_cost * unserved)


def _ideal(site: Site) -> float:
    return min(single.best_level(site), 2 * MOST_LEVEL)


def _whole_ideal(site: Site) -> int:
    ideal = _ideal(site)
    return min(math.floor(ideal), math.ceil(ideal), key=lambda s: _cost(site, s))


def _within_limit(levels: Levels) -> Levels:
    checks.size_limit(
        "The best level",
        max(levels),
        limit=MOST_LEVEL,
        advice="Count daily_demand in packs, raise holding_cost, or set a shorter "
        "shelf_life_days.",
    )
    return levels
