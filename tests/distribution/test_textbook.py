"""The plain solver agrees with the fast one."""

import numpy as np
import pulp
import pytest
from pytest import approx

from humops_lite import distribution, solve_lp
from humops_lite.distribution import textbook
from humops_lite.distribution.steps import STEPS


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


def two_stage_program(
    district_cost,
    clinic_cost,
    delivery_cost,
    transshipment_cost,
    demand,
    probabilities,
    supply,
    penalty,
    rho,
):
    """Write the program with patients served, and shortage as what is left."""
    model = pulp.LpProblem("other", pulp.LpMinimize)
    r = [model.add_variable(f"held{k}", 0) for k in range(len(district_cost))]
    q = [model.add_variable(f"placed{j}", 0) for j in range(len(clinic_cost))]
    model += supply >= pulp.lpSum(r + q)
    terms, z = [pulp.lpDot([*district_cost.tolist(), *clinic_cost.tolist()], r + q)], []
    for n, (p, d) in enumerate(
        zip(probabilities.tolist(), demand.tolist(), strict=True)
    ):
        w, delivering = textbook.shipment_variables(model, f"w{n}", delivery_cost)
        y, swapping = textbook.shipment_variables(model, f"y{n}", transshipment_cost)
        served = [model.add_variable(f"served{n}_{j}", 0, x) for j, x in enumerate(d)]
        for k, held in enumerate(r):
            model += held >= pulp.lpSum(x for (i, _), x in w.items() if i == k)
        for j, stock in enumerate(textbook.stock_after_shipping(q, w, y)):
            model += served[j] <= stock
        z.append([x - s for x, s in zip(d, served, strict=True)])
        terms += [p * rho * (delivering + swapping), p * penalty * pulp.lpSum(z[-1])]
    model += pulp.lpSum(terms)
    return model, r, q, z


def test_a_program_written_another_way_passes_its_step():
    feedback = STEPS[2].check(two_stage_program)
    assert feedback, feedback
