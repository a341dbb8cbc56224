"""Refusals, limiting cases and size limits."""

import numpy as np
import pytest
from pytest import approx

from humops_lite.perishable import base_case, evaluate, optimize, simulate

RULE = {"review_period": 5, "order_up_to": 2400}
SWINGS = {"disruption_probability": 0.9, "recovery_probability": 0.8}


@pytest.mark.parametrize(
    ("changes", "options", "words"),
    [
        ({"daily_demand": 0}, {}, "daily_demand .* above 0"),
        ({"shelf_life_days": 0.5}, {}, "shelf_life_days"),
        ({"max_shortage_fraction": 5}, {}, "max_shortage_fraction .* below 1"),
        ({"recovery_probability": 0}, {}, "recovery_probability"),
        ({"disruption_probability": 1, "recovery_probability": 1}, {}, "both be 1"),
        ({"supply": "bernouli"}, {}, "Did you mean 'bernoulli'"),
        ({}, {"method": "whole days"}, "Did you mean 'whole_days'"),
        ({}, {"method": "whole_days", "review_period": 2.5}, "review_period"),
        ({"max_shortage_fraction": 0.3}, {"method": "paper"}, "at most 0.25"),
        (SWINGS, {}, "whole_days"),
        (SWINGS, {"review_period": 2.5}, "review_period must be whole"),
        ({"shelf_life_days": None, "holding_cost": 0}, {}, "holding_cost"),
        ({"shelf_life_days": None, "max_shortage_fraction": 0}, {}, "above 0"),
    ],
)
def test_refusals_say_what_is_wrong(changes, options, words):
    with pytest.raises(ValueError, match=words):
        optimize(base_case(**changes), **options)


@pytest.mark.parametrize("supplier", [{}, SWINGS])
def test_free_holding_orders_as_seldom_as_the_shelf_life_allows(supplier):
    p = base_case(holding_cost=0, **supplier)
    best = optimize(p, method="whole_days")
    longer = evaluate(p, review_period=best.review_period + 1, order_up_to=4050)
    assert best.feasible and best.shelf_life_binds
    assert longer.shortage_fraction > 0.05


def test_free_attempts_are_daily():
    assert optimize(base_case(order_cost=0)).review_period == 1


def test_a_target_equal_to_the_share_of_days_down_needs_no_reserve():
    for method in ("exact", "paper"):
        policy = optimize(base_case(max_shortage_fraction=0.25), method=method)
        assert policy.periods_covered == 1
        assert policy.safety_stock == approx(0, abs=1e-6)


def test_no_shortage_at_all_is_out_of_reach_unless_outages_last_a_day():
    assert not optimize(base_case(max_shortage_fraction=0)).feasible
    brief = base_case(max_shortage_fraction=0, recovery_probability=1)
    policy = optimize(brief, method="whole_days")
    assert (policy.feasible, policy.review_period, policy.order_up_to) == (True, 1, 90)


@pytest.mark.usefixtures("capped")
@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"horizon_days": 10**6}, "limit of 100,000"),
        ({"replications": 10**6}, "limit of 50,000,000"),
        ({"demand": np.ones(7)}, "demand must be shaped"),
        ({"supply_available": [1, 0]}, "supply_available must be shaped"),
    ],
)
def test_simulations_of_the_wrong_size_are_refused(options, words):
    with pytest.raises(ValueError, match=words):
        simulate(base_case(), **RULE, **options)


def test_a_search_that_cannot_finish_says_so(monkeypatch):
    monkeypatch.setattr(
        "humops_lite.perishable.solver.branch_and_bound._MOST_BRANCHES", 3
    )
    with pytest.raises(ValueError, match="whole review periods"):
        optimize(base_case(), method="whole_days")
