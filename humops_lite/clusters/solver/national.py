"""The clusters of a country, each with its policy and what that policy achieves."""

import numpy as np
from numpy.typing import ArrayLike

from humops_lite import distribution
from humops_lite.clusters.problem import limits, penalties
from humops_lite.clusters.solver.packs import whole_packs
from humops_lite.clusters.solver.results import Policy
from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.records import Record, about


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
        The same, if every clinic keeps its `stock`. It can be a little lower: the
        policy is made for whole packs, and for periods that are independent.
    shortage_floor
        The expected units by which the cluster's demand exceeds its stock. No
        sharing within the cluster can do better.
    """

    clinics: tuple[int, ...] = about("indices in the national plan")
    names: tuple[str, ...] = about("of the clinics")
    stock: Floats = about("units at each clinic as the season starts")
    pack_size: float = about("units in a pack")
    expected_cost: float = about("penalties and shipping, over the plan's scenarios")
    expected_shortage: float = about("units of demand unmet, on average")
    cost_without_sharing: float = about("if nothing were shipped")
    shortage_without_sharing: float = about("units, if nothing were shipped")
    shortage_floor: float = about("units that no sharing in the cluster can save")
    policy: Policy = about("what to ship, in packs", shown=False)

    def shipments(self, stock: ArrayLike, period: int = 0) -> Floats:
        """Give the units to send, a row per sender, for stocks counted in units."""
        units = limits.quantities("stock", stock, ndim=1)
        limits.one_per_clinic("stock", units, len(self.clinics))
        packs, most = whole_packs(units, self.pack_size), self.policy.max_total_stock
        if packs.sum() > most:
            allowed = f"at most {most * self.pack_size:,.0f} units in all"
            raise checks.invalid("stock", units, allowed)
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
    shortage_floor
        Also a sum. Only moving stock between clusters can cure this shortage.
    """

    cluster_count: int = about("clusters of two or more clinics")
    lone_clinics: int = about("clinics with no partner")
    clinic_stock: Floats = about("units at each clinic as the season starts")
    unallotted_stock: float = about("units of the plan that no clinic is given")
    expected_cost: float = about("penalties and shipping within clusters")
    expected_shortage: float = about("units of demand unmet, on average")
    cost_without_sharing: float = about("if nothing were shipped")
    shortage_without_sharing: float = about("units, if nothing were shipped")
    shortage_floor: float = about("units that no sharing in clusters can save")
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
            raise checks.invalid("clinic", clinic, allowed)
        return found[0]


def score(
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
