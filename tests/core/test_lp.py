"""The PuLP call. CI runs these on PuLP 3 and on PuLP 4."""

import signal
import threading

import numpy as np
import pulp
import pytest

from humops_lite import SolverError, solve_lp
from humops_lite.core import lp


def test_solution_is_read_with_zero_for_an_unused_variable():
    model = pulp.LpProblem("small", pulp.LpMinimize)
    x, unused = (model.add_variable(name, 0) for name in ("x", "unused"))
    model += 2 * x
    model += x >= 3
    lp.solve(model)
    assert lp.values([x, unused]).tolist() == [3, 0]


@pytest.mark.parametrize("infeasible", [True, False])
def test_infeasible_or_unbounded_model_raises(infeasible):
    model = pulp.LpProblem("hopeless", pulp.LpMinimize)
    x = model.add_variable("x", 0)
    model += -x
    model += x <= -1 if infeasible else x >= 1
    with pytest.raises(SolverError, match="hopeless was not solved"):
        lp.solve(model)


@pytest.fixture
def hard_model():
    rng = np.random.default_rng(0)
    model = pulp.LpProblem("knapsack", pulp.LpMinimize)
    take = [model.add_variable(f"take_{i}", 0, 1, "Integer") for i in range(300)]
    weights = rng.uniform(1, 100, (30, 300))
    model += pulp.lpDot((-weights.mean(axis=0)).tolist(), take)
    for row in weights:
        model += pulp.lpDot(row.tolist(), take) <= float(row.sum() / 2)
    return model


def test_solver_stopped_early_raises(hard_model):
    with pytest.raises(SolverError):
        lp.solve(hard_model, timeLimit=0.01)


def test_interrupt_stops_a_search_that_would_not_end(hard_model):
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.5, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        lp.solve(hard_model)
    assert signal.signal(signal.SIGINT, before) is signal.default_int_handler


def truck(category="Continuous"):
    model = pulp.LpProblem("truck", pulp.LpMaximize)
    food, tents = (model.add_variable(n, 0, cat=category) for n in ("food", "tents"))
    model += 50 * food + 40 * tents
    model += 500 * food + 200 * tents <= 3000
    return model, food, tents


@pytest.mark.parametrize("category", ["Continuous", "Integer"])
def test_the_public_solve_tells_infeasible_from_unbounded(category):
    model, food, _ = truck(category)
    assert solve_lp(model) == pytest.approx(600)
    model += food >= 7
    with pytest.raises(SolverError, match="'truck' is infeasible"):
        solve_lp(model)

    model, food, _ = truck(category)
    food.lowBound = None
    with pytest.raises(SolverError, match="'truck' is unbounded"):
        solve_lp(model)
    model += food >= 0  # the diagnosis has left the model as it was
    assert solve_lp(model) == pytest.approx(600)


def test_the_public_solve_takes_only_a_model():
    with pytest.raises(ValueError, match="model must be a pulp"):
        solve_lp(None)
