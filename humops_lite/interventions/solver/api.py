"""Find the best care package, or score a given one."""

import math
from collections.abc import Mapping

import numpy as np

from humops_lite.core.checks import Floats
from humops_lite.interventions.problem import Problem, as_arrays, by_id, in_order
from humops_lite.interventions.solver.model import Model, build_model, within
from humops_lite.interventions.solver.outer_approximation import ROUNDS, SECONDS, search
from humops_lite.interventions.solver.results import Package


def optimize(
    problem: Problem,
    *,
    tolerance: float = 0.01,
    max_rounds: int = ROUNDS,
    time_limit: float = SECONDS,
) -> Package:
    r"""Find the package that saves most lives, by outer approximation.

    It solves the chapter's equations (2) to (6), the source's (2.1) to (2.7):

    .. math::

        \max_{x, y} \; \sum_i D_i \Big[1 - \prod_j (1 - g_{ij} x_j)\Big]
        \quad \text{subject to} \quad Ax \le a, \; By \le b, \; 0 \le x_j \le m_j y_j.

    Intervention j is taught if y is 1, and raises coverage by x, up to a cap m. Cause i
    has D deaths, of which a share g x is averted. The rows of A and B are resources.

    Read `textbook` first: its one linear program ignores overlap. Here
    ``solver/relaxation.py`` writes a program that allows for overlap and never
    understates the lives saved. ``solver/outer_approximation.py`` refines it until its
    bound meets the true score of a plan, which proves that plan optimal.

    Parameters
    ----------
    problem
        The country, the policy and the resources.
    tolerance
        Stop once no package can save this many lives more. The proof is never finer
        than about 2 in 100 million of the lives at stake.
    max_rounds, time_limit
        Stop after this many rounds, or seconds, with the best package so far. Its
        `optimality_gap` then says how much is left open.

    Returns
    -------
    Package
        The rises in coverage, the lives saved a year, their bound and the use of each
        resource.

    Examples
    --------
    The paper's Table 2.9:

    >>> from humops_lite.interventions import base_case
    >>> best = optimize(base_case())
    >>> round(best.lives_saved), len(best.selected), best.optimality_gap <= 0.01
    (612, 8, True)
    """
    model = build_model(**as_arrays(problem))
    x, bound, _ = search(model, tolerance, max_rounds, time_limit)
    return as_package(problem, model, x, bound)


def evaluate(problem: Problem, *, coverage_increase: Mapping[str, float]) -> Package:
    """Score any package by equation (2), feasible or not.

    Parameters
    ----------
    problem
        The country, the policy and the resources.
    coverage_increase
        :math:`x_j` by id, from 0 to 1; an id left out has 0. It is not cut back to its
        cap, though no cause can lose more deaths than it has.

    Examples
    --------
    >>> from humops_lite.interventions import base_case
    >>> package = evaluate(base_case(), coverage_increase={"iron": 0.09})
    >>> round(package.lives_saved, 1), package.violations
    (14.5, ('budget',))
    """
    model = build_model(**as_arrays(problem))
    given = by_id("coverage_increase", coverage_increase, problem.setting, at_most=1)
    return as_package(problem, model, in_order(given, problem.setting), math.inf)


def as_package(problem: Problem, model: Model, x: Floats, bound: float) -> Package:
    """Score a vector of coverage increases, and label it with the ids."""
    setting, limits = problem.setting, problem.limits
    ids, saved = np.array(setting.interventions), model.saved_by_cause(x)
    by_group = dict.fromkeys(setting.groups, 0.0)
    for (group, _), lives in zip(setting.causes, saved.tolist(), strict=True):
        by_group[group] += lives
    used = np.concatenate([model.scaling_use @ x, model.setup_use @ (x > 0)])
    usage = dict(zip(limits, used.tolist(), strict=True))
    violations = [name for name in limits if not within(usage[name], limits[name])]
    violations += ids[~within(x, model.caps)].tolist()
    total = float(saved.sum())
    return Package(
        lives_saved=total,
        upper_bound=bound,
        optimality_gap=None if math.isinf(bound) else bound - total,
        selected=tuple(ids[x > 0].tolist()),
        coverage_increase=dict(zip(setting.interventions, x.tolist(), strict=True)),
        lives_saved_by_group=by_group,
        reach=problem.reach,
        usage=usage,
        limits=limits,
        feasible=not violations,
        violations=tuple(violations),
    )
