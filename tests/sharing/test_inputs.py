"""Odd input gets an answer, or an error that names the argument."""

import numpy as np
import pandas as pd
import pytest

from humops_lite import airlift
from humops_lite.sharing import (
    SYSTEMS,
    Problem,
    base_case,
    break_even_transshipment_cost,
    cases,
    evaluate,
    optimize,
    simulate,
)

NEVER = [-1, np.nan, -np.inf, "3", [], [[1, 2]], (1, 2, 3), {"a": 1}]
SOMETIMES = [0, 1e-12, 1e12, np.inf, None, np.float32(0.5), np.int64(2), (0, 1)]
SOMETIMES += [pd.Series([2, 1], index=[5, 9])]
SMALL = base_case(daily_demand=0.1, holding_cost=0.5)
SHORT = {"order_up_to": 3, "days": 50, "warm_up_days": 5, "replications": 2}
CALLS = [
    (optimize, {"method": "exact"}),
    (optimize, {"method": "paper"}),
    (evaluate, {"order_up_to": 3, "method": "exact"}),
    (simulate, SHORT | {"seed": 0}),
    (break_even_transshipment_cost, {"step": 25, "method": "paper"}),
]


def check_answer_or_refusal(name, function, *arguments, **options):
    try:
        result = function(*arguments, **options)
    except ValueError as error:
        assert name in str(error)
        return None
    if not isinstance(result, Problem):
        values = vars(result).values() if hasattr(result, "__dict__") else [result]
        numbers = np.hstack([np.ravel(value) for value in values if value is not None])
        assert np.isfinite(numbers).all() and (numbers >= 0).all()
    return result


@pytest.mark.parametrize("name", Problem.__dataclass_fields__)
def test_each_field(name):
    for value in NEVER:
        with pytest.raises(ValueError, match=name):
            base_case(**{name: value})
    for value in SOMETIMES:
        problem = check_answer_or_refusal(name, SMALL.replace, **{name: value})
        for function, options in CALLS if problem else ():
            check_answer_or_refusal(name, function, problem, **options)
        for system in SYSTEMS[1:] if problem else ():
            if other := check_answer_or_refusal(name, problem.replace, system=system):
                check_answer_or_refusal(name, optimize, other)


@pytest.mark.parametrize(("function", "options"), CALLS)
def test_each_argument(function, options):
    for name in options:
        for value in NEVER:
            with pytest.raises(ValueError, match=name):
                function(SMALL, **options | {name: value})
        for value in SOMETIMES:
            check_answer_or_refusal(name, function, SMALL, **options | {name: value})
    for problem in (None, airlift.base_case()):
        with pytest.raises(ValueError, match="problem"):
            function(problem, **options)


def test_one_supplier_has_one_pattern_of_outages():
    with pytest.raises(ValueError, match="mean_down_days"):
        base_case(system="one_supplier", mean_down_days=(30, 31))


@pytest.mark.parametrize("systems", ["share", [], ["shared"], None])
def test_systems_to_compare(systems):
    with pytest.raises(ValueError, match="systems"):
        cases.compare(SMALL, systems=systems)


def test_sizes_past_the_limits_are_refused():
    with pytest.raises(ValueError, match=r"order_up_to.*limit.*paper"):
        evaluate(base_case(), order_up_to=(5, 20_001))
    with pytest.raises(ValueError, match=r"limit.*packs"):
        optimize(base_case(daily_demand=1000))
    with pytest.raises(ValueError, match=r"limit.*replications"):
        simulate(base_case(), order_up_to=5, replications=10**6)
    endless = SMALL.replace(holding_cost=0, shelf_life_days=None)
    for system in SYSTEMS:
        for method in ("exact", "paper"):
            with pytest.raises(ValueError, match=r"limit.*holding_cost"):
                optimize(endless.replace(system=system), method=method)
