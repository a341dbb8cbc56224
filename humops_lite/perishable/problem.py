"""The inputs of the stocking decision for one drug."""

import math
from typing import Any

from humops_lite.core import checks
from humops_lite.core.records import Inputs, about

METHODS = ("exact", "whole_days", "paper")
SUPPLIES = ("two_state", "bernoulli")
_SLOWEST_RECOVERY = 1e-6  # outages of some 2,700 years


class Problem(Inputs):
    """One drug with steady demand, its costs, and a supplier that is sometimes down.

    Examples
    --------
    >>> Problem(
    ...     daily_demand=20, holding_cost=0.01, order_cost=40, shelf_life_days=180,
    ...     max_shortage_fraction=0.02,
    ...     disruption_probability=0.01, recovery_probability=0.03,
    ... ).down_fraction
    0.25
    """

    daily_demand: float = about("units a day", ":math:`q`.")
    holding_cost: float = about("cost of keeping a unit for a day", ":math:`h`.")
    order_cost: float = about(
        "cost of each attempt to order", ":math:`K`, paid whether or not it succeeds."
    )
    shelf_life_days: float | None = about(
        "days a unit lasts; None is for ever", ":math:`e`, counted from its arrival."
    )
    max_shortage_fraction: float = about(
        "share of demand that may go unmet", r":math:`\gamma`, in the long run."
    )
    disruption_probability: float = about(
        "daily chance that supply fails", r":math:`\alpha`: up today, down tomorrow."
    )
    recovery_probability: float = about(
        "daily chance that it comes back", r":math:`\beta`: down today, up tomorrow."
    )
    supply: str = about(
        "two_state, or bernoulli for no memory",
        "A Bernoulli supplier is down for the same share of days, but on each day "
        "independently.",
        default="two_state",
    )
    delivery_cost: float = about(
        "extra cost of an order that succeeds",
        ":math:`k_2` of the source's Section 3.4.1.",
        default=0.0,
    )

    def _checked(self) -> dict[str, Any]:
        def within(name: str, least: float, most: float = checks.LARGEST) -> float:
            return checks.number(name, vars(self)[name], at_least=least, at_most=most)

        alpha = within("disruption_probability", 0, 1)
        beta = within("recovery_probability", _SLOWEST_RECOVERY if alpha else 0, 1)
        supply = checks.option("supply", self.supply, SUPPLIES)
        if alpha == beta == 1 and supply == "two_state":
            raise ValueError(
                "disruption_probability and recovery_probability cannot both be 1: "
                "supply would alternate for ever, and depend on the day it began."
            )
        checks.number("daily_demand", self.daily_demand, above=0)
        expires = self.shelf_life_days is not None
        return {
            "daily_demand": within("daily_demand", 1 / checks.LARGEST),
            "holding_cost": within("holding_cost", 0),
            "order_cost": within("order_cost", 0),
            "delivery_cost": within("delivery_cost", 0),
            "shelf_life_days": within("shelf_life_days", 1) if expires else None,
            "max_shortage_fraction": checks.number(
                "max_shortage_fraction", self.max_shortage_fraction, at_least=0, below=1
            ),
            "disruption_probability": alpha,
            "recovery_probability": beta,
            "supply": supply,
        }

    @property
    def down_fraction(self) -> float:
        r"""The long-run share of days without supply, :math:`\alpha/(\alpha+\beta)`."""
        alpha = self.disruption_probability
        return alpha / (alpha + self.recovery_probability) if alpha else 0.0


def base_case(**changes: Any) -> Problem:
    """Make the source's case (Table 3.2): fentanyl at a hospital, with costs in USD.

    Returns
    -------
    Problem
        That case, with any fields replaced by `changes`.

    Examples
    --------
    >>> round(base_case(shelf_life_days=60).down_fraction, 2)
    0.25
    """
    return Problem(
        daily_demand=45,
        holding_cost=0.025,
        order_cost=250,
        shelf_life_days=90,
        max_shortage_fraction=0.05,
        disruption_probability=1 / 90,
        recovery_probability=1 / 30,
    ).replace(**changes)


def shelf_life(problem: Problem) -> float:
    """Return the shelf life in days, infinite if there is none."""
    return problem.shelf_life_days or math.inf


def autocorrelation(problem: Problem) -> float:
    """Return the correlation of supply from one day to the next: 1 - alpha - beta.

    If it is negative, the chain has no meaning between whole days.
    """
    if problem.supply == "bernoulli" or not problem.down_fraction:
        return 0.0
    correlation = 1 - (problem.disruption_probability + problem.recovery_probability)
    return correlation if abs(correlation) >= 1e-12 else 0.0


def round_down(x: float) -> int:
    """Round days or periods down, but not from a whole number less a rounding error."""
    return math.floor(x + 1e-9)
