"""Convolution against the sample-average linear program of the chapter."""

from functools import partial

import numpy as np
import pulp
from scipy import optimize

from humops_lite import airlift
from humops_lite.airlift import cases
from humops_lite.core import lp
from tests.airlift.test_differences import equal_uniforms
from tests.benchmarks.race import Race

DRAWS = 1024


def sampled_program(problem):
    n, c, a = problem.regions, problem.surface_cost, problem.air_cost
    years = np.random.default_rng(0).uniform(50, 150, (DRAWS, n))
    model = pulp.LpProblem("sampled", pulp.LpMinimize)
    surface = [model.add_variable(f"surface_{i}", 0) for i in range(n)]
    reserve = model.add_variable("reserve", 0)
    model += c * pulp.lpSum(surface) + reserve == problem.budget
    unmet = [model.add_variable(f"unmet_{s}", 0) for s in range(DRAWS)]
    for s, demand in enumerate(years.tolist()):
        gaps = [model.add_variable(f"gap_{s}_{i}", 0) for i in range(n)]
        for gap, need, stock in zip(gaps, demand, surface, strict=True):
            model += gap >= need - stock
        model += unmet[s] >= pulp.lpSum(gaps) - (1 / a) * reserve
    model += (1 / DRAWS) * pulp.lpSum(unmet)
    lp.solve(model)
    return model.objective.value()


def errors(n, ours, theirs):
    """Hold both against the exact formula, which loses its digits with many regions."""
    assert abs(theirs / ours - 1) < 0.05
    if n > 20:
        return f"within {abs(theirs / ours - 1):.1%}"
    exact = optimize.minimize_scalar(
        lambda q: equal_uniforms(n, 50, 150, q, n * (100 - q) / 1.6),
        bounds=(50, 100),
        options={"xatol": 1e-9},
    ).fun
    return f"errors {abs(ours / exact - 1):.0e} and {abs(theirs / exact - 1):.0e}"


def races():
    for n in (2, 10, 20, 100):
        problem = cases.equal_regions(n)
        yield Race(
            work=f"`airlift`, {n} regions",
            ours=lambda p=problem: airlift.optimize(p.replace()).expected_shortage,
            baseline=partial(sampled_program, problem),
            agree=partial(errors, n),
        )
