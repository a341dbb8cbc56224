"""The chapter's plain solver agrees with the fast one."""

import numpy as np
import pulp
import pytest
from pytest import approx
from scipy import stats

from humops_lite import airlift, solve_lp
from humops_lite.airlift import textbook
from humops_lite.teaching.steps import steps_for


def random_problem(seed):
    rng = np.random.default_rng(seed)
    regions = int(rng.integers(1, 4))
    families = [
        lambda mean: stats.uniform(0, 2 * mean),
        lambda mean: stats.norm(mean, mean / 4),
        lambda mean: stats.gamma(6, scale=mean / 6),
    ]
    means = rng.uniform(60, 140, regions)
    return airlift.Problem(
        demands=[families[rng.integers(3)](mean) for mean in means],
        budget=50 * means.sum() * rng.uniform(0.7, 1.2),
        surface_cost=rng.uniform(45, 55, regions),
        air_cost=rng.uniform(56, 80),
    )


@pytest.mark.parametrize("seed", range(8))
def test_the_sampled_program_finds_the_optimum_of_its_years(seed):
    problem = random_problem(seed)
    years = airlift.sample_demand(problem, size=32, seed=seed)
    model, surface, air_budget = textbook.sampled_program(
        years, problem.budget, problem.surface_cost, problem.air_cost
    )
    least = solve_lp(model)
    fast = airlift.optimize(problem.replace(demands=years))
    assert least == approx(fast.expected_shortage, abs=1e-6)
    stocks = np.array([stock.value() for stock in surface])
    flown = air_budget.value() / problem.air_cost
    assert textbook.average_shortage(years, stocks, flown) == approx(least, abs=1e-6)


@pytest.mark.parametrize("seed", range(8))
def test_the_convolution_scores_and_finds_the_best_plan(seed):
    problem = random_problem(seed)
    fast = airlift.optimize(problem)
    scored = textbook.expected_shortage(
        problem.demands, fast.surface, fast.air_quantity
    )
    assert scored == approx(fast.expected_shortage, abs=0.005)

    surface, flown = textbook.best_plan(
        problem.demands, problem.budget, problem.surface_cost, problem.air_cost
    )
    plan = airlift.evaluate(
        problem, surface=surface.clip(0), air_budget=max(flown, 0) * problem.air_cost
    )
    assert plan.spending == approx(problem.budget)
    assert plan.expected_shortage == approx(fast.expected_shortage, abs=0.005)


def test_a_linear_program_written_another_way_passes_its_step():
    def sampled_program(years, budget, surface_cost, air_cost):
        model = pulp.LpProblem("flights", pulp.LpMinimize)
        stocks = [model.add_variable(f"q{i}", 0) for i in range(len(surface_cost))]
        reserve = model.add_variable("R", 0)
        model += pulp.lpDot(surface_cost, stocks) + reserve <= budget
        unmet = []
        for s, year in enumerate(years.tolist()):
            flown = [model.add_variable(f"f{s}_{i}", 0) for i in range(len(year))]
            model += air_cost * pulp.lpSum(flown) <= reserve
            for i, demand in enumerate(year):
                unmet.append(model.add_variable(f"u{s}_{i}", 0))
                model += stocks[i] + flown[i] + unmet[-1] >= demand
        model += pulp.lpSum(unmet) * (1 / len(years))
        return model, stocks, reserve

    assert steps_for("airlift").check(sampled_program)
