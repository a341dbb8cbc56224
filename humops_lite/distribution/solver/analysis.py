"""Analyse a problem: shortage floor, gain from recourse, information and equity."""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.progress import progress
from humops_lite.distribution.problem import Problem
from humops_lite.distribution.solver.api import evaluate, optimize
from humops_lite.distribution.solver.formulation import MEASURES
from humops_lite.distribution.solver.results import (
    EquityPrice,
    GainSplit,
    InformationValue,
    Plan,
)

_MOST_WEIGHTS = 1_000


def shortage_floor(problem: Problem) -> float:
    r"""Give a lower bound on the expected shortage: equation (5) of chapter 4.

    Even if every unit finds a patient, the demand in excess of the supply goes unmet.

    Returns
    -------
    float
        :math:`E[(\sum_j d_j - \sigma)^+]`, in units.

    Examples
    --------
    >>> from humops_lite.distribution import base_case
    >>> round(shortage_floor(base_case()), -4)
    670000.0
    """
    totals = checks.instance("problem", problem, Problem).season_demand.sum(axis=1)
    return float(problem.probabilities @ np.maximum(totals - problem.supply, 0))


def split_gain(
    problem: Problem, *, recourse: str = "transshipment", relays: bool = True
) -> GainSplit:
    """Split the saving over the baseline into better routing and pooling of risk.

    A planner who knows the scenario in advance has no risk to pool. What the recourse
    would save even her comes from its arcs, which open cheaper routes.

    Parameters
    ----------
    problem
        The network, demand, supply and costs.
    recourse, relays
        As in `optimize`, with two stages.

    Returns
    -------
    GainSplit
        In money. The two parts add up to the total.

    Examples
    --------
    Hospitals deliver on the same roads before the season and during it:

    >>> from humops_lite.distribution import stand_in
    >>> gain = split_gain(stand_in(region="Northern"), recourse="delayed")
    >>> round(gain.routing), gain.pooling > 0
    (0, True)
    """
    best = optimize(problem, recourse=recourse, relays=relays)
    total = optimize(problem, recourse="none").total_cost - best.total_cost
    known = _wait_and_see_cost(problem, recourse, relays)
    routing = max(_wait_and_see_cost(problem, "none") - known, 0.0)
    return GainSplit(total=total, routing=routing, pooling=total - routing)


def value_of_information(
    problem: Problem, *, recourse: str = "transshipment", stages: int = 2
) -> InformationValue:
    """Compare the optimum with planning for mean demand, and with perfect foresight.

    All three planners have the same recourse. The one who plans for the mean sees no
    reason to wait, and holds nothing at the districts unless shipping is cheaper in
    the season.

    Parameters
    ----------
    problem
        The network, demand, supply and costs.
    recourse, stages
        As in `optimize`.

    Returns
    -------
    InformationValue
        The three expected costs, the value of the stochastic solution and the
        expected value of perfect information.

    Examples
    --------
    >>> from humops_lite.distribution import stand_in
    >>> value = value_of_information(stand_in(region="Northern"), recourse="delayed")
    >>> value.perfect_information_cost < value.optimal_cost < value.mean_plan_cost
    True
    """
    best = optimize(problem, recourse=recourse, stages=stages).total_cost
    if stages == 3 and problem.late_cost_factor < 1:
        allowed = "at least 1 to value information with three stages"
        raise checks.invalid("late_cost_factor", problem.late_cost_factor, allowed)
    mean_plan = _deterministic_plan(problem, problem.mean_demand, recourse)
    mean_plan_cost = evaluate(
        problem,
        clinic_stock=mean_plan.clinic_stock,
        district_stock=mean_plan.district_stock,
        recourse=recourse,
        stages=stages,
    ).total_cost
    wait_and_see = _wait_and_see_cost(problem, recourse)
    return InformationValue(
        mean_plan_cost=mean_plan_cost,
        optimal_cost=best,
        perfect_information_cost=wait_and_see,
        value_of_stochastic_solution=max(mean_plan_cost - best, 0.0),
        value_of_perfect_information=max(best - wait_and_see, 0.0),
    )


def price_of_equity(
    problem: Problem,
    *,
    weights: ArrayLike,
    equity: str = "deviation",
    recourse: str = "transshipment",
    stages: int = 2,
) -> EquityPrice:
    """Solve for each of several weights on inequity.

    The charge is equation (8) of chapter 4, and the paper's appendix A.4.

    Parameters
    ----------
    problem
        The network, demand, supply and costs.
    weights
        The values of `equity_weight` to try, in money per unit.
    equity, recourse, stages
        As in `optimize`.

    Returns
    -------
    EquityPrice
        At each weight, the inequity left and the extra transport and shortage cost.

    Examples
    --------
    >>> from humops_lite.distribution import stand_in
    >>> curve = price_of_equity(stand_in(region="Northern"), weights=[0, 5])
    >>> bool(curve.inequity[1] < curve.inequity[0]), bool(curve.price[1] > 0)
    (True, True)
    """
    tried = checks.array("weights", weights, ndim=1, at_least=0, at_most=1e9)
    checks.size_limit(
        "The number of weights", len(tried), limit=_MOST_WEIGHTS, advice="Try fewer."
    )
    checks.option("equity", equity, MEASURES)
    solve = partial(optimize, problem, recourse=recourse, stages=stages, equity=equity)
    cheapest = solve()
    plans = [
        solve(equity_weight=weight) if weight else cheapest
        for weight in progress(tried, label="weights")
    ]
    costs = np.array([plan.transport_cost + plan.shortage_cost for plan in plans])
    return EquityPrice(
        weights=tried,
        inequity=np.array([plan.inequity(equity) for plan in plans]),
        expected_shortage=np.array([plan.expected_shortage for plan in plans]),
        price=np.maximum(costs - cheapest.total_cost, 0),
    )


def _deterministic_plan(
    problem: Problem, demand: Floats, recourse: str, relays: bool = True
) -> Plan:
    certain = problem.replace(demand=[demand], probabilities=[1])
    return optimize(certain, recourse=recourse, relays=relays)


def _wait_and_see_cost(problem: Problem, recourse: str, relays: bool = True) -> float:
    """Give the expected cost of a planner who knows the scenario from the start."""
    costs = [
        _deterministic_plan(problem, demand, recourse, relays).total_cost
        for demand in progress(problem.season_demand, label="scenarios")
    ]
    return float(problem.probabilities @ costs)
