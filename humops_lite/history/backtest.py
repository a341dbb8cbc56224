"""Run levels through the stock simulator, on the demand that really came."""

import functools
import math
from collections.abc import Sequence

import numpy as np
from scipy import stats

from humops_lite.core.checks import Floats
from humops_lite.core.simulator.stock import Shelf
from humops_lite.history.item import Item, cover_days
from humops_lite.history.levels import whole

OUTAGE_PATHS = 100


def recent_mean(item: Item, days: int) -> Floats:
    """Give, at each time, the mean demand a day in the reports of the last `days`."""
    known = ~np.isnan(item.demand)
    so_far = np.append(0, np.cumsum(item.demand[known]))
    reports = np.append(0, np.cumsum(known))
    used = np.minimum(reports, max(round(days / item.period_days), 1))
    total = so_far[reports] - so_far[reports - used]
    return total / np.maximum(used, 1) / item.period_days


def months_of_stock(item: Item, months: float) -> Floats:
    """Give the field's levels: some months of the last three months' mean demand."""
    return whole(30 * months * recent_mean(item, 90))


def chapter_6(item: Item) -> Floats:
    """Give the levels that would be right if demand stayed at the last year's mean."""
    return whole(cover_days(item.terms) * recent_mean(item, 365))


class Backtest:
    """The last part of some items' records, ready to have any levels tried on it.

    The items share a lead time and a shelf life. A period's demand is spread evenly
    over its days. Each item starts with a full shelf, or joins with its first order,
    and leaves after its last report. All levels meet the same sampled outages.
    """

    def __init__(self, items: Sequence[Item], start: int, seed: int) -> None:
        terms, self._start = items[0].terms, start
        self._period = items[0].period_days
        demand, reviews, active = zip(*map(self._days_of, items), strict=True)
        self._active = np.array(active)
        self.demand = np.sum(demand, axis=1)
        self.days = self._active.sum(axis=1)
        self._shelf = Shelf(
            demand=np.array(demand),
            supply_available=np.ones(self._active.shape[1], bool),
            lead_time_days=terms.lead_time_days,
            shelf_life=terms.shelf_life_days,
        )
        fails = any(item.terms.disruption_probability for item in items)
        shape = OUTAGE_PATHS if fails else 1, self._active.shape[1]
        supply = [_supply(*item.terms[-2:], shape, seed) for item in items]
        joins = np.diff(self._active.astype(int), append=0) > 0
        self._orders = (np.stack(supply, axis=1) & np.array(reviews)) | joins

    def run(self, levels: Sequence[Floats]) -> Floats:
        """Give the mean units lost, units expired and stock, each by item."""
        days = self._active.shape[1]
        times = self._start + np.arange(days + 1) // self._period
        by_day = np.array(levels)[:, times]  # first at the start, then on each night
        tomorrow = np.column_stack([self._active[:, 1:], self._active[:, -1]])
        leaves = self._active & ~tomorrow
        totals = self._shelf.run(
            order_up_to=by_day[:, 1:] * tomorrow,
            review=self._orders,
            buyback=leaves,
            initial_stock=(by_day[:, 0] * self._active[:, 0])[:, None],
        )
        stock = totals.held.mean(axis=0) / np.maximum(self.days, 1)
        return np.array(
            [totals.shortage.mean(axis=0), totals.waste.mean(axis=0), stock]
        )

    def _days_of(self, item: Item) -> tuple[Floats, np.ndarray, np.ndarray]:
        """Give an item's daily demand, nights of review, and days in the test."""
        demand = np.repeat(item.demand[self._start :] / self._period, self._period)
        day = np.arange(len(demand))
        reviews = (item.reviews - self._start) * self._period  # the morning after
        known = reviews[item.is_known[item.reviews]]
        first = 0 if item.is_known[self._start] else known.min(initial=len(day))
        active = (day >= first) & (day <= day[~np.isnan(demand)].max(initial=-1))
        stocked = day >= (first and first + item.terms.lead_time_days)
        return (
            np.nan_to_num(demand) * active * stocked,
            np.isin(day + 1, reviews),
            active,
        )


@functools.lru_cache(maxsize=64)
def _supply(alpha: float, beta: float, shape: tuple[int, int], seed: int) -> np.ndarray:
    """Cut one long history of a two-state supplier into paths; True is up.

    The lengths of its spells are evenly spaced quantiles in a random order (stratified
    sampling), since the few longest outages decide most of the loss.
    """
    if alpha == 0:
        return np.ones(shape, bool)
    rng, days = np.random.default_rng(seed), shape[0] * shape[1]
    spells = math.ceil(days / (1 / alpha + 1 / beta))
    quantiles = (np.arange(spells) + 0.5) / spells
    lengths = [
        rng.permutation(np.clip(stats.geom.ppf(quantiles, p), 1, days))
        if p < 1
        else np.ones(spells)
        for p in (alpha, beta)
    ]
    up = np.repeat(
        np.tile([True, False], spells), np.column_stack(lengths).ravel().astype(int)
    )
    return np.resize(up, shape)
