"""The PuLP call. CI runs these on PuLP 3 and on PuLP 4."""

import signal
import threading

import numpy as np
import pulp
import pytest

from humops_lite import SolverError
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
