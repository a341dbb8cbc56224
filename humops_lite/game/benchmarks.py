"""The policies to beat. Like a player, each may order only once a week."""

import functools
import math
from collections.abc import Mapping

import numpy as np

from humops_lite import perishable
from humops_lite.core.checks import Floats
from humops_lite.game.habits import Habit, Rule, replay
from humops_lite.game.rules import DRUG, SHELF_LIFE_DAYS, WEEK, Seasons

OTHER_SEASONS = 1000
OPTIMUM, WATCHFUL = "the optimum", "watching the shelf"
TARGET = 100 * DRUG.max_shortage_fraction


@functools.cache
def policies() -> Mapping[str, Rule]:
    """Give chapter 6's three calendars in whole weeks, and a rule that beats them."""
    calendars = {
        days: perishable.optimize(DRUG, review_period=days)
        for days in range(WEEK, SHELF_LIFE_DAYS, WEEK)
    }
    on_target = [days for days in calendars if calendars[days].feasible]
    best = min(on_target, key=lambda days: calendars[days].cost_per_day)
    paper = _whole_weeks(perishable.optimize(DRUG, method="paper").review_period)
    eoq = _whole_weeks(perishable.eoq_policy(DRUG).review_period)
    return {
        "the EOQ rule": Rule(eoq, round(eoq * DRUG.daily_demand)),
        "the paper's policy": Rule(paper, math.ceil(calendars[paper].order_up_to)),
        OPTIMUM: Rule(best, math.ceil(calendars[best].order_up_to)),
        WATCHFUL: _best_reorder_rule(),
    }


def on_other_seasons(habit: Habit, days: int) -> Floats:
    """Score a habit on 1,000 seasons, which are the same for every habit."""
    return replay(habit, _seasons(OTHER_SEASONS, days, stream=1))[0]


def _best_reorder_rule() -> Rule:
    """Search in steps of 20 vials for the cheapest (s, S) that meets the target.

    It is chosen on seasons of 26 weeks that nobody is scored on.
    """
    seasons = _seasons(OTHER_SEASONS, 26 * WEEK + 1, stream=2)
    reviews = np.arange(seasons.demand.shape[1]) % WEEK == 0
    points, costs = np.arange(20, 421, 20), {}
    for level in range(200, 421, 20):
        lost = (
            seasons.shelf()
            .run(
                order_up_to=level,
                reorder_point=points[points <= level, None, None],
                review=reviews,
            )
            .shortage
        )
        shares = 100 * (lost / seasons.demand.sum(axis=1)).mean(axis=1)
        if (enough := np.flatnonzero(shares <= TARGET)).size:  # a higher s costs more
            rule = Rule(WEEK, level, int(points[enough[0]]))
            costs[rule] = replay(rule, seasons)[0][:, 2].mean()
    return min(costs, key=costs.__getitem__)


def _seasons(count: int, days: int, *, stream: int) -> Seasons:
    """Draw from a stream of its own, so that no game's seed gives one of these."""
    rng = np.random.default_rng(np.random.SeedSequence(0, spawn_key=[stream]))
    return Seasons.drawn(count, days, rng)


def _whole_weeks(days: float) -> int:
    return WEEK * max(1, round(days / WEEK))
