"""The source's approximation of sharing, and its search (Section 5.4.1.4).

One pharmacy is called primary. It is treated as if alone, with its demand raised by
the loans that the other would ask for on average. The secondary is treated as if alone
too, at its own demand while the primary has stock and at both demands when it has none.
Equation numbers are the source's.
"""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from humops_lite.core import checks
from humops_lite.core.progress import progress
from humops_lite.sharing.problem import MOST_LEVEL, Levels, Problem, Site, sites
from humops_lite.sharing.solver import single, waste
from humops_lite.sharing.solver.results import Flows, total_cost

_BATCH = 8192  # levels tried at a time, so that the arrays stay in the cache


def conditioned(primary: Site, secondary: Site, levels: Any) -> Flows:
    """Sum equations (5.2) to (5.9). The primary comes first in every pair."""
    own, both = secondary.demand, primary.demand + secondary.demand
    borrows = single.empty(secondary, levels[1], own)
    drain = primary.demand + own * borrows
    out = single.empty(primary, levels[0], drain)
    all_out = out * single.empty(secondary, levels[1], both)
    beside_stock, beside_none = (
        single.stock(secondary, levels[1], r) for r in (own, both)
    )
    return Flows(
        stock=(
            single.stock(primary, levels[0], drain),
            (1 - out) * beside_stock + out * beside_none,
        ),
        borrowed=(primary.demand * (out - all_out), own * (1 - out) * borrows),
        lost=(primary.demand * all_out, own * all_out),
    )


def flows(problem: Problem, levels: Any) -> Flows:
    """Take as primary the pharmacy that gives more shortage; pharmacy 1 in a tie."""
    one, two = sites(problem)
    first = np.array(conditioned(one, two, levels))
    second = np.array(conditioned(two, one, levels[::-1]))[:, ::-1]
    keep_first = first[2].sum(axis=0) >= second[2].sum(axis=0)
    return Flows(*np.where(keep_first, first, second))


def primary_level(primary: Site, secondary: Site, level: Any) -> Any:
    """Give the primary's best real level beside the secondary's: equation (5.11)."""
    own, both = secondary.demand, primary.demand + secondary.demand
    borrows, fails = (single.empty(secondary, level, rate) for rate in (own, both))
    drain = primary.demand + own * borrows
    drop = single.stock(secondary, level, own) - single.stock(secondary, level, both)
    while_empty = (  # what a day with an empty primary adds to the cost
        primary.holding_cost * drain / primary.recovery
        - secondary.holding_cost * drop
        - secondary.borrowing_cost * own * borrows
        + primary.borrowing_cost * primary.demand * (1 - fails)
        + (primary.shortage_cost * primary.demand + secondary.shortage_cost * own)
        * fails
    )
    weight = primary.down_fraction * while_empty  # the source's e_p
    return single.minimizer(primary.holding_cost, weight, single.decay(primary, drain))


def bounds(problem: Problem) -> tuple[float, float]:
    """Give the lowest and highest level that the source tries (Appendix D.1.2.5)."""
    one, two = sites(problem)
    failures = one.failure + two.failure
    mild = one._replace(
        demand=min(one.demand, two.demand),
        failure=one.failure * two.failure / (failures or 1.0),
        recovery=one.recovery + two.recovery,
        holding_cost=one.holding_cost + two.holding_cost,
        shortage_cost=min(one.shortage_cost, two.shortage_cost),
    )
    harsh = one._replace(
        demand=one.demand + two.demand,
        failure=max(one.failure, two.failure),
        recovery=min(one.recovery, two.recovery),
        holding_cost=min(one.holding_cost, two.holding_cost),
        shortage_cost=max(one.shortage_cost, two.shortage_cost),
    )
    high = float(np.ceil(single.best_level(harsh)))
    return min(float(np.ceil(single.best_level(mild))), high), high


def paper_levels(problem: Problem) -> Levels:
    """Search as if the drug kept, and then lower the levels until waste is allowed."""
    low, high = bounds(problem)
    checks.size_limit(
        "The highest level that method='paper' must try",
        high,
        limit=MOST_LEVEL,
        advice="Count daily_demand in packs, raise holding_cost, or use "
        "method='exact' with shelf_life_days.",
    )
    pair, least, best = sites(problem), math.inf, [1, 1]
    batches = _candidates(pair, int(low), int(high))
    for tried in progress(batches, label="search") if high > 10**5 else batches:
        totals = total_cost(pair, flows(problem, tried))
        if totals.min() < least:
            least, best = totals.min(), tried[:, totals.argmin()].astype(int).tolist()
    return waste.lowered(problem, best)


def _candidates(pair: tuple[Site, Site], low: int, high: int) -> Iterator[Any]:
    """Pair every level of one pharmacy with the other's best reply, rounded up."""
    for k in (0,) if pair[0] == pair[1] else (0, 1):  # twins give mirror images
        for start in range(low, high + 1, _BATCH):
            fixed = np.arange(start, min(start + _BATCH, high + 1), dtype=float)
            reply = np.ceil(primary_level(pair[k], pair[1 - k], fixed))
            reply = np.minimum(reply, MOST_LEVEL)
            yield np.array([fixed, reply] if k else [reply, fixed])
