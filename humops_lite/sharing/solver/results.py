"""What a pair of levels does in the long run, and what that costs."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from humops_lite.core.checks import Floats
from humops_lite.core.records import Record, about
from humops_lite.sharing.problem import Levels, Problem, Site, sites
from humops_lite.sharing.solver.waste import waste_probability


class SharingResult(Record):
    """Two order-up-to levels, with their long-run averages per day.

    Attributes
    ----------
    order_up_to
        :math:`(S_1, S_2)`, in units.
    total_cost, holding_cost, transshipment_cost, shortage_cost
        Per day, for the two pharmacies together.
    mean_stock, shortages_per_day
        At each pharmacy, in units.
    transshipments_per_day
        The units lent by 1 to 2, and by 2 to 1.
    waste_probability
        The source's (5.14): the chance that demand in a shelf life falls short of
        the level, were the pharmacy's own supplier never to fail. It is not the share
        of stock wasted, which is usually far smaller.
    waste_feasible
        Whether both chances are within the tolerance. After `optimize` it is false
        only where even a level of 1 is too high.
    proved_optimal
        Whether no allowed levels can cost less. It is false after a local search or
        the source's recipe, and for levels that were only scored.
    waste_per_day, standard_error
        From `simulate` only: the units that expire at each pharmacy, and the sampling
        error of the total cost.
    """

    order_up_to: Levels = about("stock held while the supplier is up")
    total_cost: float = about("per day, for both pharmacies")
    holding_cost: float = about("per day")
    transshipment_cost: float = about("per day")
    shortage_cost: float = about("per day")
    mean_stock: Floats = about("units on each shelf")
    transshipments_per_day: Floats = about("units lent: 1 to 2, and 2 to 1")
    shortages_per_day: Floats = about("units of demand lost at each pharmacy")
    waste_probability: Floats = about("chance that a shelf life's demand is too low")
    waste_feasible: bool = about("whether both chances are within the tolerance")
    proved_optimal: bool = about("whether no levels can cost less", default=False)
    waste_per_day: Floats | None = about("units expired, if simulated", default=None)
    standard_error: float | None = about("of a simulated total cost", default=None)


class Flows(NamedTuple):
    """Long-run averages, each a pair by pharmacy: of numbers, or of arrays of them."""

    stock: Any
    borrowed: Any  # units a day
    lost: Any  # units a day


def costs(pair: Sequence[Site], flows: Flows) -> tuple[Any, Any, Any]:
    """Give the holding, transshipment and shortage cost per day: equation (5.1)."""
    one, two = pair
    stock, borrowed, lost = flows
    return (
        one.holding_cost * stock[0] + two.holding_cost * stock[1],
        one.borrowing_cost * borrowed[0] + two.borrowing_cost * borrowed[1],
        one.shortage_cost * lost[0] + two.shortage_cost * lost[1],
    )


def total_cost(pair: Sequence[Site], flows: Flows) -> Any:
    """Add up the three costs."""
    return sum(costs(pair, flows))


def report(
    problem: Problem, levels: Levels, flows: Flows, **extras: Any
) -> SharingResult:
    """Put the costs and the chance of waste beside the flows."""
    flows = Flows(*np.maximum(np.array(flows, dtype=float), 0.0))  # rounding error
    holding, lending, shortage = map(float, costs(sites(problem), flows))
    waste = np.array(waste_probability(problem, levels))
    return SharingResult(
        order_up_to=levels,
        total_cost=holding + lending + shortage,
        holding_cost=holding,
        transshipment_cost=lending,
        shortage_cost=shortage,
        mean_stock=flows.stock,
        transshipments_per_day=flows.borrowed[::-1],
        shortages_per_day=flows.lost,
        waste_probability=waste,
        waste_feasible=bool((waste <= problem.waste_tolerance).all()),
        **extras,
    )
