"""The chapter's plain solver, against the fast one."""

import math

import numpy as np
import pytest
from pytest import approx

from humops_lite.perishable import base_case, evaluate, optimize, textbook
from humops_lite.teaching.steps import steps_for


@pytest.fixture
def two_state(drugs):
    return [p for p in drugs if p.supply == "two_state"]


def letters(p):
    return {
        "q": p.daily_demand,
        "h": p.holding_cost,
        "K": p.order_cost,
        "gamma": p.max_shortage_fraction,
        "alpha": p.disruption_probability,
        "beta": p.recovery_probability,
    }


def test_cost_and_shortage_are_those_of_evaluate(two_state):
    rng = np.random.default_rng(1)
    for p in two_state:
        q, h, K, _, alpha, beta = letters(p).values()
        R, x = rng.uniform(1, 30), rng.exponential(4)
        chain = p.down_fraction, textbook.success_chance(R, alpha, beta)
        fast = evaluate(p, review_period=R, order_up_to=q * R * x)
        g = textbook.mean_stock(x, *chain)
        assert K / R + h * q * R * g == approx(fast.cost_per_day)
        assert textbook.share_lost(x, *chain) == approx(fast.shortage_fraction)


def test_the_best_whole_period_is_that_of_optimize(two_state):
    kinds = set()
    for p in two_state:
        fast = optimize(p, method="whole_days")
        e = p.shelf_life_days or math.inf
        R, S, cost = textbook.best_policy(range(1, 500), e=e, **letters(p))
        kinds.add((fast.feasible, fast.shelf_life_binds))
        if fast.feasible:
            assert cost == approx(fast.cost_per_day)
            assert optimize(p, review_period=R).order_up_to == approx(S)
        else:
            assert cost == math.inf
    assert kinds == {(True, False), (True, True), (False, True)}


@pytest.mark.parametrize("supplier", [(1 / 90, 1 / 30), (0.05, 0.1), (0.1, 0.02)])
def test_the_published_iteration_is_the_method_of_the_paper(supplier):
    alpha, beta = supplier
    p = base_case(
        disruption_probability=alpha, recovery_probability=beta, shelf_life_days=None
    )
    fast = optimize(p, method="paper")
    plain = textbook.published_policy(**letters(p))
    assert plain == approx((fast.review_period, fast.order_up_to))


def test_a_search_written_another_way_passes_its_step():
    def best_policy(reviews, q, h, K, e, gamma, alpha, beta):
        options = []
        for R in reversed(reviews):
            chain = alpha / (alpha + beta), textbook.success_chance(R, alpha, beta)
            S = q * R * textbook.periods_needed(gamma, *chain)
            stock = q * R * textbook.mean_stock(S / q / R, *chain)
            if e * q >= S:
                options.append([R, S, h * stock + K / R])
        return min(options, key=lambda o: o[2], default=[np.nan, np.nan, np.inf])

    feedback = steps_for("perishable").check(best_policy)
    assert feedback, feedback
