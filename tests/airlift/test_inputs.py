"""Bad input is refused by name, and good input is taken in any usual container."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from humops_lite import airlift
from humops_lite.airlift import base_case, evaluate, optimize


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"budget": -1}, "budget must be .* at least 0; got -1"),
        ({"budget": float("nan")}, "budget"),
        ({"air_cost": 0}, "air_cost"),
        ({"surface_cost": [1, 2, 3]}, r"surface_cost .* one per region \(2\)"),
        ({"demands": []}, "demands"),
        ({"demands": stats.norm()}, "demands must be a list"),
        ({"demands": [stats.cauchy()]}, r"demands\[0\] .* finite mean"),
        ({"demands": [stats.norm(1, -1)]}, r"demands\[0\]"),
        ({"demands": [[1, 2], [3, -4]]}, r"demands\[1, 1\]"),
        ({"demands": [[1, 2], [3]]}, "demands must be a rectangular"),
        ({"demands": [1] * 301}, "above the limit of 300"),
        ({"demands": [1, 2, 3], "correlation": -0.9}, "correlation"),
        ({"correlation": [[1, 2], [2, 1]]}, "positive semidefinite"),
        ({"weights": [1, 1]}, "weights must be None unless"),
        ({"demands": [[1, 2]], "weights": [0]}, "not all zero"),
        ({"aircost": 60}, "Did you mean 'air_cost'"),
    ],
)
def test_bad_problem_is_refused(changes, words):
    with pytest.raises(ValueError, match=words):
        base_case(**changes)


@pytest.mark.parametrize(
    "options",
    [{"air_budget": 20_000}, {"min_air_budget": -1}, {"fair": "no"}, {"seed": 0.5}],
)
def test_bad_option_is_refused(options):
    with pytest.raises(ValueError, match=next(iter(options))):
        optimize(base_case(), **options)


def test_break_even_refuses_demand_that_it_has_no_formula_for():
    with pytest.raises(ValueError, match="independent, continuous"):
        airlift.break_even_air_cost(base_case(correlation=0.5))


def test_a_dataframe_serves_as_a_table_and_is_copied():
    past = pd.DataFrame({"north": [120.0, 30.0], "south": [40.0, 200.0]})
    problem = base_case(demands=past, air_cost=pd.Series([60, 70]))
    past.iloc[:] = 0
    plan = evaluate(problem, surface=(100, np.int64(100)), air_budget=0)
    assert plan.expected_shortage == 60
