import numpy as np
import pulp
import pytest

from humops_lite.teaching.primer import steps
from humops_lite.teaching.steps import cost_with, steps_for

COST, TRUCK = steps.STEPS


def in_a_loop(days, q, short, spare):
    return sum(short * (d - q) if d > q else spare * (q - d) for d in days) / len(days)


def with_numpys_dots(demands, order, under, over):
    return steps.average_cost(demands[..., None], order, under, over)


def in_tonnes(weight_limit, volume_limit):
    model = pulp.LpProblem("lorry", pulp.LpMaximize)
    y, x = (model.add_variable(name, lowBound=0) for name in "yx")
    model += volume_limit - x >= 2 * y
    model += 0.5 * x + 0.2 * y <= weight_limit / 1000
    model += 10 * (5 * x + 4 * y)
    return [model, x, y]


@pytest.mark.parametrize(
    ("step", "function"),
    [(COST, in_a_loop), (COST, with_numpys_dots), (TRUCK, in_tonnes)],
)
def test_any_correct_way_of_writing_it_passes(step, function):
    assert step.check(function)


def blank(demands, order, under, over):
    left = ...
    return over * left


def misspelt(demands, order, under, over):
    return demands.maen()


def not_averaged(demands, order, under, over):
    return under * np.maximum(demands - order, 0)


def in_place(demands, order, under, over):
    demands -= order
    return steps.average_cost(demands, 0, under, over)


def silent(demands, order, under, over):
    steps.average_cost(demands, order, under, over)


def endless(demands, order, under, over):
    while order > 0:
        order += 1


def no_leftovers(demands, order, under, over):
    return steps.average_cost(demands, order, under, 0)


def swapped(demands, order, under, over):
    return in_a_loop(demands, order, over, under)


def with_pythons_max(demands, order, under, over):
    return np.mean(under * max(demands - order, 0) + over * max(order - demands, 0))


def maximum_of_three(demands, order, under, over):
    return np.maximum(under * (demands - order), 0, demands).mean()


def no_limits(weight_limit, volume_limit):
    model = pulp.LpProblem("truck", pulp.LpMaximize)
    food, tents = (model.add_variable(name, lowBound=0) for name in "ft")
    model += 50 * food + 40 * tents
    return model, food, tents


def model_alone(weight_limit, volume_limit):
    return steps.truck_program(weight_limit, volume_limit)[0]


@pytest.mark.parametrize(
    ("step", "function", "words"),
    [
        (COST, blank, ["not finished", "left = ..."]),
        (COST, misspelt, ["AttributeError", "return demands.maen()"]),
        (COST, not_averaged, ["one number, not a list or array of 1"]),
        (COST, in_place, ["changed its argument demands", "demands = [3]"]),
        (COST, silent, ["returned nothing"]),
        (COST, endless, ["does not seem to end"]),
        (COST, no_leftovers, ["demands = [7]", "should be\n  6\n", "yours is\n  0"]),
        (COST, swapped, ["costs are swapped", "demands = [13]"]),
        (COST, with_pythons_max, ["Use np.maximum(a, b)", "return np.mean(under"]),
        (COST, maximum_of_three, ["np.maximum compares only two things"]),
        (TRUCK, no_limits, ["Your model is unbounded"]),
        (TRUCK, model_alone, ["must return what the text asks", "LpProblem"]),
    ],
)
def test_a_fault_gets_its_own_message_and_the_smallest_case(step, function, words):
    feedback = step.check(function)
    assert not feedback
    assert [w for w in words if w not in feedback.message] == [], feedback.message


def test_the_readers_function_is_used_only_while_it_passes():
    mine = steps_for("start_here")
    assert mine.average_cost is steps.average_cost

    def average_cost(*arguments):
        return in_a_loop(*arguments)

    assert mine.check(average_cost) and mine.average_cost is average_cost

    def average_cost(*arguments):
        return swapped(*arguments)

    assert not mine.check(average_cost) and mine.average_cost is steps.average_cost
    assert "average_cost, truck_program" in mine.check(24.0).message


def test_fixing_variables_leaves_the_model_as_it_was():
    model, food, tents = steps.truck_program(3000, 12)
    assert cost_with(model, {food: 1, tents: 1}) == 90
    assert cost_with(model, {food: 7}) == cost_with(model, {food: -1}) == "not allowed"
    assert cost_with(model, {}) == pytest.approx(375)
