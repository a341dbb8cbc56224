"""What to measure a plan against: the floor, better information, and equal shortage."""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.progress import progress
from humops_lite.core.records import Record, about
from humops_lite.distribution.problem import Problem
from humops_lite.distribution.solver.api import evaluate, optimize
from humops_lite.distribution.solver.formulation import MEASURES

_MOST_WEIGHTS = 1_000


class InformationValue(Record):
    """The expected total costs of three planners, and the two gaps between them."""

    mean_plan_cost: float = about("placing stock as if demand were sure to be its mean")
    optimal_cost: float = about("placing stock for all the scenarios")
    perfect_information_cost: float = about("placing stock with the scenario known")
    value_of_stochastic_solution: float = about("the first cost less the second")
    value_of_perfect_information: float = about("the second cost less the third")


class EquityPrice(Record):
    """What more equal shortages cost. Each field has a value per weight."""

    weights: Floats = about("charge per unit of inequity")
    inequity: Floats = about("expected value of the measure, in units")
    expected_shortage: Floats = about("units of demand unmet, on average")
    price: Floats = about("transport and shortage cost, above the least possible")


def shortage_floor(problem: Problem) -> float:
    r"""Give the expected shortage that no plan beats, in units.

    It is :math:`E[(\sum_j d_j - \sigma)^+]`: even if every unit finds a patient, the
    demand in excess of the supply goes unmet.

    Examples
    --------
    >>> from humops_lite.distribution import base_case
    >>> round(shortage_floor(base_case()), -4)
    670000.0
    """
    totals = checks.instance("problem", problem, Problem).season_demand.sum(axis=1)
    return float(problem.probabilities @ np.maximum(totals - problem.supply, 0))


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

    Examples
    --------
    >>> from humops_lite.distribution import stand_in
    >>> value = value_of_information(stand_in(region="Northern"), recourse="delayed")
    >>> value.perfect_information_cost < value.optimal_cost < value.mean_plan_cost
    True
    """
    best = optimize(problem, recourse=recourse, stages=stages).total_cost
    sure = partial(problem.replace, probabilities=[1])
    guess = optimize(sure(demand=[problem.mean_demand]), recourse=recourse)
    naive = evaluate(
        problem,
        clinic_stock=guess.clinic_stock,
        district_stock=guess.district_stock,
        recourse=recourse,
        stages=stages,
    ).total_cost
    # With demand known, a third stage adds nothing.
    seasons = progress(problem.season_demand, label="scenarios")
    costs = [optimize(sure(demand=[d]), recourse=recourse).total_cost for d in seasons]
    foresight = float(problem.probabilities @ costs)
    return InformationValue(
        mean_plan_cost=naive,
        optimal_cost=best,
        perfect_information_cost=foresight,
        value_of_stochastic_solution=max(naive - best, 0.0),
        value_of_perfect_information=max(best - foresight, 0.0),
    )


def price_of_equity(
    problem: Problem,
    *,
    weights: ArrayLike,
    equity: str = "deviation",
    recourse: str = "transshipment",
    stages: int = 2,
) -> EquityPrice:
    """Trace what it costs to even out the shortages, as in appendix A.4.

    Parameters
    ----------
    problem
        The network, demand, supply and costs.
    weights
        The values of `equity_weight` to try, in money per unit.
    equity, recourse, stages
        As in `optimize`.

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
