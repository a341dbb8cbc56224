"""Policies: what to ship and what it costs, for a cluster or for a whole country."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from humops_lite import distribution
from humops_lite.clusters.problem import SEE_DEMAND_FIRST, Problem, limits
from humops_lite.clusters.problem.limits import Ints
from humops_lite.clusters.solver.packs import whole_packs
from humops_lite.clusters.solver.shipping import lane_loads
from humops_lite.clusters.solver.states import position
from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.records import Record, about


class Policy(Record):
    """The result of `optimize` or `evaluate`. Periods count from 0."""

    name: str = about("the rule that is followed")
    max_total_stock: int = about("most units that the cluster holds")
    states: Ints = about(
        "the stock at each clinic, a row per state",
        "Every vector within that total, in lexicographic order.",
    )
    values: Floats = about(
        "expected cost of the season from each state", "This is :math:`V_0`."
    )
    problem: Problem = about("what was solved", shown=False)
    _targets: tuple[Ints | None, ...] = about("states after shipping", shown=False)

    def cost(self, stock: ArrayLike) -> float:
        """Give the expected cost of a season that starts with these stocks."""
        return float(self.values[self._position(stock)])

    def best_stock(self, total_stock: int) -> Ints:
        """Give the best way to place a total, free of charge, before the season."""
        total = checks.integer(
            "total_stock", total_stock, at_least=0, at_most=self.max_total_stock
        )
        splits = np.flatnonzero(self._totals == total)
        return self.states[splits[self.values[splits].argmin()]].astype(int)

    def best_cost(self, total_stock: int) -> float:
        """Give the expected cost of a season that starts from `best_stock`."""
        return self.cost(self.best_stock(total_stock))

    def stock_after(self, stock: ArrayLike, period: int = 0) -> Ints:
        """Give the stocks once a period's shipments have arrived.

        Chase and reactive have no such answer, since theirs depends on demand.
        """
        return self._move(stock, period)[1]

    def states_after(self, period: int = 0) -> Ints:
        """Give `stock_after` for all the `states`, a row each."""
        target = self._target(period)
        return self.states if target is None else self.states[target]

    def shipments(self, stock: ArrayLike, period: int = 0) -> Ints:
        """Give the units to send, with a row per sender and a column per receiver.

        A unit that is relayed is listed once, from its origin to its destination.
        """
        before, after = self._move(stock, period)
        return lane_loads(self.problem, before, after, best=self.name == "optimal")

    def _move(self, stock: ArrayLike, period: int) -> Ints:
        target, here = self._target(period), self._position(stock)
        return self.states[[here, here if target is None else target[here]]].astype(int)

    @cached_property
    def _totals(self) -> Ints:
        return self.states.sum(axis=1, dtype=self.states.dtype)

    def _position(self, stock: ArrayLike) -> int:
        clinics, most = self.problem.clinics, self.max_total_stock
        units = limits.counts("stock", stock, ndim=1)
        limits.one_per_clinic("stock", units, clinics)
        if units.sum() > most:
            allowed = f"at most max_total_stock ({most:,}) in all"
            raise checks.invalid("stock", units, allowed)
        return int(position(units, clinics=clinics, most=most))

    def _target(self, period: int) -> Ints | None:
        if self.name in SEE_DEMAND_FIRST:
            raise ValueError(
                f"The policy {self.name!r} ships after it sees demand, so stock alone "
                "does not fix its shipments. Use 'optimal', 'balanced' or 'none'."
            )
        last = self.problem.periods - 1
        return self._targets[checks.integer("period", period, at_least=0, at_most=last)]


class Cluster(Record):
    """One cluster, or one lone clinic, with its stock and its policy."""

    clinics: tuple[int, ...] = about("indices in the national plan")
    names: tuple[str, ...] = about("of the clinics")
    stock: Floats = about("units at each clinic as the season starts")
    pack_size: float = about(
        "units in a pack", "`policy` counts in packs, and its costs are in money."
    )
    expected_cost: float = about(
        "penalties and shipping, over the plan's scenarios",
        "It comes from following the policy, in real units.",
    )
    expected_shortage: float = about("units of demand unmet, on average")
    cost_without_sharing: float = about(
        "if nothing were shipped",
        "It can be a little below `expected_cost`: the policy is made for whole "
        "packs, and for periods that are independent.",
    )
    shortage_without_sharing: float = about("units, if nothing were shipped")
    shortage_floor: float = about(
        "units that no sharing in the cluster can save",
        "The expected amount by which the cluster's demand exceeds its stock.",
    )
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
    """A policy for every clinic of a national plan, with sums over the clusters.

    The costs leave out getting the stock to the clinics, so only the shortages compare
    with the national plan's.
    """

    cluster_count: int = about("clusters of two or more clinics")
    lone_clinics: int = about("clinics with no partner")
    clinic_stock: Floats = about("units at each clinic as the season starts")
    unallotted_stock: float = about(
        "units of the plan that no clinic is given",
        "By default this is only what lies at a district that can reach no demand. "
        "It is negative if you gave the clinics more than the plan has.",
    )
    expected_cost: float = about("penalties and shipping within clusters")
    expected_shortage: float = about("units of demand unmet, on average")
    cost_without_sharing: float = about("if nothing were shipped")
    shortage_without_sharing: float = about("units, if nothing were shipped")
    shortage_floor: float = about("units that no sharing in clusters can save")
    clusters: tuple[Cluster, ...] = about(
        "largest first",
        "Every clinic is in exactly one, alone if need be.",
        shown=False,
    )
    grouping: distribution.Clusters = about(
        "labels and links", "For ``distribution.plots.cluster_map``.", shown=False
    )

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
