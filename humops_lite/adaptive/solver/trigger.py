"""Whether a policy needs a reset: (5) of chapter 8, the source's (4.6) and (4.7)."""

import bisect
import functools
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from humops_lite.adaptive.problem import (
    MOST_DEMAND,
    Problem,
    checked_rate,
    checked_series,
    rounded,
)
from humops_lite.adaptive.solver.api import Policy, optimize
from humops_lite.adaptive.solver.formulas import Formulas
from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.records import Record, about


class UpdateCheck(Record):
    """The verdict on one drug's policy."""

    update: bool = about("whether to reset the policy")
    priority: float = about("how far the change is above its threshold")
    risk: str = about("shortage if demand rose, waste if it fell")
    change: float = about(
        "expected rise in that fraction", "It is for the current policy."
    )
    new_daily_demand: float = about(
        "mean of the recent days", "In units a day, rounded as the problem says."
    )
    new_demand_sd: float = about("their standard deviation")
    current_policy: Policy = about("made for the old demand")
    new_policy: Policy = about(
        "made for the new demand", "It is given even without an update."
    )


class TriggerPoints(Record):
    """The mean demands that call for a new policy. Between them, nothing is done."""

    fall_to: float | None = about("this or less risks waste; None if no fall does")
    rise_to: float | None = about("this or more risks shortage; None if no rise does")


def check_update(
    problem: Problem, *, current_daily_demand: float, recent_demand: ArrayLike
) -> UpdateCheck:
    """Say whether recent demand calls for a new policy, and how urgently, by (5).

    Parameters
    ----------
    problem
        The drug, its supplier and its two thresholds.
    current_daily_demand
        The mean that the policy was set for, in units a day.
    recent_demand
        The units wanted on each of the last days: two or more, and best whole weeks.

    Returns
    -------
    UpdateCheck
        The decision, its priority, and the old and new policies.

    Examples
    --------
    >>> from humops_lite.adaptive import base_case
    >>> week = [200, 220, 180, 210, 190, 200, 200]
    >>> check = check_update(base_case(), current_daily_demand=100, recent_demand=week)
    >>> check.update, check.risk, round(check.change, 3)
    (True, 'shortage', 0.066)
    """
    plan = _current(problem, current_daily_demand)
    days = checked_series("recent_demand", recent_demand)
    if len(days) < 2:
        raise checks.invalid("recent_demand", days, "two days or more")
    q, sd = float(rounded(problem, days.mean())), float(days.std(ddof=1))
    priority = float(plan.priority(q, sd))
    return UpdateCheck(
        update=priority > 0,
        priority=priority,
        risk="shortage" if q >= plan.demand else "waste",
        change=float(plan.change(q, sd)),
        new_daily_demand=q,
        new_demand_sd=sd,
        current_policy=plan.policy,
        new_policy=plan_for(problem, q).policy,
    )


def trigger_points(
    problem: Problem, *, current_daily_demand: float, demand_sd: float = 0.0
) -> TriggerPoints:
    """Find how far mean demand must move before `check_update` fires, by bisection.

    The points are whole units a day, or hundredths if demand is not rounded.
    `demand_sd` is that of the recent days, and matters only to a fall.

    Examples
    --------
    >>> from humops_lite.adaptive import base_case
    >>> trigger_points(base_case(), current_daily_demand=100)
    TriggerPoints(fall_to=52, rise_to=171)
    """
    plan = _current(problem, current_daily_demand)
    sd = checked_rate("demand_sd", demand_sd)
    per_unit = 1 if problem.round_demand else 100
    now = int(plan.demand * per_unit)

    def fires(step: int) -> bool:
        return bool(plan.priority(step / per_unit, sd))

    def first(steps: range) -> float | None:  # each change grows with the distance
        index = bisect.bisect_left(steps, True, key=fires)
        return steps[index] / per_unit if index < len(steps) else None

    return TriggerPoints(
        fall_to=first(range(now, 0, -1)),
        rise_to=first(range(now + 1, int(MOST_DEMAND) * per_unit + 1)),
    )


class Plan:
    """A policy, the mean demand that it was set for, and its test at other demands."""

    def __init__(self, problem: Problem, demand: float) -> None:
        self.demand, self.policy = demand, optimize(problem, daily_demand=demand)
        self._formulas = Formulas(problem, *self.policy)
        self._shortage = self._formulas.shortage(demand)
        self._thresholds = problem.shortage_threshold, problem.waste_threshold

    def change(self, q: Any, sd: Any) -> Floats:
        """Give the rise in shortage where `q` is no lower, and elsewhere in waste."""
        shortage = self._formulas.shortage(q) - self._shortage
        waste = self._formulas.waste(q, sd) - self._formulas.waste(self.demand, sd)
        moved = np.abs(q - self.demand) > 1e-12 * self.demand  # not just by rounding
        return np.where(q >= self.demand, shortage, waste) * moved

    def priority(self, q: Any, sd: Any) -> Floats:
        """Give the part of the change that is above its threshold."""
        threshold = np.where(q >= self.demand, *self._thresholds)
        return np.maximum(self.change(q, sd) - threshold, 0)


@functools.lru_cache(maxsize=4096)
def plan_for(problem: Problem, mean: float) -> Plan:
    """Make the plan for a mean demand, which is first rounded."""
    return Plan(problem, float(rounded(problem, mean)))


def _current(problem: Problem, demand: Any) -> Plan:
    checks.instance("problem", problem, Problem)
    return plan_for(problem, checked_rate("current_daily_demand", demand))
