"""What a change of policy, or a little more of a resource, is worth in lives.

A model with yes-or-no choices has no shadow prices to read off, so each answer is the
difference between two proven optima.
"""

from humops_lite.core import checks
from humops_lite.core.progress import progress
from humops_lite.core.records import Record, about
from humops_lite.interventions import problem as inputs
from humops_lite.interventions.problem import Problem
from humops_lite.interventions.solver.api import Package, optimize


class MarginalValues(Record):
    """Lives saved a year by one more of each resource, averaged over a step.

    Attributes
    ----------
    per_dollar, per_worker, per_teaching_hour
        The gain from the step, divided by its size. A dollar is the setting's unit of
        money, and a worker brings reach, hours and supervision but no money.
    optimality_gap
        The largest gap of the solves: the most that a whole step's gain can be off.
    """

    per_dollar: float = about("lives a year from one more unit of budget")
    per_worker: float = about("lives a year from one more worker")
    per_teaching_hour: float = about("lives a year from one more hour of curriculum")
    optimality_gap: float = about("most that the gain from a whole step can be off")


def marginal_values(
    problem: Problem,
    *,
    dollars: float = 1000,
    workers: float = 1,
    teaching_hours: float = 1,
    tolerance: float = 0.001,
) -> MarginalValues:
    """Solve again with a little more money, staff and teaching time, one at a time.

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
    cases = [
        problem,
        problem.replace(budget=limits["budget"] + dollars),
        problem.replace(workers=inputs.workers(problem) + workers),
        problem.replace(curriculum_minutes=limits["curriculum_minutes"] + 60 * hours),
    ]
    solved = [optimize(case, tolerance=tolerance) for case in cases]
    money, staff, teaching = (p.lives_saved - solved[0].lives_saved for p in solved[1:])
    return MarginalValues(
        per_dollar=max(money, 0.0) / dollars,
        per_worker=staff / workers,  # may be negative, if supervisor_hours is fixed
        per_teaching_hour=max(teaching, 0.0) / hours,
        optimality_gap=max(p.upper_bound - p.lives_saved for p in solved),
    )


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
