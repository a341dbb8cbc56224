"""The experiments of the source's Section 3.6, which all use its own method."""

from functools import lru_cache
from typing import Any, NamedTuple

from scipy import stats

from humops_lite.perishable import (
    Policy,
    Problem,
    Simulation,
    base_case,
    eoq_policy,
    evaluate,
    optimize,
    simulate,
)
from humops_lite.perishable.problem import round_down, shelf_life

__all__ = [
    "Outcome",
    "bernoulli_shortage",
    "four_models",
    "noisy_demand",
    "outcome",
    "paper_policy",
    "pattern",
]

PERCENTS = tuple(n / 100 for n in range(1, 26))
LIVES = (14, 30, 60, 90, 120)
SENSITIVITY = {  # our own grids for Figures B2 to B7, whose data is not printed
    "shelf_life_days": (14, 30, 40, 48, 50, 52, 55, 60, 70, 80, 90, 120),
    "disruption_probability": PERCENTS,
    "recovery_probability": PERCENTS[:20],
    "max_shortage_fraction": PERCENTS,
    "holding_cost": tuple(n / 200 for n in range(1, 21)),
    "order_cost": tuple(range(50, 1001, 50)),
}


class Outcome(NamedTuple):
    """Units lost and units expired, each per unit demanded."""

    shortage_fraction: float
    waste_fraction: float


def paper_policy(**changes: Any) -> Policy:
    """Solve the base case, with any changes, by the source's method.

    Returns
    -------
    Policy
    """
    return optimize(base_case(**changes), method="paper")


def four_models(problem: Problem) -> dict[str, Policy]:
    """Solve models (a) to (d) of the source's Table 3.3.

    Returns
    -------
    dict
        A policy under the name of the risks that it allows for: ``"neither"``,
        ``"expiry only"``, ``"outages only"`` and ``"both"``.
    """
    keeps = problem.replace(shelf_life_days=None)
    return {
        "neither": eoq_policy(keeps),
        "expiry only": eoq_policy(problem),
        "outages only": optimize(keeps, method="paper"),
        "both": optimize(problem, method="paper"),
    }


@lru_cache(maxsize=256)
def outcome(problem: Problem, policy: Policy) -> Outcome:
    """Compute a policy's shortage and waste, with R rounded down as in Figure 3.4.

    Stock beyond the shelf life changes no shortage, so the formula gives that exactly.
    Only waste needs simulation.

    Returns
    -------
    Outcome
    """
    review, level = round_down(policy.review_period), policy.order_up_to
    usable = min(level, problem.daily_demand * shelf_life(problem))
    score = evaluate(problem, review_period=review, order_up_to=usable)
    if usable == level:
        return Outcome(score.shortage_fraction, 0.0)
    run = simulate(problem, review_period=review, order_up_to=level)
    return Outcome(score.shortage_fraction, run.waste_fraction)


def pattern(disruption_probability: float, ratio: float) -> Problem:
    """Make a supplier of Figure 3.6, down for `ratio` days for each day it is up.

    Returns
    -------
    Problem
        The base case with that supplier.
    """
    return base_case(
        disruption_probability=disruption_probability,
        recovery_probability=disruption_probability / ratio,
    )


@lru_cache(maxsize=64)
def noisy_demand(shelf_life_days: int, sd: float) -> Simulation:
    """Simulate the policy for steady demand on normal demand, as in Figure 3.7.

    Returns
    -------
    Simulation
    """
    problem = base_case(shelf_life_days=shelf_life_days)
    policy = optimize(problem, method="paper")
    return simulate(
        problem,
        review_period=policy.review_period,
        order_up_to=policy.order_up_to,
        demand=stats.norm(problem.daily_demand, sd) if sd else None,
    )


def bernoulli_shortage(problem: Problem) -> float:
    """Evaluate a policy that takes each day's supply as independent: Figure 3.8.

    Returns
    -------
    float
        The share of demand that it loses with the problem's own supplier.
    """
    policy = optimize(problem.replace(supply="bernoulli"), method="paper")
    return evaluate(
        problem, review_period=policy.review_period, order_up_to=policy.order_up_to
    ).shortage_fraction
