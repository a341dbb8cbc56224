"""The plain solver agrees with the fast one, and the checks accept other spellings."""

import numpy as np
import pytest
from pytest import approx

from humops_lite import clusters
from humops_lite.clusters import textbook
from humops_lite.teaching.steps import steps_for


@pytest.mark.parametrize("seed", range(20))
def test_agrees_with_the_fast_solver(seed):
    rng = np.random.default_rng(seed)
    values = rng.integers(0, 5, size=(rng.integers(1, 5), 4, 2))
    penalty, cost, fixed = rng.uniform(5, 20), rng.uniform(0, 5), 2.5 * (seed % 2)
    problem = clusters.Problem(
        demand=clusters.cluster_demand(values=values),
        shortage_penalty=penalty,
        transshipment_cost=cost,
        fixed_cost=fixed,
    )
    fast = clusters.optimize(problem, max_total_stock=10)
    V, policy = textbook.backward_induction(values.tolist(), 10, penalty, cost, fixed)
    assert fast.values == approx([V[0][tuple(x)] for x in fast.states.tolist()])
    for x, y in policy[0].items():
        G = textbook.cost_after_shipping(y, values[0].tolist(), penalty, V[1])
        assert textbook.shipping_cost(x, y, cost, fixed) + G == approx(fast.cost(x))


def test_a_bellman_step_written_another_way_passes():
    def bellman_step(x, G, cost, fixed_cost):
        sent = np.arange(-x[1], x[0] + 1)
        after = [(x[0] - s, x[1] + s) for s in sent]
        values = cost * abs(sent) + fixed_cost * (sent != 0) + [G[y] for y in after]
        return values.min(), list(after[values.argmin()])

    assert steps_for("clusters").check(bellman_step)
