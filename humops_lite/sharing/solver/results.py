"""What a pair of levels does in the long run, and what that costs."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from humops_lite.core.checks import Floats
from humops_lite.core.records import Record, about
from humops_lite.sharing.problem import Levels, Problem, Site, sites
from humops_lite.sharing.solver.waste import waste_probability


class SharingResult(Record):
    """Two order-up-to levels, with their long-run averages per day."""

    order_up_to: Levels = about(
        "units held while the supplier is up", ":math:`(S_1, S_2)`."
    )
    total_cost: float = about("per day, for both pharmacies")
    holding_cost: float = about("per day, for both")
    transshipment_cost: float = about("per day, for both")
    shortage_cost: float = about("per day, for both")
    own_cost: Floats = about(
        "per day at each pharmacy, if the borrower pays for a loan",
        "Its own stock, its own lost demand and the units that it borrows. The two add "
        "up to `total_cost`.",
        default=None,
    )
    own_cost_parts: Floats = about(
        "own_cost in three rows: holding, transshipment and shortage",
        "There is a column for each pharmacy.",
        default=None,
        shown=False,
    )
    mean_stock: Floats = about("units on each shelf")
    transshipments_per_day: Floats = about("units lent: 1 to 2, and 2 to 1")
    shortages_per_day: Floats = about("units of demand lost at each pharmacy")
    waste_probability: Floats = about(
        "chance that a shelf life's demand is too low",
        """It is (6) of chapter 9, the source's (5.14), and supposes that the pharmacy's
        own supplier never fails. The share of stock wasted is usually far smaller.""",
    )
    waste_feasible: bool = about(
        "whether both chances are within the tolerance",
        "After `optimize` it is false only where even a level of 1 is too high.",
    )
    proved_optimal: bool = about(
        "whether no levels can cost less",
        """It is false after a local search or the source's recipe, and for levels that
        were only scored.""",
        default=False,
    )
    waste_per_day: Floats | None = about(
        "units expired at each pharmacy, if simulated", default=None
    )
    standard_error: float | None = about("of a simulated total cost", default=None)


class Flows(NamedTuple):
    """Long-run averages, each a pair by pharmacy: of numbers, or of arrays of them."""

    stock: Any
    borrowed: Any  # units a day
    lost: Any  # units a day


def cost_parts(pair: Sequence[Site], flows: Flows) -> list[list[Any]]:
    """Give each pharmacy's holding, transshipment and shortage cost per day.

    These are the terms of (5) of chapter 9, the source's (5.1), a row for each kind.
    """
    prices = [(s.holding_cost, s.borrowing_cost, s.shortage_cost) for s in pair]
    return [
        [first * flow[0], second * flow[1]]
        for first, second, flow in zip(*prices, flows, strict=True)
    ]


def total_cost(pair: Sequence[Site], flows: Flows) -> Any:
    """Add up the three costs of both pharmacies."""
    return sum(first + second for first, second in cost_parts(pair, flows))


def report(
    problem: Problem, levels: Levels, flows: Flows, **extras: Any
) -> SharingResult:
    """Put the costs and the chance of waste beside the flows."""
    flows = Flows(*np.maximum(np.array(flows, dtype=float), 0.0))  # rounding error
    parts = np.array(cost_parts(sites(problem), flows))
    holding, lending, shortage = parts.sum(axis=1).tolist()
    waste = np.array(waste_probability(problem, levels))
    return SharingResult(
        order_up_to=levels,
        total_cost=holding + lending + shortage,
        holding_cost=holding,
        transshipment_cost=lending,
        shortage_cost=shortage,
        own_cost=parts.sum(axis=0),
        own_cost_parts=parts,
        mean_stock=flows.stock,
        transshipments_per_day=flows.borrowed[::-1],
        shortages_per_day=flows.lost,
        waste_probability=waste,
        waste_feasible=bool((waste <= problem.waste_tolerance).all()),
        **extras,
    )
