"""The stock simulator: one drug on a shelf, used oldest first, with lost sales.

Days count from 1. On each day, in this order:

1. the order placed at the end of day ``t - lead_time_days - 1`` arrives;
2. demand is met with the oldest units, and the rest of it is lost;
3. expired units are discarded;
4. on a buyback day, the newest units above the order-up-to level are returned,
   beginning with any still on their way;
5. on a review day, if supply is up and stock plus orders is strictly below the
   reorder point, an order raises it to the order-up-to level;
6. the stock on the shelf is counted.

The simulator gives raw totals, and each model puts its own prices on them.
"""

import itertools
import math
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.progress import progress
from humops_lite.core.simulator import paths
from humops_lite.core.simulator.fifo import Counts, Queues, stock_by_age
from humops_lite.core.simulator.rules import Rules, narrowest, part

_BLOCK_BYTES = 2**18  # of one array: a day's work then stays in the cache
_THREAD_BLOCK_BYTES = 2**19  # longer steps, or threads would queue for the GIL
_HISTORY_BYTES = 2**26  # of the past counts that one block remembers
_MOST_CELLS = 10_000_000


class Totals(NamedTuple):
    """Sums over the days after the warm-up, each (policies, replications)."""

    shortage: Floats  # units of demand lost
    waste: Floats  # units expired
    held: Floats  # unit-days, counted each night
    orders: Floats  # orders placed; a failed attempt is not one
    ordered: Floats  # units in those orders
    returned: Floats  # units bought back


class Shelf:
    """Paths of demand and supply, ready to have any number of policies run on them.

    A shelf does not change once it is made, so threads may share it.

    Parameters
    ----------
    demand, supply_available
        Units wanted, and whether an order can be placed, each (days,) or
        (replications, days).
    shelf_life
        In periods, the period of arrival being the first; None for no expiry.
    period_days
        Expired units go at the end of each period: 1 for daily, 30 for month ends.
    lead_time_days
        With 0, tonight's order arrives tomorrow morning.
    warm_up_days
        The first days, which `Totals` leave out.

    Examples
    --------
    >>> shelf = Shelf(demand=[10] * 6, supply_available=[True] * 6, shelf_life=2)
    >>> totals = shelf.run(order_up_to=25, review=[0, 0, 1] * 2, initial_stock=25)
    >>> totals.shortage.item(), totals.waste.item()
    (20.0, 10.0)
    """

    def __init__(
        self,
        *,
        demand: ArrayLike,
        supply_available: ArrayLike,
        shelf_life: int | None = None,
        period_days: int = 1,
        lead_time_days: int = 0,
        warm_up_days: int = 0,
    ) -> None:
        wanted = np.atleast_2d(checks.array("demand", demand, ndim=(1, 2), at_least=0))
        up = np.atleast_2d(paths.booleans("supply_available", supply_available))
        self.days = wanted.shape[1]
        self.replications = len(up) if len(wanted) == 1 else len(wanted)
        paths.check_size(self.replications, self.days)
        paths.check_shape("supply_available", up, self.replications, self.days)
        lead = checks.integer("lead_time_days", lead_time_days, at_least=0)
        self._lead = min(lead, self.days)
        self._period = checks.integer("period_days", period_days, at_least=1)
        self._warm_up = checks.integer(
            "warm_up_days", warm_up_days, at_least=0, below=self.days
        )
        # Days from the end of a unit's first period to its expiry.
        self._expiry_lag = math.inf
        if shelf_life is not None:
            life = checks.integer("shelf_life", shelf_life, at_least=1)
            self._expiry_lag = (life - 1) * self._period
        self._most_demand = float(wanted.sum(axis=1).max())
        kind = narrowest(float(wanted.max()), wanted)
        self._demand = np.ascontiguousarray(wanted.T[:, None], dtype=kind)
        self._up = np.ascontiguousarray(up.T[:, None])

    def run(self, **policy: Any) -> Totals:
        """Run policies on every path.

        Each argument broadcasts to (policies, replications, days): give a number, a
        calendar (days,), a calendar for each replication, or ``levels[:, None, None]``
        for several policies. The shelf's own paths may be one for all replications.

        Parameters
        ----------
        order_up_to
            S, in units.
        reorder_point
            s, in units. By default it is S, so that every review tops up.
        review, buyback
            True on the days when these happen: by default always, and never.
        initial_stock
            Fresh units on the morning of day 1, by default none. Only the first
            day's value counts, so ``initial_stock=order_up_to`` starts full.
        """
        return self._run(self._rules(**policy), _BLOCK_BYTES, shown=True)

    def scan(
        self, summarize: Callable[[Totals], Floats], *, threads: int = 1, **policy: Any
    ) -> Floats:
        """Run any number of policies in bounded memory, a few at a time.

        `summarize` turns the totals of a few policies into an array with a row for
        each, and the rows are joined in order. The rest is as in `run`. The result
        does not depend on the number of `threads`.
        """
        threads = checks.integer("threads", threads, at_least=1, at_most=256)
        rules = self._rules(**policy)
        policies, runs = rules.shape(self.replications)
        size = _BLOCK_BYTES if threads == 1 else _THREAD_BLOCK_BYTES
        batches = _slices(policies, size // rules.order_up_to.itemsize // runs)

        def work(batch: slice) -> Floats:
            return summarize(self._run(rules.part(batch, slice(None)), size))

        pool = ThreadPoolExecutor(threads)
        try:
            rows = (map if threads == 1 else pool.map)(work, batches)
            return np.concatenate(
                list(progress(rows, label="policies", total=len(batches)))
            )
        finally:  # after an interrupt, start no more batches
            pool.shutdown(cancel_futures=True)

    def trace(
        self, *, replication: int = 0, by_age: bool = True, **policy: Any
    ) -> dict[str, Floats]:
        """Follow the first policy through every day of one path, warm-up included.

        Gives daily arrays: ``start_stock`` (after the delivery), ``shortage``,
        ``waste``, ``returned``, ``end_stock``, ``order``, ``on_order`` (at night), and
        ``stock_by_age``, whose column ``a - 1`` is the stock that ends its a-th day.
        That table can be large, and ``by_age=False`` leaves it without columns.
        """
        rules = self._rules(**policy)
        last = rules.shape(self.replications)[1] - 1
        index = checks.integer("replication", replication, at_least=0, at_most=last)
        ages = (
            self.days
            if self._expiry_lag == math.inf
            else self._expiry_lag + self._period - 1
        )
        ages = ages if by_age else 0
        advice = "Trace fewer days, or use a shorter shelf life."
        checks.size_limit(
            "Days times ages", self.days * ages, limit=5 * _MOST_CELLS, advice=advice
        )
        run = slice(index, index + 1)
        names = ("shortage", "waste", "returned", "ordered", "orders")
        log = np.empty((self.days, 4 + len(names)))
        days = self._days(rules.part(slice(1), run), run, (1, 1), warm_up=0)
        for row, (morning, queues) in zip(log, days, strict=True):
            so_far = queues.totals()
            counts = [morning, queues.gone, queues.received, queues.ordered]
            row[:] = [x.item() for x in counts + [so_far[name] for name in names]]
        morning, gone, received, ordered = log.T[:4]
        shortage, waste, returned, order, placed = np.diff(log.T[4:], prepend=0)
        return {
            "start_stock": morning - np.append(0, gone[:-1]),
            "shortage": shortage,
            "waste": waste,
            "returned": returned,
            "end_stock": received - gone,
            "order": np.where(placed, np.maximum(order, 0), 0.0),
            "on_order": ordered - received,
            "stock_by_age": stock_by_age(received, gone, int(ages)),
        }

    def _rules(self, **policy: Any) -> Rules:
        rules = Rules.checked(self.days, self.replications, **policy)
        # No more than a full shelf can expire within one shortest life, and the
        # count of units ordered runs at most one more shelf ahead of those gone.
        lives = self.days // (self._expiry_lag + 1) + 1
        bound = self._most_demand + rules.max_stock() * (lives + 1)
        return rules.typed(max(bound, self.days), self._demand)

    def _run(self, rules: Rules, block_bytes: int, *, shown: bool = False) -> Totals:
        policies, runs = rules.shape(self.replications)
        checks.size_limit(
            "Policies times replications",
            policies * runs,
            limit=_MOST_CELLS,
            advice="Use fewer, or scan the policies.",
        )
        expiries = (
            self._expiry_lag // self._period if self._expiry_lag < self.days else 0
        )
        size = min(block_bytes, _HISTORY_BYTES // (self._lead + expiries + 1))
        cells = int(size) // rules.order_up_to.itemsize
        blocks = list(
            itertools.product(_slices(policies, cells // runs), _slices(runs, cells))
        )
        totals = Totals(*np.empty((len(Totals._fields), policies, runs)))
        shown = shown and len(blocks) > 1
        for block in progress(blocks, label="simulating") if shown else blocks:
            shape = totals.held[block].shape
            days = self._days(rules.part(*block), block[1], shape, self._warm_up)
            _, queues = deque(days, maxlen=1).pop()
            for name, total in queues.totals().items():
                getattr(totals, name)[block] = total
        return totals

    def _days(
        self, rules: Rules, runs: slice, shape: tuple[int, ...], warm_up: int
    ) -> Iterator[tuple[Counts, Queues]]:
        """Simulate each day; yield the units received by morning, and the queues."""
        kind = rules.order_up_to.dtype
        opening = np.full(shape, rules.initial_stock[0])
        queues = Queues(opening, lead_time_days=self._lead, max_stock=rules.max_stock())
        demands, ups = (part(x, slice(None), runs) for x in (self._demand, self._up))
        daily = zip(demands, ups, rules.each_day(shape), strict=False)
        for day, (demand, up, (level, point, review, buyback)) in enumerate(daily, 1):
            queues.receive()
            morning = queues.received
            queues.serve(demand.astype(kind, copy=False))
            if day % self._period == 0:
                if day + self._expiry_lag <= self.days:
                    queues.schedule_expiry()
                if day > self._expiry_lag:
                    queues.discard()
            if buyback is not None:
                queues.buy_back(level, buyback)
            if review is not None:
                possible = up if review.size == 1 else up & review
                queues.order(point, level, possible)
            queues.count()
            if day == warm_up:
                queues.reset_totals()
            yield morning, queues


def _slices(count: int, most: int) -> list[slice]:
    """Cut a range into the fewest pieces of like size, none above `most` (or 1)."""
    size = math.ceil(count / math.ceil(count / max(most, 1)))
    return [slice(start, start + size) for start in range(0, count, size)]
