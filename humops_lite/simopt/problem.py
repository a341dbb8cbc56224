"""The inputs of the stocking decision for one drug with random demand."""

from typing import Any

from scipy import stats

from humops_lite.core import checks, distributions
from humops_lite.core.records import Inputs, about

MONTH = 30  # days
COSTS = ("shortage_cost", "waste_cost", "order_cost", "holding_cost")


class Problem(Inputs):
    """One drug that expires, its costs, and a supplier that is slow and sometimes down.

    Parameters
    ----------
    demand
        Units a day: a scipy distribution, whose negative draws count as 0, or a number
        known for sure. Or recorded demand, shaped (days,) or (replications, days).
    up_days, down_days
        The length of a spell with supply and of one without. Each is a scipy
        distribution, or a number for spells of exactly that length.
        ``up_days=None`` is a supplier that never fails.
    lead_time_days
        :math:`L`. An order placed tonight arrives in :math:`L + 1` mornings.
    shelf_life_months
        :math:`e`, in months of 30 days, the month of arrival being the first. Stock
        expires at month ends. None if it keeps.
    shortage_cost, waste_cost
        :math:`b` and :math:`z`, per unit of demand lost and per unit expired.
    holding_cost
        :math:`h`, per unit per night.
    order_cost
        :math:`K`, per order placed. The source calls it :math:`o`.
    initial_stock
        Fresh units on the first morning.

    Examples
    --------
    >>> Problem(
    ...     demand=stats.nbinom(4, 0.5), up_days=stats.geom(1 / 200), down_days=14,
    ...     lead_time_days=2, shelf_life_months=6,
    ...     shortage_cost=40, waste_cost=8, holding_cost=0.01, order_cost=15,
    ... ).down_days
    14.0
    """

    demand: Any = about("units wanted in a day")
    up_days: Any = about("days from recovery to the next outage; None is for ever")
    down_days: Any = about("days that an outage lasts")
    lead_time_days: int = about("whole days between order and delivery")
    shelf_life_months: int | None = about("months a unit lasts; None is for ever")
    shortage_cost: float = about("cost of a unit of demand lost")
    waste_cost: float = about("cost of a unit expired")
    holding_cost: float = about("cost of keeping a unit for a night")
    order_cost: float = about("cost of an order placed")
    initial_stock: float = about("units on the first morning", default=0.0)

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
