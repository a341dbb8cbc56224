"""The exercises of chapter 8. Show one to read it; call its ``check`` to answer."""

from humops_lite import adaptive
from humops_lite.adaptive.cases import profile
from humops_lite.teaching.exercise import Exercise

__all__ = ["by_hand", "delay", "leftover", "threshold", "wrong_guess"]


def _by_hand(down_days: int, demand: int) -> float:
    before, after = (
        adaptive.expected_fractions(
            profile(down_days), review_period=1, order_up_to=1200, daily_demand=q
        ).shortage_fraction
        for q in (40, demand)
    )
    return 100 * (after - before)


by_hand = Exercise(
    question="""
    A supplier is down a quarter of the time, for @down_days days on average. A pharmacy
    tries every day to order up to 1,200 units. Demand rises from 40 a day to @demand.
    By how much does the share of demand lost rise?
    """,
    hint=r"With $R = 1$, $\beta_R$ is the daily chance of recovery. $x$ is whole.",
    figures={"down_days": 20, "demand": 60},
    choices={"down_days": range(10, 31, 2), "demand": (50, 60, 75, 80, 100, 120)},
    solve=_by_hand,
    unit="percentage points",
    tolerance=0.05,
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
    solve=_leftover,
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
    hint="`trigger_points` gives the mean that is needed. Means are rounded, so half a "
    "unit less will do.",
    figures={"demand": 250, "window": 56},
    choices={"demand": range(200, 401, 10), "window": range(28, 85, 7)},
    solve=_delay,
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
    unit="percentage points",
    tolerance=0.02,
)


def _wrong_guess(true: int, assumed: int) -> float:
    problem = profile(true)
    policy = adaptive.optimize(profile(assumed), daily_demand=100)
    score = adaptive.expected_fractions(problem, **policy._asdict(), daily_demand=100)
    return 100 * score.shortage_fraction


wrong_guess = Exercise(
    question="""
    A pharmacy sets its policy for 100 a day, believing that outages last @assumed days.
    They really last @true. The share of days down is a quarter either way, and demand
    never moves. What share of demand is lost? Will the trigger ever notice?
    """,
    hint="Use `optimize` on one `cases.profile`, and `expected_fractions` on another.",
    figures={"true": 45, "assumed": 15},
    choices={"true": range(35, 71, 5), "assumed": range(10, 26, 5)},
    solve=_wrong_guess,
    unit="percent",
    tolerance=0.05,
)
