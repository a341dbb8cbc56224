"""The functions that the reader writes in chapter 7, their cases and usual mistakes."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from humops_lite.simopt import textbook
from humops_lite.teaching.steps import Step

__all__ = ["STEPS"]


def _day(shelf: list[Any], road: list[Any], demand: Any, **changes: Any) -> Any:
    usual = {"up": True, "month_end": False, "s": 20, "S": 30}
    return {"shelf": shelf, "road": road, "demand": demand} | usual | changes


def _describe_day(result: Any, demand: Any, **_: Any) -> dict[str, Any]:
    """Name each part of the result. One number may stand for every year."""
    shelf, road, (short, wasted, placed, held) = result

    def by_year(value: Any) -> Any:
        return (value + np.zeros_like(demand)).tolist()

    return {
        "the shelf": [by_year(units) for units in shelf],
        "the shortage": by_year(short),
        "the waste": by_year(wasted),
        "the road": [by_year(units) for units in road],
        "the number of orders": by_year(placed),
        "the stock held": by_year(held),
    }


def _ordering(rule: Callable[..., Any]) -> Callable[..., Any]:
    """Make a day whose order is ``rule(held, position, up, s, S)``."""

    def one_day(*arguments: Any) -> Any:
        shelf, road, (short, wasted, _, held) = textbook.one_day(*arguments)
        _, _, _, up, _, s, S = arguments
        order = rule(held, held + sum(road[:-1]), up, s, S)
        return shelf, [*road[:-1], order], (short, wasted, order > 0, held)

    return one_day


def _interval(error: Callable[[Any], float]) -> Callable[[Any], Any]:
    return lambda costs: np.mean(costs) + 1.96 * error(costs) * np.array([-1, 1])


def _describe_comparison(result: Any, **_: Any) -> dict[str, Any]:
    interval, gain = result
    return {"the interval": interval, "the gain": gain}


def _ratio_of_deviations(first: Any, second: Any) -> Any:
    interval, gain = textbook.paired_comparison(first, second)
    return interval, np.sqrt(gain)


def _deviations_added(first: Any, second: Any) -> Any:
    interval, _ = textbook.paired_comparison(first, second)
    return interval, (np.std(first) + np.std(second)) ** 2 / np.var(first - second)


def _line(*costs: float) -> dict[str, Any]:
    def cost(cell: str) -> float:
        return table[cell]

    table = dict(zip("abcdefghi", costs, strict=False))
    cost.__doc__ = ", ".join(f"{cell} costs {value}" for cell, value in table.items())
    return {"cost": cost, "line": list(table)}


def _keeps_dearer_half(cost: Callable[[str], float], line: Sequence[str]) -> str:
    return textbook.bisect(lambda cell: -cost(cell), line)


def _ties_go_left(cost: Callable[[str], float], line: Sequence[str]) -> str:
    return textbook.bisect(lambda cell: cost(cell) + 1e-6 * ord(cell), line)


STEPS = [
    Step(
        textbook.one_day,
        cases=[
            _day([15, 20], [0], 10),
            _day([4, 10], [0], 10),
            _day([0, 3], [5], 10, up=False),
            _day([0, 30], [0], 10),
            _day([0, 15], [0, 25], 10),
            _day([0, 15], [0, 8], 10),
            _day([25, 6], [2], 10, month_end=True),
            _day(
                [np.array([12, 0]), np.array([5, 5])],
                [0, 0],
                np.array([10, 10]),
                up=np.array([True, False]),
            ),
        ],
        mistakes={
            "The position includes the stock on the road.": _ordering(
                lambda held, position, up, s, S: (up & (held < s)) * (S - held)
            ),
            "An order needs a position strictly below s.": _ordering(
                lambda held, position, up, s, S: (up & (position <= s)) * (S - position)
            ),
            "No order can be placed while the supplier is down.": _ordering(
                lambda held, position, up, s, S: (position < s) * (S - position)
            ),
            "Order what brings the position up to S, not S itself.": _ordering(
                lambda held, position, up, s, S: (up & (position < s)) * S
            ),
        },
        observe=_describe_day,
    ),
    Step(
        textbook.confidence_interval,
        cases=[
            {"costs": np.array(costs, dtype=float)}
            for costs in ([1, 3], [5, 5, 5], [2, 2, 2, 10])
        ],
        mistakes={
            "That is the spread of one year. Divide by the root of n.": _interval(
                lambda costs: np.std(costs, ddof=1)
            ),
            "Divide by the square root of n, not by n.": _interval(
                lambda costs: np.std(costs, ddof=1) / len(costs)
            ),
            "Give np.std the option ddof=1, for a sample.": _interval(
                lambda costs: np.std(costs) / np.sqrt(len(costs))
            ),
        },
    ),
    Step(
        textbook.paired_comparison,
        cases=[
            {"first": np.array([3.0, 11]), "second": np.array([2.0, 8])},
            {"first": np.array([1.0, 5, 3]), "second": np.array([6.0, 2, 7])},
            {"first": np.array([2.0, 3, 2, 40]), "second": np.array([1.0, 3, 1, 38])},
        ],
        mistakes={
            "Take the second from the first.": (
                lambda first, second: textbook.paired_comparison(second, first)
            ),
            "The years needed go with the variance, not with its root.": (
                _ratio_of_deviations
            ),
            "Variances add. Standard deviations do not.": _deviations_added,
        },
        observe=_describe_comparison,
    ),
    Step(
        textbook.bisect,
        cases=[
            _line(7),
            _line(1, 2),
            _line(3, 1, 2),
            _line(5, 5, 5, 1),
            _line(100, 99, 75, 72, 84, 88, 94, 100, 106),
            _line(1, 9, 8, 5, 6),
        ],
        mistakes={
            "You are keeping the dearer half.": _keeps_dearer_half,
            "You compared the cells themselves. Compare cost(cell) for each.": (
                lambda cost, line: textbook.bisect(ord, line)
            ),
            "On a tie, keep the later half.": _ties_go_left,
            "That tries every cell. Bisection must drop half without looking.": (
                lambda cost, line: min(line, key=cost)
            ),
        },
    ),
]
