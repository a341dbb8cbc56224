"""From the national plan to a policy for every cluster (Sections 4 and 4.6)."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial.distance import cdist

from humops_lite import distribution
from humops_lite.clusters.problem import Problem, limits, penalties
from humops_lite.clusters.problem.size import count_states, limit_size
from humops_lite.clusters.solver.api import optimize
from humops_lite.clusters.solver.packs import default_max_packs, to_packs, whole_packs
from humops_lite.clusters.solver.results import Cluster, NationalPolicy, Policy
from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.progress import progress

_MOST_MEGABYTES = 1_000
_MOST_DEMANDS = 50_000_000


def solve_clusters(
    plan: distribution.Plan,
    *,
    max_size: int = 3,
    max_km: float = 30.0,
    threshold: ArrayLike | None = None,
    join_neighbours: bool = True,
    clinic_stock: ArrayLike | None = None,
    periods: int = 6,
    independent: bool = False,
    fixed_cost: float = 0.0,
    max_packs: int | None = None,
) -> NationalPolicy:
    """Split a national plan into small clusters, and find the best policy for each.

    **Clusters.** Clinics are joined where the plan has them trade, largest flows
    first, and then to their nearest neighbours, within `max_size` and `max_km`.

    **Stock.** A cluster gets no resupply, so all of the plan's stock is handed out at
    the start. A clinic gets its own, plus what the plan sends it on average, less
    what it passes on. What a district would have left goes to the clinics that it can
    reach, by mean demand. A plan with no recourse thus keeps its `clinic_stock`.

    **Demand.** Each scenario is spread over the periods, and scaled by `to_packs`.
    The policy is the best one if every period draws a scenario afresh. It is then
    scored on the plan's own scenarios, each of which lasts all season.

    Parameters
    ----------
    plan
        From ``distribution.optimize`` or ``distribution.evaluate``. Its penalties and
        its in-season costs between clinics carry over.
    max_size
        The most clinics in a cluster, from 1 to 5.
    max_km
        The furthest that two clinics of a cluster may lie apart. It may be ``inf``,
        and does not apply to a network without positions.
    threshold
        The flow, in units, above which the plan links two clinics: one number, or one
        per receiver. The default is the paper's, a period's mean demand.
    join_neighbours
        Set this to False to use only the plan's links, as the paper does. A plan
        without transshipment then leaves every clinic alone.
    clinic_stock
        The units at each clinic, or one number for all, in place of the rule above.
    periods
        The number of reviews in the season.
    independent
        Plan as if each clinic drew its own scenario.
    fixed_cost
        Paid by a cluster in any period in which it ships.
    max_packs
        As in `to_packs`. More packs give a finer policy, and take longer. With very
        few, sharing can do worse than not sharing.

    Examples
    --------
    >>> from humops_lite import distribution
    >>> plan = distribution.optimize(distribution.stand_in(region="Northern"))
    >>> result = solve_clusters(plan, max_size=2)
    >>> 2 * result.cluster_count + result.lone_clinics == len(plan.clinic_stock)
    True
    >>> round(result.clinic_stock.sum()) == plan.problem.supply
    True
    """
    national = checks.instance("plan", plan, distribution.Plan).problem
    n = len(plan.clinic_stock)
    max_size = checks.integer("max_size", max_size, at_least=1, at_most=5)
    max_km = checks.number("max_km", max_km, at_least=0, infinite=True)
    join = checks.flag("join_neighbours", join_neighbours)
    most_periods = min(limits.MOST_PERIODS, _MOST_DEMANDS // plan.shortage.size)
    periods = checks.integer("periods", periods, at_least=1, at_most=most_periods)
    if max_packs is not None:
        max_packs = checks.integer("max_packs", max_packs, at_least=1)

    flows = plan.transshipments
    if clinic_stock is None:
        stock = _allot_stock(plan, flows)
    else:
        amount: checks.Bounds = {"at_least": 0, "at_most": limits.MOST_UNITS}
        stock = np.ones(n) * checks.one_or_each(
            "clinic_stock", clinic_stock, count=n, per="clinic", **amount
        )
    level = national.mean_demand / periods if threshold is None else threshold
    traded = distribution.find_clusters(transshipments=flows, threshold=level)
    grouping = _group_clinics(
        national, traded, max_size=max_size, max_km=max_km, join_neighbours=join
    )
    sizes = grouping.sizes.tolist()
    _limit_memory(sizes, periods, max_packs)

    demand = _demand_by_period(national, periods)
    lanes = _in_season_cost(national)
    penalty = national.shortage_penalty * np.ones(n)
    clusters = []
    for members in progress(grouping.members, label="clusters"):
        packs = to_packs(
            values=demand[:, :, members],
            stock=stock[members],
            probabilities=national.probabilities,
            independent=independent,
            max_packs=max_packs,
        )
        problem = Problem(
            demand=packs.demand,
            shortage_penalty=packs.pack_size * penalty[members],
            transshipment_cost=packs.pack_size * lanes[np.ix_(members, members)],
            fixed_cost=fixed_cost,
        )
        limit_size(problem, packs.max_packs, argument="max_packs")
        policy = optimize(problem, max_total_stock=packs.max_packs)
        clusters.append(
            _evaluate_on_scenarios(
                national, members, policy, packs.pack_size, stock, demand
            )
        )

    placed = plan.clinic_stock.sum() + plan.district_stock.sum()
    left = float(placed - stock.sum())
    return NationalPolicy(
        cluster_count=len(sizes) - sizes.count(1),
        lone_clinics=sizes.count(1),
        clinic_stock=stock,
        unallotted_stock=left if abs(left) > 1e-7 * placed else 0.0,
        expected_cost=sum(c.expected_cost for c in clusters),
        expected_shortage=sum(c.expected_shortage for c in clusters),
        cost_without_sharing=sum(c.cost_without_sharing for c in clusters),
        shortage_without_sharing=sum(c.shortage_without_sharing for c in clusters),
        shortage_floor=sum(c.shortage_floor for c in clusters),
        clusters=tuple(clusters),
        grouping=grouping,
    )


def _limit_memory(sizes: list[int], periods: int, max_packs: int | None) -> None:
    """Each state keeps its value, a stock per clinic and an action per period."""
    kept = sum(
        count_states(k, max_packs or default_max_packs(k)) * (8 + 2 * k + 4 * periods)
        for k in sizes
    )
    checks.size_limit(
        "The memory for the policies in MB, over all clusters,",
        kept // 10**6,
        limit=_MOST_MEGABYTES,
        advice="Lower max_packs, max_size or periods.",
    )


def _allot_stock(plan: distribution.Plan, transshipments: Floats) -> Floats:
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


def _demand_by_period(problem: distribution.Problem, periods: int) -> Floats:
    """Spread each scenario evenly over the season, or over each of its two halves.

    The shape is (periods, scenarios, clinics).
    """
    parts = problem.demand if problem.demand.ndim == 3 else problem.demand[:, None]
    count = parts.shape[1]
    elapsed = np.linspace(0, count, periods + 1)[:, None] - np.arange(count)
    shares = np.diff(np.clip(elapsed, 0, 1), axis=0)
    return np.einsum("tp,spc->tsc", shares, parts)


def _group_clinics(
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
        cost = _in_season_cost(problem)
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


def _in_season_cost(problem: distribution.Problem) -> Floats:
    """Give the cost of a unit between clinics, with the in-season premium."""
    cost = problem.network.transshipment_cost.copy()
    cost[np.isfinite(cost)] *= problem.recourse_cost_factor
    return cost


def _evaluate_on_scenarios(
    national: distribution.Problem,
    members: list[int],
    policy: Policy,
    pack_size: float,
    stock: Floats,
    demand: Floats,
) -> Cluster:
    """Follow the policy through every scenario, shipping packs but using up units."""
    problem, chances = policy.problem, national.probabilities
    start, demand = stock[members], demand[:, :, members]
    held = np.tile(start, (len(chances), 1))
    short, bill = np.zeros_like(held), np.zeros(len(chances))
    for period, needs in enumerate(demand):
        for s, packs in enumerate(whole_packs(held, pack_size)):
            if len(members) == 1 or not packs.any():
                continue
            sent = policy.shipments(packs, period)
            if sent.any():
                held[s] += pack_size * (sent.sum(axis=0) - sent.sum(axis=1))
                bill[s] += problem.fixed_cost
                bill[s] += problem.lane_cost[sent > 0] @ sent[sent > 0]
        short += np.maximum(needs - held, 0)
        held = np.maximum(held - needs, 0)

    shared = chances @ short
    alone = chances @ np.maximum(demand.sum(axis=0) - start, 0)
    pooled = chances @ np.maximum(demand.sum(axis=(0, 2)) - start.sum(), 0)
    penalty = penalties(problem) / pack_size
    return Cluster(
        clinics=tuple(members),
        names=tuple(national.network.clinic_names[i] for i in members),
        stock=start,
        pack_size=pack_size,
        expected_cost=float(chances @ bill + penalty @ shared),
        expected_shortage=float(shared.sum()),
        cost_without_sharing=float(penalty @ alone),
        shortage_without_sharing=float(alone.sum()),
        shortage_floor=float(pooled),
        policy=policy,
    )
