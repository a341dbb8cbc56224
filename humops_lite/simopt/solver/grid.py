"""The triangle of pairs s <= S, with a cache of the values of the cells tried.

A cell is a pair of indices into the levels. As in the source, a row fixes s and a
column fixes S.
"""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from humops_lite.simopt.problem import Pair

Cell: TypeAlias = tuple[int, int]
Score: TypeAlias = Callable[[list[Pair]], Sequence[float]]


class Grid:
    """Scores each cell at most once, and keeps the best so far.

    `score` takes many pairs at a time, since the simulator is quicker that way.
    """

    def __init__(self, levels: Sequence[float], score: Score) -> None:
        self.levels, self.size, self._score = levels, len(levels), score
        self.values: dict[Cell, float] = {}
        self.path: list[Cell] = []  # each cell that has been the best in its turn

    @property
    def best(self) -> Cell:
        """The best cell so far. Only a strictly lower value displaces it."""
        return self.path[-1]

    def visit(self, cells: Sequence[Cell]) -> list[float]:
        """Give the values of some cells, and score those that are new."""
        if new := [cell for cell in dict.fromkeys(cells) if cell not in self.values]:
            scores = self._score([self.pair(cell) for cell in new])
            self.values.update(zip(new, scores, strict=True))
            leader = min(new, key=self.values.__getitem__)
            if not self.path or self.values[leader] < self.values[self.best]:
                self.path.append(leader)
        return [self.values[cell] for cell in cells]

    def pair(self, cell: Cell) -> Pair:
        """Give a cell's s and S."""
        return self.levels[cell[0]], self.levels[cell[1]]

    def cells(self) -> list[Cell]:
        """List every cell, row by row."""
        return [(i, j) for i in range(self.size) for j in range(i, self.size)]

    def row(self, cell: Cell) -> list[Cell]:
        """List the cells with the same s."""
        return [(cell[0], j) for j in range(cell[0], self.size)]

    def column(self, cell: Cell) -> list[Cell]:
        """List the cells with the same S."""
        return [(i, cell[1]) for i in range(cell[1] + 1)]

    def diagonal(self, cell: Cell = (0, 0)) -> list[Cell]:
        """List the cells with as many steps from s to S; by default, with s = S."""
        gap = cell[1] - cell[0]
        return [(i, i + gap) for i in range(self.size - gap)]

    def neighbours(self, cell: Cell) -> list[Cell]:
        """List the cells one step away in s or in S."""
        i, j = cell
        steps = ((i - 1, j), (i + 1, j), (i, j - 1), (i, j + 1))
        return [(a, b) for a, b in steps if 0 <= a <= b < self.size]
