"""The exercises of chapter 1. Show one to read it; call its ``check`` to answer."""

import itertools
from typing import Any

from scipy import stats

from humops_lite import airlift
from humops_lite.airlift.problem import costs
from humops_lite.teaching.exercise import Exercise

__all__ = ["break_even", "by_hand", "earmark", "forecast", "surface_only"]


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
    solve=_break_even,
    unit="USD a carton",
    tolerance=0.1,
)


def _earmark(gift: float) -> float:
    richer = airlift.base_case(budget=airlift.base_case().budget + gift)
    tied = airlift.optimize(richer, min_air_budget=gift)
    return tied.expected_shortage - airlift.optimize(richer).expected_shortage


earmark = Exercise(
    question="""
    Take the base case, with air at USD 80. A donor adds @gift to its budget, which is
    in thousands of USD. The gift may be spent only on flights. How much more shortage
    should you expect than if it had come with no conditions?
    """,
    hint="Raise `budget` by the gift. `optimize(problem, min_air_budget=...)` keeps at "
    "least that much for flights.",
    figures={"gift": 5_000},
    choices={"gift": range(3_000, 7_501, 250)},
    solve=_earmark,
    unit="thousand cartons",
    tolerance=0.02,
)


def _forecast(budget: float) -> float:
    problem = airlift.base_case(budget=budget)
    niger = problem.demands[0]
    known = problem.replace(demands=[niger, problem.mean_demand[1]])
    before, after = (airlift.optimize(p).expected_shortage for p in (problem, known))
    return before - after


forecast = Exercise(
    question="""
    Take the base case, with air at USD 80, and a budget of @budget in thousands of USD.
    Suppose that Ethiopia's demand were steady at its mean, so that only Niger's is
    uncertain. By how much would the least expected shortage fall?
    """,
    hint="In the list `demands`, a plain number is a demand known for sure.",
    figures={"budget": 17_500},
    choices={"budget": range(14_000, 20_001, 250)},
    solve=_forecast,
    unit="thousand cartons",
    tolerance=0.05,
)
