"""The plain solver of chapter 2: a mixed-integer linear program that adds up effects.

Numbers in brackets are the chapter's equations. The program ignores the overlap between
interventions, so its optimum is an upper bound, and its plan must be scored by
`lives_saved`. That plan is the best in Somalia's two main cases, but not in every case:
`optimize` allows for overlap. Inputs are not checked.
"""

import numpy as np
import pulp
from numpy.typing import NDArray

__all__ = ["additive_program", "coverage_caps", "effects", "lives_saved"]


def effects(
    efficacy: NDArray, affected_fraction: NDArray, current_coverage: NDArray
) -> NDArray:
    """Give the share of today's deaths averted per unit of coverage: equation (1).

    The first two arguments, and the result, have a row for each cause and a column for
    each intervention.
    """
    left_today = 1 - efficacy * current_coverage
    return affected_fraction * efficacy / left_today


def lives_saved(deaths: NDArray, effect: NDArray, increase: NDArray) -> float:
    """Give the deaths averted a year by these rises in coverage: equation (2).

    Examples
    --------
    >>> lives_saved(np.array([200]), np.array([[0.5, 0.4]]), np.array([1, 1]))
    140.0
    """
    left = np.prod(1 - effect * increase, axis=1)
    return float(deaths @ (1 - left))


def coverage_caps(
    current_coverage: NDArray,
    full_coverage: NDArray,
    reach: float,
    supplied: NDArray,
    permitted: NDArray,
) -> NDArray:
    """Give the most that each coverage can rise: equation (5).

    `supplied` is the share of those in need for whom supplies can be had.
    """
    room = np.maximum(full_coverage - current_coverage, 0)
    return np.minimum(np.minimum(room, reach), supplied) * permitted


def additive_program(
    worth: NDArray,
    caps: NDArray,
    scaling_use: NDArray,
    scaling_limits: NDArray,
    minutes: NDArray,
    teaching_time: float,
) -> tuple[pulp.LpProblem, list[pulp.LpVariable], list[pulp.LpVariable]]:
    """Write the program that maximises (7) subject to (3), (4) and (6).

    `worth` is ``deaths @ effect``: what each intervention saves alone, per unit of
    coverage. Every limit must be finite.

    Returns
    -------
    tuple
        The unsolved model, for ``solve_lp``; the rises in coverage x; the switches y.
    """
    choices = range(len(worth))
    model = pulp.LpProblem("care_package", pulp.LpMaximize)
    x = [model.add_variable(f"x_{j}", lowBound=0) for j in choices]
    y = [model.add_variable(f"y_{j}", 0, 1, cat="Integer") for j in choices]
    for k, use in enumerate(scaling_use.tolist()):
        model += pulp.lpDot(use, x) <= float(scaling_limits[k]), f"resource_{k}"
    model += pulp.lpDot(minutes.tolist(), y) <= float(teaching_time), "teaching"
    for j, cap in enumerate(caps.tolist()):
        model += x[j] <= cap * y[j], f"link_{j}"
    model += pulp.lpDot(worth.tolist(), x)
    return model, x, y
