"""Ordering policies in the form that the stock simulator runs them."""

import itertools
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from humops_lite.core import checks
from humops_lite.core.simulator import paths
from humops_lite.core.simulator.fifo import Counts

_ANY_AXES = (0, 1, 2, 3)


class Rules(NamedTuple):
    """The arguments of `Shelf.run`, each with axes (days, policies, replications).

    Days come first so that one day's values lie together in memory. An axis of
    length 1 holds one value for all.
    """

    order_up_to: Counts
    reorder_point: Counts
    initial_stock: Counts
    review: Counts
    buyback: Counts

    @classmethod
    def checked(
        cls,
        days: int,
        replications: int,
        *,
        order_up_to: ArrayLike,
        reorder_point: ArrayLike | None = None,
        initial_stock: ArrayLike = 0,
        review: ArrayLike = True,
        buyback: ArrayLike = False,
    ) -> "Rules":
        """Check the arguments against one another and the shape of the paths."""
        point = order_up_to if reorder_point is None else reorder_point
        values = (order_up_to, point, initial_stock, review, buyback)
        shape: tuple[int, ...] = (1, replications, days)
        clean = []
        for name, value in zip(cls._fields, values, strict=True):
            if name in ("review", "buyback"):
                rule: Counts = paths.booleans(name, value, ndim=_ANY_AXES)
            else:
                rule = checks.array(name, value, ndim=_ANY_AXES, at_least=0)
            try:
                shape = np.broadcast_shapes(shape, rule.shape)
                fits = shape[-1] == days
            except ValueError:
                fits = False
            if not fits:
                allowed = f"of a shape that fits (policies, replications, {days} days)"
                raise checks.invalid(name, rule.shape, allowed)
            clean.append(np.array(rule, ndmin=3, copy=None).transpose(2, 0, 1))
        level, point, opening, *calendars = clean
        calendars = [np.ascontiguousarray(calendar) for calendar in calendars]
        return cls(level, np.minimum(point, level), opening[:1], *calendars)

    def shape(self, replications: int) -> tuple[int, ...]:
        """Count the policies and replications, given how many paths there are."""
        return np.broadcast_shapes((1, replications), *(x.shape[1:] for x in self))

    def max_stock(self) -> float:
        """Give the most stock that any shelf can hold."""
        return float(max(self.order_up_to.max(), self.initial_stock.max()))

    def typed(self, bound: float, demand: Counts) -> "Rules":
        """Store the levels in the narrowest type that counts exactly up to `bound`."""
        kind = narrowest(bound, demand, *self[:3])
        level, point, opening = (np.ascontiguousarray(x, dtype=kind) for x in self[:3])
        return Rules(level, point, opening, self.review, self.buyback)

    def part(self, policies: slice, runs: slice) -> "Rules":
        """Cut out a block."""
        return Rules(*(part(rule, policies, runs) for rule in self))

    def each_day(self, shape: tuple[int, ...]) -> Iterator[tuple[Any, ...]]:
        """Give each day's S, s, reviews and buybacks; None if it has none of these."""
        levels = [_daily_levels(level, shape) for level in self[:2]]
        return zip(
            *levels, _daily_flags(self.review), _daily_flags(self.buyback), strict=False
        )


def narrowest(bound: float, *arrays: Counts) -> Any:
    """Choose a type for counts. Half the bytes make for nearly twice the speed."""
    whole = all(a.dtype.kind == "u" or (a == np.floor(a)).all() for a in arrays)
    return np.min_scalar_type(int(bound)) if whole and bound < 2**32 else np.float64


def part(array: Counts, policies: slice, runs: slice) -> Counts:
    """Cut a block out of (days, policies, replications), leaving axes of length 1."""
    array = array[:, policies] if array.shape[1] > 1 else array
    return array[:, :, runs] if array.shape[2] > 1 else array


def _daily_levels(level: Counts, shape: tuple[int, ...]) -> Iterator[Counts]:
    """Fill a block with a constant level once, which is quicker than broadcasting."""
    return iter(level) if len(level) > 1 else itertools.repeat(np.full(shape, level[0]))


def _daily_flags(calendar: Counts) -> Iterator[Counts | None]:
    anywhere = np.ravel(calendar.any(axis=(1, 2)))
    return itertools.cycle(
        day if due else None for day, due in zip(calendar, anywhere, strict=True)
    )
