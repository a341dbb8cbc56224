"""What the solvers return."""

import math

from humops_lite.core.checks import Floats
from humops_lite.core.records import Record, about


class Package(Record):
    """What to teach, how far to take it, and what that saves and uses."""

    lives_saved: float = about("deaths averted a year", "The chapter's equation (2).")
    upper_bound: float = about(
        "most that any feasible package can save",
        "Infinite for a package that was only scored.",
    )
    optimality_gap: float | None = about(
        "most that a better package could add",
        "None with no bound. It exceeds the tolerance if the search was cut short.",
    )
    selected: tuple[str, ...] = about(
        "interventions taught", "The ids whose coverage rises, in the setting's order."
    )
    coverage_increase: dict[str, float] = about(
        "rise in coverage", ":math:`x_j`, for every id.", shown=False
    )
    lives_saved_by_group: dict[str, float] = about("deaths averted in each group")
    reach: float = about("share of the population that the workers serve")
    usage: dict[str, float] = about(
        "resources used",
        "The keys are ``worker_hours`` and ``supervisor_hours`` a month, ``budget`` a "
        "year, ``curriculum_minutes`` and ``startup_budget``.",
    )
    limits: dict[str, float] = about("resources to hand", "With the keys of `usage`.")
    feasible: bool = about("whether it keeps to the limits, caps and policy")
    violations: tuple[str, ...] = about(
        "limits and caps that it breaks",
        "The names of limits, and the ids that are forbidden or over their caps.",
    )


class Solution(Record):
    """The result of `maximize_lives_saved`."""

    lives_saved: float = about(
        "deaths averted a year", "By equation (2), never the relaxation's own figure."
    )
    upper_bound: float = about("most that any feasible plan can save")
    optimality_gap: float = about(
        "most that a better plan could add",
        "It exceeds the tolerance if the search was cut short.",
    )
    coverage_increase: Floats = about("rise in coverage of each intervention")
    lives_saved_by_cause: Floats = about("deaths averted from each cause")
    rounds: int = about("relaxations solved")


class MarginalValues(Record):
    """Lives saved a year by one more of each resource, and how far each rate holds.

    A rate is the gain from one step, divided by the step. It holds for a larger
    addition if rate times addition is within 1% of the true gain. Beyond that range it
    can be far too high or too low, so compare two rates only inside both ranges.
    """

    per_dollar: float = about(
        "lives a year from one more unit of budget", "In the setting's unit of money."
    )
    holds_for_dollars: float = about(
        "extra budget up to which that rate holds", default=math.nan
    )
    per_worker: float = about(
        "lives a year from one more worker",
        "A worker brings reach, hours and supervision, but no money.",
    )
    holds_for_workers: float = about(
        "extra workers up to which that rate holds", default=math.nan
    )
    per_teaching_hour: float = about("lives a year from one more hour of curriculum")
    holds_for_teaching_hours: float = about(
        "extra hours up to which that rate holds", default=math.nan
    )
    optimality_gap: float = about("most that the gain from a whole step can be off")
