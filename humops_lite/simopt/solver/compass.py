"""COMPASS (Hong and Nelson 2006), as Sections 2.3.2 and 2.4 set it up.

The *most promising area* holds the cells that are at least as near to the best cell
as to any other that has been tried. Each round samples it, and it shrinks.

The source stops when the best cell's neighbours have all been tried and it has stood
for ten rounds. Once they have been tried the area is that one cell, whose value is
fixed by the common paths. Further rounds can change nothing, and we leave them out.
"""

from collections import defaultdict

import numpy as np
from scipy.spatial import KDTree

from humops_lite.simopt.solver.grid import Cell, Grid

_CELLS_PER_DRAW = 10  # a round draws a tenth as many cells as the grid has
_STEPS_PER_DRAW = 10


def search(grid: Grid, rng: np.random.Generator) -> None:
    """Sample ever closer to the best cell, from a random start."""
    cells = grid.cells()
    draws = max(len(cells) // _CELLS_PER_DRAW, 1)
    grid.visit([cells[rng.integers(len(cells))]])
    while any(cell not in grid.values for cell in grid.neighbours(grid.best)):
        grid.visit(walk(promising_area(grid), grid.best, draws, rng))


def promising_area(grid: Grid) -> list[Cell]:
    """List the cells that no tried cell is nearer to than the best one is."""
    cells, tried = np.transpose(np.triu_indices(grid.size)), np.array(list(grid.values))
    nearest = tried[KDTree(tried).query(cells)[1]]
    to_best, to_nearest = (((cells - x) ** 2).sum(axis=1) for x in (grid.best, nearest))
    return [(i, j) for i, j in cells[to_best <= to_nearest].tolist()]


def walk(
    area: list[Cell], start: Cell, draws: int, rng: np.random.Generator
) -> list[Cell]:
    """Draw nearly uniform cells of an area, by the revised Mix-D walk.

    A step picks the row or the column, and jumps to any of its cells in the area.
    """
    lines = defaultdict(list)
    for cell in area:
        for axis in (0, 1):
            lines[axis, cell[axis]].append(cell)
    steps, here, trail = draws * _STEPS_PER_DRAW, start, []
    axes, jumps = rng.integers(2, size=steps).tolist(), rng.random(steps).tolist()
    for axis, jump in zip(axes, jumps, strict=True):
        line = lines[axis, here[axis]]
        here = line[int(jump * len(line))]
        trail.append(here)
    return trail[_STEPS_PER_DRAW - 1 :: _STEPS_PER_DRAW]
