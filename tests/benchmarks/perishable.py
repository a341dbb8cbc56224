"""A formulary of made-up drugs, against scipy's differential evolution on each."""

import math
from functools import partial

import numpy as np
from scipy.optimize import NonlinearConstraint, differential_evolution

from humops_lite import perishable
from humops_lite.perishable.solver.cost_curve import CostCurve
from humops_lite.perishable.solver.formulas import DailyChain
from tests.benchmarks.race import Race

SAMPLE = 250  # drugs that a baseline solves


def formulary(size):
    rng = np.random.default_rng(0)

    def draw(low, high):
        return math.exp(rng.uniform(math.log(low), math.log(high)))

    return [
        perishable.Problem(
            daily_demand=draw(1, 500),
            holding_cost=draw(0.001, 0.5),
            order_cost=draw(20, 500),
            shelf_life_days=round(draw(90, 730)),
            max_shortage_fraction=draw(0.02, 0.1),
            disruption_probability=draw(1 / 365, 1 / 30),
            recovery_probability=draw(1 / 30, 1 / 5),
        )
        for _ in range(size)
    ]


def evolve_both(p):
    """Search R and the days of stock, on the library's formulas with no checks."""
    chain = DailyChain(p)

    def cost(point):
        review, cover = map(float, point)
        stock = p.daily_demand * review * chain.every(review).mean_stock(cover / review)
        return p.order_cost / review + p.holding_cost * stock

    def shortage(point):
        review, cover = map(float, point)
        return chain.every(review).share_lost(cover / review)

    longest = p.shelf_life_days / (1 - p.max_shortage_fraction)
    return differential_evolution(
        cost,
        [(1, longest), (0, p.shelf_life_days)],
        constraints=NonlinearConstraint(shortage, -np.inf, p.max_shortage_fraction),
        polish=False,  # the polish is slower, and can end outside the constraint
        rng=0,
    ).fun


def evolve_review(p):
    """Search R alone, given the library's formula for the level."""
    curve = CostCurve(p)
    longest = curve.longest_feasible(1, 2 * curve.upper_bound(math.inf))
    return differential_evolution(
        lambda point: curve.cost(float(point[0])), [(1, longest)], polish=False, rng=0
    ).fun


def costs(solve, drugs):
    return [solve(drug) for drug in drugs]


def never_costlier(ours, theirs):
    excess = np.divide(theirs, ours[: len(theirs)]) - 1
    assert np.isfinite(excess).all() and excess.min() > -1e-9, excess
    return f"never costlier; the baseline by up to {excess.max():.1%}"


def races():
    drugs = formulary(25_000)
    for size, baseline, words in (
        (2_500, evolve_both, ""),
        (2_500, evolve_review, ", the baseline given our formula for S"),
    ):
        yield Race(
            work=f"`perishable`, {size:,} drugs{words}",
            ours=partial(
                costs, lambda p: perishable.optimize(p).cost_per_day, drugs[:size]
            ),
            baseline=partial(costs, baseline, drugs[:SAMPLE]),
            agree=never_costlier,
            share=SAMPLE / size,
        )
