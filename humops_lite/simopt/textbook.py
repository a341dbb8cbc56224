"""The plain solver of chapter 7: simulate a policy, compare two, and search a grid.

Numbers in brackets are the chapter's equations. A quantity of stock may be a number,
or an array with one entry for each simulated year. Inputs are not checked.
"""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

__all__ = [
    "binary_grid_search",
    "bisect",
    "confidence_interval",
    "one_day",
    "paired_comparison",
    "yearly_costs",
]

_Cell = TypeVar("_Cell")
_Pair = tuple[float, float]


def one_day(
    shelf: Sequence[Any],
    road: Sequence[Any],
    demand: Any,
    up: Any,
    month_end: bool,
    s: float,
    S: float,
) -> tuple[list[Any], list[Any], tuple[Any, ...]]:
    """Receive, serve, discard, order by (1), and count.

    `shelf` has the units of each month of arrival, oldest first, and `road` the orders
    in transit, next to arrive first. Returns both as they are at night, and the day's
    (U, X, O, H): units short, units wasted, whether an order was placed, units held.
    """
    shelf = [*shelf[:-1], shelf[-1] + road[0]]
    road = road[1:]
    short, wasted = demand, 0
    for k in range(len(shelf)):
        used = np.minimum(shelf[k], short)
        shelf[k] = shelf[k] - used
        short = short - used
    if month_end:
        wasted = shelf[0]
        shelf = [*shelf[1:], 0]
    position = sum(shelf) + sum(road)
    order = np.where(up & (position < s), S - position, 0)
    return shelf, [*road, order], (short, wasted, order > 0, sum(shelf))


def yearly_costs(
    s: float,
    S: float,
    demand: NDArray[Any],
    up: NDArray[Any],
    prices: Sequence[float],
    L: int,
    M: int,
    T_0: int,
) -> Any:
    """Give the cost a day (2) of each year, from an empty shelf.

    `demand` and `up` have a row for each year and a column for each day. `prices` is
    (b, w, K, h), `L` the lead time in days and `M` the shelf life in months.
    """
    b, w, K, h = prices
    T = demand.shape[1]
    shelf, road, total = [0] * M, [0] * (L + 1), 0
    for t in range(1, T + 1):
        today = demand[:, t - 1], up[:, t - 1], t % 30 == 0
        shelf, road, (short, wasted, placed, held) = one_day(shelf, road, *today, s, S)
        if t > T_0:
            total = total + b * short + w * wasted + K * placed + h * held
    return total / (T - T_0)


def confidence_interval(costs: NDArray[Any]) -> _Pair:
    """Give the ends of the 95% interval (3) for the mean of independent costs."""
    mean = np.mean(costs)
    error = np.std(costs, ddof=1) / np.sqrt(len(costs))
    return mean - 1.96 * error, mean + 1.96 * error


def paired_comparison(first: NDArray[Any], second: NDArray[Any]) -> tuple[_Pair, Any]:
    """Compare two policies from their costs in the same years.

    Returns the interval for the first's mean less the second's, and how many times as
    many years it would take on separate years: the variance (5) with no correlation,
    over the variance with it.
    """
    differences = first - second
    separate = np.var(first) + np.var(second)
    return confidence_interval(differences), separate / np.var(differences)


def bisect(cost: Callable[[_Cell], float], line: Sequence[_Cell]) -> _Cell:
    """Halve a line of cells until one is left: the cheapest, if `cost` is unimodal.

    A tie keeps the later half, since the pharmacy's cost is flat at small s.
    """
    while len(line) > 1:
        middle = (len(line) - 1) // 2
        rising = cost(line[middle]) < cost(line[middle + 1])
        line = line[: middle + 1] if rising else line[middle + 1 :]
    return line[0]


def binary_grid_search(
    cost: Callable[[_Pair], float], levels: Sequence[float]
) -> _Pair:
    """Give a pair (s, S) that no bisection of its row, column or their halves improves.

    The source's search bisects the halves only when the whole lines bring no gain.
    """
    best = min([(S, S) for S in levels], key=cost)
    while True:
        s, S = best
        column = [(level, S) for level in levels if level <= S]
        row = [(s, level) for level in levels if level >= s]
        lines = [column, row]
        for line in (column, row):
            here = line.index(best)
            lines += [line[: here + 1], line[here:]]
        found = min([bisect(cost, line) for line in lines], key=cost)
        if cost(found) >= cost(best):
            return best
        best = found
