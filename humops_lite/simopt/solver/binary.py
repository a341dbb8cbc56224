"""Binary Grid-Search (Section 2.3.3 and Appendix A.2).

The source leaves ties open. Here a tie sends the line search to the larger level,
because the cost is flat at small s, and the search moves only to a strictly better
cell. On a finite grid it must therefore stop, and needs no cap on its rounds.

`textbook.bisect` compares the midpoint with one neighbour. This follows the source,
which compares it with both, so the two can stop at different local minima.
"""

from collections.abc import Sequence

from humops_lite.simopt.solver.grid import Cell, Grid


def search(grid: Grid) -> None:
    """Bisect rows and columns in turn, from the best cell with s = S."""
    grid.visit(grid.diagonal())
    bisect(grid, grid.column(grid.best))
    while True:
        start = grid.best
        for line_through in (grid.row, grid.column):
            line = line_through(grid.best)
            here = line.index(grid.best)
            if _lowest_nearby(grid, line, here) != here:
                bisect(grid, line)
        if grid.best == start:  # the forced search, of the four half-lines
            for line in (grid.column(start), grid.row(start)):
                here = line.index(start)
                bisect(grid, line[: here + 1])
                bisect(grid, line[here:])
        if grid.best == start:
            return


def bisect(grid: Grid, line: Sequence[Cell]) -> None:
    """Halve a line towards lower values. That finds its minimum if it is unimodal."""
    while True:
        middle = (len(line) - 1) // 2
        lower = _lowest_nearby(grid, line, middle)
        if lower == middle or len(line) <= 3:
            return
        line = line[: middle + 1] if lower < middle else line[middle:]


def _lowest_nearby(grid: Grid, line: Sequence[Cell], here: int) -> int:
    """Give the lowest of a place on a line and the two beside it; of ties, the last."""
    places = range(max(here - 1, 0), min(here + 2, len(line)))
    values = dict(zip(places, grid.visit([line[k] for k in places]), strict=True))
    return min(reversed(places), key=values.__getitem__)
