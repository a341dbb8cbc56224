"""What a change of policy, or a little more of a resource, is worth in lives.

A model with yes-or-no choices has no shadow prices to read off, so each answer is the
difference between two proven optima.
"""

import math
from collections.abc import Callable

from humops_lite.core import checks
from humops_lite.core.progress import progress
from humops_lite.interventions import problem as inputs
from humops_lite.interventions.problem import Problem
from humops_lite.interventions.solver.api import optimize
from humops_lite.interventions.solver.results import MarginalValues, Package

_ACCURACY = 0.01  # a rate holds while it gives the gain to within this share
_QUADRUPLINGS = 9  # so a range is followed for at most 262,144 steps
_BISECTIONS = 6  # which find its end to about 2%


def marginal_values(
    problem: Problem,
    *,
    dollars: float = 1000,
    workers: float = 1,
    teaching_hours: float = 1,
    tolerance: float = 0.001,
) -> MarginalValues:
    """Solve again with a little more money, staff and teaching time, one at a time.

    Each rate's range is found by quadrupling the step until the rate fails, and then by
    bisection. That takes some 30 solves in all. The range is tested at those points
    only, and for at most 262,144 steps. It is infinite if no amount saves more lives.

    Parameters
    ----------
    problem
        The country, the policy and the resources.
    dollars, workers, teaching_hours
        The size of each step. Interventions are taught whole, so the worth of an hour
        depends much on the step. A step should be worth well over the tolerance.
    tolerance
        In lives, for each solve.

    Examples
    --------
    >>> from humops_lite.interventions import base_case
    >>> values = marginal_values(base_case())
    >>> round(1000 * values.per_dollar, 2), round(values.per_worker, 2)
    (0.03, 0.41)

    Under the relaxed policy money is worth far more, but only the first USD 1,500:

    >>> values = marginal_values(base_case(policy="relaxed"))
    >>> round(1000 * values.per_dollar, 2), round(values.holds_for_dollars, -2)
    (0.46, 1500.0)
    """
    limits = checks.instance("problem", problem, Problem).limits
    dollars, workers, hours = (
        checks.number(name, step, at_least=0.001, at_most=1e12)
        for name, step in [
            ("dollars", dollars),
            ("workers", workers),
            ("teaching_hours", teaching_hours),
        ]
    )
    before = optimize(problem, tolerance=tolerance)
    gaps = [before.upper_bound - before.lives_saved]

    def rate_and_range(
        field: str, now: float, step: float, unit: float = 1
    ) -> tuple[float, float]:
        def solved(extra: float) -> Package:
            more = problem.replace(**{field: now + unit * extra})
            return optimize(more, tolerance=tolerance)

        def gain(extra: float) -> float:
            return solved(extra).lives_saved - before.lives_saved

        after = solved(step)
        gaps.append(after.upper_bound - after.lives_saved)
        rate = (after.lives_saved - before.lives_saved) / step
        if field != "workers":  # who can do harm, if supervisor_hours is fixed
            rate = max(rate, 0.0)
            if rate * step <= tolerance and gain(math.inf) <= tolerance:
                return rate, math.inf
        return rate, _range_of(rate, gain, step, tolerance)

    money = rate_and_range("budget", limits["budget"], dollars)
    staff = rate_and_range("workers", inputs.workers(problem), workers)
    time = rate_and_range("curriculum_minutes", limits["curriculum_minutes"], hours, 60)
    return MarginalValues(
        per_dollar=money[0],
        holds_for_dollars=money[1],
        per_worker=staff[0],
        holds_for_workers=staff[1],
        per_teaching_hour=time[0],
        holds_for_teaching_hours=time[1],
        optimality_gap=max(gaps),
    )


def _range_of(
    rate: float, gain: Callable[[float], float], step: float, tolerance: float
) -> float:
    """Find how far beyond `step` the gain stays close to `rate` times the addition."""

    def holds(extra: float) -> bool:
        return math.isclose(
            rate * extra, gain(extra), rel_tol=_ACCURACY, abs_tol=2 * tolerance
        )

    low = step
    for _ in range(_QUADRUPLINGS):
        if not holds(4 * low):
            break
        low *= 4
    else:
        return low
    high = 4 * low
    for _ in range(_BISECTIONS):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low


def rank_policy_changes(
    problem: Problem, *, tolerance: float = 0.01
) -> dict[str, Package]:
    """Permit each forbidden intervention in turn, alone, and solve again.

    Parameters
    ----------
    problem
        The country, the policy and the resources.
    tolerance
        In lives, for each solve.

    Returns
    -------
    dict
        From each forbidden id to the best package once it is permitted, with the
        change that saves most lives first.

    Examples
    --------
    >>> from humops_lite.interventions import base_case
    >>> id, package = next(iter(rank_policy_changes(base_case()).items()))
    >>> id, round(package.lives_saved)
    ('tetanus_vaccine', 1020)
    """
    permitted = checks.instance("problem", problem, Problem).permitted
    checks.number("tolerance", tolerance, above=0)
    forbidden = [id for id in problem.setting.interventions if id not in permitted]
    packages = {
        id: optimize(problem.replace(allowed=[*permitted, id]), tolerance=tolerance)
        for id in progress(forbidden, label="policy changes")
    }
    return dict(sorted(packages.items(), key=lambda item: -item[1].lives_saved))
