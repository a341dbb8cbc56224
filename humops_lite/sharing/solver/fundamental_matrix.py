"""The fundamental matrix of a double outage: the mean time spent in each state."""

from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.special import gammaln, xlogy

from humops_lite.core.checks import Floats
from humops_lite.sharing.problem import Levels, Site

_NEGLIGIBLE = np.log(1e-18)
_ROWS = 128  # in a block of the matrix


def log_chance(a: Any, c: Any, first: float, second: float) -> Floats:
    """Give the log of the chance that, of a + c demands at these rates, a are first."""
    share, rest = _shares(first, second)
    ways = gammaln(a + c + 1) - gammaln(a + 1) - gammaln(c + 1)
    return ways + xlogy(a, share) + xlogy(c, rest)


class FundamentalMatrix:
    r"""The mean time that a double outage spends with a and c demands gone by.

    With :math:`\nu = q_1 + q_2 + \mu_1 + \mu_2`, that time is

    .. math:: G[a, c] = \binom{a + c}{a} (q_1/\nu)^a (q_2/\nu)^c / \nu.

    Far from the line :math:`a/c = q_1/q_2` the split has a chance below 1e-18, too
    little to show in a sum of floats. Only the band round that line is kept, in blocks.
    """

    def __init__(self, one: Site, two: Site, shape: Levels) -> None:
        self.shape, self._rates = shape, (one.demand, two.demand)
        demand = one.demand + two.demand
        events = demand + one.recovery + two.recovery
        n = np.arange(sum(shape))
        self._log_time = xlogy(n, demand / events) - np.log(events)  # by a + c

        log_factorial = gammaln(n + 1)
        share, rest = _shares(*self._rates)
        by_row, by_column = (xlogy(n, p) - log_factorial for p in (share, rest))
        by_sum = sliding_window_view(log_factorial + self._log_time, shape[1])
        self._blocks = []
        for top in range(0, shape[0], _ROWS):
            rows = slice(top, min(top + _ROWS, shape[0]))
            columns = self._band(rows)
            if columns.start < columns.stop:
                block = by_sum[rows, columns] + by_row[rows, None]
                block += by_column[columns]
                block[block < -300] = -np.inf  # subnormal numbers are very slow
                self._blocks.append((top, columns.start, np.exp(block, out=block)))

    def products(self, left: Floats, right: Floats) -> tuple[Floats, Floats]:
        """Give ``G @ right`` and ``left @ G``, with G cut to the vectors' lengths."""
        by_row, by_column = np.zeros(len(left)), np.zeros(len(right))
        for a, c, whole in self._blocks:
            if a < len(left) and c < len(right):
                block = whole[: len(left) - a, : len(right) - c]
                rows, columns = slice(a, a + len(block)), slice(c, c + block.shape[1])
                by_row[rows] = block @ right[columns]
                by_column[columns] += left[rows] @ block
        return by_row, by_column

    def exit_times(self, k: int, levels: Levels) -> tuple[int, Floats]:
        """Give G along pharmacy k's count, with the other down to its last unit.

        Negligible ends are cut off; the first value says how much of the start.
        """
        own, other = np.arange(levels[k]), levels[1 - k] - 1
        split = log_chance(own, other, self._rates[k], self._rates[1 - k])
        kept = np.flatnonzero(split > _NEGLIGIBLE)
        if not kept.size:
            return 0, np.zeros(1)
        return kept[0], np.exp(split[kept] + self._log_time[kept + other])

    def _band(self, rows: slice) -> slice:
        """Leave out columns too early for the first row or too late for the last."""
        (q1, q2), c = self._rates, np.arange(self.shape[1])
        first, last = rows.start, rows.stop - 1
        early = (c * q1 < first * q2) & (log_chance(first, c, q1, q2) < _NEGLIGIBLE)
        late = (c * q1 > last * q2) & (log_chance(last, c, q1, q2) < _NEGLIGIBLE)
        return slice(int(early.sum()), len(c) - int(late.sum()))


def _shares(first: float, second: float) -> tuple[float, float]:
    total = first + second
    return (first / total, second / total) if total else (0.5, 0.5)
