"""The inputs for one drug whose demand may shift."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from humops_lite import perishable
from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.records import Inputs, about
from humops_lite.core.simulator.paths import Bools
from humops_lite.core.simulator.supply import two_state_paths

METHODS = ("paper", "whole_days")
MOST_DEMAND = 1e9  # units a day
LONGEST_LIFE = 36_500
ROUNDING = 1e-9  # keeps a whole number whole, in spite of floating-point error
_SHARED = (  # with a perishable.Problem
    *("order_cost", "holding_cost", "shelf_life_days", "max_shortage_fraction"),
    *("disruption_probability", "recovery_probability"),
)


class Problem(Inputs):
    """One drug: its costs, its supplier, and how much harm calls for a new policy.

    Demand is no field, since it changes: each function takes it as an argument.

    Examples
    --------
    >>> Problem(
    ...     order_cost=40, holding_cost=0.01, shelf_life_days=180,
    ...     disruption_probability=0.01, recovery_probability=0.03,
    ... ).down_fraction
    0.25
    """

    order_cost: float = about("cost of each attempt to order", ":math:`K`, in money.")
    holding_cost: float = about("cost of keeping a unit for a day", ":math:`h`.")
    shelf_life_days: int = about("days a unit lasts", ":math:`e`, from its arrival.")
    disruption_probability: float = about(
        "daily chance that supply fails", r":math:`\alpha`."
    )
    recovery_probability: float = about(
        "daily chance that it comes back",
        r":math:`\beta`. The two chances must add up to less than 1.",
    )
    max_shortage_fraction: float = about(
        "share of demand that a fresh policy may lose", r":math:`\gamma`.", default=0.05
    )
    shortage_threshold: float = about(
        "rise in shortage that is tolerated",
        r":math:`\delta_s`, where 0.05 is five percentage points.",
        default=0.05,
    )
    waste_threshold: float = about(
        "rise in waste that is tolerated", r":math:`\delta_w`.", default=0.05
    )
    round_demand: bool = about(
        "whether means are whole units",
        "They are then at least 1, as in the source. Turn this off for a slow drug: "
        "a mean is then at least 0.01.",
        default=True,
    )
    method: str = about(
        "how a policy is set: paper or whole_days",
        "See `humops_lite.perishable.optimize`. The second is the cheapest, and also "
        "serves where the first is undefined: for a target of 0, or above the share "
        "of days down.",
        default="paper",
    )

    def _checked(self) -> dict[str, Any]:
        life = checks.integer(
            "shelf_life_days", self.shelf_life_days, at_least=1, at_most=LONGEST_LIFE
        )
        drug = steady(self, 1)
        alpha, beta = drug.disruption_probability, drug.recovery_probability
        if alpha and alpha + beta >= 1:
            name = "disruption_probability + recovery_probability"
            raise checks.invalid(name, alpha + beta, "below 1, so that outages last")
        thresholds = ("shortage_threshold", "waste_threshold")
        return {
            **{name: getattr(drug, name) for name in _SHARED},
            **{name: checks.probability(name, vars(self)[name]) for name in thresholds},
            "shelf_life_days": life,
            "round_demand": checks.flag("round_demand", self.round_demand),
            "method": checks.option("method", self.method, METHODS),
        }

    @property
    def down_fraction(self) -> float:
        r"""The long-run share of days without supply, :math:`\alpha/(\alpha+\beta)`."""
        return steady(self, 1).down_fraction


def base_case(**changes: Any) -> Problem:
    """Make the source's case (Table 4.4): rocuronium in USD, with 30-day outages.

    Examples
    --------
    >>> base_case(shortage_threshold=0.025).shelf_life_days
    90
    """
    return Problem(
        order_cost=120,
        holding_cost=0.012,
        shelf_life_days=90,
        disruption_probability=1 / 90,
        recovery_probability=1 / 30,
    ).replace(**changes)


def steady(problem: Problem, daily_demand: float) -> perishable.Problem:
    """Give the same drug with a demand that never changes."""
    fields = {name: getattr(problem, name) for name in _SHARED}
    return perishable.Problem(daily_demand=daily_demand, **fields)


def outages_of(problem: Problem, days: float) -> Problem:
    """Change the mean length of an outage, and keep the share of days down: (4.2-3)."""
    down = problem.down_fraction
    return problem.replace(
        disruption_probability=down / (1 - down) / days, recovery_probability=1 / days
    )


def checked_rate(name: str, value: Any) -> float:
    """Check a mean or a standard deviation of daily demand."""
    return checks.number(name, value, at_least=0, at_most=MOST_DEMAND)


def checked_series(name: str, value: Any, ndim: int = 1) -> Floats:
    """Check the demand of each day."""
    return checks.array(name, value, ndim=ndim, at_least=0, at_most=MOST_DEMAND)


def rounded(problem: Problem, mean: ArrayLike) -> Floats:
    """Turn mean demands into those that a policy is set for; a half rounds up."""
    if problem.round_demand:
        return np.maximum(np.floor(np.add(mean, 0.5 + ROUNDING)), 1.0)
    return np.maximum(mean, 0.01)


def supply_paths(problem: Problem, runs: int, days: int, seed: checks.Seed) -> Bools:
    """Sample the days on which supply is up, from the stationary two-state chain."""
    return two_state_paths(
        problem.disruption_probability,
        problem.recovery_probability,
        replications=runs,
        days=days,
        rng=checks.generator(seed),
        stationary=True,
    )
