"""Sweeping the lanes against trying every action in every state, in plain Python."""

from functools import partial

from humops_lite import clusters
from humops_lite.clusters import cases
from tests.benchmarks.race import Race, close
from tests.clusters import enumeration


def enumerate_actions(problem, most):
    values = enumeration.solve(problem, most)
    return [values[state] for state in sorted(values)]


def races():
    problem = cases.illustration(clinics=3)
    for most in (15, 34):  # 816 states, and 7,770
        yield Race(
            work=f"`clusters`, 3 clinics, {most} units",
            ours=lambda m=most: clusters.optimize(problem, max_total_stock=m).values,
            baseline=partial(enumerate_actions, problem, most),
            agree=close,
        )
