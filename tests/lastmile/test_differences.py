"""Each ledger row that differs or fails, pinned by a second method."""

import itertools
from fractions import Fraction
from functools import cache

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import linprog

from humops_lite import lastmile
from humops_lite.lastmile import base_case, cases, evaluate, optimize
from humops_lite.lastmile.paper import claims, sensitivity


@pytest.fixture
def linear_program(literal):
    """Find the largest J that is below the cost of every action."""

    def solve(problem):
        model = literal(problem)
        allowed, size = np.isfinite(model.cost), len(model.states)
        moves = problem.discount_factor * model.moves
        rows = (np.eye(size)[:, None] - moves)[allowed]
        values = linprog(-np.ones(size), A_ub=rows, b_ub=model.cost[allowed]).x
        orders = (model.cost + moves @ values).argmin(axis=1)
        return model.table(values), model.table(orders)

    return solve


@pytest.mark.parametrize(
    ("name", "ours", "least", "as_printed"),
    [("heavy", (2, 5), 15272.43, 15339.25), ("ex2", (4, 12), 6531.10, 6539.66)],
)
def test_printed_reorder_point_is_one_too_low(
    name, ours, least, as_printed, linear_program, literal
):
    problem = cases.printed()[name]
    values, orders = linear_program(problem)
    assert values[0, 0, 0] == approx(least, abs=0.005)
    assert (np.count_nonzero(orders[0, 0]), orders[0, 0, 0]) == ours
    assert cases.thresholds(optimize(problem)) == (*ours, 1)

    model, costs = literal(problem), {}
    for s, top in itertools.combinations_with_replacement(range(1, 25), 2):
        cost, moves = model.under(s, top, 1)
        costs[s, top] = np.linalg.solve(np.eye(50) - 0.95 * moves, cost)[0]
    assert min(costs, key=costs.get) == ours
    assert costs[ours[0] - 1, ours[1]] == approx(as_printed, abs=0.005)


def summed_cycle_cost(problem, s, top):
    """Equation (A.82), with the road's chances from a power of its matrix."""
    h, beta, k = problem.holding_cost, problem.transitions[1, 0], np.arange(1, 500)
    closed = np.linalg.matrix_power(problem.transitions, top - s)[0, 1]
    chances = closed * beta * (1 - beta) ** (k - 1)
    late = h * s**2 / 2 + (k - s) * problem.emergency_unit_cost
    waiting = np.where(k <= s, h * (s * k - k**2 / 2), late) @ chances
    cost = problem.truck_cost + h * (top**2 - s**2) / 2 + waiting
    return cost / (top - s + k @ chances)


@pytest.mark.parametrize(("name", "top"), [("base", 4), ("low", 4), ("ex1", 14)])
def test_two_parameter_rule_waits_for_an_empty_store(name, top):
    problem, pairs = cases.printed()[name], itertools.combinations(range(25), 2)
    assert min(pairs, key=lambda pair: summed_cycle_cost(problem, *pair)) == (0, top)
    for approximate in (False, True):
        rule = lastmile.two_parameter_heuristic(problem, approximate=approximate)
        assert (rule.reorder_point, rule.order_up_to) == (1, top)


def test_printed_loads_are_the_best_whole_numbers_and_not_the_ceilings():
    problems = cases.printed().values()
    best = [
        min(range(1, 25), key=lambda q: summed_cycle_cost(p, 0, q)) for p in problems
    ]
    assert best == [4, 4, 5, 14, 14]
    for rounding, loads in [("best", best), ("up", [4, 4, 6, 14, 15])]:
        rules = (lastmile.eoq_heuristic(p, rounding=rounding) for p in problems)
        assert [rule.order_up_to for rule in rules] == loads


def in_fractions(c, h, demands):
    """Give the base case's G for a closed road, by recursion with no rounding."""
    closing = Fraction(1, 4), Fraction(1, 2)

    @cache
    def after(left, closed, y):
        total = 0
        for d, q in demands.items():
            ahead = closing[closed] * least(left - 1, 1, y - d)
            ahead += (1 - closing[closed]) * least(left - 1, 0, y - d)
            total += q * (h * (y - d) + Fraction(19, 20) * ahead)
        return total

    @cache
    def least(left, closed, x):
        return left and min(
            (c * (y - x) if closed else 1000 * (y > x)) + after(left, closed, y)
            for y in range(max(x, *demands), 25)
        )

    return lambda left, y: c * y + after(left, 1, y)


def test_three_month_counterexample_in_exact_fractions():
    g, best = in_fractions(300, 100, {1: 1}), optimize(cases.three_months(), horizon=3)
    exact = [g(3, y) for y in (1, 2, 3, 4)]
    assert exact == [1155, Fraction("1262.28125"), 1195, Fraction("1780.25")]
    assert best.level_cost[0, 1, 1:5] == approx(np.array(exact, dtype=float))
    assert best.order_quantity[0, 1, :4].tolist() == [1, 0, 1, 0]
    assert not best.is_hybrid


def test_random_demand_counterexample_in_exact_fractions():
    g = in_fractions(50, 100, {1: Fraction(1, 4), 3: Fraction(3, 4)})
    orders = [min(range(max(x, 3), 25), key=lambda y: g(12, y)) - x for x in range(7)]
    assert orders == [3, 2, 1, 0, 2, 1, 0]
    best = optimize(cases.lumpy_demand(), horizon=12)
    assert best.order_quantity[0, 1, :7].tolist() == orders


@pytest.mark.parametrize(
    ("problem", "expected"),
    [
        (cases.two_disruptions(), [1, 0, 5, 4, 3, 2, 1, 0]),
        (cases.lumpy_demand(), [3, 2, 1, 0, 2, 1, 0, 0]),
    ],
)
def test_endless_counterexamples_by_linear_program(problem, expected, linear_program):
    values, orders = linear_program(problem)
    best = optimize(problem)
    assert best.cost_to_go == approx(values)
    assert orders[0, 1, :8].tolist() == expected
    assert not best.is_hybrid
    s, top, top_up = cases.thresholds(best)
    rule = evaluate(
        problem, reorder_point=s, order_up_to=top, disrupted_order_up_to=top_up
    )
    assert (rule.cost_to_go / values).max() > 1.001


@pytest.mark.parametrize(
    ("alpha", "beta", "h", "c", "change", "road", "step"),
    [
        (1 / 12, 1 / 12, 5, 25, {"disruption_probability": 1 / 4}, 0, -1),
        (1 / 12, 1 / 12, 5, 25, {"recovery_probability": 1 / 4}, 0, 1),
        (1 / 12, 11 / 12, 25, 250, {"holding_cost": 50}, 1, 1),
        (11 / 12, 11 / 12, 250, 500, {"emergency_unit_cost": 950}, 0, -1),
    ],
)
def test_exceptions_to_the_four_trends(
    alpha, beta, h, c, change, road, step, linear_program
):
    given = {"disruption_probability": alpha, "recovery_probability": beta}
    given |= {"holding_cost": h, "emergency_unit_cost": c}
    problems = base_case(**given), base_case(**given | change)
    before, after = (linear_program(p)[1][0, road, 0] for p in problems)
    assert np.sign(after - before) == step
    assert [optimize(p).order_quantity[0, road, 0] for p in problems] == [before, after]


def test_the_check_of_k_convexity_can_fail():
    hump = np.array([np.inf, 0, 10, 5, 30])
    assert claims.is_k_convex(hump, 15)
    assert not claims.is_k_convex(hump, 14)


@pytest.mark.parametrize(
    ("top_up", "holds"), [([-1, -1, 1], True), ([-1, 0, 1], False), ([0, 0, 0], False)]
)
def test_a_trend_survives_an_exception_but_needs_a_majority(top_up, holds):
    changes = np.array([[1, 0, 0], [2, 1, -5], top_up])
    assert sensitivity.trend([changes], stated=(1, 1, -1)).holds is holds


def test_simulated_floods_outlast_conflicts():
    problem = cases.flood_and_conflict()
    road = lastmile.simulate(problem, reorder_point=1, order_up_to=4).environment
    for state, months in [(1, 2), (2, 10 / 9)]:
        spells = ((road[:, 1:] == state) & (road[:, :-1] != state)).sum()
        assert (road == state).sum() / spells == approx(months, rel=0.02)
