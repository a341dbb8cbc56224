"""A pattern search for two whole levels, within the waste limit.

The cost is not convex and the waste limit is a staircase, so the search is not proved
to find the global optimum. It ends at levels that no neighbour beats.
"""

import itertools
from collections.abc import Callable, Iterable, Iterator
from functools import cache

from humops_lite.core.progress import progress
from humops_lite.sharing import waste
from humops_lite.sharing.problem import Levels, Problem

_MOVES = [move for move in itertools.product((-1, 0, 1), repeat=2) if any(move)]


def descend(
    problem: Problem,
    cost: Callable[[Levels], float],
    starts: Iterable[Levels],
    *,
    at_most: int,
) -> Levels:
    """Start from the cheapest of some allowed levels, and move while the cost falls.

    Eight neighbours are tried, a step away. The step doubles after two moves in a row,
    and halves when no neighbour is better.
    """
    cost = cache(cost)

    def path(here: Levels) -> Iterator[Levels]:
        step, moved = max(max(here) // 64, 2), False
        while step:
            best = min(_neighbours(problem, here, step, at_most), key=cost)
            if cost(best) < cost(here) * (1 - 1e-11):  # by more than rounding error
                here, step, moved = best, 2 * step if moved else step, True
            else:
                step, moved = step // 2, False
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
