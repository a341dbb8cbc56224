"""Two heuristics that minimise a renewal-reward formula for the average cost.

Both buy one unit at a time while the road is closed. Their formulas drain stock
evenly through the period, whereas the dynamic program charges only for what is left
at its end. So they exceed the `average_cost` of `evaluate` by h/2 times the share of
periods with no emergency delivery.
"""

import math

import numpy as np

from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.lastmile.problem import Problem, delivery_costs, roads
from humops_lite.lastmile.solver.results import EOQRule, TwoParameterRule

_LEAST_RECOVERY = 1e-15


def closed_form_cost(
    problem: Problem, *, reorder_point: int, order_up_to: int, approximate: bool = False
) -> float:
    """Give a cycle's mean cost over its mean length: equation (8).

    This is the source's Corollary 2. `textbook.cycle_cost` is the plain form.

    Parameters
    ----------
    problem
        With two road states, one season and a demand of one unit a period.
    reorder_point, order_up_to
        As in `evaluate`. A reorder point of 1 gives equation (6).
    approximate
        Drop the second factor of equation (5), as in the source's (1.10).

    Returns
    -------
    float
        The cost per period.

    Examples
    --------
    >>> from humops_lite.lastmile import base_case
    >>> round(closed_form_cost(base_case(), reorder_point=2, order_up_to=4), 2)
    681.57
    """
    cycles = _Cycles(problem, approximate)
    most = problem.capacity
    low = checks.integer("reorder_point", reorder_point, at_least=1, at_most=most)
    high = checks.integer("order_up_to", order_up_to, at_least=low, at_most=most)
    return float(cycles.average_costs(low - 1)[high - low])


def two_parameter_heuristic(
    problem: Problem, *, approximate: bool = False
) -> TwoParameterRule:
    """Try every pair of thresholds in equation (8): the source's Section 1.5.1.

    Parameters
    ----------
    problem
        With two road states, one season and a demand of one unit a period.
    approximate
        As in `closed_form_cost`.

    Returns
    -------
    TwoParameterRule
        The best pair, and its cost per period.

    Examples
    --------
    >>> from humops_lite.lastmile import base_case
    >>> two_parameter_heuristic(base_case())
    TwoParameterRule(reorder_point=1, order_up_to=4, average_cost=613.812)
    """
    cycles = _Cycles(problem, approximate)
    least = [cycles.average_costs(spare).min() for spare in range(problem.capacity)]
    spare = int(np.argmin(least))
    return TwoParameterRule(
        reorder_point=spare + 1,
        order_up_to=spare + 1 + int(cycles.average_costs(spare).argmin()),
        average_cost=float(least[spare]),
    )


def eoq_heuristic(problem: Problem, *, rounding: str = "nearest") -> EOQRule:
    """Size the truck's load by the square-root formula (7), the source's (1.11).

    Parameters
    ----------
    problem
        With two road states, one season and a demand of one unit a period.
    rounding
        ``"nearest"`` gives the loads that the source prints, and ``"up"`` follows
        its text. ``"best"`` drops the approximation behind the formula, and takes
        the whole number that minimises equation (6).

    Returns
    -------
    EOQRule
        The load before and after rounding, and its cost per period.

    Examples
    --------
    >>> from humops_lite.lastmile import base_case
    >>> rule = eoq_heuristic(base_case())
    >>> round(rule.continuous_quantity, 3), rule.order_up_to
    (3.987, 4)
    """
    cycles = _Cycles(problem, approximate=False)
    rounding = checks.option("rounding", rounding, ("nearest", "up", "best"))
    costs, ideal = cycles.average_costs(0), cycles.square_root_formula()
    clipped = min(max(ideal, 1), problem.capacity)
    load = {
        "nearest": math.floor(clipped + 0.5),
        "up": math.ceil(clipped - 1e-9),  # 4 but for rounding error is 4
        "best": int(costs.argmin()) + 1,
    }[rounding]
    return EOQRule(
        reorder_point=1,
        order_up_to=load,
        continuous_quantity=ideal,
        average_cost=float(costs[load - 1]),
    )


class _Cycles:
    """The terms of equation (8). A cycle runs from one truck to the next.

    Its geometric series are summed term by term. The printed closed forms are the
    same numbers, but lose their digits when the recovery probability is small.
    """

    def __init__(self, problem: Problem, approximate: bool) -> None:
        alpha, self.beta = _checked_road(problem)
        self.truck, self.holding = problem.truck_cost, problem.holding_cost
        self.emergency = float(delivery_costs(problem)[1][1])
        self.closed_share = alpha / (alpha + self.beta)
        self.steps = np.arange(problem.capacity)
        # The chance of a closed road 1, 2, ... periods after a truck: equation (5).
        self.closed = alpha * np.cumsum((1 - alpha - self.beta) ** self.steps)
        if checks.flag("approximate", approximate):
            self.closed[:] = self.closed_share
        self.still_closed = (1 - self.beta) ** self.steps

    def average_costs(self, spare: int) -> Floats:
        """Give C(s, S) for s = `spare` + 1 and each S from s up."""
        spans = self.steps[: len(self.steps) - spare] + 1  # Q = S - s + 1
        closed = self.closed[: len(spans)]
        held = (spare - 0.5 - self.steps[:spare]) @ self.still_closed[:spare]
        bought = self.still_closed[spare] / self.beta
        waiting = self.holding * held + self.emergency * bought
        draining = self.holding * spans * (spare + spans / 2)
        return (self.truck + draining + closed * waiting) / (spans + closed / self.beta)

    def square_root_formula(self) -> float:
        """Give Q*, with no subtraction of nearly equal numbers."""
        # sqrt(2 * outlay / h + wait**2) - wait
        wait = self.closed_share / self.beta
        outlay, h = self.truck + wait * self.emergency, self.holding
        if h == 0 or outlay == 0:
            return math.inf if h == 0 else 0.0
        root = math.sqrt(h) * math.sqrt(2 * outlay + h * wait**2)
        return 2 * outlay / (root + h * wait)


def _checked_road(problem: Problem) -> tuple[float, float]:
    checks.instance("problem", problem, Problem)
    scope = "for the closed forms (optimize has no such limit)"
    if roads(problem).shape != (1, 2, 2):
        allowed = f"one 2 x 2 matrix {scope}"
        raise checks.invalid("transitions", problem.transitions, allowed)
    if np.flatnonzero(problem.demand_pmf).tolist() != [1]:
        raise checks.invalid("demand_pmf", problem.demand_pmf, f"(0, 1) {scope}")
    (_, alpha), (beta, _) = roads(problem)[0].tolist()
    if alpha == 0:
        return 0.0, 1.0  # a road that never closes need not reopen
    if beta < _LEAST_RECOVERY:
        name = "The recovery_probability in transitions"
        raise checks.invalid(name, beta, f"at least {_LEAST_RECOVERY} {scope}")
    return alpha, beta
