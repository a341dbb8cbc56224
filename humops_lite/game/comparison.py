"""Set a finished game beside three policies, and part skill from luck.

A player cannot be asked to play a thousand more seasons. So we fit a *habit* to their
orders, "when stock is below s, fill up to S", and let the habit play them.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from humops_lite import perishable
from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.records import Record, about
from humops_lite.game.rules import DRUG, WEEK, Game, Seasons, Week, cost, scores

OTHER_SEASONS = 1000
YOU, HABIT, OPTIMUM = "you", "your habit", "the optimum"


class Rule(NamedTuple):
    """Every so many days, try to fill up: always, or only below a reorder point."""

    review_days: int
    order_up_to: int
    reorder_point: int | None = None

    def __str__(self) -> str:
        below = "" if self.reorder_point is None else f" if below {self.reorder_point}"
        return f"every {self.review_days} days{below}, fill to {self.order_up_to}"


class Debrief(Record):
    """How a player did. Every score is (shortage, waste, cost) for a whole season.

    Shortage and waste are percentages of the season's demand, and cost is in USD.

    Attributes
    ----------
    rules
        What the player's habit and each of the three policies does.
    scores
        On the season that was played: the player's own, and that of each rule.
    other_seasons
        Each rule's scores on 1,000 other seasons, a row for each.
    usual_gap, luck, departures
        These add up to the player's score less the optimum's. The first is the gap
        between the habit and the optimum, on average over the other seasons. The second
        is how much wider this season made it. The third is the player's score less the
        habit's.
    """

    rules: Mapping[str, Rule] = about("what each rule does", shown=False)
    scores: Mapping[str, Floats] = about("on the season played", shown=False)
    other_seasons: Mapping[str, Floats] = about("on fresh seasons", shown=False)
    usual_gap: Floats = about("your habit less the optimum, on average")
    luck: Floats = about("what this season added to that")
    departures: Floats = about("you less your habit")


def debrief(game: Game) -> Debrief:
    """Score the player, their habit and the three policies of chapter 6.

    Examples
    --------
    >>> game = Game(weeks=4)
    >>> weeks = [game.order(300 - game.stock) for _ in range(4)]
    >>> print(debrief(game).rules["your habit"])
    every 7 days if below 300, fill to 300
    """
    if not checks.instance("game", game, Game).finished:
        left = game.weeks - len(game.history)
        raise ValueError(f"The game is not over: {left} of its weeks are left to play.")
    rules = {HABIT: _habit(game.history)} | _policies()
    # A stream of its own, so that no game's seed gives one of these seasons.
    rng = np.random.default_rng(np.random.SeedSequence(0, spawn_key=[1]))
    others = Seasons.drawn(OTHER_SEASONS, game._days, rng)

    here = {YOU: game.score} | {n: _play(r, game._season)[0] for n, r in rules.items()}
    usual = {name: _play(rule, others) for name, rule in rules.items()}
    usual_gap = (usual[HABIT] - usual[OPTIMUM]).mean(axis=0)
    return Debrief(
        rules=rules,
        scores=here,
        other_seasons=usual,
        usual_gap=usual_gap,
        luck=here[HABIT] - here[OPTIMUM] - usual_gap,
        departures=here[YOU] - here[HABIT],
    )


def calendar(rule: Rule, days: int) -> dict[str, Any]:
    """Put a rule in the simulator's terms. Nobody orders on the last night."""
    review = np.zeros(days, dtype=bool)
    review[: -1 : rule.review_days] = True
    return {
        "order_up_to": rule.order_up_to,
        "reorder_point": rule.reorder_point,
        "review": review,
    }


def _policies() -> dict[str, Rule]:
    policies = {
        "the EOQ rule": perishable.eoq_policy(DRUG),
        "the paper's policy": perishable.optimize(DRUG, method="paper"),
        OPTIMUM: perishable.optimize(DRUG, method="whole_days"),
    }
    return {
        name: Rule(math.floor(policy.review_period), math.ceil(policy.order_up_to))
        for name, policy in policies.items()
    }


def _habit(history: Sequence[Week]) -> Rule:
    """Take the median level filled to, and the point that explains the most weeks."""
    stock, ordered = np.transpose([(w.stock_before, w.ordered) for w in history])
    tried = ordered > 0
    level = round(np.median((stock + ordered)[tried])) if tried.any() else 0
    points = np.arange(level + 1)
    explained = ((stock < points[:, None]) == tried).sum(axis=1)
    best = points[explained == explained.max()]
    return Rule(WEEK, level, level if tried.all() else int(best[len(best) // 2]))


def _play(rule: Rule, seasons: Seasons) -> Floats:
    days = seasons.demand.shape[1]
    totals = seasons.shelf().run(**calendar(rule, days))
    nights = range(0, days - 1, rule.review_days)
    attempts: Any = len(nights)
    if rule.reorder_point is not None:  # the simulator counts no attempt that failed
        stocks = (
            seasons.shelf(until=night).run(**calendar(rule, night + 1)).held[0]
            for night in nights
        )
        attempts = sum(stock < rule.reorder_point for stock in stocks)
    spent = cost(attempts, totals.held[0])
    demand = seasons.demand.sum(axis=1)
    return scores(totals.shortage[0], totals.waste[0], spent, demand)
