"""Odd input gets an answer, or an error that names the argument."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from humops_lite import airlift, lastmile
from humops_lite.lastmile import base_case, cases, evaluate, optimize, simulate

NEVER = [-1, np.nan, np.inf, "3", [], [[[[1]]]], {"a": 1}]
SOMETIMES = [0, 1, 1e-12, 1e12, None, np.float32(0.5), np.int64(2), (1,), (0.5, 0.5)]
SOMETIMES += [pd.Series([0.25, 0.75], index=[5, 9])]
RULE = {"reorder_point": 1, "order_up_to": 4}
SHORT = RULE | {"periods": 5, "replications": 2}
ROAD = {"disruption_probability": 0.2, "recovery_probability": 0.3}
CALLS = [
    (optimize, {}, ["horizon"]),
    (evaluate, RULE, [*RULE, "disrupted_order_up_to"]),
    (simulate, SHORT, [*SHORT, "initial_stock", "initial_environment", "seed"]),
    (lastmile.closed_form_cost, RULE, [*RULE, "approximate"]),
    (lastmile.two_parameter_heuristic, {}, ["approximate"]),
    (lastmile.eoq_heuristic, {}, ["rounding"]),
]


def check_answer_or_refusal(name, function, *arguments, **options):
    try:
        result = function(*arguments, **options)
    except ValueError as error:
        assert name in str(error)
        return None
    values = vars(result).values() if hasattr(result, "__dict__") else [result]
    assert not any(np.isnan(v).any() for v in values if v is not None)
    return result


@pytest.mark.parametrize("name", [*lastmile.Problem.__dataclass_fields__, *ROAD])
def test_each_field(name):
    for value in NEVER:
        with pytest.raises(ValueError, match=name):
            base_case(**{name: value})
    for value in SOMETIMES:
        problem = check_answer_or_refusal(name, base_case, **{name: value})
        for function, options, _ in CALLS if problem else ():
            fits = {k: min(v, problem.capacity) for k, v in options.items()}
            check_answer_or_refusal(name, function, problem, **fits)


@pytest.mark.parametrize(("function", "options", "names"), CALLS)
def test_each_argument(function, options, names):
    for wrong in (None, airlift.base_case()):
        with pytest.raises(ValueError, match="problem"):
            function(wrong, **options)
    for name in names:
        for value in NEVER:
            with pytest.raises(ValueError, match=name):
                function(base_case(), **options | {name: value})
        for value in SOMETIMES:
            check_answer_or_refusal(
                name, function, base_case(), **options | {name: value}
            )


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"transitions": [[0.5, 0.5]]}, "square"),
        ({"transitions": [[0.5, 0.4], [0.5, 0.5]]}, "add up to 1"),
        ({"transitions": np.eye(2), "recovery_probability": 1}, "not both"),
        ({"emergency_unit_cost": [1, 2]}, "one per disrupted state"),
        ({"backlog_cost": 1000}, "above truck_cost"),
        ({"demand_pmf": [0, 0, 0, 1], "capacity": 2}, "largest demand"),
        ({"capacity": 5001}, "limit"),
        ({"transitions": [np.eye(2)] * 52, "capacity": 1000}, "number of states"),
        ({"demand_pmf": np.ones(1000) / 1000, "capacity": 1000}, "number of moves"),
    ],
)
def test_refused_problems(changes, words):
    with pytest.raises(ValueError, match=words):
        base_case(**changes)


def test_refused_calls():
    with pytest.raises(ValueError, match="give a horizon"):
        optimize(base_case(discount_factor=1))
    with pytest.raises(ValueError, match="Shorten the horizon"):
        optimize(base_case(capacity=1000), horizon=10_000)
    with pytest.raises(ValueError, match="periods times replications"):
        simulate(base_case(), **RULE, replications=10**6)
    with pytest.raises(ValueError, match="at least reorder_point"):
        evaluate(base_case(), reorder_point=5, order_up_to=4)
    with pytest.raises(ValueError, match=r"disrupted_order_up_to.*largest demand"):
        evaluate(cases.lumpy_demand(), reorder_point=3, order_up_to=6)
    with pytest.raises(ValueError, match="one per season"):
        evaluate(cases.rainy_season(), reorder_point=1, order_up_to=[4, 5])
    with pytest.raises(ValueError, match="too small to tell"):
        evaluate(
            base_case(transitions=[[1, 1e-20], [0, 1]]), reorder_point=1, order_up_to=1
        )
    for problem in (
        cases.rainy_season(),
        cases.flood_and_conflict(),
        cases.lumpy_demand(),
    ):
        with pytest.raises(ValueError, match="closed forms"):
            lastmile.two_parameter_heuristic(problem)


def test_limiting_cases():
    assert optimize(base_case(discount_factor=0)).cost_from_empty == 1000
    idle = optimize(base_case(demand_pmf=[1]))
    assert idle.cost_to_go[0, 1] == approx(154 * np.arange(25) / 0.05)
    assert evaluate(base_case(demand_pmf=[1]), **RULE).average_cost == approx(4 * 154)
    rare = evaluate(base_case(disruption_probability=1e-12), **RULE)
    assert rare.average_cost == approx(1000 / 4 + 154 * 1.5)
    assert evaluate(base_case(transitions=[[1]]), **RULE).truck_frequency == approx(
        0.25
    )
    stuck = evaluate(base_case(recovery_probability=0), **RULE)
    assert stuck.average_cost == approx(950)
    assert optimize(base_case(demand_pmf=[0, 1, 0, 0])) == optimize(base_case())
    assert simulate(base_case(), **RULE, replications=1).standard_error == np.inf
