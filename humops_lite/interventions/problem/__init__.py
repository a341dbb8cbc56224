"""The inputs of the choice of a care package."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.records import Inputs, about
from humops_lite.interventions.problem.loading import load_setting
from humops_lite.interventions.problem.setting import Setting

SCALING = ("worker_hours", "supervisor_hours", "budget")  # the rows of A
SETUP = ("curriculum_minutes", "startup_budget")  # the rows of B


class Problem(Inputs):
    """A country, a policy and the resources to hand. None is the setting's own value.

    Examples
    --------
    >>> problem = Problem(setting=load_setting(), workers=2900)
    >>> round(problem.reach, 4), round(problem.limits["worker_hours"])
    (0.1976, 45205)
    """

    setting: Setting = about(
        "the country's data", "From `load_setting` or `build_setting`."
    )
    policy: str = about(
        "which interventions are permitted",
        'A column of the table ``policies``. Somalia has ``"current"``, ``"relaxed"`` '
        'and ``"no_injection"``.',
        default="current",
    )
    allowed: Any = about("permitted ids, in place of the policy", default=None)
    workers: float | None = about(
        "health workers",
        "They scale the reach :math:`d`, both limits on hours and the supervision that "
        "each intervention needs, but not the budget.",
        default=None,
    )
    budget: float | None = about(
        "money a year for commodities", "Any limit may be infinite.", default=None
    )
    curriculum_minutes: float | None = about("teaching time", default=None)
    worker_hours: float | None = about(
        "hours a month for care", "In place of what `workers` gives.", default=None
    )
    supervisor_hours: float | None = about(
        "hours a month to supervise", "In place of what `workers` gives.", default=None
    )
    startup_budget: float | None = about("money to start interventions", default=None)
    units_available: Any = about(
        "commodity units a year, by id", "Other ids keep their stock.", default=None
    )
    efficacy_scale: Any = about("factor on efficacy, by id", default=None)

    def _checked(self) -> dict[str, Any]:
        setting = checks.instance("setting", self.setting, Setting)
        unused = ["current"] if self.allowed is not None else []
        policies = dict.fromkeys([*setting.policies, *unused])
        clean: dict[str, Any] = {
            "policy": checks.option("policy", self.policy, policies)
        }
        for name, value in vars(self).items():
            if value is None:
                continue
            if name in SCALING + SETUP:
                clean[name] = checks.number(name, value, at_least=0, infinite=True)
            elif name == "workers":
                clean[name] = checks.number(
                    name, value, at_least=0, at_most=checks.LARGEST
                )
            elif name == "allowed":
                clean[name] = _checked_ids(value, setting)
            elif name == "units_available":
                clean[name] = by_id(name, value, setting, infinite=True)
            elif name == "efficacy_scale":
                clean[name] = _checked_scales(value, setting)
        return clean

    @property
    def permitted(self) -> tuple[str, ...]:
        """The ids that may be taught."""
        if self.allowed is not None:
            return self.allowed
        return self.setting.policies[self.policy]

    @property
    def reach(self) -> float:
        """:math:`d`, the share of the population that the workers serve."""
        return min(workers(self) * self.setting.programme.reach_per_worker, 1.0)

    @property
    def limits(self) -> dict[str, float]:
        """The limits :math:`a` and :math:`b` in force, by name."""
        programme = self.setting.programme
        own = {
            "worker_hours": workers(self) * programme.hours_per_worker,
            "supervisor_hours": workers(self) * programme.supervision_per_worker,
            "budget": programme.budget,
            "curriculum_minutes": programme.curriculum_minutes,
            "startup_budget": programme.startup_budget,
        }
        return own | {k: v for k in own if (v := getattr(self, k)) is not None}


def base_case(**changes: Any) -> Problem:
    """Make the paper's case (Section 2.2.3): Somalia, under its current policy.

    Money is in US dollars.

    Examples
    --------
    >>> len(base_case().permitted), len(base_case(policy="relaxed").permitted)
    (9, 22)
    """
    return Problem(setting=load_setting()).replace(**changes)


def as_arrays(problem: Problem) -> dict[str, Any]:
    """Write a problem as the arguments of `maximize_lives_saved`.

    Start here to add a constraint of your own. The rows of ``scaling_use`` and then of
    ``setup_use`` are in the order of `Problem.limits`. ``max_increase`` is equation
    (5), or 0 for an intervention that is not permitted.

    Examples
    --------
    >>> as_arrays(base_case())["scaling_limits"].round().tolist()
    [22603.0, 3927.0, 435000.0]
    """
    setting, limits = (
        checks.instance("problem", problem, Problem).setting,
        problem.limits,
    )
    scales = in_order(problem.efficacy_scale, setting, default=1.0)
    supervision = workers(problem) * setting.supervision_per_worker
    return {
        "deaths": setting.deaths,
        "efficacy": np.minimum(setting.efficacy * scales, 1),
        "affected_fraction": setting.affected_fraction,
        "current_coverage": setting.current_coverage,
        "max_increase": _caps(problem) * is_permitted(problem),
        "scaling_use": np.array([setting.worker_hours, supervision, setting.cost]),
        "scaling_limits": np.array([limits[name] for name in SCALING]),
        "setup_use": np.array([setting.curriculum_minutes, setting.startup_cost]),
        "setup_limits": np.array([limits[name] for name in SETUP]),
    }


def workers(problem: Problem) -> float:
    """Give the number of workers in force."""
    own = problem.setting.programme.workers
    return own if problem.workers is None else problem.workers


def is_permitted(problem: Problem) -> Any:
    """Mark the permitted interventions, in the setting's order."""
    return np.array([id in problem.permitted for id in problem.setting.interventions])


def by_id(name: str, given: Any, setting: Setting, **bounds: Any) -> dict[str, float]:
    """Check a dict, or a Series, from ids to numbers that are not negative."""
    if not hasattr(given, "items"):
        raise checks.invalid(name, given, "a dict from intervention ids to numbers")
    clean = {}
    for key, value in given.items():
        id = checks.option(f"Each id in {name}", key, setting.interventions)
        clean[id] = checks.number(f"{name}[{id!r}]", value, at_least=0, **bounds)
    return clean


def in_order(
    values: Mapping[str, float] | None, setting: Setting, *, default: Any = 0.0
) -> Floats:
    """Lay out values by id as an array, with a default for the ids not named."""
    array = np.full(len(setting.interventions), default, dtype=float)
    for id, value in (values or {}).items():
        array[setting.interventions.index(id)] = value
    return array


def _caps(problem: Problem) -> Floats:
    setting, needed = problem.setting, problem.setting.units_needed
    stock = in_order(problem.units_available, setting, default=setting.units_available)
    supplied = np.divide(stock, needed, out=np.ones_like(stock), where=stock < needed)
    room = np.maximum(setting.full_coverage - setting.current_coverage, 0)
    return np.minimum(np.minimum(room, supplied), problem.reach)


def _checked_ids(given: Any, setting: Setting) -> tuple[str, ...]:
    listed = isinstance(given, Iterable) and not isinstance(given, str | Mapping)
    if not listed or getattr(given, "ndim", 1) != 1:
        raise checks.invalid("allowed", given, "a list of intervention ids")
    ids = {
        checks.option("Each id in allowed", id, setting.interventions) for id in given
    }
    return tuple(id for id in setting.interventions if id in ids)


def _checked_scales(given: Any, setting: Setting) -> dict[str, float]:
    scales = by_id("efficacy_scale", given, setting)
    for id, scale in scales.items():
        highest = setting.efficacy[:, setting.interventions.index(id)].max()
        if scale * highest > 1 + 1e-12:
            allowed = f"at most {1 / highest:.6g}, which takes its efficacy to 1"
            raise checks.invalid(f"efficacy_scale[{id!r}]", scale, allowed)
    return scales
