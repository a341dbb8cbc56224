"""One pharmacy's stock, unit by unit, over a spell in which no supplier changes.

A shelf is the sorted array of its units' expiry times, and the oldest is issued first.
The functions here take a whole spell's demands at once, and give exactly what a loop
over single events would.
"""

from typing import NamedTuple

import numpy as np

from humops_lite.core.checks import Floats


class Spell(NamedTuple):
    """What became of a shelf."""

    shelf: Floats  # at the end
    served: int  # the first so many demands were met, and no others
    expired: int
    unit_days: float
    empty_at: float  # infinite if stock lasted


def run_down(shelf: Floats, demands: Floats, start: float, end: float) -> Spell:
    """Meet demands from a shelf that nothing refills."""
    gone, served = _departures(shelf, demands, end)
    left = shelf[len(gone) :]
    return Spell(
        shelf=left,
        served=served,
        expired=len(gone) - served,
        unit_days=float(gone.sum() - start * len(gone) + (end - start) * len(left)),
        empty_at=np.inf if len(left) else gone[-1] if len(gone) else start,
    )


def keep_full(
    shelf: Floats, demands: Floats, start: float, end: float, *, life: float
) -> Spell:
    """Meet demands from a shelf on which each unit used or expired is replaced."""
    level, count, expired = len(shelf), len(demands), 0
    while True:
        # Until a unit expires, demand i takes unit i and adds one to the queue.
        queue = np.concatenate([shelf, demands + life])
        late = queue[: len(demands)] < demands
        met = int(late.argmax()) if late.any() else len(demands)
        shelf, demands = queue[met : met + level], demands[met:]
        if not len(demands) and shelf[0] >= end:
            return Spell(shelf, count, expired, level * (end - start), np.inf)
        # Then follow the units now on the shelf: their replacements queue behind them.
        gone, served = _departures(shelf, demands, end)
        shelf = np.concatenate([shelf[len(gone) :], gone + life])
        demands, expired = demands[served:], expired + len(gone) - served


def _departures(shelf: Floats, demands: Floats, end: float) -> tuple[Floats, int]:
    """Give the times at which units leave before `end`, and how many meet a demand.

    Once unit i has left, the demands met are one more than before, unless too few have
    come by its expiry: met[i] = min(met[i - 1] + 1, come[i]). So: a running minimum.
    """
    reach = len(demands) + int(np.searchsorted(shelf, end))  # no more can leave
    units = shelf[:reach]
    if not len(units):
        return units, 0
    count = np.arange(1, len(units) + 1)
    come = np.searchsorted(demands, units)
    met = count + np.minimum.accumulate(np.minimum(come - count, 0))
    used = np.diff(met, prepend=0) > 0
    times = units.copy()
    times[used] = demands[: met[-1]]
    return times[times < end], int(met[-1])
