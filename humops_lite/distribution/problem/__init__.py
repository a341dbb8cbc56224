"""The inputs of the national distribution decision."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any, Self

import numpy as np

from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.records import Inputs, about
from humops_lite.distribution.problem import limits
from humops_lite.distribution.problem.network import Network


class Problem(Inputs):
    """A network, a fixed supply, and the scenarios of demand.

    Examples
    --------
    >>> network = Network(
    ...     district_cost=[2], delivery_cost=[[1, 1]],
    ...     transshipment_cost=[[0, 1], [1, 0]],
    ... )
    >>> Problem(
    ...     network=network, demand=[[90, 10], [30, 70]], probabilities=[0.5, 0.5],
    ...     supply=100, shortage_penalty=20,
    ... ).mean_demand
    array([60., 40.])
    """

    network: Network = about("the facilities and the costs between them")
    demand: Any = about(
        "units, by scenario, perhaps period, and clinic",
        more=r"This is :math:`d_j^\omega`, of shape (scenarios, clinics). For three "
        "stages it is (scenarios, 2, clinics): the early and the late part of the "
        "season.",
    )
    probabilities: Any = about("of the scenarios", more=r"These are :math:`p_\omega`.")
    supply: float = about("units at the central store", more=r"This is :math:`\sigma`.")
    shortage_penalty: float | Floats = about(
        "cost of a unit of unmet demand",
        more=r"This is :math:`\pi_j`: one number, or one per clinic.",
    )
    recourse_cost_factor: float = about(
        "in-season over pre-season cost",
        more=r"This is :math:`\rho`, for the same shipment. The paper has 1.",
        default=1.0,
    )
    scenario_names: Any = about("a label for each scenario", default=None)
    late_cost_factor: float = about(
        "late over early cost, with three stages",
        more=r"This is :math:`\rho'/\rho`, for the same shipment. It allows for the "
        "third-stage costs of the paper's appendix A.2. Two stages do not use it.",
        default=1.0,
    )

    def _checked(self) -> dict[str, Any]:
        network = checks.instance("network", self.network, Network)
        districts, clinics = network.delivery_cost.shape
        demand = _checked_demand(self.demand, districts, clinics)
        probabilities = checks.probabilities("probabilities", self.probabilities)
        if len(probabilities) != len(demand):
            allowed = f"one number per scenario of demand ({len(demand)})"
            raise checks.invalid("probabilities", self.probabilities, allowed)
        amount: checks.Bounds = {"at_least": 0, "at_most": checks.LARGEST}
        return {
            "demand": demand,
            "probabilities": probabilities,
            "supply": checks.number("supply", self.supply, **amount),
            "shortage_penalty": checks.one_or_each(
                "shortage_penalty",
                self.shortage_penalty,
                count=clinics,
                per="clinic",
                **amount,
            ),
            "recourse_cost_factor": checks.number(
                "recourse_cost_factor", self.recourse_cost_factor, **amount
            ),
            "late_cost_factor": checks.number(
                "late_cost_factor", self.late_cost_factor, at_least=0, at_most=1e4
            ),
            "scenario_names": limits.names(
                "scenario_names",
                self.scenario_names,
                count=len(demand),
                stem="Scenario",
            ),
        }

    def replace(self, **changes: Any) -> Self:
        """Return a copy with some fields changed, checked like a new one.

        A different number of scenarios drops the old scenario names.
        """
        if "probabilities" in changes:
            new = checks.probabilities("probabilities", changes["probabilities"])
            if len(new) != len(self.probabilities):
                changes = {"scenario_names": None} | changes
        return super().replace(**changes)

    def given(self, scenarios: Iterable[str | int]) -> Self:
        """Keep some scenarios, by name or index, and rescale their probabilities.

        Returns
        -------
        Problem
            The problem conditional on one of these scenarios occurring.

        Examples
        --------
        >>> from humops_lite.distribution import base_case
        >>> base_case().given(["HIGH1", "HIGH2"]).probabilities
        array([0.95, 0.05])
        """
        names = self.scenario_names
        if isinstance(scenarios, str) or not np.iterable(scenarios):
            raise checks.invalid("scenarios", scenarios, "a list of names or indices")
        kept = list({scenario_index("scenarios", s, names): 0 for s in scenarios})
        total = self.probabilities[kept].sum()
        if total == 0:
            allowed = "a list with some scenario that has a probability above 0"
            raise checks.invalid("scenarios", scenarios, allowed)
        return self.replace(
            demand=self.demand[kept],
            probabilities=self.probabilities[kept] / total,
            scenario_names=[names[s] for s in kept],
        )

    @cached_property
    def season_demand(self) -> Floats:
        """The whole season's demand, of shape (scenarios, clinics)."""
        total = self.demand.sum(axis=1) if self.demand.ndim == 3 else self.demand.copy()
        total.flags.writeable = False
        return total

    @cached_property
    def mean_demand(self) -> Floats:
        """The expected demand of each clinic over the season."""
        mean = self.probabilities @ self.season_demand
        mean.flags.writeable = False
        return mean


def scenario_index(argument: str, scenario: Any, names: tuple[str, ...]) -> int:
    """Find a scenario that is given by its name or its index."""
    if isinstance(scenario, str):
        return names.index(checks.option(argument, scenario, names))
    return checks.integer(argument, scenario, at_least=0, below=len(names))


def _checked_demand(given: Any, districts: int, clinics: int) -> Floats:
    facilities = districts + clinics
    checks.size_limit(
        f"The number of scenarios in demand, for {facilities} facilities,",
        limits.length(given) or 0,
        limit=min(limits.MOST_SCENARIOS, limits.MOST_BALANCES // facilities),
        advice="Use a sample of the scenarios.",
    )
    demand = checks.array(
        "demand", given, ndim=(2, 3), at_least=0, at_most=checks.LARGEST
    )
    if demand.shape[1:] not in ((clinics,), (2, clinics)):
        allowed = f"of shape (scenarios, {clinics}) or (scenarios, 2, {clinics})"
        raise checks.invalid("demand", demand.shape, allowed)
    return demand
