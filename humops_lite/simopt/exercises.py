"""The exercises of chapter 7. Show one to read it; call its ``check`` to answer."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
from scipy import stats

from humops_lite import simopt
from humops_lite.simopt import textbook
from humops_lite.teaching.exercise import Exercise

__all__ = [
    "by_hand",
    "common_paths",
    "naive",
    "newsvendor",
    "optimism",
    "quota",
    "sample_size",
]


def _by_hand(stock: int, demand: int, outage: int, lead_time: int) -> float:
    problem = simopt.base_case(
        initial_stock=stock, lead_time_days=lead_time, shelf_life_months=2
    )
    days = np.arange(1, 121)
    path = simopt.Scenarios(demand=0 * days + demand, supply_available=days > outage)
    level = 30 * demand  # enough to end the shortage, too little to expire
    run = simopt.simulate(
        problem, reorder_point=level, order_up_to=level, scenarios=path, warm_up_days=0
    )
    return len(days) * (5 * run.shortage_per_day + run.waste_per_day)


by_hand = Exercise(
    question="""
    On the morning of day 1 you hold @stock fresh units, with a shelf life of 2 months
    and nothing on order. Demand is @demand a day. The supplier is down on days 1 to
    @outage, and you order as soon as you can, with a lead time of @lead_time days. A
    unit short costs 5 and a unit wasted costs 1. What do shortage and waste cost in
    all, before the order arrives?
    """,
    hint="The stock expires on the night of day 60. Find the night of the order, and "
    "then count the days on the road.",
    figures={"stock": 800, "demand": 10, "outage": 70, "lead_time": 4},
    choices={
        "stock": range(650, 951, 10),
        "outage": range(62, 81),
        "lead_time": range(2, 9),
    },
    solve=_by_hand,
    mistakes={
        "The order comes a day later: it spends L whole days on the road.": (
            lambda **given: _by_hand(**given) - 5 * given["demand"]
        ),
        "You left out the stock that expires on day 60.": (
            lambda **given: _by_hand(**given) - given["stock"] + 60 * given["demand"]
        ),
    },
    unit="unit prices",
    tolerance=0.5,
)


def _sample_size(pilot: int, error: float, margin: float) -> int:
    spread = error * np.sqrt(pilot)
    return simopt.replications_needed(standard_deviation=spread, width=2 * margin)


sample_size = Exercise(
    question="""
    A pilot of @pilot replications estimates a policy's cost with a standard error of
    @error. How many replications give a 95% interval of plus or minus @margin?
    """,
    hint="Recover the standard deviation of one replication first. The width in "
    "equation (4) is twice the margin.",
    figures={"pilot": 100, "error": 0.75, "margin": 0.25},
    choices={"pilot": range(50, 201, 10), "error": [0.5, 0.6, 0.7, 0.8, 0.9]},
    solve=_sample_size,
    mistakes={
        "You took the standard error for the standard deviation of one year.": (
            lambda pilot, error, margin: _sample_size(1, error, margin)
        ),
        "The width is twice the margin.": (
            lambda pilot, error, margin: _sample_size(pilot, error, margin / 2)
        ),
    },
    unit="replications",
    tolerance=2,
)


def _common_paths(first: float, second: float, correlation: float) -> float:
    apart = first**2 + second**2
    return apart / (apart - 2 * correlation * first * second)


common_paths = Exercise(
    question="""
    The costs of two policies have standard deviations of @first and @second over the
    replications. On common paths their correlation is @correlation. How many times as
    many replications would you need, to estimate the difference between them equally
    well, if each policy had independent paths of its own?
    """,
    hint="Use equation (5) with and without the correlation. The replications needed "
    "are in proportion to the variance.",
    figures={"first": 7, "second": 8, "correlation": 0.98},
    choices={"second": [6.5, 7.5, 8, 8.5, 9], "correlation": [0.9, 0.93, 0.96, 0.99]},
    solve=_common_paths,
    mistakes={
        "That is the ratio of standard errors. Replications go with its square.": (
            lambda **given: _common_paths(**given) ** 0.5
        ),
        "You dropped the 2 from equation (5).": (
            lambda first, second, correlation: _common_paths(
                first, second, correlation / 2
            )
        ),
    },
    unit="times",
    tolerance=0.1,
)


def _newsvendor(mean: float, shortage_cost: float, holding_cost: float) -> float:
    return stats.poisson(mean).ppf(shortage_cost / (shortage_cost + holding_cost))


newsvendor = Exercise(
    question="""
    Test the simulator on a case with a known answer. Demand is Poisson with a mean of
    @mean a day. The supplier never fails, the lead time is 0, nothing expires and
    orders are free, so you top up to $S$ every night. A unit short costs
    @shortage_cost and a unit left at night costs @holding_cost. What is the best $S$?
    Work it out, and then see whether `optimize` agrees.
    """,
    hint="Each day is a newsvendor problem: find the smallest $S$ that covers demand "
    "with a chance of at least $b/(b+h)$. For the test, give `base_case` "
    "`up_days=None` and `shelf_life_months=None` among its changes, and search "
    "`levels=range(1, 51)`.",
    figures={"mean": 25, "shortage_cost": 5, "holding_cost": 1},
    choices={"mean": range(8, 37), "shortage_cost": range(3, 10)},
    ranges={"mean": (8, 36, 0.5), "shortage_cost": (3, 9, 0.25)},
    solve=_newsvendor,
    mistakes={
        "You stocked the mean demand, though a unit short costs more than one left.": (
            lambda mean, **_: mean
        ),
        "You swapped the two costs.": (
            lambda mean, shortage_cost, holding_cost: _newsvendor(
                mean, holding_cost, shortage_cost
            )
        ),
    },
    unit="units",
    tolerance=0,
)


@cache
def _searches(outage: float, between: float) -> tuple[simopt.Policy, simopt.Policy]:
    """Search without outages, and with them."""
    real = simopt.base_case(
        up_days=stats.geom(1 / between), down_days=stats.geom(1 / outage)
    )
    levels = range(100, 2501, 100)
    rosy = real.replace(up_days=None)
    naive, wise = (
        simopt.optimize(
            p, scenarios=simopt.sample_scenarios(p, replications=200), levels=levels
        )
        for p in (rosy, real)
    )
    return naive, wise


def _naive(outage: float, between: float) -> float:
    naive, wise = _searches(outage, between)
    return wise.costs[naive.reorder_point, naive.order_up_to] - wise.cost_per_day


naive = Exercise(
    question="""
    Take the base case, with geometric spells that average @between days up and @outage
    days down. A planner ignores outages, and finds the best policy for a supplier that
    never fails. How much more does that policy really cost than the best one? Use
    `levels=range(100, 2501, 100)` and 200 replications with the default seed
    throughout.
    """,
    hint="A plain number, as in `down_days=30`, means spells of exactly that length. "
    "Geometric ones with that mean are `stats.geom(1 / 30)`. Optimise once with "
    "`up_days=None`, and once for the real problem, each on its own "
    "`simopt.sample_scenarios(..., replications=200)`. Price the planner's policy on "
    "the real ones: `simopt.simulate(real, reorder_point=..., order_up_to=..., "
    "scenarios=...).cost_per_day`.",
    figures={"outage": 20, "between": 150},
    choices={"outage": range(15, 46), "between": range(80, 201, 10)},
    solve=_naive,
    unit="unit prices a day",
    tolerance=0.05,
)


def _gap_in_promises(outage: float, between: float) -> float:
    naive, wise = _searches(outage, between)
    return wise.cost_per_day - naive.cost_per_day


# The question of `naive`, with few enough choices that its wrong methods, each of which
# takes two searches, can be tested on all of them.
optimism = replace(
    naive,
    choices={"outage": (15, 25, 35, 45), "between": (80, 120, 160, 200)},
    mistakes={
        "That is the planner's whole cost. Take away the cost of the best policy.": (
            lambda **given: _naive(**given) + _searches(**given)[1].cost_per_day
        ),
        "You priced the planner's policy without outages. Run it on the real years.": (
            _gap_in_promises
        ),
    },
)


@cache
def _daily_counts(quota: int, cut: Callable[[Any, int], Any]) -> Any:
    """Average (U, X, O, H) under (1600, 1700), with ``cut(order, quota)`` ordered."""
    years = simopt.sample_scenarios(simopt.base_case(), replications=100)
    shelf, road, log = [0] * 3, [0] * 7, []
    for t in range(1, years.days + 1):
        today = years.demand[:, t - 1], years.supply_available[:, t - 1], t % 30 == 0
        shelf, road, counts = textbook.one_day(shelf, road, *today, 1600, 1700)
        road[-1] = cut(road[-1], quota)
        log.append([np.mean(count) for count in counts])
    return np.mean(log[30:], axis=0)


def _quota(
    quota: int, shortage_cost: float, cut: Callable[[Any, int], Any] = np.minimum
) -> float:
    return float(_daily_counts(quota, cut) @ [shortage_cost, 1, 0.5, 0.001])


def _refuse(order: Any, quota: int) -> Any:
    return np.where(order <= quota, order, 0)


quota = Exercise(
    question="""
    The supplier rations its customers: it cuts any order to at most @quota units, and
    forgets the rest. You may order again the next night, at the usual cost of an order.
    A unit short now costs @shortage_cost. What does the policy (1600, 1700) cost a day,
    on the 100 `years`?
    """,
    hint="Tonight's order is the last entry of `road`. It has a value for each year, "
    "so use `np.minimum`.",
    figures={"quota": 40, "shortage_cost": 8},
    choices={"quota": range(30, 71, 2), "shortage_cost": range(4, 21)},
    ranges={"shortage_cost": (4, 20, 0.5)},
    solve=_quota,
    mistakes={
        "That is the cost with no quota.": (
            lambda quota, shortage_cost: _quota(1700, shortage_cost)
        ),
        "A large order is cut down, not refused.": (
            lambda **given: _quota(**given, cut=_refuse)
        ),
    },
    unit="unit prices a day",
    tolerance=0.02,
)
