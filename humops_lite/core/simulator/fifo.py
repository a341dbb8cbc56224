"""The steps of one day on a shelf, for many shelves at once. `stock` drives them.

Stock leaves in the order it came, so it needs no age buckets. Number the units as
they are ordered, and keep three running counts::

    gone <= received <= ordered

Units up to `gone` are used or discarded, those up to `received` are on the shelf,
and the rest are on their way. Demand raises `gone`, as far as `received`. Expiry
raises it to what `received` was on the last day whose deliveries are now too old.
A day therefore costs the same dozen array operations whatever the shelf life.
"""

from collections import deque
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from humops_lite.core.checks import Floats
from humops_lite.core.simulator.paths import Bools

Counts: TypeAlias = NDArray[Any]  # unsigned integers where they fit, else floats


class Queues:
    """A block of shelves, each a first-in, first-out queue, and their totals.

    `max_stock` bounds the stock on any shelf. The type of `opening` must hold every
    running count.
    """

    def __init__(
        self, opening: Counts, *, lead_time_days: int, max_stock: float
    ) -> None:
        self.gone = np.zeros_like(opening)
        self.received = self.ordered = opening
        # Past values of `ordered` and `received`. Days without an order share one
        # array, so these arrays are replaced and never changed in place.
        self._in_transit = deque([opening] * lead_time_days)
        self._expiry_counts: deque[Counts] = deque()
        self._work = np.empty_like(opening)
        self._below = np.empty(opening.shape, dtype=bool)
        whole = self._whole = opening.dtype.kind == "u"
        self._days_to_overflow = (
            np.iinfo(opening.dtype).max // max(max_stock, 1) if whole else np.inf
        )
        self.reset_totals()

    def reset_totals(self) -> None:
        """Count from now on, as at the end of a warm-up."""
        self._shortage, self.waste, self.orders, self._held = (
            np.zeros_like(self.gone) for _ in range(4)
        )
        self.returned, self._held_before = np.zeros((2, *self.gone.shape))
        self._ordered_before, self._days_held = self.ordered, 0
        self._gone_before = self.gone.copy()
        self._demanded: Counts | int = 0

    def receive(self) -> None:
        """Take in the order that was placed a lead time before last night."""
        self._in_transit.append(self.ordered)
        self.received = self._in_transit.popleft()

    def serve(self, demand: Counts) -> None:
        """Meet demand with the oldest units, and lose the rest of it."""
        wanted = np.add(self.gone, demand, out=self._work)
        np.minimum(wanted, self.received, out=self.gone)
        if self._whole:  # with no rounding, `totals` can find the shortage by balance
            self._demanded = self._demanded + demand
        else:
            self._shortage += np.subtract(wanted, self.gone, out=wanted)

    def schedule_expiry(self) -> None:
        """Record the units received so far, which a later `discard` expires."""
        self._expiry_counts.append(self.received)

    def discard(self) -> None:
        """Throw away what is left of the units in the oldest count recorded."""
        gone = np.maximum(self.gone, self._expiry_counts.popleft())
        self.waste += np.subtract(gone, self.gone, out=self._work)
        self.gone = gone

    def buy_back(self, level: Counts, where: Bools) -> None:
        """Return the newest units above a level, as if they were never ordered."""
        kept = np.minimum(self.ordered, self.gone + level)
        kept = np.where(where, kept, self.ordered)
        self.returned += self.ordered - kept
        self.ordered, self.received = kept, np.minimum(self.received, kept)
        self._in_transit = deque(np.minimum(past, kept) for past in self._in_transit)
        self._expiry_counts = deque(
            np.minimum(past, kept) for past in self._expiry_counts
        )

    def order(self, reorder_point: Counts, level: Counts, possible: Bools) -> None:
        """Order up to a level where stock plus orders is below the reorder point."""
        # Adding to `gone` repeats the sum that set `ordered`, so rounding cannot
        # trigger an order on a day when nothing has left.
        trigger = np.add(self.gone, reorder_point, out=self._work)
        np.less(self.ordered, trigger, out=self._below)
        self._below &= possible
        placed = self._below.astype(trigger.dtype)
        self.orders += placed
        # Multiplying by 0 or 1 is several times faster than a masked assignment.
        placed *= np.add(self.gone, level, out=self._work)
        self.ordered = np.maximum(self.ordered, placed, out=placed)

    def count(self) -> None:
        """Add tonight's stock to the unit-days held."""
        if self._days_held >= self._days_to_overflow:  # the narrow sum could overflow
            self._held_before += self._held
            self._held[...], self._days_held = 0, 0
        self._held += np.subtract(self.received, self.gone, out=self._work)
        self._days_held += 1

    def totals(self) -> dict[str, Counts]:
        """Give the totals since the totals were last reset."""
        net_ordered = np.subtract(self.ordered, self._ordered_before, dtype=float)
        used = self.gone - self._gone_before - self.waste
        return {
            "shortage": self._demanded - used if self._whole else self._shortage,
            "waste": self.waste,
            "held": self._held_before + self._held,
            "orders": self.orders,
            "ordered": np.maximum(net_ordered + self.returned, 0),
            "returned": self.returned,
        }


def stock_by_age(received: Floats, gone: Floats, ages: int) -> Floats:
    """Split each night's stock by age, given one shelf's counts on every night."""
    by_age = np.zeros((len(gone), ages))
    newer = received
    for age in range(1, min(ages, len(gone)) + 1):
        # The running minimum leaves out what has been bought back since.
        older = np.clip(np.append(np.zeros(age), received[:-age]), gone, newer)
        by_age[:, age - 1], newer = newer - older, older
    return by_age
