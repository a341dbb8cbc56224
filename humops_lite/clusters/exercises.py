"""The exercises of chapter 5. Show one to read it; call its ``check`` to answer."""

import itertools
import math
from functools import lru_cache, partial

import numpy as np

from humops_lite import clusters
from humops_lite.clusters import cases, textbook
from humops_lite.teaching.exercise import Exercise

__all__ = ["band_edge", "by_hand", "count_states", "fair_rule", "one_trip", "small_box"]


def _pair(levels: list[int], penalty: float, cost: float) -> clusters.Problem:
    values = np.outer(levels, [1, 1])
    return clusters.Problem(
        demand=clusters.cluster_demand(values=values, independent=True),
        shortage_penalty=penalty,
        transshipment_cost=cost,
    )


def _by_hand(high: int, stock: int, penalty: float, cost: float) -> float:
    problem = _pair([0, high], penalty, cost)
    return clusters.optimize(problem, max_total_stock=stock).cost([stock, 0])


by_hand = Exercise(
    question="""
    One month is left. Two clinics each need 0 or @high boxes, with equal chances and
    independently. One holds @stock boxes and the other none. A missing box costs
    USD @penalty, and moving one costs USD @cost. What is the least expected cost?
    """,
    hint="Try sending 0, 1, 2 and so on. For each, add the shipping to the two "
    "clinics' expected penalties.",
    figures={"high": 4, "stock": 7, "penalty": 12, "cost": 2},
    choices={"high": range(4, 7), "penalty": range(10, 31, 2), "cost": range(1, 5)},
    ranges={"penalty": (10, 40, 1), "cost": (1, 4, 0.25)},
    solve=_by_hand,
    mistakes={
        "You planned for the mean demand. Cost each outcome, and then average.": (
            lambda high, stock, penalty, cost: cost * high / 2
        ),
        "That is the cost of sending nothing. A box at the empty clinic saves more "
        "than it costs to move.": lambda high, stock, penalty, cost: penalty * high / 2,
        "That is the penalty alone. Add the cost of shipping.": (
            lambda high, stock, penalty, cost: _by_hand(high, stock, penalty, 0)
        ),
    },
    unit="USD",
    tolerance=0.05,
)


def _band_edge(top: int, stock: int, penalty: float, cost: float) -> float:
    problem = _pair(list(range(top + 1)), penalty, cost)
    return clusters.optimize(problem, max_total_stock=stock).stock_after([stock, 0])[1]


band_edge = Exercise(
    question="""
    In the last month, each of two clinics needs from 0 to @top boxes, all equally
    likely. One holds @stock and the other none. The penalty is USD @penalty a box and
    shipping costs USD @cost. How many boxes should be sent? Send none that only breaks
    even. Use pencil and paper.
    """,
    hint="Use equation (5), one box at a time. Can the sender run short?",
    figures={"top": 9, "stock": 60, "penalty": 20, "cost": 7},
    choices={"top": range(9, 30), "cost": range(3, 16)},
    ranges={"penalty": (18, 30, 1)},
    solve=_band_edge,
    mistakes={
        "That is an even split. Its last boxes are not worth their cost.": (
            lambda stock, **_: stock // 2
        ),
        "That ends all risk, but the last boxes are too seldom used to pay.": (
            lambda top, **_: top
        ),
        "One more box helps only if demand is above the stock, not equal to it.": (
            lambda **figures: _band_edge(**figures) + 1
        ),
    },
    unit="boxes",
    tolerance=0,
)


def _count_states(clinics: int, stock: int) -> float:
    problem = cases.coin_tosses(clinics=clinics)
    return len(clusters.evaluate(problem, policy="none", max_total_stock=stock).states)


count_states = Exercise(
    question="""
    A cluster of @clinics clinics starts with @stock packs. How many states must the
    dynamic program keep, if it is to cover every way to hold that many or fewer?
    Explain why equation (6) counts them.
    """,
    hint="Add a pretend clinic that holds the packs already used. Then lay the packs "
    "in a row, and choose where to put dividers between the clinics.",
    figures={"clinics": 4, "stock": 20},
    choices={"clinics": range(3, 6), "stock": range(10, 25)},
    ranges={"clinics": (3, 8, 1), "stock": (10, 200, 1)},
    solve=_count_states,
    mistakes={
        "That is the full grid. Most of it has more than @stock packs in all.": (
            lambda clinics, stock: (stock + 1) ** clinics
        ),
        "Those states hold exactly @stock packs. Stock falls, so count fewer too.": (
            lambda clinics, stock: math.comb(stock + clinics - 1, clinics - 1)
        ),
    },
    unit="states",
    tolerance=0,
)


@lru_cache(maxsize=512)
def _base_cost(policy: str, first: int, second: int, **changes: float) -> float:
    problem = clusters.base_case(**changes)
    solved = clusters.evaluate(problem, policy=policy, max_total_stock=first + second)
    return solved.cost([first, second])


def _fair_rule(first: int, second: int, cost: float) -> float:
    cost_of = partial(_base_cost, first=first, second=second, transshipment_cost=cost)
    return cost_of("balanced") - cost_of("optimal")


fair_rule = Exercise(
    question="""
    The rains wash out a bridge, and shipping in the base case now costs USD @cost a
    unit. The clinics start with @first and @second units. How much more does the
    balanced rule cost than the best policy? Count single units, not packs.
    """,
    hint="Start from `base.replace(transshipment_cost=...)`. Call `clusters.evaluate` "
    "and `clusters.optimize`, as the chapter does for `muddy`.",
    figures={"first": 130, "second": 30, "cost": 5},
    choices={"first": range(100, 161, 5), "cost": range(3, 10)},
    ranges={"second": (20, 40, 1)},
    solve=_fair_rule,
    mistakes={
        "That is the whole cost of the balanced rule. Take off the best policy's.": (
            lambda first, second, cost: _base_cost(
                "balanced", first, second, transshipment_cost=cost
            )
        ),
        "Shipping still costs USD 0.45 in your problem. Keep what `replace` returns.": (
            lambda first, second, cost: _fair_rule(first, second, 0.45)
        ),
    },
    unit="USD",
    tolerance=0.5,
)


def _one_trip(each: int, fixed_cost: float) -> float:
    best = _base_cost("optimal", each, each, fixed_cost=fixed_cost)
    return _base_cost("none", each, each) - best


one_trip = Exercise(
    question="""
    In the base case both clinics start with @each units. Any month's shipment needs a
    motorcycle, hired for USD @fixed_cost, on top of the cost per unit. How much is
    the right to ship still worth, over the season? Count single units, not packs.
    """,
    hint='Start from `base.replace(fixed_cost=...)`. Compare the policy `"none"` with '
    "the best one, as the chapter does for `muddy`.",
    figures={"each": 120, "fixed_cost": 30},
    choices={"each": range(105, 136, 3), "fixed_cost": range(10, 51, 5)},
    solve=_one_trip,
    mistakes={
        "The motorcycle is free in your problem. Set `fixed_cost`.": (
            lambda each, fixed_cost: _one_trip(each, 0)
        ),
        "That is the cost of the best policy. Take it from that of never shipping.": (
            lambda each, fixed_cost: _base_cost(
                "optimal", each, each, fixed_cost=fixed_cost
            )
        ),
    },
    unit="USD",
    tolerance=0.1,
)


@lru_cache(maxsize=256)
def _small_box(
    stock: int, penalty: float, limit: int, limited_months: int = 6
) -> float:
    """Solve the chapter's small case with a limit on the first months' shipments."""
    outcomes = [(a, b) for a, b in itertools.product(range(4), repeat=2)]
    states = [(a, b) for a in range(stock + 1) for b in range(stock + 1 - a)]
    V = dict.fromkeys(states, 0.0)
    for t in reversed(range(6)):
        G = {y: textbook.cost_after_shipping(y, outcomes, penalty, V) for y in states}
        most = limit if t < limited_months else stock
        V = {
            (a, b): min(
                3 * abs(sent) + G[a - sent, b + sent]
                for sent in range(-min(b, most), min(a, most) + 1)
            )
            for a, b in states
        }
    return V[stock, 0]


small_box = Exercise(
    question="""
    The motorcycle's carrier holds only @limit boxes, and it makes at most one trip a
    month, either way. Take the six months of the small case, with shipping at USD 3 a
    box and a penalty of USD @penalty. Clinic 1 starts with @stock boxes and clinic 2
    with none. What is the least expected cost of the season?
    """,
    hint="Only the choices in equation (3) change. Skip each `y` that moves too much.",
    figures={"stock": 16, "penalty": 20, "limit": 2},
    choices={"stock": range(15, 21), "penalty": range(16, 31, 2)},
    ranges={"penalty": (16, 36, 0.1)},
    solve=_small_box,
    mistakes={
        "That is the cost with no limit on a shipment.": (
            partial(_small_box, limited_months=0)
        ),
        "The limit holds in every month, and not just the first.": (
            partial(_small_box, limited_months=1)
        ),
        "A full carrier is allowed: @limit boxes, and not one fewer.": (
            lambda stock, penalty, limit: _small_box(stock, penalty, limit - 1)
        ),
    },
    unit="USD",
    tolerance=0.05,
)
