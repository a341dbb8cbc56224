"""The exercises of chapter 6. Show one to read it; call its ``check`` to answer."""

import itertools
import math
from functools import cache

from humops_lite import perishable
from humops_lite.perishable import textbook
from humops_lite.teaching.exercise import Exercise

__all__ = ["by_hand", "habit", "level", "priced", "rent", "shortest_life"]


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
    ranges={"down_days": (6, 16, 1)},
    solve=_by_hand,
    mistakes={
        "The first failure has chance theta, so the power is one less than the days of "
        "stock.": lambda cover, **spells: _by_hand(cover=cover + 1, **spells),
        "That is the chance that an outage outlasts the stock. Multiply it by the "
        "share of days down.": lambda down_days, cover, **_: (
            100 * (1 - 1 / down_days) ** (cover - 1)
        ),
    },
    unit="percent",
    tolerance=0.05,
)


def _level(review: int, percent: float) -> float:
    problem = perishable.base_case(max_shortage_fraction=percent / 100)
    return perishable.optimize(problem, review_period=review).order_up_to


def _level_if(beta_R: float, review: int, percent: float) -> float:
    return 45 * review * textbook.periods_needed(percent / 100, 0.25, beta_R)


level = Exercise(
    question="""
    In the base case the wholesaler takes orders only every @review days, and the
    hospital allows a shortage of @percent%. What is the least order-up-to level that
    will do? Use a calculator. Carry four decimals in your working, and round only the
    answer.
    """,
    hint=r"Find $\beta_R$ from equation (1), then $m$ and $x$ from equation (6).",
    figures={"review": 14, "percent": 4},
    choices={"review": range(5, 17), "percent": (3, 4, 6, 7, 8)},
    ranges={"percent": (2, 10, 0.1), "review": (5, 20, 1)},
    solve=_level,
    mistakes={
        "You used the daily chance of recovery. Use the chance from one review to the "
        "next.": lambda **figures: _level_if(1 / 30, **figures),
        "You took each attempt to succeed 3 times in 4. After a failure the chance is "
        "lower.": lambda **figures: _level_if(0.75, **figures),
    },
    unit="units",
    tolerance=5,
)


def _days_until(chance: float, theta: float, beta: float) -> int:
    """Return the least m at which (4), with daily orders, is down to `chance`."""
    return 1 + math.ceil(math.log(chance / theta) / math.log(1 - beta))


@cache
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
    mistakes={
        "That covers an outage of mean length. The long ones do the harm.": (
            lambda down_days, **_: down_days
        ),
        "That outlasts 95% of outages. The target is a share of all demand, so theta "
        "belongs in it.": lambda down_days, **_: _days_until(0.05, 1, 1 / down_days),
        "One day short: round up, and recall that the power in (4) is m - 1.": (
            lambda **spells: _shortest_life(**spells) - 1
        ),
    },
    unit="days",
    tolerance=0,
)


def _habit(review: int, order_cost: float, method: str = "whole_days") -> float:
    problem = perishable.base_case(order_cost=order_cost)
    usual = perishable.optimize(problem, review_period=review)
    best = perishable.optimize(problem, method=method)
    return 365 * (usual.cost_per_day - best.cost_per_day)


def _attempts_saved(review: int, order_cost: float) -> float:
    problem = perishable.base_case(order_cost=order_cost)
    best = perishable.optimize(problem, method="whole_days")
    return 365 * order_cost * (1 / review - 1 / best.review_period)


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
    mistakes={
        "That is the saving on attempts. Rarer orders also need more stock.": (
            _attempts_saved
        ),
        "You moved to the published policy, which is not the cheapest.": (
            lambda **figures: _habit(**figures, method="paper")
        ),
    },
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
    ranges={"price": (5, 50, 0.02)},
    solve=_priced,
    mistakes={
        "That is the plain newsvendor ratio. The extra units are used only when "
        "exactly n attempts have failed, which brings in beta.": lambda price: (
            _days_until(0.025 / (0.025 + price), 0.25, 1 / 30)
        ),
        "You left out theta, the chance that the supplier is down at all.": (
            lambda price: _days_until(0.025 / (0.025 + price / 30), 1, 1 / 30)
        ),
    },
    unit="days",
    tolerance=0,
)


def _with_rent(policy: perishable.Policy, cents: float) -> float:
    return policy.cost_per_day + cents / 100 * policy.order_up_to


def _rent(cents: float, order_cost: float) -> float:
    problem = perishable.base_case(order_cost=order_cost)
    policies = (perishable.optimize(problem, review_period=R) for R in range(1, 46))
    return min(_with_rent(policy, cents) for policy in policies if policy.feasible)


def _best(**changes: float) -> perishable.Policy:
    return perishable.optimize(perishable.base_case(**changes), method="whole_days")


rent = Exercise(
    question="""
    Fentanyl must be locked away, and the cabinet must have room for $S$ units, however
    full it is. Room for a unit costs @cents cents a day, on top of the holding cost.
    An attempt costs USD @order_cost, and the rest is the base case. What does the best
    policy in whole days cost a day, rent included?
    """,
    hint="Equation (6) is unchanged. Add a term to the cost inside the search.",
    figures={"cents": 6, "order_cost": 250},
    choices={"cents": range(5, 11), "order_cost": range(200, 301, 25)},
    ranges={"cents": (4, 12, 0.5)},
    solve=_rent,
    mistakes={
        "You added the rent after the search. It changes the best review period.": (
            lambda cents, order_cost: _with_rent(_best(order_cost=order_cost), cents)
        ),
        "You charged rent on the mean stock. It is due on all S places.": (
            lambda cents, order_cost: (
                _best(
                    order_cost=order_cost, holding_cost=0.025 + cents / 100
                ).cost_per_day
            )
        ),
    },
    unit="USD a day",
    tolerance=0.05,
)
