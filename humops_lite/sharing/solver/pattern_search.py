"""A pattern search for two whole levels, within the waste limit.

The cost is not convex and the waste limit is a staircase, so the search is not proved
to find the global optimum. It ends at levels that no neighbour beats.
"""

import itertools
from collections.abc import Callable, Iterable, Iterator
from functools import cache

from humops_lite.core.progress import progress
from humops_lite.sharing.problem import Levels, Problem
from humops_lite.sharing.solver import waste

_MOVES = [(-1, -1), (1, 1), (-1, 1), (1, -1), (-1, 0), (1, 0), (0, -1), (0, 1)]


def descend(
    problem: Problem,
    cost: Callable[[Levels], float],
    starts: Iterable[Levels],
    *,
    at_most: int,
) -> Levels:
    """Start from the cheapest of some allowed levels, and move while the cost falls.

    Eight neighbours are tried, a step away, and the first that is cheaper is taken. The
    step doubles after three moves in a row, and shrinks when no neighbour is cheaper.
    """
    cost = cache(cost)

    def path(here: Levels) -> Iterator[Levels]:
        step, moves_in_a_row = max(max(here) // 40, 2), 0
        while step:
            to_beat = cost(here) * (1 - 1e-11)  # by more than rounding error
            near = _neighbours(problem, here, step, at_most)
            if better := next((s for s in near if cost(s) < to_beat), None):
                here, moves_in_a_row = better, moves_in_a_row + 1
                step *= 2 if moves_in_a_row >= 3 else 1
            else:
                step, moves_in_a_row = step // 4 or step // 2, 0
            yield here

    *_, end = progress(path(min(starts, key=cost)), label="search")
    return end


def _neighbours(
    problem: Problem, here: Levels, step: int, at_most: int
) -> list[Levels]:
    tried = [
        tuple(
            min(max(s + step * m, 1), at_most) for s, m in zip(here, move, strict=True)
        )
        for move in _MOVES
    ]
    allowed = [waste.lowered(problem, levels) for levels in tried]
    if step == 1 and allowed != tried:  # try the next corners of the staircase too
        for k, change in itertools.product((0, 1), (-1, 0, 1)):
            beside = min(max(here[1 - k] + change, 1), at_most)
            reach = min(2 * sum(here), at_most)
            if level := waste.highest(problem, k, beside=beside, at_most=reach):
                allowed.append((beside, level) if k else (level, beside))
    return allowed
