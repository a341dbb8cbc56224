"""From the national plan to a policy for every cluster (Sections 4 and 4.6)."""

import numpy as np
from numpy.typing import ArrayLike

from humops_lite import distribution
from humops_lite.clusters import handover, inputs
from humops_lite.clusters.dynamic_program import limit_size, optimize
from humops_lite.clusters.packs import default_max_packs, to_packs, whole_packs
from humops_lite.clusters.policy import Policy
from humops_lite.clusters.problem import Problem, penalties
from humops_lite.clusters.states import count_states
from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.progress import progress
from humops_lite.core.records import Record, about

_MOST_KEPT = 250_000_000  # states times periods, over all clusters
_MOST_DEMANDS = 50_000_000


class Cluster(Record):
    """One cluster, or one lone clinic, with its stock and its policy.

    Attributes
    ----------
    clinics, names
        The members: their indices in the national plan, and their names.
    stock
        The units that each starts with.
    pack_size
        The units in a pack. `policy` counts in packs, and its costs are in money.
    expected_cost, expected_shortage
        From following the policy through the national plan's scenarios, in real
        units. The cost is of penalties and of shipping within the cluster.
    cost_without_sharing, shortage_without_sharing
        The same, if every clinic keeps its `stock`.
    """

    clinics: tuple[int, ...] = about("indices in the national plan")
    names: tuple[str, ...] = about("of the clinics")
    stock: Floats = about("units at each clinic as the season starts")
    pack_size: float = about("units in a pack")
    expected_cost: float = about("penalties and shipping, over the plan's scenarios")
    expected_shortage: float = about("units of demand unmet, on average")
    cost_without_sharing: float = about("if nothing were shipped")
    shortage_without_sharing: float = about("units, if nothing were shipped")
    policy: Policy = about("what to ship, in packs", shown=False)

    def shipments(self, stock: ArrayLike, period: int = 0) -> Floats:
        """Give the units to send, a row per sender, for stocks counted in units."""
        units = inputs.quantities("stock", stock, ndim=1)
        packs, most = whole_packs(units, self.pack_size), self.policy.max_total_stock
        if packs.sum() > most:
            allowed = f"at most {most * self.pack_size:,.0f} units in all"
            raise checks.refusal("stock", units, allowed)
        return self.policy.shipments(packs, period).astype(float) * self.pack_size


class NationalPolicy(Record):
    """A policy for every clinic of a national plan.

    Attributes
    ----------
    clusters
        Largest first. Every clinic is in exactly one, alone if need be.
    grouping
        The same clusters and the links that made them, for
        ``distribution.plots.cluster_map``.
    clinic_stock
        The units that each clinic starts with.
    unallotted_stock
        The plan's stock less the clinics'. By default this is only what lies at a
        district that can reach no demand. It is negative if you gave them more.
    expected_cost, expected_shortage, cost_without_sharing, shortage_without_sharing
        The sums over the clusters. The costs leave out getting the stock to the
        clinics, so only the shortages compare with the national plan's.
    """

    cluster_count: int = about("clusters of two or more clinics")
    lone_clinics: int = about("clinics with no partner")
    clinic_stock: Floats = about("units at each clinic as the season starts")
    unallotted_stock: float = about("units of the plan that no clinic is given")
    expected_cost: float = about("penalties and shipping within clusters")
    expected_shortage: float = about("units of demand unmet, on average")
    cost_without_sharing: float = about("if nothing were shipped")
    shortage_without_sharing: float = about("units, if nothing were shipped")
    clusters: tuple[Cluster, ...] = about("largest first", shown=False)
    grouping: distribution.Clusters = about("labels and links", shown=False)

    def cluster_of(self, clinic: int | str) -> Cluster:
        """Find a clinic's cluster, by its index or by a name that no other has."""
        labels = self.grouping.labels
        if not isinstance(clinic, str):
            index = checks.integer("clinic", clinic, at_least=0, below=len(labels))
            return self.clusters[labels[index]]
        found = [c for c in self.clusters for name in c.names if name == clinic]
        if len(found) != 1:
            allowed = "an index, or the name of exactly one clinic"
            raise checks.refusal("clinic", clinic, allowed)
        return found[0]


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
        As in `to_packs`. More packs give a finer policy, and take longer.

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
    most_periods = min(inputs.MOST_PERIODS, _MOST_DEMANDS // plan.shortage.size)
    periods = checks.integer("periods", periods, at_least=1, at_most=most_periods)
    if max_packs is not None:
        max_packs = checks.integer("max_packs", max_packs, at_least=1)

    flows = plan.transshipments
    if clinic_stock is None:
        stock = handover.allot_stock(plan, flows)
    else:
        amount: checks.Bounds = {"at_least": 0, "at_most": inputs.MOST_UNITS}
        stock = np.ones(n) * checks.one_or_each(
            "clinic_stock", clinic_stock, count=n, per="clinic", **amount
        )
    level = national.mean_demand / periods if threshold is None else threshold
    traded = distribution.find_clusters(transshipments=flows, threshold=level)
    grouping = handover.group_clinics(
        national, traded, max_size=max_size, max_km=max_km, join_neighbours=join
    )
    sizes = grouping.sizes.tolist()
    checks.size_limit(
        "The number of states times periods, over all clusters,",
        periods
        * sum(count_states(k, max_packs or default_max_packs(k)) for k in sizes),
        limit=_MOST_KEPT,
        way_out="Lower max_packs, max_size or periods.",
    )

    demand = handover.demand_by_period(national, periods)
    lanes = handover.in_season_cost(national)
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
            _score(national, members, policy, packs.pack_size, stock, demand)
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
        clusters=tuple(clusters),
        grouping=grouping,
    )


def _score(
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
            sent = policy.shipments(packs, period)
            if sent.any():
                held[s] += pack_size * (sent.sum(axis=0) - sent.sum(axis=1))
                bill[s] += problem.fixed_cost
                bill[s] += problem.lane_cost[sent > 0] @ sent[sent > 0]
        short += np.maximum(needs - held, 0)
        held = np.maximum(held - needs, 0)

    shared = chances @ short
    alone = chances @ np.maximum(demand.sum(axis=0) - start, 0)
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
        policy=policy,
    )
