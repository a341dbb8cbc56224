"""Our value for each ledger row that differs, by a second method."""

import re

import numpy as np
from pytest import approx

from humops_lite.perishable import base_case, cases, optimize, simulate
from humops_lite.perishable.cases import paper_policy
from humops_lite.perishable.paper import theory


def test_brute_force_finds_the_cheaper_policy(literal):
    p, reviews = base_case(), [*range(1, 31), *np.arange(17.6, 17.9, 0.02)]
    levels = [literal.least_level(p, review) for review in reviews]
    costs = [literal.score(p, r, s)[0] for r, s in zip(reviews, levels, strict=True)]
    best, k = optimize(p), np.argmin(costs)
    assert (reviews[k], levels[k], costs[k]) == approx((17.74, 3193.3, 73.83), rel=1e-4)
    assert best.review_period == approx(reviews[k], abs=0.01)
    assert best.order_up_to == approx(levels[k], abs=1)
    assert literal.score(p, 4.95, 2412.92) == approx((100.58, 0.05), rel=1e-3)


def test_simulation_confirms_the_saving():
    runs = [
        simulate(base_case(), review_period=r, order_up_to=s)
        for r, s in ((18, 3217.09), (5, 2412.92))
    ]
    for run in runs:
        assert abs(run.shortage_fraction - 0.05) < 3 * run.shortage_standard_error
    assert runs[0].cost_per_day / runs[1].cost_per_day == approx(0.74, abs=0.01)


def test_the_printed_level_is_the_fifteenth_iterate(literal):
    review = 1
    for _ in range(15):
        review, periods = literal.printed_step(base_case(), review)
    assert 45 * review * periods == approx(2412.92, abs=0.005)


def test_the_printed_formula_is_off_even_with_bernoulli_supply(literal):
    p = base_case(supply="bernoulli")
    review, periods = literal.printed_step(p, 1)
    printed, longer = (literal.score(p, r, 45 * r * periods) for r in (review, 12.3))
    assert review == approx(paper_policy(supply="bernoulli").review_period)
    assert longer[0] < printed[0] and longer[1] == approx(printed[1])


def test_a_target_of_two_percent_is_met_below_the_cap(literal):
    policy = paper_policy(max_shortage_fraction=0.02)
    p = base_case(max_shortage_fraction=0.02)
    assert policy.order_up_to == approx(3540.37, abs=0.01)
    assert literal.least_level(p, policy.review_period) == approx(policy.order_up_to)
    assert paper_policy(max_shortage_fraction=0.0133).shelf_life_binds
    assert not paper_policy(max_shortage_fraction=0.0135).shelf_life_binds


def test_waste_passes_a_half_before_the_printed_probability(literal):
    p = base_case(shelf_life_days=60, disruption_probability=0.19)
    policy = cases.four_models(p)["outages only"]
    spells = np.random.default_rng(0).geometric([0.19, 1 / 30], size=(1500, 2))
    up = np.repeat([True, False] * 1500, spells.ravel()).tolist()
    waste = literal.live([45] * len(up), up, 2, policy.order_up_to, 60)[1].mean() / 45
    assert waste > 0.5
    assert cases.outcome(p, policy).waste_fraction == approx(waste, abs=0.015)


def test_ignoring_expiry_raises_shortage_by_four_fifths(literal):
    p = base_case(disruption_probability=0.18)
    policies = [cases.four_models(p)[name] for name in ("outages only", "both")]
    over, capped = (cases.outcome(p, policy).shortage_fraction for policy in policies)
    summed = [literal.score(p, review, 4050)[1] for review in (3, 1)]
    assert [over, capped] == approx(summed)
    assert over / capped - 1 == approx(0.81, abs=0.01)
    run = simulate(p, review_period=3, order_up_to=policies[0].order_up_to)
    assert abs(run.shortage_fraction - over) < 3 * run.shortage_standard_error


def test_the_shortage_integral_is_right_as_a_sum_over_days():
    def lost_on_day(t):
        return np.clip(t - 2, 0, 1)

    assert lost_on_day(np.arange(1, 5)).mean() == 0.5
    assert lost_on_day(np.arange(0.0005, 4, 0.001)).mean() == approx(0.375)
    assert theory._shortage_integral().evidence == "0.375 by (3.2), 0.5 by (3.8)"


def test_simulation_sides_with_the_first_daily_cost():
    p = base_case(shelf_life_days=30, order_cost=0)
    run = simulate(p, review_period=1, order_up_to=30 * 45)
    cost = run.cost_per_day + 25 * 45 * run.shortage_fraction
    first, second = map(
        float, re.findall(r"([\d.]+) by", theory._cases_meet().evidence)
    )
    assert cost == approx(first, abs=3 * 25 * 45 * run.shortage_standard_error)
    assert second < cost / 3
