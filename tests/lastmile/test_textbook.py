"""The plain solver against the fast one."""

import itertools

import numpy as np
import pytest
from pytest import approx

from humops_lite import lastmile
from humops_lite.lastmile import steps, textbook


@pytest.fixture(params=range(12))
def case(request):
    rng = np.random.default_rng(request.param)
    alpha, beta = rng.uniform(0.02, 0.98, 2)
    K, c, h = rng.uniform([200, 10, 5], [1500, 2500, 250])
    problem = lastmile.base_case(
        disruption_probability=alpha,
        recovery_probability=beta,
        truck_cost=K,
        emergency_unit_cost=c,
        holding_cost=h,
        capacity=rng.integers(1, 15),
        discount_factor=rng.uniform(0.5, 0.98),
    )
    costs = textbook.month_costs(K, c, h, problem.capacity)
    model = costs, problem.transitions, problem.discount_factor
    return problem, model, (K, c, h, alpha, beta)


def test_value_iteration_finds_the_optimum_and_its_policy_costs_as_much(case):
    problem, model, _ = case
    least = lastmile.optimize(problem).cost_to_go[0]
    values, levels = textbook.value_iteration(*model)
    assert values == approx(least)
    assert textbook.policy_cost(levels, *model) == approx(least)


def test_bellman_steps_are_backward_induction(case):
    problem, model, _ = case
    values = np.zeros((2, problem.capacity + 1))
    for expected in lastmile.optimize(problem, horizon=4).cost_to_go[::-1]:
        values, _ = textbook.bellman_step(values, *model)
        assert values == approx(expected)


def test_closed_chance_is_a_power_of_the_matrix(case):
    problem, _, (*_, alpha, beta) = case
    for months in range(6):
        power = np.linalg.matrix_power(problem.transitions, months)
        assert textbook.closed_chance(months, alpha, beta) == approx(power[0, 1])


def test_cycle_cost_is_the_closed_form(case):
    problem, _, figures = case
    levels = range(1, problem.capacity + 1)
    for s, top in itertools.combinations_with_replacement(levels, 2):
        fast = lastmile.closed_form_cost(problem, reorder_point=s, order_up_to=top)
        assert textbook.cycle_cost(s, top, *figures) == approx(fast)


def test_value_iteration_refuses_costs_that_never_settle():
    with pytest.raises(ValueError, match="gamma"):
        textbook.value_iteration(textbook.month_costs(1, 1, 1, 2), np.eye(2), 1)


def test_a_bellman_step_written_with_loops_passes():
    def bellman_step(J, costs, P, gamma):
        new, levels = np.zeros(J.shape), np.zeros(J.shape)
        for e, x in np.ndindex(J.shape):
            new[e, x], levels[e, x] = min(
                (costs[e, x, y] + gamma * P[e] @ J[:, y - 1], y)
                for y in range(1, J.shape[1])
            )
        return new, levels

    assert steps.STEPS[1].check(bellman_step)
