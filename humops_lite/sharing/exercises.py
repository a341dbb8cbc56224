"""The exercises of chapter 9. Show one to read it; call its ``check`` to answer."""

from humops_lite import sharing
from humops_lite.teaching.exercise import Exercise

__all__ = ["alone", "best_level", "one_supplier", "shelf_life", "storeroom"]


def _alone(level: int, **fields: float) -> float:
    problem = sharing.base_case(system="separate", **fields)
    return 365 * sharing.evaluate(problem, order_up_to=level).shortages_per_day[0]


alone = Exercise(
    question="""
    A pharmacy with no partner uses @daily_demand vials a day, and keeps @level. Its
    supplier is up for @mean_up_days days and then down for @mean_down_days, on average.
    How much demand does it lose in 365 days? Use pencil and paper.
    """,
    hint="Find the share of time down, and the chance that a demand comes before a "
    "recovery. Then use equation (1).",
    figures={"daily_demand": 0.2, "level": 3, "mean_up_days": 60, "mean_down_days": 15},
    choices={
        "daily_demand": (0.2, 0.3, 0.4, 0.5),
        "level": (2, 3, 4),
        "mean_down_days": (10, 15, 20, 25),
    },
    solve=_alone,
    unit="vials a year",
    tolerance=0.05,
)


def _best_level(**fields: float) -> float:
    problem = sharing.base_case(system="hoard", shelf_life_days=None, **fields)
    return sharing.optimize(problem).order_up_to[0]


best_level = Exercise(
    question="""
    Two pharmacies agree to lend only while the lender's own supplier is up. Each uses
    @daily_demand vials a day, and has a supplier that is up for @mean_up_days days and
    down for @mean_down_days, on average. A vial costs USD @holding_cost a day to hold,
    USD @transshipment_cost to borrow and USD @shortage_cost to go without. It does not
    expire. What level should each keep?
    """,
    hint="What does a demand that meets an empty shelf cost, on average? Put that in "
    "place of $b$ in equation (3).",
    figures={
        "daily_demand": 2,
        "mean_up_days": 80,
        "mean_down_days": 20,
        "holding_cost": 0.1,
        "transshipment_cost": 10,
        "shortage_cost": 110,
    },
    choices={"daily_demand": (2, 3, 4, 5), "shortage_cost": range(110, 310, 20)},
    solve=_best_level,
    unit="vials",
    tolerance=0,
)


def _shelf_life(**fields: float) -> float:
    problem = sharing.base_case(system="separate", holding_cost=0, **fields)
    return sharing.optimize(problem).order_up_to[0]


shelf_life = Exercise(
    question="""
    A pharmacy with no partner uses @daily_demand doses a day of a drug that keeps for
    @shelf_life_days days. It accepts a chance of waste of @waste_tolerance at most.
    What is the highest level that it may hold?
    """,
    hint="In equation (6), $w = 0$. `stats.poisson.cdf(n, mean)` is $F(n;$ mean$)$.",
    figures={"daily_demand": 3, "shelf_life_days": 30, "waste_tolerance": 0.02},
    choices={"daily_demand": (2, 3, 4, 5, 6), "shelf_life_days": (21, 28, 30, 42, 60)},
    solve=_shelf_life,
    unit="doses",
    tolerance=0,
)


def _one_supplier(**fields: float) -> float:
    two, one = (
        sharing.optimize(sharing.base_case(system=system, **fields)).total_cost
        for system in ("share", "one_supplier")
    )
    return 365 * (one - two)


one_supplier = Exercise(
    question="""
    Take the base case with a demand of @daily_demand doses a day at each pharmacy. The
    two share stock, and a wholesaler offers a discount if both will buy from it alone.
    It is as reliable as their present suppliers. How large must the discount be, for
    the two together, to make up for the loss of independent supply?
    """,
    hint='Optimise with `system="share"` and with `system="one_supplier"`. A year has '
    "365 days.",
    figures={"daily_demand": 2},
    choices={"daily_demand": (1.2, 1.4, 1.6, 1.8, 2, 2.2, 2.4, 2.6, 2.8, 3)},
    solve=_one_supplier,
    unit="USD a year",
    tolerance=1,
)


def _storeroom(cheap: float, dear: float, **fields: float) -> float:
    problem = sharing.base_case(
        holding_cost=(cheap, dear), shelf_life_days=None, **fields
    )
    paper = sharing.optimize(problem, method="paper").order_up_to
    true_cost = sharing.evaluate(problem, order_up_to=paper).total_cost
    return 100 * (true_cost / sharing.optimize(problem).total_cost - 1)


storeroom = Exercise(
    question="""
    Two neighbours have the base case's suppliers. Each uses @daily_demand pack a day of
    a drug that does not expire. Holding a pack costs USD @cheap a day at pharmacy 1,
    but USD @dear at pharmacy 2, which is short of space. A loan costs only USD
    @transshipment_cost a pack, and a shortage USD @shortage_cost. How much more do the
    dissertation's levels truly cost than those of the exact search?
    """,
    hint="Give `holding_cost` as a pair, and set `shelf_life_days=None`. "
    '`optimize(..., method="paper")` reports an approximate cost, so pass its levels '
    "to `evaluate`.",
    figures={
        "daily_demand": 1,
        "cheap": 0.2,
        "dear": 5,
        "transshipment_cost": 5,
        "shortage_cost": 2250,
    },
    choices={"cheap": (0.15, 0.2, 0.25, 0.3), "dear": (4, 5, 6, 7)},
    solve=_storeroom,
    unit="percent",
    tolerance=0.05,
)
