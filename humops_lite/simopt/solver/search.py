"""Minimise any function over the pairs s <= S of a grid."""

from collections.abc import Callable, Sized
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from humops_lite.core import checks
from humops_lite.core.checks import Seed
from humops_lite.core.progress import progress
from humops_lite.simopt.problem import METHODS, Pair
from humops_lite.simopt.solver import binary, compass, lines
from humops_lite.simopt.solver.grid import Grid, Score
from humops_lite.simopt.solver.results import SearchResult

_MOST_LEVELS = 1000


def search_grid(
    *,
    objective: Callable[[float, float], float],
    levels: ArrayLike,
    method: str = "exhaustive",
    seed: Seed = 0,
) -> SearchResult:
    """Minimise a function of your own with one of the searches.

    Parameters
    ----------
    objective
        Called as ``objective(s, S)``, with s <= S, and never twice for one pair. It
        may return infinity to forbid a pair.
    levels
        The values that s and S may take.
    method
        ``"exhaustive"`` tries every pair (Section 2.3.1). ``"binary"`` is Binary
        Grid-Search (2.3.3) and ``"compass"`` is COMPASS (2.3.2). ``"lines"`` scans
        whole rows, columns and diagonals. These three may stop at a local minimum.
    seed
        For COMPASS, the only random search.

    Returns
    -------
    SearchResult
        The best pair tried, and the value of every pair tried.

    Examples
    --------
    >>> def bowl(s, S):
    ...     return (s - 12) ** 2 + (S - 31) ** 2
    >>> found = search_grid(objective=bowl, levels=range(50), method="binary")
    >>> found.reorder_point, found.order_up_to, found.evaluations < 100
    (12, 31, True)
    """
    if not callable(objective):
        raise checks.invalid("objective", objective, "a function of s and S")

    def score(pairs: list[Pair]) -> list[float]:
        return [
            checks.number(f"objective{pair}", objective(*pair), infinite=True)
            for pair in (progress(pairs, label="pairs") if len(pairs) > 3 else pairs)
        ]

    return run(score, checked_levels(levels), method, seed)


def run(score: Score, levels: list[float], method: str, seed: Seed) -> SearchResult:
    """Search with a function that scores many pairs at a time."""
    method, rng = checks.option("method", method, METHODS), checks.generator(seed)
    grid = Grid(levels, score)
    if method == "exhaustive":
        grid.visit(grid.cells())
    elif method == "binary":
        binary.search(grid)
    elif method == "compass":
        compass.search(grid, rng)
    else:
        lines.search(grid)
    point, level = grid.pair(grid.best)
    return SearchResult(
        reorder_point=point,
        order_up_to=level,
        objective=grid.values[grid.best],
        method=method,
        evaluations=len(grid.values),
        best_on_grid=len(grid.values) == grid.size * (grid.size + 1) // 2,
        at_grid_edge=point == levels[0] or level == levels[-1],
        levels=tuple(levels),
        evaluated={grid.pair(cell): value for cell, value in grid.values.items()},
        path=tuple(map(grid.pair, grid.path)),
    )


def checked_levels(levels: Any) -> list[float]:
    """Sort the levels and drop repeats. If all are whole they become ints."""
    checks.size_limit(
        "The number of levels",
        len(levels) if isinstance(levels, Sized) and np.iterable(levels) else 0,
        limit=_MOST_LEVELS,
        advice="Search a coarse grid, and then a fine one around its best pair.",
    )
    clean = np.unique(
        checks.array("levels", levels, ndim=1, at_least=0, at_most=checks.LARGEST)
    )
    return (clean if (clean % 1).any() else clean.astype(np.int64)).tolist()
