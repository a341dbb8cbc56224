"""Find the best care package, or score a given one."""

import math
from collections.abc import Mapping

import numpy as np

from humops_lite.core.checks import Floats
from humops_lite.core.records import Record, about
from humops_lite.interventions.problem import Problem, as_arrays, by_id, in_order
from humops_lite.interventions.solver.model import Model, build_model, within
from humops_lite.interventions.solver.refinement import ROUNDS, SECONDS, search


class Package(Record):
    """What to teach, how far to take it, and what that saves and uses.

    Attributes
    ----------
    lives_saved
        Deaths averted a year, by equation (2.1).
    upper_bound
        No feasible package saves more. Infinite for a package that was only scored.
    optimality_gap
        The bound less `lives_saved`, or None with no bound. It exceeds the tolerance
        if the search was cut short.
    selected
        The ids whose coverage rises, in the setting's order.
    coverage_increase
        :math:`x_j`, for every id.
    lives_saved_by_group
        `lives_saved`, for each population group.
    reach
        :math:`d`, the share of the population that the workers serve.
    usage, limits
        Of ``worker_hours`` and ``supervisor_hours`` a month, ``budget`` a year,
        ``curriculum_minutes`` and ``startup_budget``.
    feasible, violations
        Whether the package keeps to the limits, the caps and the policy. If not, the
        names of the limits that it breaks, and the ids that are forbidden or over
        their caps.
    """

    lives_saved: float = about("deaths averted a year")
    upper_bound: float = about("most that any feasible package can save")
    optimality_gap: float | None = about("most that a better package could add")
    selected: tuple[str, ...] = about("interventions taught")
    coverage_increase: dict[str, float] = about("rise in coverage", shown=False)
    lives_saved_by_group: dict[str, float] = about("deaths averted in each group")
    reach: float = about("share of the population that the workers serve")
    usage: dict[str, float] = about("resources used")
    limits: dict[str, float] = about("resources to hand")
    feasible: bool = about("whether it keeps to the limits, caps and policy")
    violations: tuple[str, ...] = about("limits and caps that it breaks")


def optimize(
    problem: Problem,
    *,
    tolerance: float = 0.01,
    max_rounds: int = ROUNDS,
    time_limit: float = SECONDS,
) -> Package:
    """Find the package that saves most lives, with proof: equations (2.1) to (2.7).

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
    return report(problem, model, x, bound)


def evaluate(problem: Problem, *, coverage_increase: Mapping[str, float]) -> Package:
    """Score any package by equation (2.1), feasible or not.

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
    return report(problem, model, in_order(given, problem.setting), math.inf)


def report(problem: Problem, model: Model, x: Floats, bound: float) -> Package:
    """Put names to a vector of coverage increases."""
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
