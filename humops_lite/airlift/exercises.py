"""The exercises of chapter 1. Show one to read it; call its ``check`` to answer."""

import itertools
from typing import Any

import numpy as np
from scipy import stats

from humops_lite import airlift
from humops_lite.airlift import textbook
from humops_lite.airlift.problem import costs
from humops_lite.core.lp import solve_lp
from humops_lite.teaching.exercise import Exercise

__all__ = [
    "break_even",
    "by_hand",
    "earmark",
    "forecast",
    "late_ships",
    "no_flights",
    "surface_only",
]


def _by_hand(low: float, high: float, stock: float, air: float) -> float:
    years = list(itertools.product([low, high], repeat=2))
    problem = airlift.base_case(demands=years)
    reserve = air * costs(problem)[1][0]
    return airlift.evaluate(
        problem, surface=stock, air_budget=reserve
    ).expected_shortage


by_hand = Exercise(
    question="""
    Two regions each need @low or @high cartons, with equal chances and independently.
    You ship @stock cartons to each, and keep money to fly in @air more. What is the
    expected shortage?
    """,
    hint="List the four equally likely years. In each, add up the two regions' gaps "
    "before you take off the flights.",
    figures={"low": 20, "high": 100, "stock": 50, "air": 30},
    choices={
        "high": range(90, 141, 2),
        "stock": range(40, 61, 2),
        "air": range(20, 41, 2),
    },
    solve=_by_hand,
    mistakes={
        "You scored the average year. Score each year, and then average.": (
            lambda low, high, stock, air: max(low + high - 2 * stock - air, 0)
        ),
        "You flew @air to each region. The two must share them.": (
            lambda low, high, stock, air: _by_hand(low, high, stock + air, 0)
        ),
        "That is the mean gap before any flights.": (
            lambda low, high, stock, air: _by_hand(low, high, stock, 0)
        ),
    },
    unit="cartons",
    tolerance=0.1,
)


def _two_uniform(top_1: float, top_2: float, **changes: Any) -> airlift.Problem:
    demands = [stats.uniform(0, top_1), stats.uniform(0, top_2)]
    return airlift.base_case(demands=demands, **changes)


def _surface_only(**figures: float) -> float:
    return airlift.optimize(_two_uniform(**figures), air_budget=0).surface[0]


surface_only = Exercise(
    question="""
    Demand is uniform from 0 to @top_1 cartons in one region, and from 0 to @top_2 in
    another. You have USD @budget, a carton costs USD @surface_cost by surface, and
    there are no flights. How much should the first region get? Use pencil and paper.
    """,
    hint="At the optimum both regions have the same chance of running out.",
    figures={"top_1": 200, "top_2": 600, "budget": 24_000, "surface_cost": 50},
    choices={"top_1": range(150, 301, 10), "budget": range(15_000, 30_001, 500)},
    solve=_surface_only,
    unit="cartons",
    tolerance=0.5,
)


def _no_flights(low: float, high: float, top: float, cartons: float) -> float:
    demands = [stats.uniform(low, high - low), stats.uniform(0, top)]
    problem = airlift.base_case(demands=demands, budget=cartons, surface_cost=1)
    return airlift.optimize(problem, air_budget=0).surface[0]


no_flights = Exercise(
    question="""
    Demand is uniform from @low to @high cartons in one region, and from 0 to @top in
    another. Surface costs are equal, you can afford to ship @cartons cartons, and there
    are no flights. How many should the first region get? Use pencil and paper.
    """,
    hint="By equation (3), both stocks lie the same fraction of the way from the "
    "region's lowest demand to its highest.",
    figures={"low": 200, "high": 300, "top": 600, "cartons": 400},
    choices={"high": range(280, 341, 10), "cartons": range(300, 441, 10)},
    solve=_no_flights,
    mistakes={
        "You shared in proportion to mean demand, so the chances of running out "
        "differ.": lambda low, high, top, cartons: (
            cartons * (low + high) / (low + high + top)
        ),
        "You shared in proportion to the highest demands. That works only if both "
        "ranges start at 0.": lambda high, top, cartons, **_: (
            cartons * high / (high + top)
        ),
    },
    unit="cartons",
    tolerance=0.5,
)


def _break_even(regions: int, top: float, stock: float, surface_cost: float) -> float:
    problem = airlift.base_case(
        demands=[stats.uniform(0, top)] * regions,
        budget=regions * stock * surface_cost,
        surface_cost=surface_cost,
    )
    return airlift.break_even_air_cost(problem)


break_even = Exercise(
    question="""
    Each of @regions independent regions has demand uniform from 0 to @top cartons. The
    budget is just enough to ship @stock to each, at USD @surface_cost a carton. Below
    what air cost does it pay to keep some money for flights?
    """,
    hint="Find the chance that one region runs out, then the chance that at least one "
    "does, and use equation (4).",
    figures={"regions": 3, "top": 200, "stock": 120, "surface_cost": 50},
    choices={"regions": range(2, 6), "stock": range(80, 161, 5)},
    ranges={"surface_cost": (40, 70, 1)},
    solve=_break_even,
    mistakes={
        "You added the regions' chances, which counts some years more than once.": (
            lambda regions, surface_cost, **_: regions * surface_cost
        ),
        "You used the chance that every region runs out. One is enough.": (
            lambda regions, top, stock, surface_cost: (
                surface_cost * (1 - stock / top) ** (regions - 1)
            )
        ),
    },
    unit="USD a carton",
    tolerance=0.1,
)


def _with_gift(gift: float, *, tied: bool) -> float:
    richer = airlift.base_case(budget=airlift.base_case().budget + gift)
    return airlift.optimize(richer, min_air_budget=gift * tied).expected_shortage


def _earmark(gift: float) -> float:
    return _with_gift(gift, tied=True) - _with_gift(gift, tied=False)


earmark = Exercise(
    question="""
    Take the base case, with air at USD 80. A donor gives UNICEF USD @gift thousand, on
    top of the base case's budget. The gift may be spent only on flights. How much more
    shortage should you expect than if it had come with no conditions?
    """,
    hint="Make `richer = airlift.base_case(budget=...)`, with the gift included. Then "
    "`airlift.optimize(richer, min_air_budget=...)` keeps at least that much for "
    "flights, and its result has an `expected_shortage`.",
    figures={"gift": 5_000},
    choices={"gift": range(3_000, 7_501, 250)},
    solve=_earmark,
    mistakes={
        "That is what the tied gift saves. Compare it with the same gift in cash.": (
            lambda gift: _with_gift(0, tied=False) - _with_gift(gift, tied=True)
        ),
        "That is the whole shortage with the tied gift. Take off that with cash.": (
            lambda gift: _with_gift(gift, tied=True)
        ),
    },
    unit="thousand cartons",
    tolerance=0.02,
)


def _forecast(budget: float, steady: int = 1, replan: bool = True) -> float:
    problem = airlift.base_case(budget=budget)
    demands = list(problem.demands)
    demands[steady] = problem.mean_demand[steady]
    known, before = problem.replace(demands=demands), airlift.optimize(problem)
    if replan:
        after = airlift.optimize(known)
    else:
        after = airlift.evaluate(
            known, surface=before.surface, air_budget=before.air_budget
        )
    return before.expected_shortage - after.expected_shortage


forecast = Exercise(
    question="""
    Take the base case, with air at USD 80, and a budget of @budget in thousands of USD.
    Suppose that Ethiopia's demand were steady at its mean, so that only Niger's is
    uncertain. By how much would the least expected shortage fall?
    """,
    hint="Give `airlift.base_case` a `budget` and a list of `demands`, Niger's first. "
    "In that list, a plain number is a demand known for sure.",
    figures={"budget": 17_500},
    choices={"budget": range(14_000, 20_001, 250)},
    solve=_forecast,
    mistakes={
        "You made Niger steady. Ethiopia is the second region.": (
            lambda budget: _forecast(budget, steady=0)
        ),
        "You kept the old plan. With demand known, a better one exists.": (
            lambda budget: _forecast(budget, replan=False)
        ),
    },
    unit="thousand cartons",
    tolerance=0.05,
)


_NINE_YEARS = np.array(list(itertools.product([45, 135, 225], [55, 170, 285])))


def _late_ships(budget: float) -> float:
    years = np.tile(_NINE_YEARS, (5, 1))
    model, _, _ = textbook.sampled_program(years, budget, [50, 50], 70)
    variables = {variable.name: variable for variable in model.variables()}
    for s, (_, ethiopia) in enumerate(_NINE_YEARS.tolist()):  # the late fifth
        model += variables[f"gap_{s}_1"] >= ethiopia
    return solve_lp(model)


def _never_late(budget: float, share_delivered: float = 1.0) -> float:
    prices = [50, 50 / share_delivered]
    return solve_lp(textbook.sampled_program(_NINE_YEARS, budget, prices, 70)[0])


late_ships = Exercise(
    question="""
    In one year in five, Ethiopia's ship comes too late to be of use. It is still paid
    for. The cell below lists 45 equally likely years, and which ships arrive in each.
    The budget is @budget in thousands of USD, and a carton costs USD 50 by surface and
    USD 70 by air. Change your linear program to allow for late ships. What is the least
    average shortage?
    """,
    hint="Only the first constraint of (5) changes: stock counts in year `s` only if "
    "`arrives[s][i]` is 1.",
    figures={"budget": 16_000},
    choices={"budget": range(15_000, 20_001, 250)},
    solve=_late_ships,
    mistakes={
        "Your ships are never late. Use arrives in the gap's constraint.": _never_late,
        "You delivered four fifths of the stock every year. A ship brings all of it "
        "or none.": lambda budget: _never_late(budget, share_delivered=0.8),
    },
    unit="thousand cartons",
    tolerance=0.05,
)
