"""The inputs for one drug whose demand may shift."""

from typing import Any

from humops_lite import perishable
from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.records import Inputs, about

METHODS = ("paper", "whole_days")
MOST_DEMAND = 1e9  # units a day
LONGEST_LIFE = 36_500
_SHARED = (  # with a perishable.Problem
    *("order_cost", "holding_cost", "shelf_life_days", "max_shortage_fraction"),
    *("disruption_probability", "recovery_probability"),
)


class Problem(Inputs):
    r"""One drug: its costs, its supplier, and how much harm calls for a new policy.

    Demand is no field, since it changes: each function takes it as an argument.

    Parameters
    ----------
    order_cost, holding_cost
        :math:`K` per attempt to order, and :math:`h` per unit per day, in money.
    shelf_life_days
        :math:`e`, in whole days from a unit's arrival.
    disruption_probability, recovery_probability
        :math:`\alpha` and :math:`\beta`, the daily chances that supply fails and that
        it comes back. They must add up to less than 1.
    max_shortage_fraction
        :math:`\gamma`, the share of demand that a fresh policy may leave unmet.
    shortage_threshold, waste_threshold
        :math:`\delta_s` and :math:`\delta_w`: how far the expected shortage or waste
        may rise before the policy is reset. 0.05 is five percentage points.
    round_demand
        Round each mean demand to whole units, and to at least 1, as the source does.
        Turn this off for a slow drug; a mean is then at least 0.01.
    method
        How `humops_lite.perishable.optimize` sets a policy: ``"paper"``, or
        ``"whole_days"`` for the cheapest. The second also serves wherever the first is
        undefined, which is for a target of 0 or above the share of days down.

    Examples
    --------
    >>> Problem(
    ...     order_cost=40, holding_cost=0.01, shelf_life_days=180,
    ...     disruption_probability=0.01, recovery_probability=0.03,
    ... ).down_fraction
    0.25
    """

    order_cost: float = about("cost of each attempt to order")
    holding_cost: float = about("cost of keeping a unit for a day")
    shelf_life_days: int = about("days a unit lasts")
    disruption_probability: float = about("daily chance that supply fails")
    recovery_probability: float = about("daily chance that it comes back")
    max_shortage_fraction: float = about("share of demand that may go", default=0.05)
    shortage_threshold: float = about("rise in shortage that is borne", default=0.05)
    waste_threshold: float = about("rise in waste that is borne", default=0.05)
    round_demand: bool = about("whether means are whole units", default=True)
    method: str = about("how a policy is set: paper or whole_days", default="paper")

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
