"""The cases of the source's experiments, and a few of our own."""

import itertools
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from humops_lite.core.checks import Floats
from humops_lite.lastmile import (
    EOQRule,
    OptimalPolicy,
    Problem,
    TwoParameterRule,
    base_case,
    evaluate,
    optimize,
    two_state_road,
)

__all__ = [
    "flood_and_conflict",
    "lumpy_demand",
    "percent_saved",
    "printed",
    "rainy_season",
    "three_months",
    "threshold_grid",
    "thresholds",
    "two_disruptions",
]

HEAVY = {"disruption_probability": 11 / 12, "recovery_probability": 1 / 12}
LOW = {"disruption_probability": 1 / 12, "recovery_probability": 11 / 12}
RAINY_MONTHS = (0, 1, 2, 3, 9, 10, 11)  # October to April, where January is 0

# Stand-ins: the text does not state the grid behind Figures 1.4 and 1.5.
EMERGENCY_COSTS = (25, 50, 100, 250, 500, 950, 1500)
HOLDING_COSTS = (5, 10, 25, 50, 100, 154, 250)


def printed() -> dict[str, Problem]:
    """Tables 1.1, 1.2 and A.1: the five two-state cases."""
    return {
        "base": base_case(),
        "low": base_case(**LOW),
        "heavy": base_case(**HEAVY),
        "ex1": base_case(emergency_unit_cost=25, holding_cost=10),
        "ex2": base_case(**HEAVY, emergency_unit_cost=500, holding_cost=25),
    }


def flood_and_conflict() -> Problem:
    """Section 1.4: a road that is open, flooded, or unsafe for trucks."""
    road = [[2 / 3, 1 / 4, 1 / 12], [3 / 8, 1 / 2, 1 / 8], [3 / 5, 3 / 10, 1 / 10]]
    return base_case(transitions=road, emergency_unit_cost=[1500, 950])


def rainy_season(**changes: Any) -> Problem:
    """Twelve months from January. The months are the source's; the chances are ours."""
    wet = two_state_road(disruption_probability=0.5, recovery_probability=0.2)
    dry = two_state_road(disruption_probability=0.05, recovery_probability=0.9)
    year = [wet if month in RAINY_MONTHS else dry for month in range(12)]
    return base_case(transitions=year, **changes)


def three_months() -> Problem:
    """With a horizon of 3, a counterexample to Theorem 2 that can be done by hand."""
    return base_case(emergency_unit_cost=300, holding_cost=100)


def two_disruptions() -> Problem:
    """A counterexample to Theorem 1: a brief, cheap disruption and a long, dear one."""
    road = [[0.1, 0.1, 0.8], [0.8, 0.1, 0.1], [0.05, 0.05, 0.9]]
    return base_case(transitions=road, emergency_unit_cost=[100, 500], holding_cost=25)


def lumpy_demand() -> Problem:
    """A counterexample to Theorems 3 and 4, with a demand of 1 or 3."""
    pmf = [0, 1 / 4, 0, 3 / 4]
    return base_case(demand_pmf=pmf, emergency_unit_cost=50, holding_cost=100)


def thresholds(policy: OptimalPolicy) -> tuple[int, int, int]:
    """Give (s, S, B) for the first season and the first disrupted state."""
    s, up_to = policy.reorder_point[0], policy.order_up_to[0]
    return int(s), int(up_to), int(policy.disrupted_order_up_to[0, 0])


def threshold_grid(
    make: Callable[..., Problem] = base_case, **axes: Sequence[float] | Floats
) -> np.ndarray:
    """Solve ``make(**values)`` over a grid: [s, S or B, first axis, second, ...]."""
    found = [
        thresholds(optimize(make(**dict(zip(axes, values, strict=True)))))
        for values in itertools.product(*axes.values())
    ]
    return np.transpose(found).reshape(3, *map(len, axes.values()))


def percent_saved(problem: Problem, rule: TwoParameterRule | EOQRule) -> Floats:
    """Figure 1.10: what the optimum saves over a rule, by road state and stock."""
    theirs = evaluate(
        problem, reorder_point=rule.reorder_point, order_up_to=rule.order_up_to
    )
    return 100 * (1 - optimize(problem).cost_to_go[0] / theirs.cost_to_go[0])
