"""Stand-ins for the paper's cases, whose demand is private.

The costs, the distances of Table 6 and the clusters are the paper's. Every demand
here is made up.
"""

import itertools

import numpy as np

from humops_lite.clusters.problem import Problem, base_case, limits, two_clinic_demand
from humops_lite.clusters.problem.demand import Demand, cluster_demand, joint, rows
from humops_lite.core import checks

__all__ = [
    "CLUSTERS",
    "coin_tosses",
    "fourteen_clinics",
    "group",
    "illustration",
    "partly_shared",
    "trading_pairs",
    "two_clinic_demand",
]

# Table 6: the km from each clinic to the later ones, in the table's order.
_KM = {
    1: [[27, 13, 12, 13], [21, 15, 20], [11, 19], [9]],
    2: [[5, 15, 19, 16], [16, 20, 18], [4, 6], [6]],
    3: [[8, 30, 32], [27, 31], [4]],
    4: [[5, 15, 12], [16, 14], [6]],
}
CLUSTERS = {
    1: ((0, 1, 2), (3, 4)),
    2: ((0, 1, 4), (2, 3)),
    3: ((0, 1), (2, 3)),
    4: ((0, 1), (2, 3)),
}
"""The paper's clusters in each `group`, as clinic indices."""

_COST_PER_KM = 0.04
_SEASON = (0.6, 1, 1.4, 1.4, 1, 0.6)
_LEVELS = (0, 0.5, 1, 1.5, 2)
_SIZES = (0.8, 1.2, 1, 0.9, 1.1)


def coin_tosses(*, clinics: int = 2) -> Problem:
    """Make one period in which each clinic needs 0 or 1: penalty 10, shipping 1."""
    return _uniform(clinics, top=1, periods=1, penalty=10)


def illustration(*, clinics: int = 2, ratio: float = 10) -> Problem:
    """Make a stand-in for Section 4.2: six periods of demand from 0 to 3.

    Shipping a unit costs 1, and the penalty is `ratio`.
    """
    ratio = checks.number("ratio", ratio, at_least=0, at_most=limits.MOST_MONEY)
    return _uniform(clinics, top=3, periods=6, penalty=ratio)


def group(number: int, *, independent: bool = True) -> Problem:
    """Make one of the four groups of Section 4.3, with about 30 units of demand.

    In each of six months, demand is the season's factor times a clinic's size times
    one of five levels from 0 to 2, with halves rounded up. The clinics share a level
    unless `independent`.
    """
    upper = _KM[checks.integer("number", number, at_least=1, at_most=len(_KM))]
    n = len(upper) + 1
    km = np.zeros((n, n))
    km[np.triu_indices(n, 1)] = np.concatenate(upper)
    sizes = np.array(_SIZES[:n]) * 5 / n
    values = np.floor(np.outer(_SEASON, _LEVELS)[:, :, None] * sizes + 0.5)
    return base_case(
        demand=cluster_demand(values=values, independent=independent),
        transshipment_cost=_COST_PER_KM * (km + km.T),
    )


def trading_pairs(number: int = 3, *, spread: float = 0.5) -> Problem:
    """Make group 3 or 4 with demand that moves between the two clinics of each pair.

    In each month both pairs have the same total: the season's factor times half the
    group's size times one of five levels, from 1 - `spread` to 1 + `spread`. Inside
    each pair, every split of that total is equally likely. So a clinic gains from its
    partner and hardly at all from the other pair, as in Table 7.
    """
    problem = group(checks.integer("number", number, at_least=3, at_most=4))
    width = checks.number("spread", spread, at_least=0, at_most=1)
    levels = 1 + width * np.linspace(-1, 1, 5)
    totals = np.floor(np.outer(_SEASON, levels) * 2.5 + 0.5).astype(int)
    size = ((totals + 1) ** 2).sum(axis=1).max()
    values, chances = np.zeros((len(totals), size, 4)), np.zeros((len(totals), size))
    for t, month in enumerate(totals):
        outcomes = [
            ((a, total - a, b, total - b), 1 / (len(month) * (total + 1) ** 2))
            for total in month
            for a, b in itertools.product(range(total + 1), repeat=2)
        ]
        for k, (needs, chance) in enumerate(outcomes):
            values[t, k], chances[t, k] = needs, chance
    return problem.replace(demand=cluster_demand(values=values, probabilities=chances))


def fourteen_clinics(*, independent: bool = True) -> tuple[Problem, list[list[int]]]:
    """Join groups 1 to 3, as in Section 4.4, and list their six clusters.

    The paper gives no distances between the groups, so no lane joins them here.
    """
    lanes, values, clusters, first = np.full((14, 14), np.inf), [], [], 0
    for number in (1, 2, 3):
        part = group(number)
        own = slice(first, first + part.clinics)
        lanes[own, own] = part.transshipment_cost
        values.append(part.demand.values)
        clusters += [[first + i for i in cluster] for cluster in CLUSTERS[number]]
        first = own.stop
    demand = cluster_demand(values=np.dstack(values), independent=independent)
    problem = base_case(demand=demand, transshipment_cost=lanes)
    return problem, clusters


def partly_shared(demand: Demand, *, correlation: float) -> Demand:
    """Let clinics share an outcome with some probability, and otherwise draw their own.

    If their demands are in proportion, this probability is their correlation.
    """
    checks.instance("demand", demand, Demand)
    chance = checks.probability("correlation", correlation)
    periods, outcomes, clinics = demand.values.shape
    size = outcomes**clinics + outcomes
    limits.limit_cells("demand, with every combination,", periods * size * clinics)
    values, chances = np.zeros((periods, size, clinics)), np.zeros((periods, size))
    for t in range(periods):
        together, apart = rows(demand, t), joint(demand.replace(independent=True), t)
        used = outcomes + len(apart.values)
        values[t, :used] = np.vstack([together.values, apart.values])
        chances[t, :outcomes] = chance * together.chances
        chances[t, outcomes:used] = (1 - chance) * apart.chances
    return cluster_demand(values=values, probabilities=chances)


def _uniform(clinics: int, *, top: int, periods: int, penalty: float) -> Problem:
    n = checks.integer("clinics", clinics, at_least=1, at_most=limits.MOST_CLINICS)
    values = np.outer(range(top + 1), np.ones(n))
    return Problem(
        demand=cluster_demand(values=values, independent=True, periods=periods),
        shortage_penalty=penalty,
        transshipment_cost=1,
    )
