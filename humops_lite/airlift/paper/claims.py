"""Test the paper's propositions and lessons on the solver's plans.

A claim that holds here has survived these cases; that is evidence, and no proof.
"""

import itertools
from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import stats

from humops_lite.airlift import (
    Problem,
    ShipmentPlan,
    base_case,
    cases,
    evaluate,
    optimize,
    sample_demand,
)
from humops_lite.airlift.problem import costs
from humops_lite.teaching.ledger import Verdict

_CLOSE = 2e-3  # between stocking factors; the optimum is flat


def verdicts() -> dict[str, Verdict]:
    """Give the verdict on every claim, by id."""
    return {
        **_stocking_factors(),
        "P2": _first_order_condition(regions=(3, 4, 6)),
        "A2b": _first_order_condition(regions=(2,)),
        **_when_air_pays(),
        **_uncertainty_at_fixed_factor(),
        **_uncertainty_at_the_optimum(),
        **_lessons(),
    }


def _uniform(sds: Any, means: Any = 100, **changes: Any) -> Problem:
    halves = np.sqrt(3) * np.array(sds)
    demands = list(map(stats.uniform, means - halves, 2 * halves))
    return base_case(demands=demands, **changes)


def _random_problems(*, equal_sd: bool, regions: int) -> list[Problem]:
    rng = np.random.default_rng(regions)
    problems = []
    for _ in range(4):
        sds = np.sort(
            rng.uniform(15, 45, 1 if equal_sd else regions) * np.ones(regions)
        )
        means = rng.uniform(100, 160, regions)
        budget = 50 * means.sum() * rng.uniform(0.95, 1.15)
        problems.append(_uniform(sds, means, budget=budget, air_cost=60))
    return problems


def _common_factor(problem: Problem, air_budget: float) -> float:
    """The paper's equations (5), (6) and (8)."""
    units = (problem.budget - air_budget) / costs(problem)[0][0]
    return float((units - problem.mean_demand.sum()) / problem.demand_sd.sum())


def _follows_formula(problems: list[Problem], **options: Any) -> Verdict:
    plans = [optimize(problem, **options) for problem in problems]
    worst = max(
        np.abs(plan.stocking_factors - _common_factor(problem, plan.air_budget)).max()
        for problem, plan in zip(problems, plans, strict=True)
    )
    return Verdict(worst < _CLOSE, f"within {worst:.4f} in {len(plans)} random cases")


def _rises_with_spread(problems: list[Problem]) -> Verdict:
    plans = [plan for plan in map(optimize, problems) if plan.air_budget > 0]
    rising = sum(np.diff(plan.stocking_factors).min() > -_CLOSE for plan in plans)
    return Verdict(
        0 < rising == len(plans), f"in {rising} of {len(plans)} random cases"
    )


def _stocking_factors() -> dict[str, Verdict]:
    uneven, even = (
        {n: _random_problems(equal_sd=equal, regions=n) for n in (2, 3, 5)}
        for equal in (False, True)
    )
    loss = max(
        optimize(p, fair=True).expected_shortage / optimize(p).expected_shortage - 1
        for p in even[3]
    )
    return {
        "P1a": _follows_formula(uneven[3] + uneven[5], air_budget=0),
        "P1b": _follows_formula(even[3] + even[5]),
        "P1c": _rises_with_spread(uneven[3] + uneven[5]),
        "A1a": _follows_formula(uneven[2], air_budget=0),
        "A1b": _follows_formula(even[2]),
        "A1c": _rises_with_spread(uneven[2]),
        "R1": _follows_formula(uneven[3], fair=True, air_budget=2000),
        "R2": Verdict(loss < 1e-6, f"one variable loses {abs(loss):.5%} in 4 cases"),
    }


def _first_order_condition(regions: Sequence[int]) -> Verdict:
    """The paper's (10): in a year with shortage, n c / a regions ran out on average."""
    errors = []
    for n in regions:
        problem = cases.equal_regions(n).replace(air_cost=65)
        plan = optimize(problem)
        gaps = np.maximum(sample_demand(problem, size=2**16) - plan.surface, 0)
        out_of_stock = (gaps[gaps.sum(axis=1) > plan.air_quantity] > 0).sum(axis=1)
        errors.append(out_of_stock.mean() * 65 / (costs(problem)[0].sum()) - 1)
    worst = np.abs(errors).max()
    return Verdict(worst < 0.005, f"within {worst:.2%}, by simulation")


def _when_air_pays() -> dict[str, Verdict]:
    agree, interior = [], []
    for budget, step in itertools.product((8_000, 10_000, 13_000), (0.99, 1.01)):
        problem = _uniform([30, 30], budget=budget)
        threshold = 50 * (1 + problem.demands[0].cdf(budget / 100))
        plan = optimize(problem.replace(air_cost=step * threshold))
        agree.append((plan.air_budget > 0) == (step < 1))
        plan = optimize(problem.replace(air_cost=51))
        interior.append(plan.stocking_factors.min() > _CLOSE - np.sqrt(3))
    # The paper's own cases with equal standard deviations, from Tables 4 and 3.
    two = optimize(cases.equal_regions(2))
    no_air = f"Table 4's two regions have a/c = 1.6 and fly {two.air_quantity:.1f}"
    alike = cases.uneven_variances(0)
    lowest, highest = np.sum([demand.support() for demand in alike.demands], axis=0)
    limit = 50 * (alike.budget / 50 - lowest) / (highest - lowest)
    flown = optimize(alike).air_quantity
    above = (
        f"in Table 3's first column that threshold is USD {limit:.0f}, yet at USD 80 "
        f"the best plan flies {flown:.1f}"
    )
    return {
        "A2a": Verdict(all(agree), "1% either side of the threshold, at 3 budgets"),
        "P3": Verdict(all(interior), "at 3 budgets, even with a/c = 1.02"),
        "P2-prose": Verdict(two.air_quantity > 0, no_air),
        "lesson-1": Verdict((flown > 0) == (limit > 80), above),
    }


def _at_factor(z: float, sd: float, budget: float) -> tuple[ShipmentPlan, float]:
    """Score one stocking factor; the slope in air stock is the chance of shortage."""
    problem, stock = _uniform([sd, sd], budget=budget, air_cost=60), 100 + z * sd
    plan, more = (
        evaluate(problem, surface=stock, air_budget=budget - 100 * stock + extra)
        for extra in (0, 0.6)
    )
    return plan, (plan.expected_shortage - more.expected_shortage) / 0.01


def _uncertainty_at_fixed_factor() -> dict[str, Verdict]:
    def changes(z: float, budget: float) -> list[float]:
        (low, p_low), (high, p_high) = (_at_factor(z, sd, budget) for sd in (25, 40))
        shortage = high.expected_shortage - low.expected_shortage
        return [shortage, p_high - p_low, high.air_quantity - low.air_quantity]

    rich = {z: changes(z, budget=12_000) for z in (-1.0, -0.4, 0.2, 0.45)}
    least = min(min(change[:2]) for change in rich.values())
    opposed = all(z * change[2] < 0 for z, change in rich.items())
    poor = np.array([changes(z, budget=9_000) for z in (-1.7, -1.2, -0.8, -0.45)])
    falls = (poor[:, :2] < -1e-6).sum(axis=0)
    return {
        "P4": Verdict(least >= 0, "at 4 stocking factors, from sd 25 to 40"),
        "P4-chance": Verdict(falls[1] > 0, f"it falls at {falls[1]} of 4 factors"),
        "P4-mean": Verdict(falls[0] > 0, f"it falls at {falls[0]} of 4 factors"),
        "L1": Verdict(opposed, "at 4 stocking factors, each held fixed"),
    }


def _uncertainty_at_the_optimum() -> dict[str, Verdict]:
    def trend(**changes: float) -> tuple[float, float, float, str]:
        low, high = (optimize(_uniform([sd, sd], **changes)) for sd in (15, 20))
        z, z_then = low.stocking_factors[0], high.stocking_factors[0]
        words = (
            f"with budget {changes['budget']} and air cost {changes['air_cost']}, sd "
            f"15 to 20 takes z from {z:.3f} to {z_then:.3f} and the air quantity from "
            f"{low.air_quantity:.2f} to {high.air_quantity:.2f}"
        )
        return z, z_then - z, high.air_quantity - low.air_quantity, words

    z, z_change, air_change, rich = trend(budget=12_000, air_cost=70)
    _, poor_z_change, poor_air_change, poor = trend(budget=9_000, air_cost=60)
    shortages = [
        optimize(_uniform([sd, sd], budget=budget, air_cost=60)).expected_shortage
        for budget in (9_000, 12_000)
        for sd in (15, 25, 40)
    ]
    rising = bool((np.diff(np.reshape(shortages, (2, 3))) > 0).all())
    return {
        "L2": Verdict(poor_air_change * poor_z_change < 0, poor),
        "P5": Verdict(z * air_change < 0 < z * z_change, rich),
        "lesson-4": Verdict(rising, "at 2 budgets, from sd 15 to 25 to 40"),
    }


def _lessons() -> dict[str, Verdict]:
    def shortages(problems: Any) -> tuple[Any, str]:
        values = np.array([optimize(p).expected_shortage for p in problems])
        return values, ", ".join(f"{value:.2f}" for value in values)

    pooled, by_regions = shortages(map(cases.equal_regions, range(2, 7)))
    each = pooled / np.arange(2, 7)
    air = [optimize(cases.equal_regions(n)).air_quantity for n in range(2, 7)]
    focused, by_gap = shortages(map(cases.uneven_variances, (0, 2260, 4620)))
    tied, by_rho = shortages(map(cases.correlated_normals, (0, 0.1, 0.5)))
    best = optimize(base_case())
    moved = best.surface + np.array([30, -30])
    cost = evaluate(base_case(), surface=moved, air_budget=0).expected_shortage
    cost -= best.expected_shortage
    return {
        "S54-total": Verdict((np.diff(pooled) < 0).all(), by_regions),
        "S54-each": Verdict(
            (np.diff(each) < 0).all(), f"from {each[0]:.2f} to {each[-1]:.2f}"
        ),
        "S54-air": Verdict(air[-1] < max(air), ", ".join(f"{q:.1f}" for q in air)),
        "S55": Verdict((np.diff(tied) > 0).all(), by_rho),
        "lesson-6": Verdict((np.diff(focused) < 0).all(), by_gap),
        "lesson-7": Verdict(cost > 0, f"30 more for Niger adds {cost:.2f} to shortage"),
    }
