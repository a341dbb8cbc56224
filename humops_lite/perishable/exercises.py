"""The exercises of chapter 6. Show one to read it; call its ``check`` to answer."""

import itertools

from humops_lite import perishable
from humops_lite.teaching.exercise import Exercise

__all__ = ["by_hand", "habit", "level", "priced", "shortest_life"]


def _supplier(up_days: float, down_days: float, **changes: float) -> perishable.Problem:
    return perishable.base_case(
        disruption_probability=1 / up_days,
        recovery_probability=1 / down_days,
        **changes,
    )


def _by_hand(up_days: float, down_days: float, cover: float) -> float:
    problem = _supplier(up_days, down_days, daily_demand=1)
    score = perishable.evaluate(problem, review_period=1, order_up_to=cover)
    return 100 * score.shortage_fraction


by_hand = Exercise(
    question="""
    A supplier is up for @up_days days at a time and down for @down_days, on average. A
    pharmacy tries every day to order up to @cover days of demand. What share of demand
    does it lose?
    """,
    hint=r"With $R = 1$, $\beta_R$ is the daily chance of recovery. Use equation (4).",
    figures={"up_days": 40, "down_days": 10, "cover": 8},
    choices={"up_days": range(30, 61, 5), "cover": range(4, 13)},
    solve=_by_hand,
    unit="percent",
    tolerance=0.05,
)


def _level(review: int, percent: float) -> float:
    problem = perishable.base_case(max_shortage_fraction=percent / 100)
    return perishable.optimize(problem, review_period=review).order_up_to


level = Exercise(
    question="""
    In the base case the wholesaler takes orders only every @review days, and the
    hospital allows a shortage of @percent%. What is the least order-up-to level that
    will do? Use a calculator, and keep four decimals.
    """,
    hint=r"Find $\beta_R$ from equation (1), then $m$ and $x$ from equation (6).",
    figures={"review": 14, "percent": 4},
    choices={"review": range(5, 17), "percent": (3, 4, 6, 7, 8)},
    solve=_level,
    unit="units",
    tolerance=5,
)


def _shortest_life(up_days: float, down_days: float) -> float:
    problem = _supplier(up_days, down_days)
    return next(
        life
        for life in itertools.count(1)
        if perishable.optimize(
            problem.replace(shelf_life_days=life), review_period=1
        ).feasible
    )


shortest_life = Exercise(
    question="""
    You are writing a tender. The supplier is up for @up_days days at a time and down
    for @down_days, on average, and at most 5% of demand may be lost. What is the
    shortest shelf life, in whole days, that you can accept?
    """,
    hint="Cost is no object, so order every day and hold a whole shelf life of stock.",
    figures={"up_days": 120, "down_days": 45},
    choices={"up_days": range(90, 181, 10), "down_days": range(35, 61, 5)},
    solve=_shortest_life,
    unit="days",
    tolerance=0,
)


def _habit(review: int, order_cost: float) -> float:
    problem = perishable.base_case(order_cost=order_cost)
    usual = perishable.optimize(problem, review_period=review)
    best = perishable.optimize(problem, method="whole_days")
    return 365 * (usual.cost_per_day - best.cost_per_day)


habit = Exercise(
    question="""
    Take the base case with an attempt costing USD @order_cost. The pharmacy has always
    ordered every @review days, with just the stock that meets the target. How much
    would it save in a year of 365 days by moving to the best policy in whole days?
    """,
    hint="`optimize` takes a `review_period` to keep, or `method='whole_days'`.",
    figures={"review": 7, "order_cost": 200},
    choices={"review": range(3, 8), "order_cost": range(150, 401, 10)},
    solve=_habit,
    unit="USD",
    tolerance=5,
)


def _priced(price: float) -> float:
    problem = perishable.base_case()
    stock = perishable.daily_review_level(problem, shortage_cost=price)
    return stock / problem.daily_demand


priced = Exercise(
    question="""
    Drop the target from the base case, and let each unit of lost demand cost USD
    @price instead. Orders are daily, and holding is paid on the stock left at night.
    How many whole days of demand should the pharmacy order up to?
    """,
    hint="Go from $n$ days of stock to $n + 1$. The extra units are held overnight "
    "when fewer than $n$ attempts in a row have failed, and used when exactly $n$ "
    "have.",
    figures={"price": 15},
    choices={"price": range(5, 51)},
    solve=_priced,
    unit="days",
    tolerance=0,
)
