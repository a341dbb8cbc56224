"""The formulas and searches, against sums, grids and the printed recipe."""

import math

import numpy as np
import pytest
from pytest import approx

from humops_lite.perishable import (
    base_case,
    daily_review_level,
    eoq_policy,
    evaluate,
    optimize,
)


def grid_costs(p, reviews):
    """Give the cost of just meeting the target, by (3.11), (3.13) and (3.15)."""
    d, target = p.down_fraction, p.max_shortage_fraction
    memory = 1 - p.disruption_probability - p.recovery_probability
    b = (1 - d) * (1 - (memory * (p.supply == "two_state")) ** reviews)
    if target >= d:
        x = np.full_like(b, (1 - target) / (1 - d))
        stock = (1 - d) * x**2 / 2
    else:
        m = np.floor(np.log(target * (1 - b) / d) / np.log(1 - b))
        tail = (1 - b) ** (m - 1)
        x = 1 / b + m - target / (d * b * tail)
        outages = (x - 0.5) * (1 - tail) - (1 - tail * (1 + (m - 1) * b)) / b
        stock = (1 - d) * (x - 0.5) + d * (outages + b * tail * (x - m) ** 2 / 2)
    cost = p.order_cost / reviews + p.holding_cost * p.daily_demand * reviews * stock
    return np.where(reviews * x <= (p.shelf_life_days or np.inf), cost, np.inf)


def test_evaluate_is_the_sum_over_runs_of_failures(literal, drugs):
    rng = np.random.default_rng(1)
    for p in drugs:
        review = rng.uniform(1, 30)
        level = p.daily_demand * rng.uniform(0, 100)
        score = evaluate(p, review_period=review, order_up_to=level)
        assert (score.cost_per_day, score.shortage_fraction) == approx(
            literal.score(p, review, level), abs=1e-10
        )
        life = p.shelf_life_days or math.inf
        assert score.stock_expires == (level > life * p.daily_demand)


def test_exact_is_feasible_and_no_point_of_a_dense_grid_is_cheaper(literal, drugs):
    reviews, kinds = np.geomspace(1, 3000, 8000), set()
    for p in drugs:
        best, least = optimize(p), grid_costs(p, reviews).min()
        kinds.add((best.feasible, best.shelf_life_binds))
        assert best.feasible == (least < np.inf)
        if best.feasible:
            cost, shortage = literal.score(p, best.review_period, best.order_up_to)
            assert best.cost_per_day == approx(cost)
            assert shortage == approx(p.max_shortage_fraction)
            assert least * 0.995 < cost <= least * (1 + 1e-9)
    assert kinds == {(True, False), (True, True), (False, True)}


def test_whole_days_is_the_best_of_every_whole_period(drugs):
    swings = [
        base_case(disruption_probability=a, recovery_probability=b, order_cost=cost)
        for a, b in ((0.9, 0.8), (0.3, 0.95), (0.99, 0.97))
        for cost in (2, 30, 250)
    ]
    for p in drugs + swings:
        best = optimize(p, method="whole_days")
        least = grid_costs(p, np.arange(1.0, 3000)).min()
        assert best.review_period % 1 == 0
        assert (best.cost_per_day if best.feasible else np.inf) == approx(least)


def test_paper_is_the_limit_of_the_printed_recipe(literal, drugs):
    capped = 0
    for p in (p for p in drugs[:60] if p.max_shortage_fraction < p.down_fraction):
        reviews = [1]
        while len(reviews) < 200 and reviews[-1] not in reviews[:-1]:
            reviews.append(round(literal.printed_step(p, reviews[-1])[0], 10))
        review, life = min(reviews[-2:]), p.shelf_life_days or math.inf
        policy = optimize(p, method="paper")
        binds = review * literal.printed_step(p, review)[1] > life
        assert policy.shelf_life_binds == binds
        while review > (shorter := life / literal.printed_step(p, review)[1]) + 1e-9:
            if (review := max(1, shorter)) == 1:
                break
        if policy.feasible:
            capped += binds
            assert policy.review_period == approx(review, rel=1e-5)
            assert policy.cost_per_day >= optimize(p).cost_per_day * (1 - 1e-9)
    assert capped


def test_a_target_out_of_reach_gets_the_least_shortage(literal):
    for life in (1, 2.5, 14, 30.7):
        p = base_case(shelf_life_days=life)
        best = optimize(p)
        tried = [literal.score(p, r, 45 * life)[1] for r in np.linspace(1, 4, 61)]
        assert not best.feasible and best.order_up_to == approx(45 * life)
        assert 0.05 < best.shortage_fraction <= min(tried) + 1e-12


def test_a_fixed_review_period_gets_the_least_level(literal):
    p = base_case()
    for review in (1, 7, 12.5):
        level = optimize(p, review_period=review).order_up_to
        assert level == approx(literal.least_level(p, review))
    late = optimize(p, review_period=40, method="whole_days")
    assert (late.feasible, late.order_up_to) == (False, 4050)


def test_changing_the_units_changes_nothing(drugs):
    for p in drugs[:30]:
        packs = p.replace(
            daily_demand=p.daily_demand / 12,
            holding_cost=p.holding_cost * 1200,
            order_cost=p.order_cost * 100,
        )
        assert optimize(packs).cost_per_day == approx(100 * optimize(p).cost_per_day)


def test_a_longer_life_or_a_laxer_target_never_costs_more(drugs):
    for p in drugs:
        if (before := optimize(p)).feasible:
            laxer = p.replace(max_shortage_fraction=1.1 * p.max_shortage_fraction)
            for easier in (laxer, p.replace(shelf_life_days=None)):
                assert optimize(easier).cost_per_day <= before.cost_per_day + 1e-9


def test_a_delivery_cost_counts_for_the_share_of_days_up():
    split = optimize(base_case(order_cost=100, delivery_cost=200))
    assert split.cost_per_day == approx(optimize(base_case()).cost_per_day)


@pytest.mark.parametrize("method", ["exact", "paper"])
def test_perfect_supply_gives_the_eoq(method):
    p = base_case(disruption_probability=0, max_shortage_fraction=0)
    for policy in (optimize(p, method=method), eoq_policy(base_case())):
        assert policy.order_up_to == approx(math.sqrt(2 * 250 * 45 / 0.025))
        assert policy.cost_per_day == approx(math.sqrt(2 * 250 * 45 * 0.025))


def test_the_eoq_stays_between_a_day_and_the_shelf_life():
    short = eoq_policy(base_case(shelf_life_days=10))
    assert (short.review_period, short.order_up_to) == (10, 450)
    assert short.shelf_life_binds
    assert eoq_policy(base_case(order_cost=0)).order_up_to == 45


def test_daily_level_is_the_best_of_every_level(literal, drugs):
    for p, price in zip(drugs, np.geomspace(0.01, 500, 60), strict=False):
        p = p.replace(shelf_life_days=80)
        a, b = literal.per_review(p, 1)
        chances = np.append(b, a * b * (1 - b) ** np.arange(80)) / (a + b)
        costs = [
            p.holding_cost * chances[:n] @ np.arange(n)[::-1]
            + price * (1 - chances[:n].sum())
            for n in range(1, 81)
        ]
        days = round(daily_review_level(p, shortage_cost=price) / p.daily_demand)
        assert costs[days - 1] == approx(min(costs))
