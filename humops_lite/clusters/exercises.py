"""The exercises of chapter 5. Show one to read it; call its ``check`` to answer."""

import numpy as np

from humops_lite import clusters
from humops_lite.clusters import cases
from humops_lite.teaching.exercise import Exercise

__all__ = ["band_edge", "by_hand", "count_states", "fair_rule", "one_trip"]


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
    solve=_by_hand,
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
    solve=_band_edge,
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
    solve=_count_states,
    unit="states",
    tolerance=0,
)


def _fair_rule(first: int, second: int, cost: float) -> float:
    problem, total = clusters.base_case(transshipment_cost=cost), first + second
    balanced = clusters.evaluate(problem, policy="balanced", max_total_stock=total)
    best = clusters.optimize(problem, max_total_stock=total)
    return balanced.cost([first, second]) - best.cost([first, second])


fair_rule = Exercise(
    question="""
    The rains wash out a bridge, and shipping in the base case now costs USD @cost a
    unit. The clinics start with @first and @second units. How much more does the
    balanced rule cost than the best policy?
    """,
    hint="Change `transshipment_cost`, and call both `evaluate` and `optimize`.",
    figures={"first": 130, "second": 30, "cost": 5},
    choices={"first": range(100, 161, 5), "cost": range(3, 10)},
    solve=_fair_rule,
    unit="USD",
    tolerance=0.5,
)


def _one_trip(each: int, fixed_cost: float) -> float:
    problem = clusters.base_case(fixed_cost=fixed_cost)
    alone = clusters.evaluate(problem, policy="none", max_total_stock=2 * each)
    best = clusters.optimize(problem, max_total_stock=2 * each)
    return alone.cost([each, each]) - best.cost([each, each])


one_trip = Exercise(
    question="""
    In the base case both clinics start with @each units. Any month's shipment needs a
    motorcycle, hired for USD @fixed_cost, on top of the cost per unit. How much is
    the right to ship still worth, over the season?
    """,
    hint='Set `fixed_cost`, and compare the policy `"none"` with the best one.',
    figures={"each": 120, "fixed_cost": 30},
    choices={"each": range(105, 136, 3), "fixed_cost": range(10, 51, 5)},
    solve=_one_trip,
    unit="USD",
    tolerance=0.1,
)
