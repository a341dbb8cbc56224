"""One item at one site: its record of demand, its supplier and its promise."""

import functools
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from humops_lite import perishable
from humops_lite.core.checks import Floats

_LEAST_RECORD_DAYS = 28  # before an item gets its first level
_RARE = 1e-4  # longer outages than this chance are not replayed one by one


class Terms(NamedTuple):
    """What is known of an item besides its demand."""

    max_shortage_fraction: float
    review_days: int
    lead_time_days: int = 0
    shelf_life_days: int | None = None
    disruption_probability: float = 0.0
    recovery_probability: float = 1.0


@dataclass(frozen=True)
class Item:
    """A record of demand, by period. NaN is a missed report, or a time before the item.

    Time counts in periods. A decision at time ``t`` has seen ``demand[:t]``.
    """

    demand: Floats
    period_days: int
    terms: Terms

    @property
    def reviews(self) -> np.ndarray:
        """The times of the reviews. The last is at the end of the record."""
        every = self.terms.review_days // self.period_days
        return np.arange(len(self.demand) % every, len(self.demand) + 1, every)

    @property
    def is_known(self) -> np.ndarray:
        """For each time, whether the record is long enough by then to give a level."""
        reports = np.append(0, np.cumsum(~np.isnan(self.demand)))
        return reports * self.period_days >= _LEAST_RECORD_DAYS


@functools.lru_cache(maxsize=4096)
def constant_demand_policy(terms: Terms) -> perishable.Policy:
    """Give chapter 6's policy for one unit a day. Its level is then a cover in days."""
    problem = chapter_6_problem(terms, daily_demand=1, holding_cost=1, order_cost=0)
    return perishable.optimize(problem, review_period=terms.review_days)


def chapter_6_problem(terms: Terms, **demand_and_costs: float) -> perishable.Problem:
    """Describe an item as chapter 6 does."""
    return perishable.Problem(
        max_shortage_fraction=terms.max_shortage_fraction,
        shelf_life_days=terms.shelf_life_days,
        disruption_probability=terms.disruption_probability,
        recovery_probability=terms.recovery_probability,
        **demand_and_costs,  # type: ignore[arg-type]
    )


def cover_days(terms: Terms) -> float:
    """Give the days of demand that the level must hold, if demand is constant."""
    on_the_way = terms.lead_time_days * (1 - terms.max_shortage_fraction)
    return constant_demand_policy(terms).order_up_to + on_the_way


def failure_chances(terms: Terms, most: int) -> Floats:
    """Give the chance that exactly j orders in a row have failed, from j = 0.

    These are chapter 6's pi_j. They stop at `most`, or once the rest are rare.
    """
    alpha, beta = terms.disruption_probability, terms.recovery_probability
    if alpha == 0:
        return np.ones(1)
    down = alpha / (alpha + beta)
    recovery = (1 - down) * (1 - (1 - alpha - beta) ** terms.review_days)
    longest = math.log(_RARE) / math.log1p(-recovery) if 0 < recovery < 1 else 1
    j = np.arange(min(most, math.ceil(longest)))
    return np.append(1 - down, down * recovery * (1 - recovery) ** j)
