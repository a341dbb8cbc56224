"""Plan and backtest many items, a batch at a time, here or on an executor."""

import functools
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from humops_lite.core.checks import Floats
from humops_lite.core.parallel import run_all
from humops_lite.history import backtest, levels
from humops_lite.history.item import Item

# The rule is also tried at these, to find the stock that it needs for the plan's loss.
RULE_MONTHS = (0.03, 0.1, 0.25, 0.5, 1, 1.5, 2, 3, 5, 8, 15)
_BATCH = 250


@dataclass(frozen=True)
class Plan:
    """Arrays with an entry for each item."""

    safety_factor: Floats  # at each time
    level: Floats  # at each time; the last is for today
    demand: Floats  # units in the backtest
    days: Floats  # in the backtest
    # The units lost, the units expired and the mean stock, under "plan", "rule",
    # "formula" and each of `RULE_MONTHS`.
    outcomes: dict[Any, Floats]


class Rule(NamedTuple):
    """The months-of-stock rule, and the total stock that it holds on average."""

    months: float
    stock: float


def plan(
    items: Sequence[Item], *, start: int, rule_months: float, seed: int, executor: Any
) -> Plan:
    """Set every item's levels, and backtest them from the time `start`."""
    alike = defaultdict(list)
    for index, item in enumerate(items):
        alike[item.terms.lead_time_days, item.terms.shelf_life_days].append(index)
    places = [
        g[k : k + _BATCH] for g in alike.values() for k in range(0, len(g), _BATCH)
    ]
    batches = [[items[index] for index in batch] for batch in places]
    back = np.argsort(np.concatenate(places))

    # 1. Items with too little demand to go by share one safety factor.
    replayed = run_all(_replay, batches, executor=executor, label="replaying")
    pool = np.sum([excess for _, excess in replayed], axis=0)
    year = levels.SHARED_REPLAY_DAYS / items[0].period_days
    shared = levels.least_factor(levels.recent(pool, year))
    factors = [np.where(np.isnan(own), shared, own) for own, _ in replayed]

    # 2. Try the levels that result, and the simple rules, on the end of the record.
    work = functools.partial(_backtest, start=start, rule_months=rule_months, seed=seed)
    pairs = list(zip(batches, factors, strict=True))
    parts = run_all(work, pairs, executor=executor, label="backtesting")

    def joined(name: str) -> Floats:
        return np.concatenate([getattr(part, name) for part in parts])[back]

    return Plan(
        safety_factor=joined("safety_factor"),
        level=joined("level"),
        demand=joined("demand"),
        days=joined("days"),
        outcomes={
            name: np.hstack([part.outcomes[name] for part in parts])[:, back]
            for name in parts[0].outcomes
        },
    )


def rule_for(loss: float, result: Plan) -> Rule | None:
    """Interpolate the rule that loses so many units in all, if any loses so few."""
    lost, _, stock = np.array([result.outcomes[m].sum(axis=1) for m in RULE_MONTHS]).T
    if not lost[-1] <= loss:
        return None
    # Loss falls about exponentially with stock, so its logarithm is interpolated.
    tiny = 1e-6 * max(result.demand.sum(), 1)
    at, grid = -np.log(loss + tiny), -np.log(lost + tiny)
    return Rule(
        *(float(np.interp(at, grid, values)) for values in (RULE_MONTHS, stock))
    )


def _replay(items: Sequence[Item]) -> tuple[Floats, Floats]:
    """Give each item's own safety factors, or NaN, and the excess loss of the rest."""
    own, pool = [], 0.0
    for item in items:
        excess, rich = levels.replay(item), levels.has_own_factor(item)
        lately = levels.recent(excess, levels.OWN_REPLAY_DAYS / item.period_days)
        own.append(np.where(rich, levels.least_factor(lately), np.nan))
        pool = pool + excess * ~rich
    return np.array(own), np.asarray(pool)


def _backtest(
    batch: tuple[Sequence[Item], Floats], *, start: int, rule_months: float, seed: int
) -> Plan:
    items, factors = batch
    test = backtest.Backtest(items, start, seed)
    planned = np.array(list(map(levels.levels, items, factors)))
    outcomes: dict[Any, Floats] = {"plan": test.run(list(planned))}
    for months in {*RULE_MONTHS, rule_months}:
        outcomes[months] = test.run(
            [backtest.months_of_stock(i, months) for i in items]
        )
    outcomes["rule"] = outcomes[rule_months]
    outcomes["formula"] = test.run([backtest.chapter_6(item) for item in items])
    return Plan(factors, planned, test.demand, test.days, outcomes)
