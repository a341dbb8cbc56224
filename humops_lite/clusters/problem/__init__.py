"""The inputs of a cluster's decision."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from humops_lite.clusters.problem import limits
from humops_lite.clusters.problem.demand import Demand, cluster_demand
from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.records import Inputs, about

POLICIES = ("optimal", "none", "balanced", "chase", "reactive")
SEE_DEMAND_FIRST = ("chase", "reactive")


class Problem(Inputs):
    """Clinics that share a fixed stock over a season.

    Examples
    --------
    >>> from humops_lite.clusters import cluster_demand
    >>> Problem(
    ...     demand=cluster_demand(values=[[0, 1, 2], [2, 1, 0]]),
    ...     shortage_penalty=20,
    ...     transshipment_cost=[[0, 1, 9], [1, 0, 2], [9, 2, 0]],
    ... ).lane_cost[0]
    array([0., 1., 3.])
    """

    demand: Demand = about(
        "units, by period, outcome and clinic", ":math:`D_t`, from `cluster_demand`."
    )
    shortage_penalty: Any = about(
        "cost of a unit of unmet demand",
        r":math:`\pi_i`. One number, or one per clinic.",
    )
    transshipment_cost: Any = about(
        "cost of moving a unit between clinics",
        ":math:`c_{ij}`. One number, or a matrix with a row per sender, where "
        "``inf`` means no lane and the diagonal is not used. Stock is relayed "
        "through other clinics when that is cheaper.",
    )
    fixed_cost: float = about(
        "cost of a period in which stock moves",
        ":math:`K`, paid once however much moves.",
        default=0.0,
    )
    review_every: int = about(
        "periods from one review to the next",
        ":math:`R`. Stock can move only in periods 0, :math:`R`, :math:`2R` and so on.",
        default=1,
    )

    def _checked(self) -> dict[str, Any]:
        if not isinstance(self.demand, Demand):
            raise checks.invalid("demand", self.demand, "made by cluster_demand")
        n = self.demand.clinics
        money: checks.Bounds = {"at_least": 0, "at_most": limits.MOST_MONEY}
        penalty = checks.one_or_each(
            "shortage_penalty", self.shortage_penalty, count=n, per="clinic", **money
        )
        every = checks.integer("review_every", self.review_every, at_least=1)
        return {
            "shortage_penalty": penalty,
            "transshipment_cost": _checked_lanes(self.transshipment_cost, n),
            "fixed_cost": checks.number("fixed_cost", self.fixed_cost, **money),
            "review_every": every,
        }

    @property
    def clinics(self) -> int:
        """The number of clinics."""
        return self.demand.clinics

    @property
    def periods(self) -> int:
        """The number of periods."""
        return self.demand.periods

    @cached_property
    def lane_cost(self) -> Floats:
        """The least cost of a unit from each clinic to each other, relays included."""
        cost = self.transshipment_cost * np.ones((self.clinics, self.clinics))
        np.fill_diagonal(cost, 0)
        for via in range(self.clinics):  # Floyd and Warshall
            cost = np.minimum(cost, cost[:, via, None] + cost[via])
        cost.flags.writeable = False
        return cost


def base_case(**changes: Any) -> Problem:
    """Make the stand-in for the two clinics of Section 4.5, over three months.

    The penalty and the cost of shipping (USD) are the paper's. Each clinic's mean
    demand rises from 24 to 40 to 56 units, and the two are independent.

    Examples
    --------
    >>> base_case(fixed_cost=5).demand.values[1, :, 0]
    array([20, 30, 40, 50, 60])
    """
    return Problem(
        demand=two_clinic_demand(), shortage_penalty=20, transshipment_cost=0.45
    ).replace(**changes)


def two_clinic_demand(
    *, means: Sequence[float] = (24, 40, 56), cv: float = 1.0
) -> Demand:
    """Make five equally likely levels a period, at 0, 1/4 and 1/2 of `cv` each way.

    This is the grid of Section 4.5.2. Its true coefficient of variation is only
    0.35 times `cv`.
    """
    spread = checks.number("cv", cv, at_least=0, at_most=2) * np.linspace(-0.5, 0.5, 5)
    mean = checks.array("means", means, ndim=1, at_least=0, below=limits.MOST_UNITS / 2)
    levels = np.rint(np.outer(mean, 1 + spread))
    return cluster_demand(values=np.dstack([levels, levels]), independent=True)


def penalties(problem: Problem) -> Floats:
    """Give the penalty of each clinic."""
    return problem.shortage_penalty * np.ones(problem.clinics)


def require_pair(problem: Problem) -> None:
    """Refuse the problem of a policy unless it has two clinics."""
    if (clinics := problem.clinics) != 2:
        raise ValueError(f"policy must be for two clinics; got one for {clinics}.")


def among(problem: Problem, clinics: list[int]) -> Problem:
    """Keep some of the clinics, and only the lanes between them."""
    lanes = problem.transshipment_cost
    return problem.replace(
        demand=problem.demand.replace(values=problem.demand.values[:, :, clinics]),
        shortage_penalty=penalties(problem)[clinics],
        transshipment_cost=lanes[np.ix_(clinics, clinics)] if np.ndim(lanes) else lanes,
    )


def _checked_lanes(given: Any, clinics: int) -> float | Floats:
    name = "transshipment_cost"
    if given is None or np.isscalar(given):
        given = checks.number(name, given, at_least=0, infinite=True)
    cost = checks.array(name, given, ndim=(0, 2), at_least=0, infinite=True)
    if cost.shape not in ((), (clinics, clinics)):
        allowed = f"one number, or a matrix of shape ({clinics}, {clinics})"
        raise checks.invalid(name, given, allowed)
    if (cost[np.isfinite(cost)] > limits.MOST_MONEY).any():
        raise checks.invalid(name, given, f"at most {limits.MOST_MONEY:g}, or inf")
    return cost if cost.ndim else float(cost)
