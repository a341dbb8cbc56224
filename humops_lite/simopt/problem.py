"""The inputs of the stocking decision for one drug with random demand."""

from typing import Any, TypeAlias

from scipy import stats

from humops_lite.core import checks, distributions
from humops_lite.core.records import Inputs, about

MONTH = 30  # days
COSTS = ("shortage_cost", "waste_cost", "order_cost", "holding_cost")
METHODS = ("exhaustive", "binary", "compass", "lines")
LEVEL_COUNT = 50  # in a grid that the user does not spell out

Pair: TypeAlias = tuple[float, float]  # a policy (s, S)


class Problem(Inputs):
    """One drug that expires, its costs, and a supplier that is slow and sometimes down.

    Examples
    --------
    >>> Problem(
    ...     demand=stats.nbinom(4, 0.5), up_days=stats.geom(1 / 200), down_days=14,
    ...     lead_time_days=2, shelf_life_months=6,
    ...     shortage_cost=40, waste_cost=8, holding_cost=0.01, order_cost=15,
    ... ).down_days
    14.0
    """

    demand: Any = about(
        "units wanted in a day",
        """A scipy distribution, whose negative draws count as 0, or a number known for
        sure. Or recorded demand, shaped (days,) or (replications, days).""",
    )
    up_days: Any = about(
        "days from recovery to the next outage; None is for ever",
        "A scipy distribution, or a number for spells of exactly that length.",
    )
    down_days: Any = about("days that an outage lasts", "Given like `up_days`.")
    lead_time_days: int = about(
        "whole days between order and delivery",
        ":math:`L`. An order placed tonight arrives in :math:`L + 1` mornings.",
    )
    shelf_life_months: int | None = about(
        "months a unit lasts; None is for ever",
        """:math:`M`, in months of 30 days, the month of arrival being the first. Stock
        expires at month ends.""",
    )
    shortage_cost: float = about("cost of a unit of demand lost", ":math:`b`.")
    waste_cost: float = about(
        "cost of a unit expired", ":math:`w`. The source calls it :math:`z`."
    )
    holding_cost: float = about("cost of keeping a unit for a night", ":math:`h`.")
    order_cost: float = about(
        "cost of an order placed", ":math:`K`. The source calls it :math:`o`."
    )
    initial_stock: float = about(
        "units on the first morning", "All are fresh.", default=0.0
    )

    def _checked(self) -> dict[str, Any]:
        life = self.shelf_life_months
        if life is not None:
            life = checks.integer("shelf_life_months", life, at_least=1)
        amounts = {
            name: checks.number(
                name, vars(self)[name], at_least=0, at_most=checks.LARGEST
            )
            for name in (*COSTS, "initial_stock")
        }
        fails = self.up_days is not None
        has_outages = fails or self.down_days is not None
        return amounts | {
            "demand": _checked_demand(self.demand),
            "up_days": _spell("up_days", self.up_days) if fails else None,
            "down_days": _spell("down_days", self.down_days) if has_outages else None,
            "lead_time_days": checks.integer(
                "lead_time_days", self.lead_time_days, at_least=0
            ),
            "shelf_life_months": life,
        }


def base_case(**changes: Any) -> Problem:
    """Make the source's case (Section 2.4.1). A cost of 1 is the price of a unit.

    Examples
    --------
    >>> float(base_case(lead_time_days=2).down_days.mean())
    30.0
    """
    return Problem(
        demand=stats.poisson(25),
        up_days=stats.geom(1 / 100),
        down_days=stats.geom(1 / 30),
        lead_time_days=6,
        shelf_life_months=3,
        shortage_cost=5,
        waste_cost=1,
        holding_cost=0.001,
        order_cost=0.5,
    ).replace(**changes)


def cost_scale(problem: Problem) -> float:
    """Give what Appendix A.1 divides the cost by: the sum of the four prices."""
    return sum(getattr(problem, name) for name in COSTS) or 1.0


def multiples(step: float) -> list[float]:
    """Give a grid of the first 50 multiples of a step, free of binary rounding."""
    return [float(f"{k * step:.12g}") for k in range(1, LEVEL_COUNT + 1)]


def _checked_demand(given: Any) -> Any:
    if distributions.is_distribution(given):
        distributions.as_distribution("demand", given)
        return given
    clean = checks.array(
        "demand", given, ndim=(0, 1, 2), at_least=0, at_most=checks.LARGEST
    )
    return clean if clean.ndim else float(clean)


def _spell(name: str, given: Any) -> Any:
    if distributions.is_distribution(given):
        distributions.as_distribution(name, given)
        return given
    return checks.number(name, given, at_least=1)
