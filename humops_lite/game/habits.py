"""The usual ways to order, the one nearest to a player's orders, and their replay.

A player cannot be asked to play a thousand more seasons. So we fit a *habit* to their
orders, and let the habit play them.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from humops_lite.core.checks import Floats
from humops_lite.game.rules import MOST_ORDER, WEEK, Seasons, Week, cost, scores

LONGEST_WEEKS = 4  # between the orders of a habit
MOST_MISFIT = 0.4


class Rule(NamedTuple):
    """Every so many days, try to fill up: always, or only below a reorder point."""

    review_days: int
    order_up_to: int
    reorder_point: int | None = None

    def order(self, night: Any, stock: Floats) -> Floats:
        """Give the vials to order on a night, with so many in stock."""
        return _due(self, night, stock) * np.maximum(self.order_up_to - stock, 0)

    def __str__(self) -> str:
        return f"{_when(self)}, fill to {self.order_up_to}"


class FixedOrder(NamedTuple):
    """As `Rule`, but order one quantity, perhaps after a different first order."""

    review_days: int
    quantity: int
    reorder_point: int | None = None
    first: int | None = None

    def order(self, night: Any, stock: Floats) -> Floats:
        """Give the vials to order on a night, with so many in stock."""
        usual = _due(self, night, stock) * self.quantity
        return usual if self.first is None else np.where(night == 0, self.first, usual)

    def __str__(self) -> str:
        start = "" if self.first is None else f" ({self.first} the first time)"
        return f"{_when(self)}, order {self.quantity}{start}"


Habit: TypeAlias = Rule | FixedOrder


def nearest_habit(history: Sequence[Week]) -> tuple[Habit, float]:
    """Give the habit that best predicts each order from the stock, and its misfit.

    The misfit is the sum of its errors, as a share of the vials ordered. Of habits that
    fit about equally, the simpler wins.
    """
    stock, ordered = np.transpose([(w.stock_before, w.ordered) for w in history])
    nights = WEEK * np.arange(len(history))
    if not ordered.any():
        return Rule(WEEK, 0, 0), 0.0
    misfits = {
        habit: np.abs(habit.order(nights, stock) - ordered).sum() / ordered.sum()
        for habit in _candidates(stock, ordered)
    }
    best = next(h for h in misfits if misfits[h] <= 1.05 * min(misfits.values()))
    return best, float(misfits[best])


def replay(habit: Habit, seasons: Seasons) -> tuple[Floats, Floats]:
    """Play every season week by week. Give the scores, and the levels filled to."""
    count, days = seasons.demand.shape
    levels, attempts = np.zeros((count, days)), np.zeros(count)
    for night in range(0, days - 1, habit.review_days):
        so_far = levels[None, :, : night + 1]
        stock = seasons.shelf(until=night).run(order_up_to=so_far).held[0]
        vials = habit.order(night, stock)
        levels[:, night] = stock + vials
        attempts += vials > 0  # the simulator counts no attempt that failed
    totals = seasons.shelf().run(order_up_to=levels[None])
    spent, demand = cost(attempts, totals.held[0]), seasons.demand.sum(axis=1)
    return scores(totals.shortage[0], totals.waste[0], spent, demand), levels


def _candidates(stock: Floats, ordered: Floats) -> Iterator[Habit]:
    """Yield each kind of habit, simplest first, with the player's median numbers."""
    tried = ordered > 0
    level = min(round(np.median((stock + ordered)[tried])), MOST_ORDER)
    later = ordered[1:][tried[1:]]
    quantity = round(np.median(later if later.size else ordered[tried]))
    first = int(round(ordered[0], -1))

    # The reorder point is the middle one of those that explain the most weeks.
    points = np.arange(min(stock.max() + 2, MOST_ORDER))
    explained = ((stock < points[:, None]) == tried).sum(axis=1)
    point = int(np.median(points[explained == explained.max()]))

    yield Rule(WEEK, level, level)
    timings = [(weeks * WEEK, None) for weeks in range(1, LONGEST_WEEKS + 1)]
    for days, below in [*timings, (WEEK, min(point, level))]:
        yield Rule(days, level, below)
        yield FixedOrder(days, quantity, below)
        yield FixedOrder(days, quantity, below, first)


def _due(habit: Habit, night: Any, stock: Floats) -> Any:
    point = np.inf if habit.reorder_point is None else habit.reorder_point
    return (night % habit.review_days == 0) & (stock < point)


def _when(habit: Habit) -> str:
    below = "" if habit.reorder_point is None else f" if below {habit.reorder_point}"
    return f"every {habit.review_days} days{below}"
