"""The chapter's plain solver agrees with the fast one."""

from functools import cache

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from humops_lite import simopt
from humops_lite.simopt import cases, textbook
from humops_lite.simopt.problem import COSTS
from humops_lite.teaching.steps import steps_for


def plain_costs(problem, years, s, S, warm_up=30):
    prices = [getattr(problem, name) for name in COSTS]
    drug = prices, problem.lead_time_days, problem.shelf_life_months, warm_up
    return textbook.yearly_costs(s, S, years.demand, years.supply_available, *drug)


@pytest.mark.parametrize("seed", range(15))
def test_every_year_costs_what_the_fast_simulator_says(seed):
    rng, drug = np.random.default_rng(seed), cases.made_up_drug(seed)
    years = simopt.sample_scenarios(drug, replications=8, seed=seed)
    (s, S), warm_up = np.sort(rng.integers(0, 4000, 2)), int(rng.integers(100))
    run = simopt.simulate(
        drug, reorder_point=s, order_up_to=S, scenarios=years, warm_up_days=warm_up
    )
    assert plain_costs(drug, years, s, S, warm_up) == approx(run.cost_by_replication)


def test_the_interval_and_the_comparison_agree_with_scipy():
    rng = np.random.default_rng(0)
    first = rng.exponential(5, 4000)
    second = first + rng.normal(0.1, 1, 4000)
    interval, gain = textbook.paired_comparison(first, second)
    expected = stats.ttest_rel(first, second).confidence_interval()
    assert interval == approx(tuple(expected), abs=1e-4)
    (a, both), (_, b) = np.cov(first, second)
    assert gain == approx((a + b) / (a + b - 2 * both))


@pytest.mark.parametrize("seed", range(20))
def test_the_search_finds_the_bottom_of_a_bowl_as_the_fast_one_does(seed):
    x, y = np.sort(np.random.default_rng(seed).uniform(-5, 35, 2))

    def bowl(s, S):
        return (s - x) ** 2 + 3 * (S - y) ** 2

    fast = simopt.search_grid(objective=bowl, levels=range(30), method="binary")
    found = textbook.binary_grid_search(lambda pair: bowl(*pair), range(30))
    assert found == fast.path[-1]


def test_the_search_finds_the_best_policy_for_the_papers_drug():
    drug = simopt.base_case()
    years = simopt.sample_scenarios(drug, replications=100)
    cost = cache(lambda pair: plain_costs(drug, years, *pair).mean())
    found = textbook.binary_grid_search(cost, cases.LEVELS)
    assert cost(found) == approx(cases.paper_surface(100).cost_per_day)


def test_a_day_written_another_way_passes_its_check():
    def one_day(shelf, road, demand, up, month_end, s, S):
        arrived, *road = road
        stock = np.array(np.broadcast_arrays(*shelf[:-1], shelf[-1] + arrived))
        short = np.maximum(demand - stock.sum(axis=0), 0)
        left = np.clip(stock.cumsum(axis=0) - demand, 0, stock)
        wasted = left[0] * month_end
        if month_end:
            left = np.append(left[1:], 0 * left[:1], axis=0)
        position = left.sum(axis=0) + sum(road)
        placed = np.logical_and(up, position < s)
        road.append(placed * (S - position))
        return left, road, [short, wasted, placed, left.sum(axis=0)]

    assert steps_for("simopt").check(one_day)


def test_the_trace_is_the_plain_day_repeated():
    drug = simopt.base_case()
    years = simopt.sample_scenarios(drug, replications=3)
    log = simopt.trace(
        drug, reorder_point=900, order_up_to=2500, scenarios=years, replication=2
    )
    shelf, road = [0] * 3, [0] * 7
    for t, today in enumerate(
        zip(years.demand[2], log["supply_available"], strict=True)
    ):
        shelf, road, (short, wasted, _, held) = textbook.one_day(
            shelf, road, *today, t % 30 == 29, 900, 2500
        )
        names = ("shortage", "waste", "end_stock", "order", "on_order")
        assert [log[x][t] for x in names] == [short, wasted, held, road[-1], sum(road)]
