"""The priced simulation against a plain loop, known limits and its own invariants."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pytest import approx
from scipy import stats

from humops_lite import simopt
from humops_lite.simopt import cases
from tests.simopt import plain

BASE = simopt.base_case()
YEARS = simopt.sample_scenarios(BASE, replications=40)


def run(problem=BASE, s=1000, S=2300, scenarios=YEARS, **options):
    return simopt.simulate(
        problem, reorder_point=s, order_up_to=S, scenarios=scenarios, **options
    )


@pytest.mark.parametrize("seed", range(12))
def test_costs_equal_a_plain_loop(seed):
    rng = np.random.default_rng(seed)
    problem = cases.made_up_drug(seed).replace(
        demand=[stats.poisson(20), stats.norm(20, 25), stats.nbinom(1, 0.05)][seed % 3],
        shelf_life_months=[1, 2, 3, None][seed % 4],
        initial_stock=rng.choice([0, 3000]),
    )
    years = simopt.sample_scenarios(
        problem, horizon_days=200, replications=4, seed=seed
    )
    s, S = np.sort(rng.integers(1, 2500, 2))
    warm_up = rng.choice([0, 30, 95])
    result = run(problem, s, S, years, warm_up_days=warm_up)
    expected = plain.costs(problem, years, s, S, warm_up)
    assert_allclose(result.cost_by_replication, expected)
    assert result.cost_standard_error == approx(stats.sem(expected))
    interval = stats.ttest_1samp(expected, 0).confidence_interval()
    assert result.cost_interval == approx(tuple(interval))


def test_parts_add_up_and_the_objective_is_the_scaled_cost():
    r = run()
    parts = [r.shortage_per_day, r.waste_per_day, r.orders_per_day, r.mean_on_hand]
    assert min(parts) > 0
    assert np.dot(parts, [5, 1, 0.5, 0.001]) == approx(r.cost_per_day)
    assert 6.501 * r.objective == approx(r.cost_per_day)
    assert 6.501 * r.standard_error == approx(r.cost_standard_error)


def test_daily_top_up_is_a_newsvendor():
    problem = simopt.base_case(
        up_days=None,
        lead_time_days=0,
        shelf_life_months=None,
        holding_cost=1,
        order_cost=0,
    )
    years = simopt.sample_scenarios(problem, replications=200)
    best = simopt.optimize(problem, scenarios=years, levels=range(20, 40))
    level = problem.demand.ppf(5 / 6)
    exact = problem.demand.expect(lambda d: np.maximum(5 * (d - level), level - d))
    assert best.order_up_to == level
    assert best.cost_per_day == approx(exact, abs=3 * best.cost_standard_error)


def test_shortage_under_outages_follows_the_two_state_chain():
    """With k days of stock, a day is short if the last k nights were all down."""
    alpha, beta, k = 0.05, 0.2, 4
    problem = simopt.base_case(
        demand=1,
        up_days=stats.geom(alpha),
        down_days=stats.geom(beta),
        lead_time_days=0,
    )
    short = run(problem, k, k, None).shortage_per_day
    assert short == approx(alpha / (alpha + beta) * (1 - beta) ** (k - 1), rel=0.04)


def test_a_reorder_point_of_zero_never_orders():
    result = run(s=0)
    assert result.orders_per_day == 0
    assert result.shortage_per_day == approx(YEARS.demand[:, 30:].mean())


def test_rescaling_units_changes_nothing():
    prices = {"shortage_cost": 5 * 64, "waste_cost": 64, "holding_cost": 0.064}
    packs = YEARS.replace(demand=YEARS.demand / 64)
    scaled = run(BASE.replace(**prices), 1000 / 64, 2300 / 64, packs)
    assert_allclose(scaled.cost_by_replication, run().cost_by_replication)


def test_free_everything_and_a_single_path_have_their_limiting_answers():
    free = BASE.replace(shortage_cost=0, waste_cost=0, holding_cost=0, order_cost=0)
    one = run(free, scenarios=simopt.sample_scenarios(free, replications=1))
    assert one.objective == 0
    assert np.isinf([one.standard_error, *one.cost_interval]).all()


def test_demand_and_supply_have_separate_repeatable_streams():
    def sample(seed=0, **changes):
        return simopt.sample_scenarios(
            BASE.replace(**changes), replications=40, seed=seed
        )

    assert sample() == YEARS != sample(seed=1)
    assert_array_equal(sample(down_days=5).demand, YEARS.demand)
    assert_array_equal(sample(demand=3).supply_available, YEARS.supply_available)


@pytest.mark.parametrize(("shape", "runs"), [((50,), 1000), ((7, 50), 7)])
def test_recorded_demand_sets_the_shape_of_the_default_scenarios(shape, runs):
    result = run(BASE.replace(demand=np.full(shape, 9)), s=0, scenarios=None)
    assert (result.replications, result.shortage_per_day) == (runs, 9)


@pytest.mark.parametrize("confidence", [0.8, 0.95, 0.999])
def test_replication_rule_gives_the_fewest_that_suffice(confidence):
    n = simopt.replications_needed(
        standard_deviation=7, width=0.3, confidence=confidence
    )
    low, high = stats.norm.interval(confidence, scale=7 / np.sqrt([n, n - 1]))
    assert (high - low)[0] < 0.3 <= (high - low)[1]


def test_the_first_year_turns_on_the_month_in_which_the_first_order_lands():
    """With 28 days it lands on day 30, and expires a month sooner than with 29."""
    early, late = (run(BASE.replace(lead_time_days=n), 2100, 2200) for n in (28, 29))
    assert early.waste_per_day > 2 * late.waste_per_day
