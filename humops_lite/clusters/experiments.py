"""The experiments of Sections 4.3 to 4.5, on the stand-ins. Results are kept."""

from functools import lru_cache

import numpy as np

from humops_lite.clusters import (
    Comparison,
    Policy,
    Problem,
    base_case,
    cases,
    cluster_demand,
    compare_decomposition,
    decomposed_cost,
    evaluate,
    lower_bounds,
)
from humops_lite.clusters.problem import POLICIES, limits, require_pair
from humops_lite.clusters.problem.limits import Ints
from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.records import Record, about

__all__ = [
    "Bracket",
    "Gap",
    "bounds",
    "cost_table",
    "decomposition",
    "review_gap",
    "rule_gap",
    "seasonality_gap",
    "variability_gap",
]

_MOST_EACH = 180  # the largest starting stock; a clinic's mean demand is 120 to 135


class Gap(Record):
    """An extra cost for two clinics that each start with 0 to 180 units."""

    mean: float = about("USD, over all starting stocks")
    largest: float = about("USD, at the worst starting stocks")
    percent: float = about("the mean, over the mean cost that it adds to")
    table: Floats = about("USD, by the first and the second clinic's stock")


class Bracket(Record):
    """Costs between which the optimum of a large group must lie."""

    total_stocks: Ints = about("units in the whole group")
    decomposed_cost: Floats = about("USD, with separate clusters: an upper bound")
    pooling_bound: Floats = about("USD, with all stock in one place: a lower bound")


def cost_table(policy: Policy) -> Floats:
    """Lay out a pair's costs by the two stocks; NaN where the total is too high."""
    require_pair(checks.instance("policy", policy, Policy).problem)
    table = np.full((policy.max_total_stock + 1,) * 2, np.nan)
    table[tuple(policy.states.T)] = policy.values
    return table


def decomposition(number: int, *, independent: bool = True) -> Comparison:
    """Compare the three designs for one group of Table 7, at stocks of 10 to 32."""
    return _decomposition(cases.group(number, independent=independent), int(number))


@lru_cache(maxsize=1)
def bounds() -> Bracket:
    """Bound the optimum of 14 independent clinics, at the stocks of Table 8."""
    problem, clusters = cases.fourteen_clinics()
    stocks = np.arange(48, 97, 6)
    # The pooling bound is exact, so the smallest sample will do.
    lower = [lower_bounds(problem, total_stock=int(s), samples=2) for s in stocks]
    return Bracket(
        total_stocks=stocks,
        decomposed_cost=decomposed_cost(
            problem, clusters=clusters, total_stocks=stocks
        ),
        pooling_bound=np.array([bound.pooling_bound for bound in lower]),
    )


def rule_gap(policy: str, *, against: str = "optimal") -> Gap:
    """Give what a rule costs over another, as in Figure 11."""
    ours = checks.option("policy", policy, POLICIES)
    theirs = checks.option("against", against, POLICIES)
    return _gap(_costs(base_case(), ours), _costs(base_case(), theirs))


def seasonality_gap(*, cv: float = 1.0) -> Gap:
    """Give what rising demand costs over flat demand of the same total: Figure 12."""
    flat = cases.two_clinic_demand(means=(40, 40, 40), cv=cv)
    return _gap(_with_cv(cv), _costs(base_case(demand=flat), "optimal"))


def variability_gap(*, cv: float = 2.0, against: float = 0.5) -> Gap:
    """Give what a higher nominal coefficient of variation costs: Figure 12."""
    against = checks.number("against", against, at_least=0, at_most=2)
    return _gap(_with_cv(cv), _with_cv(against))


def review_gap(days: int) -> Gap:
    """Give what a review every few days costs over a daily one, as in Figure 13.

    For 90 days each clinic needs 0 to 3 units a day.
    """
    days = checks.integer("days", days, at_least=1, at_most=limits.MOST_PERIODS)
    levels = np.outer(range(4), [1, 1])
    daily = base_case(
        demand=cluster_demand(values=levels, independent=True, periods=90)
    )
    slower = daily.replace(review_every=days)
    return _gap(_costs(slower, "optimal"), _costs(daily, "optimal"))


@lru_cache(maxsize=8)
def _decomposition(problem: Problem, number: int) -> Comparison:
    return compare_decomposition(
        problem, clusters=cases.CLUSTERS[number], total_stocks=range(10, 33, 2)
    )


@lru_cache(maxsize=32)
def _costs(problem: Problem, policy: str) -> Floats:
    solved = evaluate(problem, policy=policy, max_total_stock=2 * _MOST_EACH)
    return cost_table(solved)[: _MOST_EACH + 1, : _MOST_EACH + 1]


def _with_cv(cv: float) -> Floats:
    return _costs(base_case(demand=cases.two_clinic_demand(cv=cv)), "optimal")


def _gap(costs: Floats, reference: Floats) -> Gap:
    extra = costs - reference
    return Gap(
        mean=float(extra.mean()),
        largest=float(extra.max()),
        percent=float(100 * extra.mean() / reference.mean()),
        table=extra,
    )
