"""Number the ways to place at most a given stock at some clinics.

Stock only falls, so no other state is ever needed. For five clinics this is about a
hundredth of the full grid.
"""

import itertools
from collections.abc import Iterable
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from humops_lite.clusters.problem.limits import Ints
from humops_lite.clusters.problem.size import count_states


def position(stocks: Iterable[Any], *, clinics: int, most: int) -> Any:
    """Find states in the lexicographic list, given a stock or a column per clinic.

    The states after x are those that agree with it up to some clinic and hold more
    there. How many there are depends only on the running total of x.
    """
    index, total = count_states(clinics, most) - 1, 0
    for later, stock in zip(_later_states(clinics, most), stocks, strict=True):
        total = total + stock
        index = index - later.take(total)
    return index


@lru_cache(maxsize=8)
def _later_states(clinics: int, most: int) -> list[Ints]:
    tables = [np.arange(most + 1)]  # ways for the last clinic to hold more, by room
    while len(tables) < clinics:
        tables.append(tables[-1].cumsum())
    return [table[::-1].astype(np.int32) for table in reversed(tables)]


def _all_states(clinics: int, most: int) -> Ints:
    """List the states in lexicographic order, with a row per clinic."""
    small = np.int16 if most < 2**14 else np.int32
    stocks: Ints = np.zeros((0, 1), dtype=small)
    for _ in range(clinics):
        choices = most + 1 - stocks.sum(axis=0)
        last = _count_up(choices).astype(small)
        stocks = np.vstack([stocks.repeat(choices, axis=1), last])
    return stocks


def _count_up(lengths: Ints) -> Ints:
    """Join the ranges 0, 1, ..., length - 1."""
    return np.arange(lengths.sum()) - (lengths.cumsum() - lengths).repeat(lengths)


class StateSpace:
    """All the states, and maps between them. ``stocks[i]`` is clinic i's column."""

    def __init__(self, clinics: int, most: int) -> None:
        self.clinics, self.most = clinics, most
        self.stocks = _all_states(clinics, most)
        self.size = self.stocks.shape[1]
        # Numpy is faster with wide indices, but a large space has no room for them.
        self._index = np.intp if self.size * clinics**2 < 2e7 else np.int32
        self._one_less: dict[int, Ints] = {}

    def position(self, stocks: Iterable[Ints]) -> Ints:
        """Find states, given a column per clinic."""
        found = position(stocks, clinics=self.clinics, most=self.most)
        return found.astype(self._index, copy=False)

    def after_demand(self, demand: Iterable[int]) -> Ints:
        """Map each state y to the state (y - demand)+."""
        return self.position(
            np.maximum(column - min(int(used), self.most), 0) if used else column
            for column, used in zip(self.stocks, demand, strict=True)
        )

    def after_demand_at(self, clinic: int, units: int) -> Ints:
        """Do the same for demand at one clinic. Maps for one unit are kept."""
        demand = [units * (i == clinic) for i in range(self.clinics)]
        if units != 1:
            return self.after_demand(demand)
        if clinic not in self._one_less:
            self._one_less[clinic] = self.after_demand(demand)
        return self._one_less[clinic]

    @cached_property
    def steps(self) -> list[tuple[slice, slice]]:
        """Slices (lower, upper) that match in any order from `lines`.

        Each state in `upper` is the one in `lower` with a unit moved from j to i.
        """
        lengths = self._level_sizes.tolist()
        starts = [0, *itertools.accumulate(lengths)]
        return [
            (slice(below, below + length), slice(start, start + length))
            for below, start, length in zip(
                starts, starts[1:], lengths[1:], strict=False
            )
        ]

    @cached_property
    def lines(self) -> dict[tuple[int, int], Ints]:
        """For each pair i < j, the states in an order that suits shipping between them.

        A line is a set of states that differ only in how i and j split their stock.
        The order is by the stock of i, and then by line, longest first. So the lines
        that reach one level are the first of those that reach the level below.
        """
        if self.clinics == 1:
            return {}
        ends = _all_states(self.clinics - 1, self.most)[:, ::-1]
        level = np.arange(self.most + 1, dtype=ends.dtype).repeat(self._level_sizes)
        both, *others = ends.take(_count_up(self._level_sizes), axis=1)
        orders = {}
        for i, j in itertools.combinations(range(self.clinics), 2):
            columns = list(others)
            columns.insert(i, level)
            columns.insert(j, both - level)
            orders[i, j] = self.position(columns)
        return orders

    @cached_property
    def _level_sizes(self) -> Ints:
        rooms = range(self.most, -1, -1)
        return np.array([count_states(self.clinics - 1, room) for room in rooms])
