"""Read from a national plan who works together, with what stock and what demand."""

import numpy as np
from scipy.spatial.distance import cdist

from humops_lite import distribution
from humops_lite.core.checks import Floats


def allot_stock(plan: distribution.Plan, transshipments: Floats) -> Floats:
    """Hand out before the season all that the plan would move during it.

    A clinic gets its starting stock, plus what it receives on average, less what it
    sends. What a district has left on average goes to the clinics that it can reach,
    in proportion to their mean demand.
    """
    problem = plan.problem
    delivered = np.tensordot(problem.probabilities, plan.deliveries, axes=1)
    passed = np.tensordot(problem.probabilities, transshipments, axes=1)
    net = plan.clinic_stock + (delivered.sum(0) + passed.sum(0) - passed.sum(1))
    stock = np.maximum(net, 0)
    if stock.any():  # a plan with cap_shortage=False may send what it does not have
        stock *= max(net.sum(), 0) / stock.sum()

    left = np.maximum(plan.district_stock - delivered.sum(axis=1), 0)
    claims = np.isfinite(problem.network.delivery_cost) * problem.mean_demand
    totals = claims.sum(axis=1, keepdims=True)
    return stock + left @ (claims / np.where(totals > 0, totals, 1))


def demand_by_period(problem: distribution.Problem, periods: int) -> Floats:
    """Spread each scenario evenly over the season, or over each of its two halves.

    The shape is (periods, scenarios, clinics).
    """
    parts = problem.demand if problem.demand.ndim == 3 else problem.demand[:, None]
    count = parts.shape[1]
    elapsed = np.linspace(0, count, periods + 1)[:, None] - np.arange(count)
    shares = np.diff(np.clip(elapsed, 0, 1), axis=0)
    return np.einsum("tp,spc->tsc", shares, parts)


def group_clinics(
    problem: distribution.Problem,
    traded: distribution.Clusters,
    *,
    max_size: int,
    max_km: float,
    join_neighbours: bool,
) -> distribution.Clusters:
    """Join clinics along the plan's links, strongest first, then by cheapest lane.

    A join is skipped if the cluster would be too large or too wide. Neighbours are
    joined only by a lane that costs less than the shortage that it would prevent.
    """
    n, places = len(traded.labels), problem.network.clinics
    near = np.ones((n, n), bool) if places is None else cdist(places, places) <= max_km
    candidates = traded.links
    if join_neighbours:
        cost = in_season_cost(problem)
        useful = near & (cost < problem.shortage_penalty)
        by_cost = np.argwhere(useful)[np.argsort(cost[useful], kind="stable")]
        candidates = np.vstack([candidates, by_cost])

    group, links = [[i] for i in range(n)], []
    for i, j in candidates:
        a, b = group[i], group[j]
        if a is not b and len(a) + len(b) <= max_size and near[np.ix_(a, b)].all():
            a += b
            for clinic in b:
                group[clinic] = a
            links.append((i, j))
    members = {tuple(sorted(clinics)) for clinics in group}
    labels = np.zeros(n, dtype=int)
    for label, clinics in enumerate(sorted(members, key=lambda m: (-len(m), m))):
        labels[list(clinics)] = label
    return distribution.Clusters(
        labels=labels,
        sizes=np.bincount(labels),
        sender_share=traded.sender_share,
        links=np.array(links, dtype=int).reshape(-1, 2),
    )


def in_season_cost(problem: distribution.Problem) -> Floats:
    """Give the cost of a unit between clinics, with the in-season premium."""
    cost = problem.network.transshipment_cost.copy()
    cost[np.isfinite(cost)] *= problem.recourse_cost_factor
    return cost
