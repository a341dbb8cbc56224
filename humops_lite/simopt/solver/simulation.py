"""Run one policy on many paths, price what happens, and say how sure the mean is."""

import math
from typing import Any

import numpy as np
from scipy import special

from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.records import Record, about
from humops_lite.core.sampling import standard_error
from humops_lite.core.simulator.stock import Shelf, Totals
from humops_lite.simopt.problem import MONTH, Problem, cost_scale
from humops_lite.simopt.solver.scenarios import Scenarios, given_or_default


class Simulation(Record):
    """Averages over the days after the warm-up, and over the replications.

    Attributes
    ----------
    cost_per_day, cost_standard_error
        The error is infinite for one replication.
    cost_interval
        A 95% confidence interval for the expected cost, from Student's t. With few
        replications and rare outages it covers less often than that.
    objective, standard_error
        The cost and its error over the sum of the four prices, as in Appendix A.1.
    shortage_per_day, waste_per_day, orders_per_day, mean_on_hand
        What the prices are paid on.
    cost_by_replication
        Subtract two of these, from the same scenarios, to compare two policies.
    """

    cost_per_day: float = about("shortage, waste, ordering and holding")
    cost_standard_error: float = about("sampling error of the cost")
    cost_interval: tuple[float, float] = about("95% confidence interval of the cost")
    shortage_per_day: float = about("units of demand lost")
    waste_per_day: float = about("units expired")
    orders_per_day: float = about("orders placed")
    mean_on_hand: float = about("units on the shelf at night")
    objective: float = about("the cost over the sum of the four prices")
    standard_error: float = about("sampling error of the objective")
    replications: int = about("paths simulated")
    cost_by_replication: Floats = about("cost per day on each path", shown=False)


def simulate(
    problem: Problem,
    *,
    reorder_point: float,
    order_up_to: float,
    scenarios: Scenarios | None = None,
    warm_up_days: int = 30,
) -> Simulation:
    """Simulate a policy, as in Appendix A.1.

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

    Examples
    --------
    >>> from humops_lite.simopt import base_case
    >>> steady = base_case(demand=10, up_days=None, lead_time_days=0)
    >>> run = simulate(steady, reorder_point=10, order_up_to=30)
    >>> round(run.orders_per_day, 3), run.mean_on_hand, run.shortage_per_day
    (0.333, 10.0, 0.0)
    """
    policy = checked_policy(reorder_point, order_up_to)
    pharmacy = Pharmacy(problem, scenarios, warm_up_days)
    totals = pharmacy.shelf.run(**policy, initial_stock=problem.initial_stock)
    costs = pharmacy.costs(totals)
    cost, error = mean_and_error(costs)[0].tolist()
    half_width = float(special.stdtrit(max(costs.size - 1, 1), 0.975)) * error
    return Simulation(
        cost_per_day=cost,
        cost_standard_error=error,
        cost_interval=(cost - half_width, cost + half_width),
        shortage_per_day=float(totals.shortage.mean()) / pharmacy.days,
        waste_per_day=float(totals.waste.mean()) / pharmacy.days,
        orders_per_day=float(totals.orders.mean()) / pharmacy.days,
        mean_on_hand=float(totals.held.mean()) / pharmacy.days,
        objective=cost / cost_scale(problem),
        standard_error=error / cost_scale(problem),
        replications=costs.size,
        cost_by_replication=costs[0],
    )


def replications_needed(
    *, standard_deviation: float, width: float, confidence: float = 0.95
) -> int:
    r"""Give the fewest replications for a confidence interval narrower than `width`.

    This is the rule of Section 2.4, :math:`n > (2 c \sigma / w)^2`, where :math:`c` is
    the normal quantile: 1.96 for 95%.

    Parameters
    ----------
    standard_deviation
        :math:`\sigma`, of one replication's cost, from a pilot run. The source takes
        the largest on the grid.
    width
        :math:`w`, from one end of the interval to the other.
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


class Pharmacy:
    """A problem on its scenarios: the shelf to run policies on, and their prices."""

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


def checked_policy(reorder_point: Any, order_up_to: Any) -> dict[str, Any]:
    """Check a pair of levels, and name them for the shelf."""
    level = checks.number(
        "order_up_to", order_up_to, at_least=0, at_most=checks.LARGEST
    )
    point = checks.number("reorder_point", reorder_point, at_least=0)
    if point > level:
        raise checks.invalid("reorder_point", point, f"at most order_up_to ({level:g})")
    return {"reorder_point": point, "order_up_to": level}
