"""The limit on the chance of waste (Section 5.4.2).

A unit can expire only if fewer than S demands come in its shelf life. The chance of
that rises with the pharmacy's own level, and with its partner's, since a partner with
more stock borrows less. So whatever lies below an allowed pair of levels is allowed
too, and every search here can bisect. A level of 1 is always allowed.
"""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from typing import Any

from scipy.special import pdtr

from humops_lite.sharing.problem import Levels, Problem, sites
from humops_lite.sharing.solver import single


def waste_probability(problem: Problem, levels: Sequence[int]) -> list[float]:
    """Give each pharmacy's chance of waste: equation (5.14), or (5.16)."""
    life = problem.shelf_life_days
    if life is None:
        return [0.0, 0.0]
    pair, chances = sites(problem), []
    for k, (own, other) in enumerate([pair, pair[::-1]]):
        alone = pdtr(levels[k] - 1, own.demand * life)
        lending = pdtr(levels[k] - 1, (own.demand + other.demand) * life)
        share = 0.0  # of the time that it lends while its own supplier is up
        if problem.system in ("share", "hoard"):
            share = single.empty(other, levels[1 - k], other.demand)
        chances.append(float(alone - share * (alone - lending)))
    return chances


def too_high(problem: Problem, levels: Sequence[int]) -> list[bool]:
    """Say which of the two levels must come down."""
    chances = waste_probability(problem, levels)
    return [
        level > 1 and chance > problem.waste_tolerance
        for level, chance in zip(levels, chances, strict=True)
    ]


def lowered(problem: Problem, levels: Sequence[int]) -> Levels:
    """Lower each level that is too high by one, in turn, as Section 5.4.2.2 does.

    A level that has become allowed stays so. We can therefore skip all the rounds
    in which the same levels fall, and play out only the round in which that changes.
    """
    now = list(levels)
    while any(falling := too_high(problem, now)):
        now = _skip_rounds(problem, now, falling)
        for k in (0, 1):
            now[k] -= too_high(problem, now)[k]
    return now[0], now[1]


def highest(problem: Problem, k: int, *, beside: int, at_most: int) -> int:
    """Give the highest level allowed at `k` beside the other's level, or 0 if none."""

    def refused(level: int) -> bool:
        return any(too_high(problem, (beside, level) if k else (level, beside)))

    return _count_until(refused, at_most)


def _skip_rounds(problem: Problem, levels: list[int], falling: list[bool]) -> list[int]:
    def after(rounds: int) -> list[int]:
        return [max(s - rounds * f, 1) for s, f in zip(levels, falling, strict=True)]

    return after(
        _count_until(lambda n: too_high(problem, after(n)) != falling, max(levels))
    )


def _count_until(stop: Callable[[int], Any], most: int) -> int:
    """Count the numbers from 1 to `most` before the first that meets `stop`."""
    return bisect_left(range(1, most + 1), True, key=stop)
