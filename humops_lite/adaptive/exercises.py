"""The exercises of chapter 8. Show one to read it; call its ``check`` to answer."""

import math

from humops_lite import adaptive
from humops_lite.adaptive.cases import profile
from humops_lite.teaching.exercise import Exercise

__all__ = ["by_hand", "delay", "leftover", "patience", "threshold", "wrong_guess"]


def _lost(down_days: int, policy: tuple[float, float], demand: float) -> float:
    """Give the percentage of a demand that a policy (R, S) loses."""
    review, level = policy
    found = adaptive.expected_fractions(
        profile(down_days), review_period=review, order_up_to=level, daily_demand=demand
    )
    return 100 * found.shortage_fraction


def _policy(down_days: int) -> adaptive.Policy:
    return adaptive.optimize(profile(down_days), daily_demand=100)


def _by_hand(down_days: int, demand: int) -> float:
    return _lost(down_days, (1, 1200), demand) - _lost(down_days, (1, 1200), 40)


by_hand = Exercise(
    question="""
    A supplier is down a quarter of the time, for @down_days days on average. A pharmacy
    tries every day to order up to 1,200 units. Demand rises from 40 a day to @demand.
    By how much does the share of demand lost rise?
    """,
    hint=r"With $R = 1$, $\beta_R$ is the daily chance of recovery. Use equation (2).",
    figures={"down_days": 20, "demand": 60},
    choices={"down_days": range(10, 31, 2), "demand": (50, 60, 75, 80, 100, 120)},
    solve=_by_hand,
    mistakes={
        "That is the new share lost. Take off what was lost at 40 a day.": (
            lambda down_days, demand: _lost(down_days, (1, 1200), demand)
        ),
        "You left out the share of days down, the first factor of (2).": (
            lambda down_days, demand: 4 * _by_hand(down_days, demand)
        ),
        "The power in (2) is m - 1, and not m.": (
            lambda down_days, demand: (1 - 1 / down_days) * _by_hand(down_days, demand)
        ),
    },
    unit="percentage points",
    tolerance=0.03,
)


def _leftover(level: int, sd: int) -> float:
    return adaptive.expected_fractions(
        adaptive.base_case(shelf_life_days=100),
        review_period=1,
        order_up_to=level,
        daily_demand=20,
        demand_sd=sd,
    ).waste_per_cycle


leftover = Exercise(
    question="""
    A shelf gets @level fresh units that keep for 100 days. Daily demand is normal, with
    mean 20 and standard deviation @sd. How many of those units do you expect to expire?
    """,
    hint="Use equation (3). It is not 0, though mean demand is above the stock.",
    figures={"level": 1950, "sd": 10},
    choices={"level": range(1900, 2000, 10), "sd": range(8, 16)},
    ranges={"sd": (8, 15, 0.5)},
    solve=_leftover,
    mistakes={
        "That is the waste at mean demand. A slow spell leaves some over.": (
            lambda level, sd: _leftover(level, 0)
        ),
        "Variances add over days, so multiply @sd by the root of 100, not by 100.": (
            lambda level, sd: _leftover(level, 10 * sd)
        ),
    },
    unit="units",
    tolerance=0.2,
)


def _delay(demand: int, window: int) -> float:
    days = [100] * 120 + [demand] * window
    run = adaptive.simulate(
        profile(90), demand=days, window_days=window, replications=1
    )
    return int(run.updated.argmax()) + 1 - 120


delay = Exercise(
    question="""
    Take `cases.profile(90)`, whose policy has daily reviews. Demand has long been
    exactly 100 a day, and then jumps to @demand. With a window of @window days, on
    which day of the new demand does the trigger first fire?
    """,
    hint="`adaptive.optimize(drug, daily_demand=100)` gives $R$ and $S$. Find the "
    "least whole `q` for which `mine.priority(100, q, 0, R, S, drug)` is positive. "
    "Means are rounded, so half a unit less will do.",
    figures={"demand": 250, "window": 56},
    choices={"demand": range(200, 401, 10), "window": range(28, 85, 7)},
    solve=_delay,
    mistakes={
        "The trigger does not wait until the whole window is new.": (
            lambda demand, window: window
        ),
        "On that day the mean is still just too low. Round the days up.": (
            lambda demand, window: _delay(demand, window) - 1
        ),
    },
    unit="days",
    tolerance=0,
)


def _threshold(down_days: int, percent: int) -> float:
    check = adaptive.check_update(
        profile(down_days), current_daily_demand=100, recent_demand=[100 + percent] * 7
    )
    return 100 * check.change


threshold = Exercise(
    question="""
    A drug has the supplier of `cases.profile(@down_days)` and a policy for 100 a day.
    The doctors want a new policy whenever demand rises by more than @percent%. What
    shortage threshold does that?
    """,
    hint="The threshold must equal the change that such a rise brings. "
    "`adaptive.optimize(drug, daily_demand=100)` gives the policy, and "
    "`adaptive.expected_fractions` scores it at any demand.",
    figures={"down_days": 30, "percent": 25},
    choices={"down_days": range(10, 61, 10), "percent": range(15, 51, 5)},
    solve=_threshold,
    mistakes={
        "That is the whole shortage. The threshold is for its rise.": (
            lambda down_days, percent: _lost(
                down_days, _policy(down_days), 100 + percent
            )
        ),
        "That is the rise in demand. The threshold is a rise in the share lost.": (
            lambda down_days, percent: percent
        ),
    },
    unit="percentage points",
    tolerance=0.02,
)


def _wrong_guess(true: int, assumed: int) -> float:
    return _lost(true, _policy(assumed), 100)


wrong_guess = Exercise(
    question="""
    A pharmacy sets its policy for 100 a day, believing that outages last @assumed days.
    They really last @true. The share of days down is a quarter either way, and demand
    never moves. What share of demand is lost? Will the trigger ever notice?
    """,
    hint="Use `optimize` on one `cases.profile`, and `expected_fractions` on another.",
    figures={"true": 45, "assumed": 15},
    choices={"true": range(35, 71, 5), "assumed": range(10, 26, 5)},
    ranges={"true": (35, 100, 1)},
    solve=_wrong_guess,
    mistakes={
        "That is what the pharmacy expects. Score its policy on the true supplier.": (
            lambda true, assumed: _wrong_guess(assumed, assumed)
        ),
        "That policy knows the truth. Set it for outages of @assumed days.": (
            lambda true, assumed: _wrong_guess(true, true)
        ),
    },
    unit="percent",
    tolerance=0.05,
)


def _patience(demand: int, reviews: int) -> float:
    new_days = min(_delay(demand, 56) + reviews - 1, 56)
    return math.floor(100 + new_days * (demand - 100) / 56 + 0.5)


patience = Exercise(
    question="""
    Change `resets` so that it acts only once the priority has been positive at
    @reviews reviews in a row, and then uses that day's window. Take
    `cases.profile(90)` and $N = 56$. Demand is exactly 100 a day for 120 days, and
    then @demand. For what demand is the first new policy set?
    """,
    hint="Keep a count. A positive priority adds 1 to it. A priority of 0, or a reset, "
    "puts it back to 0.",
    figures={"demand": 250, "reviews": 14},
    choices={"demand": range(230, 501, 30), "reviews": range(3, 22, 3)},
    solve=_patience,
    mistakes={
        "That is the mean when the trigger first fires. Use the window of the day on "
        "which you act.": lambda demand, reviews: _patience(demand, 1),
        "You waited one review too long. The first positive priority counts.": (
            lambda demand, reviews: _patience(demand, reviews + 1)
        ),
        "The window still holds some of the old days.": lambda demand, reviews: demand,
    },
    unit="units a day",
    tolerance=0,
)
