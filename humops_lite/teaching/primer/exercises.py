"""The exercises of the opening chapter."""

from scipy import optimize, stats

from humops_lite.teaching.exercise import Exercise

kits = Exercise(
    question="""
    Demand for test kits at a one-day clinic is uniform from @low to @high. A leftover
    kit costs USD @over, and a missing one USD @under. How many should you bring?
    """,
    hint="Use equation (1). For a uniform demand, $P(D \\le q)$ is a straight line.",
    figures={"low": 40, "high": 120, "over": 3, "under": 9},
    choices={
        "low": range(20, 61, 5),
        "high": range(100, 201, 10),
        "under": range(5, 16),
    },
    solve=lambda low, high, over, under: stats.uniform(low, high - low).ppf(
        under / (under + over)
    ),
    mistakes={
        "That is the mean demand, which is best only if both mistakes cost the same.": (
            lambda low, high, over, under: (low + high) / 2
        ),
        "The costs are swapped: the cost of a shortage goes on top in equation (1).": (
            lambda low, high, over, under: low + (high - low) * over / (under + over)
        ),
    },
    unit="kits",
    tolerance=0.5,
)

wrong_size = Exercise(
    question="""
    To fill a truck, a clinic orders @times times its economic order quantity. By what
    percentage does that raise its daily cost?
    """,
    hint="Try it with the gloves. The answer is the same for any costs and demand.",
    figures={"times": 1.5},
    choices={"times": [k / 10 for k in range(13, 36)]},
    ranges={"times": (1.3, 4, 0.002)},
    solve=lambda times: 100 * (times - 1) ** 2 / (2 * times),
    mistakes={
        "You counted the extra holding cost, but not the deliveries saved.": (
            lambda times: 50 * (times - 1)
        ),
        "That is the new cost as a percentage of the old. Take off 100.": (
            lambda times: 50 * (times + 1 / times)
        ),
    },
    unit="percent",
    tolerance=0.1,
)


def _families_helped(weight: float) -> float:
    return -optimize.linprog([-50, -40], [[500, 200], [1, 2]], [weight, 12]).fun


stronger_truck = Exercise(
    question="""
    Stronger springs would let the truck carry @extra kg more, in the same space. How
    many more families would the best load help? Part pallets are allowed.
    """,
    hint="Solve `mine.truck_program` with each weight limit.",
    figures={"extra": 400},
    choices={"extra": range(100, 1501, 50)},
    solve=lambda extra: _families_helped(3000 + extra) - _families_helped(3000),
    mistakes={
        "You filled the extra weight with food, but the truck has no space left: some "
        "tents must come off.": lambda extra: 50 * extra / 500,
        "That is all the families helped. The question asks how many more.": (
            lambda extra: _families_helped(3000 + extra)
        ),
    },
    unit="families",
    tolerance=0.1,
)

supplier = Exercise(
    question="""
    A supplier works for @up days on average between failures, and a failure lasts @down
    days on average. On what percentage of days is it down?
    """,
    hint="Turn each mean length into a daily probability, and use equation (3).",
    figures={"up": 90, "down": 30},
    choices={"up": range(60, 181, 5), "down": range(10, 46)},
    solve=lambda up, down: 100 * down / (up + down),
    mistakes={
        "You divided by the days up. A whole cycle has the days down as well.": (
            lambda up, down: 100 * down / up
        ),
        "That is the share of days up. The daily chance of failing is 1 / @up.": (
            lambda up, down: 100 * up / (up + down)
        ),
    },
    unit="percent",
    tolerance=0.1,
)
