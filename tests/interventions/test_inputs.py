"""Odd input gives a sound answer, or a ValueError that names the argument."""

import numpy as np
import pandas as pd
import pytest

from humops_lite import interventions
from humops_lite.interventions import evaluate, maximize_lives_saved, optimize

NEVER = [-1, np.nan, "ten", [[1, 2], [3]], {"no_such_id": 1}]
ODD = [0, np.inf, 1e-12, 1e12, 1e308, None, [], (1, 2), np.ones((3, 3)), np.float32(1)]
ARRAYS = {
    "deaths": [200, 100],
    "efficacy": [[0.5, 0.4], [0, 0.6]],
    "max_increase": 0.5,
    "affected_fraction": 1,
    "current_coverage": 0.1,
    "scaling_use": [[1, 2]],
    "scaling_limits": [1],
    "setup_use": [[1, 1]],
    "setup_limits": [1],
    "tolerance": 0.01,
    "max_rounds": 5,
    "time_limit": 10,
}


def check(name, call):
    """`call` gives a number of lives."""
    for value in NEVER:
        with pytest.raises(ValueError, match=name):
            call(value)
    for value in ODD:
        try:
            lives = call(value)
        except ValueError as error:
            assert name in str(error), value
        else:
            assert 0 <= lives < np.inf, value


def checked(package):
    assert package.feasible and package.lives_saved <= package.upper_bound
    return package.lives_saved


@pytest.mark.parametrize("name", interventions.Problem.__dataclass_fields__)
def test_problem_fields(base, name):
    check(name, lambda value: checked(optimize(base.replace(**{name: value}))))


@pytest.mark.parametrize("name", ARRAYS)
def test_array_arguments(name):
    check(
        name, lambda value: maximize_lives_saved(**ARRAYS | {name: value}).lives_saved
    )


@pytest.mark.parametrize("wrap", [lambda v: v, lambda v: {"iron": v}])
def test_values_by_id(base, wrap):
    heuristic = interventions.lagrangian_heuristic
    for name in ("units_available", "efficacy_scale"):
        check(name, lambda v, n=name: checked(optimize(base.replace(**{n: wrap(v)}))))
    check("multipliers", lambda v: checked(heuristic(base, multipliers=wrap(v))))
    check(
        "coverage_increase",
        lambda v: evaluate(base, coverage_increase=wrap(v)).lives_saved,
    )


@pytest.mark.parametrize("name", ["dollars", "workers", "teaching_hours", "tolerance"])
def test_marginal_steps(base, name):
    check(name, lambda v: interventions.marginal_values(base, **{name: v}).per_dollar)


def test_the_first_argument_must_be_a_problem(base):
    for name in ("optimize", "as_arrays", "marginal_values", "rank_policy_changes"):
        with pytest.raises(ValueError, match="problem"):
            getattr(interventions, name)(base.setting)


def test_pandas_and_numpy_serve_as_dicts_and_lists(base):
    plain = base.replace(allowed=["iron"], budget=5, efficacy_scale={"iron": 0.5})
    for allowed in (pd.Series(["iron"]), np.array(["iron"]), {"iron"}):
        assert plain == base.replace(
            allowed=allowed, budget=np.int64(5), efficacy_scale=pd.Series({"iron": 0.5})
        )


def test_a_policy_is_not_needed_when_ids_are_given():
    tables = interventions.read_tables()
    for row in tables["policies"]:
        del row["current"]
    setting = interventions.build_setting(tables)
    assert interventions.Problem(setting=setting, allowed=["iron"]).permitted == (
        "iron",
    )
    with pytest.raises(ValueError, match="policy must be one of 'relaxed'"):
        interventions.Problem(setting=setting)


@pytest.mark.parametrize(
    ("name", "shape"),
    [("efficacy", (10**6, 10**6)), ("efficacy", (2, 501)), ("setup_use", (10**9, 2))],
)
def test_size_limits(name, shape):
    with pytest.raises(ValueError, match=f"{name}.*above the limit"):
        maximize_lives_saved(**ARRAYS | {name: np.broadcast_to(0.5, shape)})
