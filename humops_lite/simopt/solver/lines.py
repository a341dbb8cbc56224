"""A search along whole lines in three directions. It is not in the source.

The cost has narrow valleys along which the order size S - s is constant. A step in s
or S alone climbs out of such a valley, so this search follows the diagonal as well.
"""

from humops_lite.simopt.solver.grid import Grid


def search(grid: Grid) -> None:
    """Scan the best cell's column, row and diagonal, until it stays the best."""
    grid.visit(grid.diagonal())
    start = None
    while grid.best != start:
        start = grid.best
        for line_through in (grid.column, grid.row, grid.diagonal):
            grid.visit(line_through(grid.best))
