"""The solvers against brute force, simulation and limits with known answers."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from humops_lite import airlift
from humops_lite.airlift import Problem, base_case, evaluate, optimize


def unmet(problem, years, surface, reserve):
    """Fly to the cheapest destination first, year by year, and count what is left."""
    fares = problem.air_cost * np.ones(problem.regions)
    gaps, money = np.maximum(years - surface, 0), np.full(len(years), float(reserve))
    for i in np.argsort(fares):
        flown = np.minimum(gaps[:, i], money / fares[i])
        gaps[:, i] -= flown
        money -= flown * fares[i]
    return gaps.sum(axis=1)


def random_problem(seed):
    rng = np.random.default_rng(seed)
    n = rng.integers(1, 5)
    laws = [stats.gamma(3, scale=30), stats.norm(90, 25), stats.uniform(20, 150)]
    return Problem(
        demands=[laws[k] for k in rng.integers(3, size=n)],
        budget=n * rng.uniform(3000, 7000),
        surface_cost=rng.uniform(45, 55, n),
        air_cost=rng.uniform(55, 80, n),
    )


@pytest.mark.parametrize(
    "demands",
    [
        [stats.lognorm(0.6, scale=80), stats.expon(scale=90), 70],
        [stats.norm(60, 50), stats.triang(0.2, 10, 200), stats.poisson(80)],
        [stats.binom(20, 0.5, loc=60), stats.randint(50, 70), stats.bernoulli(0.5)],
    ],
)
def test_score_agrees_with_plain_simulation(demands):
    problem = base_case(demands=demands, air_cost=[90, 60, 75])
    rng, size = np.random.default_rng(0), 200_000
    years = np.column_stack([draw(law, size, rng) for law in demands])
    losses = unmet(problem, years, [55, 45, 40], 900)
    plan = evaluate(problem, surface=[55, 45, 40], air_budget=900)
    assert plan.expected_shortage == approx(losses.mean(), abs=4 * stats.sem(losses))
    runs_out = (years > [55, 45, 40]).mean(axis=0)
    assert plan.stockout_probabilities == approx(runs_out, abs=0.005)


def draw(law, size, rng):
    if np.isscalar(law):
        return np.full(size, float(law))
    return law.rvs(size=size, random_state=rng).astype(float)


@pytest.mark.parametrize("seed", range(3))
def test_weighted_table_agrees_with_a_grid_of_plans(seed):
    rng = np.random.default_rng(seed)
    years, weights = rng.uniform(0, 200, (12, 2)), rng.random(12)
    problem = base_case(demands=years, weights=weights, budget=9000, air_cost=[58, 64])
    grid = min(
        np.average(unmet(problem, years, [a, b], 9000 - 50 * (a + b)), weights=weights)
        for a in range(0, 181, 3)
        for b in range(0, 181 - a, 3)
    )
    plan = optimize(problem)
    losses = unmet(problem, years, plan.surface, plan.air_budget)
    assert plan.expected_shortage == approx(np.average(losses, weights=weights))
    assert grid - 1.5 <= plan.expected_shortage <= grid + 1e-9


def test_slsqp_on_a_long_table_finds_the_linear_programs_optimum():
    years = np.random.default_rng(0).gamma(3, 30, (150, 3))
    exact = optimize(base_case(demands=years, air_cost=60))
    plan = optimize(base_case(demands=np.tile(years, (10, 1)), air_cost=60))
    excess = plan.expected_shortage - exact.expected_shortage
    assert -1e-9 <= excess <= plan.optimality_gap + 1e-9 < 1e-3


@pytest.mark.parametrize("seed", range(6))
def test_optimum_spends_the_budget_and_beats_every_rival(seed):
    problem, rng = random_problem(seed), np.random.default_rng(seed)
    best = optimize(problem)
    assert best.spending == approx(problem.budget) and best.feasible
    assert airlift.perfect_foresight_shortage(problem) <= best.expected_shortage + 1e-6
    spending = np.append(best.surface * problem.surface_cost, best.air_budget)
    rivals = [optimize(problem, fair=True), optimize(problem, air_budget=0)]
    for other in rng.dirichlet(np.ones(len(spending)), 5) * problem.budget:
        mix = 0.95 * spending + 0.05 * other
        surface = mix[:-1] / problem.surface_cost
        rivals.append(evaluate(problem, surface=surface, air_budget=mix[-1]))
    assert best.expected_shortage <= min(r.expected_shortage for r in rivals) + 1e-4
    richer = optimize(problem.replace(budget=1.1 * problem.budget))
    assert richer.expected_shortage < best.expected_shortage


@pytest.mark.parametrize(("units", "money"), [(1e6, 1), (1, 1e-6), (1e-4, 1e5)])
def test_rescaling_units_or_money_changes_nothing(units, money):
    scaled = Problem(
        demands=[stats.uniform(0, 273 * units), stats.uniform(0, 342 * units)],
        budget=12_500 * money,
        surface_cost=50 * money / units,
        air_cost=60 * money / units,
    )
    usual = optimize(base_case(air_cost=60)).expected_shortage
    assert optimize(scaled).expected_shortage / units == approx(usual, rel=1e-6)


def test_limits_with_known_answers():
    assert optimize(base_case(budget=0)).expected_shortage == approx(307.5)
    assert optimize(base_case(budget=1e6)).expected_shortage == approx(0, abs=1e-6)
    assert optimize(base_case(demands=[100, 200])).expected_shortage == approx(50)
    alone = optimize(base_case(demands=[stats.expon(scale=200)], air_cost=51))
    assert alone.expected_shortage == approx(200 * np.exp(-250 / 200))
    assert alone.air_budget == 0


def test_fifty_regions_close_their_gap():
    demands = [stats.gamma(2 + i % 5, scale=20 + i) for i in range(50)]
    plan = optimize(base_case(demands=demands, budget=450_000, air_cost=65))
    assert plan.air_budget > 0
    assert plan.optimality_gap < 1e-4 * plan.expected_shortage


def test_earmarked_money_stays_in_the_air():
    assert optimize(base_case(), min_air_budget=3000).air_budget == approx(3000)
    cheap = base_case(air_cost=55)
    free = optimize(cheap)
    assert free.air_budget > 3000
    assert optimize(cheap, air_budget=3000).air_budget == approx(3000)
    earmarked = optimize(cheap, min_air_budget=3000)
    assert earmarked.expected_shortage == approx(free.expected_shortage)


def test_fair_plan_has_one_stocking_factor():
    first, second = optimize(base_case(air_cost=60), fair=True).stocking_factors
    assert first == approx(second)


@pytest.mark.parametrize("seed", [0, 2, 3])
def test_air_pays_just_below_the_break_even_cost_and_not_above(seed):
    problem = random_problem(seed)
    cost = airlift.break_even_air_cost(problem)
    assert optimize(problem.replace(air_cost=0.99 * cost)).air_budget > 0
    assert optimize(problem.replace(air_cost=1.01 * cost)).air_budget == 0


def test_samples_have_the_stated_correlation_and_repeat():
    problem = base_case(demands=[stats.norm(500, 50)] * 2, correlation=-0.6)
    years = airlift.sample_demand(problem)
    assert np.corrcoef(years.T)[0, 1] == approx(-0.6, abs=0.01)
    assert (years == airlift.sample_demand(problem)).all()
    assert (years != airlift.sample_demand(problem, seed=1)).any()
