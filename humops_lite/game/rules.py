"""The rules of the game. Every day of it is a day of the stock simulator.

Day 0 is the eve of the season: it has no demand, and the supplier is up. The player
may order on the night of day 0 and of every seventh day after it.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from humops_lite import perishable
from humops_lite.core import checks
from humops_lite.core.checks import Floats, Seed
from humops_lite.core.simulator.paths import Bools
from humops_lite.core.simulator.stock import Shelf
from humops_lite.core.simulator.supply import two_state_paths

WEEK = 7
SHELF_LIFE_DAYS = 42
MOST_ORDER = 2000

DRUG = perishable.Problem(
    daily_demand=10,
    holding_cost=0.1,
    order_cost=100,
    shelf_life_days=SHELF_LIFE_DAYS,
    max_shortage_fraction=0.05,
    disruption_probability=1 / 42,
    recovery_probability=1 / 14,
)
"""The made-up drug of the game, in vials and USD. Its daily demand is Poisson."""


class Seasons(NamedTuple):
    """Demand and supply, each (seasons, days)."""

    demand: Floats
    up: Bools

    @classmethod
    def drawn(cls, count: int, days: int, rng: np.random.Generator) -> "Seasons":
        up = two_state_paths(
            DRUG.disruption_probability,
            DRUG.recovery_probability,
            replications=count,
            days=days,
            rng=rng,
        )
        demand = rng.poisson(DRUG.daily_demand, (count, days)).astype(float)
        demand[:, 0] = 0
        return cls(demand, up)

    def shelf(self, *, until: int | None = None) -> Shelf:
        """Make the simulator; with `until`, one that counts that last day alone."""
        days = slice(None if until is None else until + 1)
        return Shelf(
            demand=self.demand[:, days],
            supply_available=self.up[:, days],
            shelf_life=SHELF_LIFE_DAYS,
            warm_up_days=until or 0,
        )


class Week(NamedTuple):
    """One decision and what followed it, in vials; the cost is in USD."""

    stock_before: int
    ordered: int
    delivered: int
    demand: int
    shortage: int
    waste: int
    stock_after: int
    cost: float


class Game:
    """One season, played by calling `order` once for each week.

    Parameters
    ----------
    seed
        Fixes all demand and outages in advance, whatever the player does.
    weeks
        The length of the season, from 2 to 104.

    Examples
    --------
    >>> game = Game(seed=1)
    >>> week = game.order(100)
    >>> week.delivered, week.stock_after + week.demand
    (100, 100)
    """

    def __init__(self, *, seed: Seed = 0, weeks: int = 26) -> None:
        self.weeks = checks.integer("weeks", weeks, at_least=2, at_most=104)
        self._seed = seed
        self._days = WEEK * self.weeks + 1
        self._season = Seasons.drawn(1, self._days, checks.generator(seed))
        self._history: list[Week] = []
        self._levels = np.zeros(self._days)  # an order is a level to fill up to
        self._log = self._trace()

    @property
    def history(self) -> Sequence[Week]:
        """The weeks played so far."""
        return tuple(self._history)

    @property
    def score(self) -> Floats:
        """Shortage and waste so far, in percent of demand, and the cost in USD."""
        rows = [(w.shortage, w.waste, w.cost, w.demand) for w in self._history]
        return scores(*np.sum([(0, 0, 0, 0), *rows], axis=0))

    @property
    def finished(self) -> bool:
        """Whether every week has been played."""
        return len(self._history) == self.weeks

    @property
    def stock(self) -> int:
        """The vials on the shelf now."""
        return int(self._log["end_stock"][self._today])

    @property
    def stock_by_weeks_left(self) -> list[int]:
        """The vials that expire in the coming week, in the one after, and so on."""
        by_days_left = np.append(self._log["stock_by_age"][self._today, ::-1], 0)
        return by_days_left.reshape(-1, WEEK).sum(axis=1).astype(int).tolist()

    def order(self, vials: int) -> Week:
        """Try to order, or pass with 0, and then live through the week."""
        vials = checks.integer("vials", vials, at_least=0, at_most=MOST_ORDER)
        if self.finished:
            raise ValueError(f"The season is over, after {self.weeks} weeks.")
        today, before = self._today, self.stock
        self._levels[today] = before + vials
        log = self._log = self._trace()
        days = slice(today + 1, today + WEEK + 1)
        week = Week(
            stock_before=before,
            ordered=vials,
            delivered=int(log["order"][today]),
            demand=int(self._season.demand[0, days].sum()),
            shortage=int(log["shortage"][days].sum()),
            waste=int(log["waste"][days].sum()),
            stock_after=int(log["end_stock"][days][-1]),
            cost=float(cost(vials > 0, log["end_stock"][days].sum())),
        )
        self._history.append(week)
        return week

    @property
    def _today(self) -> int:
        return WEEK * len(self._history)

    def _trace(self) -> dict[str, Floats]:
        return self._season.shelf().trace(order_up_to=self._levels)


def scores(shortage: Any, waste: Any, spent: Any, demand: Any) -> Floats:
    """Turn a season's totals, or arrays of them, into scores along the last axis."""
    percent = 100 / np.maximum(demand, 1)
    return np.transpose([shortage * percent, waste * percent, spent])


def cost(attempts: Any, vial_nights: Any) -> Any:
    """Price attempts to order and nights on the shelf, as chapter 6 does."""
    return DRUG.order_cost * attempts + DRUG.holding_cost * vial_nights
