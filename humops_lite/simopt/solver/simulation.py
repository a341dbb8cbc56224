"""Simulate one policy on many paths, and estimate its mean cost with an interval.

The result equals that of `textbook.yearly_costs`. Stock leaves in the order it came, so
the simulator keeps cumulative counts in place of a bucket for each age.
"""

import math
from typing import Any

import numpy as np
from scipy import special

from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.sampling import standard_error
from humops_lite.core.simulator.stock import Shelf, Totals
from humops_lite.simopt.problem import MONTH, Problem, cost_scale
from humops_lite.simopt.solver.results import Simulation
from humops_lite.simopt.solver.scenarios import Scenarios, given_or_default


def simulate(
    problem: Problem,
    *,
    reorder_point: float,
    order_up_to: float,
    scenarios: Scenarios | None = None,
    warm_up_days: int = 30,
) -> Simulation:
    """Estimate a policy's cost by equations (1) to (3), the source's Appendix A.1.

    Parameters
    ----------
    reorder_point
        :math:`s`. An order goes out when stock on hand plus on order is strictly below
        it, so 0 never orders.
    order_up_to
        :math:`S`, at least :math:`s`.
    scenarios
        The paths, which then stand in for the problem's demand and spells. By default
        those of ``sample_scenarios(problem)``.
    warm_up_days
        :math:`T_0`, the first days of each path, which are not counted.

    Returns
    -------
    Simulation
        The mean cost a day, its parts and its 95% confidence interval.

    Examples
    --------
    >>> from humops_lite.simopt import base_case
    >>> steady = base_case(demand=10, up_days=None, lead_time_days=0)
    >>> run = simulate(steady, reorder_point=10, order_up_to=30)
    >>> round(run.orders_per_day, 3), run.mean_on_hand, run.shortage_per_day
    (0.333, 10.0, 0.0)
    """
    policy = _checked_policy(reorder_point, order_up_to)
    simulator = Simulator(problem, scenarios, warm_up_days)
    totals = simulator.shelf.run(**policy, initial_stock=problem.initial_stock)
    costs = simulator.costs(totals)
    cost, error = mean_and_error(costs)[0].tolist()
    half_width = float(special.stdtrit(max(costs.size - 1, 1), 0.975)) * error
    return Simulation(
        cost_per_day=cost,
        cost_standard_error=error,
        cost_interval=(cost - half_width, cost + half_width),
        shortage_per_day=float(totals.shortage.mean()) / simulator.days,
        waste_per_day=float(totals.waste.mean()) / simulator.days,
        orders_per_day=float(totals.orders.mean()) / simulator.days,
        mean_on_hand=float(totals.held.mean()) / simulator.days,
        objective=cost / cost_scale(problem),
        standard_error=error / cost_scale(problem),
        replications=costs.size,
        cost_by_replication=costs[0],
    )


def trace(
    problem: Problem,
    *,
    reorder_point: float,
    order_up_to: float,
    scenarios: Scenarios | None = None,
    replication: int = 0,
) -> dict[str, Any]:
    """Follow a policy through every day of one path, the warm-up included.

    `replication` is the path's number, from 0. The rest is as in `simulate`.

    Returns
    -------
    dict of arrays
        For each day: ``supply_available``, and the units of ``shortage``, ``waste``,
        ``order``, ``end_stock`` and ``on_order``, the last two at night.

    Examples
    --------
    >>> from humops_lite.simopt import base_case
    >>> steady = base_case(demand=10, up_days=None, lead_time_days=0)
    >>> trace(steady, reorder_point=10, order_up_to=30)["end_stock"][:5]
    array([ 0., 20., 10.,  0., 20.])
    """
    simulator = Simulator(problem, scenarios, 0)
    log = simulator.shelf.trace(
        **_checked_policy(reorder_point, order_up_to),
        initial_stock=problem.initial_stock,
        replication=replication,
        by_age=False,
    )
    up = simulator.scenarios.supply_available[int(replication)]
    names = ("shortage", "waste", "order", "end_stock", "on_order")
    return {"supply_available": up, **{name: log[name] for name in names}}


def replications_needed(
    *, standard_deviation: float, width: float, confidence: float = 0.95
) -> int:
    r"""Give the fewest replications for a confidence interval narrower than `width`.

    This is equation (4), from the source's Section 2.4:
    :math:`n > (2 z \sigma_C / \varepsilon)^2`, where :math:`z` is the normal
    quantile: 1.96 for 95%.

    Parameters
    ----------
    standard_deviation
        :math:`\sigma_C`, of one replication's cost, from a pilot run. The source takes
        the largest on the grid.
    width
        :math:`\varepsilon`, from one end of the interval to the other.
    confidence
        The chance that the interval covers the expected cost.

    Examples
    --------
    >>> replications_needed(standard_deviation=18, width=1)
    4979
    """
    spread = checks.number(
        "standard_deviation", standard_deviation, at_least=0, at_most=checks.LARGEST
    )
    width = checks.number("width", width, at_least=1 / checks.LARGEST)
    confidence = checks.number("confidence", confidence, above=0, below=1)
    quantile = -special.ndtri((1 - confidence) / 2)
    return math.floor((2 * quantile * spread / width) ** 2) + 1


class Simulator:
    """The shared stock simulator, set up with a problem's paths and prices."""

    def __init__(
        self, problem: Problem, scenarios: Scenarios | None, warm_up_days: int
    ) -> None:
        self.problem = problem
        self.scenarios = given_or_default(problem, scenarios)
        self.shelf = Shelf(
            demand=self.scenarios.demand,
            supply_available=self.scenarios.supply_available,
            shelf_life=problem.shelf_life_months,
            period_days=MONTH,
            lead_time_days=problem.lead_time_days,
            warm_up_days=warm_up_days,
        )
        self.days = self.shelf.days - int(warm_up_days)  # those that count

    def costs(self, totals: Totals) -> Floats:
        """Give the cost per day of each policy on each path."""
        return (
            self.problem.shortage_cost * totals.shortage
            + self.problem.waste_cost * totals.waste
            + self.problem.order_cost * totals.orders
            + self.problem.holding_cost * totals.held
        ) / self.days


def mean_and_error(costs: Floats) -> Floats:
    """Give each row's mean and its standard error, as two columns."""
    return np.column_stack([costs.mean(axis=1), standard_error(costs)])


def _checked_policy(reorder_point: Any, order_up_to: Any) -> dict[str, Any]:
    """Check a pair of levels, and name them for the shelf."""
    level = checks.number(
        "order_up_to", order_up_to, at_least=0, at_most=checks.LARGEST
    )
    point = checks.number("reorder_point", reorder_point, at_least=0)
    if point > level:
        raise checks.invalid("reorder_point", point, f"at most order_up_to ({level:g})")
    return {"reorder_point": point, "order_up_to": level}
