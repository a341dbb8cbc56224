"""The chapter's plain solver against the fast one."""

import numpy as np
import pytest
from pytest import approx

from humops_lite.sharing import evaluate, optimize, textbook

COSTS = {"h": 0.8, "c": 7.0, "b": 40.0}


@pytest.fixture(params=range(8))
def problem(request, literal):
    return literal.random_problem(
        request.param,
        holding_cost=COSTS["h"],
        transshipment_cost=COSTS["c"],
        shortage_cost=COSTS["b"],
        shelf_life_days=None,
    )


def rates(problem):
    return problem.daily_demand, 1 / problem.mean_up_days, 1 / problem.mean_down_days


@pytest.mark.parametrize("S", [(1, 1), (2, 7), (9, 4)])
def test_each_pharmacy_has_the_same_cost(problem, S):
    pi = textbook.long_run(S, *rates(problem))
    result = evaluate(problem, order_up_to=S)
    assert textbook.own_costs(pi, S, problem.daily_demand, **COSTS) == approx(
        result.own_cost
    )
    assert result.own_cost.sum() == approx(result.total_cost)


def test_a_pharmacy_alone_has_the_same_cost(problem):
    plain = [
        textbook.cost_alone(S, *own, h=COSTS["h"], b=COSTS["b"])
        for S, own in zip((3, 6), np.transpose(rates(problem)), strict=True)
    ]
    apart = evaluate(problem.replace(system="separate"), order_up_to=(3, 6))
    assert plain == approx(apart.own_cost)


def test_both_searches_reach_the_same_cost(problem):
    best = optimize(problem)
    plain = textbook.best_levels(max(best.order_up_to) + 3, *rates(problem), **COSTS)
    assert evaluate(problem, order_up_to=plain).total_cost == approx(best.total_cost)
