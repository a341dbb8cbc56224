"""The plain solver agrees with the fast one."""

import numpy as np
import pytest
from pytest import approx

from humops_lite import distribution, solve_lp
from humops_lite.distribution import textbook


def arguments(problem):
    network = problem.network
    return {
        "district_cost": network.district_cost,
        "clinic_cost": network.clinic_cost,
        "delivery_cost": network.delivery_cost,
        "transshipment_cost": network.transshipment_cost,
        "demand": problem.season_demand,
        "probabilities": problem.probabilities,
        "supply": problem.supply,
        "penalty": problem.shortage_penalty,
        "rho": problem.recourse_cost_factor,
    }


@pytest.fixture(params=range(6))
def problem(request, random_problem):
    rho = (1, 0.5, 2)[request.param // 2]
    return random_problem(request.param, shortage_penalty=20, recourse_cost_factor=rho)


def test_the_program_has_the_least_cost(problem):
    model, r, q, z = textbook.two_stage_program(**arguments(problem))
    least = solve_lp(model)
    assert least == approx(distribution.optimize(problem).total_cost)
    held, placed = ([max(v.value(), 0) for v in stock] for stock in (r, q))
    plan = distribution.evaluate(problem, clinic_stock=placed, district_stock=held)
    assert plan.total_cost == approx(least)
    short = [sum(v.value() for v in row) for row in z]
    assert problem.probabilities @ short == approx(plan.expected_shortage)


def test_column_generation_gets_there_with_few_arcs(problem):
    least, arcs = textbook.column_generation(solve_lp, **arguments(problem))
    assert least == approx(distribution.optimize(problem).total_cost)
    assert 0 < arcs.mean() < 0.6
    assert not np.diag(arcs).any()


def test_the_floor(problem):
    floor = textbook.shortage_floor(
        problem.season_demand, problem.probabilities, problem.supply
    )
    assert floor == approx(distribution.shortage_floor(problem))
