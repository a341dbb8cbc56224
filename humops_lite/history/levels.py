"""Set the level at each review, from the record before it and from nothing later."""

import math

import numpy as np
from scipy.signal import lfilter

from humops_lite.core.checks import Floats
from humops_lite.history.item import (
    Item,
    constant_demand_policy,
    cover_days,
    failure_chances,
)

SAFETY_FACTORS = np.array(
    [-1, 0, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 7, 10]
)
_MEAN_HALF_LIFE_DAYS = 90
_SPREAD_HALF_LIFE_DAYS = 365
OWN_REPLAY_DAYS = 730
SHARED_REPLAY_DAYS = 365  # many items give evidence enough in a shorter time
_ENOUGH_PERIODS = 30  # with demand, for an item to have a safety factor of its own
_UNTRIED_FACTOR = 2.0  # until there is anything to replay


def smoothed(values: Floats, half_life: float) -> Floats:
    """Give the exponentially weighted mean of the known values before each time."""
    known = ~np.isnan(values)
    terms = np.array([np.where(known, values, 0), known])
    total, weight = lfilter([1], [1, -(0.5 ** (1 / half_life))], terms)
    return np.append(0, total / np.where(weight > 0, weight, 1))


def level_parts(item: Item) -> tuple[Floats, Floats]:
    """Give the two terms of the level at each time: mu C, and sigma sqrt(C)."""
    mean = smoothed(item.demand, _MEAN_HALF_LIFE_DAYS / item.period_days)
    slow = _SPREAD_HALF_LIFE_DAYS / item.period_days
    variance = smoothed(item.demand**2, slow) - smoothed(item.demand, slow) ** 2
    cover = cover_days(item.terms) / item.period_days
    return mean * cover, np.sqrt(np.maximum(variance, 0) * cover)


def replay(item: Item) -> Floats:
    """Find how far each safety factor would have broken the promise.

    The result has a row for each of `SAFETY_FACTORS`: the expected units lost in the
    cycle that has just ended at each time, less the units that the promise allows.
    Outages need no sampling: each cycle is tried with its stock coming from each
    earlier order in turn.
    """
    terms, reviews, periods = item.terms, item.reviews, len(item.demand)
    base, spread = level_parts(item)
    levels = (base + SAFETY_FACTORS[:, None] * spread)[:, reviews]

    # A cycle runs from the time when one order is due to the time when the next is.
    so_far = np.append(0, np.nancumsum(item.demand))
    due = reviews + terms.lead_time_days / item.period_days
    by_due = np.interp(due, np.arange(periods + 1), so_far)
    used_waiting = (1 - terms.max_shortage_fraction) * (by_due - so_far[reviews])
    first = int(np.searchsorted(np.cumsum(item.is_known[reviews]), 1))
    count = max(int(np.count_nonzero(due <= periods)) - 1 - first, 0)
    cycles = slice(first, first + count)
    demand = np.diff(by_due)[cycles]
    lasts_until = (levels - used_waiting + by_due)[:, cycles]  # in cumulative demand

    # Start from what constant demand would lose, and replace that wherever the record
    # reaches back to the last order that succeeded.
    policy = constant_demand_policy(terms)
    excess = np.zeros((len(SAFETY_FACTORS), count))
    for failed, chance in enumerate(failure_chances(terms, count)[:count]):
        wanted, end = demand[failed:], by_due[1:][cycles][failed:]
        lost = np.clip(end - lasts_until[:, : count - failed], 0, wanted)
        steady = np.clip(failed + 1 - policy.order_up_to / terms.review_days, 0, 1)
        excess[:, failed:] += chance * (lost - steady * wanted)

    by_time = np.zeros((len(SAFETY_FACTORS), periods + 1))
    by_time[:, np.ceil(due[1:][cycles]).astype(int)] = excess
    return by_time


def has_own_factor(item: Item) -> np.ndarray:
    """Say at each time whether an item's own record is rich enough to choose z."""
    with_demand = np.append(False, item.demand > 0)
    return recent(with_demand, OWN_REPLAY_DAYS / item.period_days) >= _ENOUGH_PERIODS


def least_factor(excess: Floats) -> Floats:
    """Interpolate, at each time, the least safety factor whose excess loss is 0."""
    kept = excess <= 0
    upper = np.where(kept.any(axis=0), kept.argmax(axis=0), len(excess) - 1)
    lower, times = np.maximum(upper - 1, 0), np.arange(excess.shape[1])
    above, below = excess[lower, times], excess[upper, times]
    share = np.clip(above / np.where(above > below, above - below, math.inf), 0, 1)
    z = SAFETY_FACTORS[lower] + share * (SAFETY_FACTORS[upper] - SAFETY_FACTORS[lower])
    return np.where(excess.any(axis=0), z, _UNTRIED_FACTOR)


def levels(item: Item, safety_factor: Floats) -> Floats:
    """Give the level at each time, rounded up to a whole unit."""
    base, spread = level_parts(item)
    return whole(base + safety_factor * spread)


def whole(level: Floats) -> Floats:
    """Round up, but not for an error in the sixth decimal place."""
    return np.ceil(np.round(np.maximum(level, 0), 5))


def recent(by_time: np.ndarray, periods: float) -> Floats:
    """Add up the last few periods, at each time."""
    total = np.cumsum(by_time, axis=-1, dtype=float)
    window = round(periods)
    total[..., window:] -= total[..., :-window].copy()
    return total
