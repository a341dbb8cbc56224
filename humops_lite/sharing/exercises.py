"""The exercises of chapter 9. Show one to read it; call its ``check`` to answer."""

from functools import partial

from humops_lite import sharing
from humops_lite.teaching.exercise import Exercise

__all__ = ["alone", "best_level", "fee", "one_supplier", "shelf_life", "storeroom"]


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
    mistakes={
        "That is the loss if the supplier were always down. Multiply by theta.": (
            lambda **f: _alone(**f) * (1 + f["mean_up_days"] / f["mean_down_days"])
        ),
        "The share of time down is the outage over the whole cycle, up plus down.": (
            lambda **f: _alone(**f) * (1 + f["mean_down_days"] / f["mean_up_days"])
        ),
        "The shelf is empty after @level demands, so that is the power in (1).": (
            lambda level, **f: _alone(level + 1, **f)
        ),
    },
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
    ranges={"daily_demand": (2, 5, 0.5)},
    solve=_best_level,
    mistakes={
        "You priced every unserved demand as lost. Most of them are borrowed.": (
            lambda **f: _best_level(**f | {"transshipment_cost": f["shortage_cost"]})
        ),
        "You priced every unserved demand as a loan. The lender may be down too.": (
            lambda **f: _best_level(**f | {"shortage_cost": f["transshipment_cost"]})
        ),
    },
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
    hint="With no partner, equation (6) is just its first $F$. In Python, $F$ is "
    "`stats.poisson.cdf(count, mean)`.",
    figures={"daily_demand": 3, "shelf_life_days": 30, "waste_tolerance": 0.02},
    choices={"daily_demand": (2, 3, 4, 5, 6), "shelf_life_days": (21, 28, 30, 42, 60)},
    ranges={"daily_demand": (2, 8, 0.2)},
    solve=_shelf_life,
    mistakes={
        "That is the mean demand in a shelf life. Half the time, demand is lower.": (
            lambda **f: f["daily_demand"] * f["shelf_life_days"]
        ),
        "A unit in place S expires only if S - 1 demands or fewer come: see (6).": (
            lambda **f: _shelf_life(**f) - 1
        ),
    },
    unit="doses",
    tolerance=0,
)


def _one_supplier(**fields: float) -> float:
    two, one = (
        sharing.optimize(sharing.base_case(system=system, **fields)).total_cost
        for system in ("share", "one_supplier")
    )
    return 365 * (one - two)


def _one_supplier_at_old_levels(**fields: float) -> float:
    two = sharing.optimize(sharing.base_case(**fields))
    problem = sharing.base_case(system="one_supplier", **fields)
    one = sharing.evaluate(problem, order_up_to=two.order_up_to)
    return 365 * (one.total_cost - two.total_cost)


one_supplier = Exercise(
    question="""
    Take the base case with a demand of @daily_demand doses a day at each pharmacy. The
    two share stock, and a wholesaler offers a discount if both will buy from it alone.
    It is as reliable as their present suppliers. How large must the discount be, for
    the two together, to make up for the loss of independent supply?
    """,
    hint='Make `sharing.base_case(daily_demand=..., system="share")`, and another with '
    '`system="one_supplier"`. `sharing.optimize(problem).total_cost` is the least cost '
    "a day. A year has 365 days.",
    figures={"daily_demand": 2},
    choices={"daily_demand": (1.2, 1.4, 1.6, 1.8, 2, 2.2, 2.4, 2.6, 2.8, 3)},
    ranges={"daily_demand": (1.2, 12, 0.01)},
    solve=_one_supplier,
    mistakes={
        "You kept the old levels. With one supplier the pharmacies would hold more.": (
            _one_supplier_at_old_levels
        ),
        "That is for one day, and the question asks for a year.": (
            lambda **f: _one_supplier(**f) / 365
        ),
    },
    unit="USD a year",
    tolerance=1,
)


def _storeroom_costs(cheap: float, dear: float, **fields: float) -> dict[str, float]:
    problem = sharing.base_case(
        holding_cost=(cheap, dear), shelf_life_days=None, **fields
    )
    paper = sharing.optimize(problem, method="paper")
    return {
        "claimed": paper.total_cost,
        "true": sharing.evaluate(problem, order_up_to=paper.order_up_to).total_cost,
        "best": sharing.optimize(problem).total_cost,
    }


def _excess(cost: str, over: str, **figures: float) -> float:
    costs = _storeroom_costs(**figures)
    return 100 * (costs[cost] / costs[over] - 1)


storeroom = Exercise(
    question="""
    Two neighbours have the base case's suppliers. Each uses @daily_demand pack a day of
    a drug that does not expire. Holding a pack costs USD @cheap a day at pharmacy 1,
    but USD @dear at pharmacy 2, which is short of space. A loan costs only USD
    @transshipment_cost a pack, and a shortage USD @shortage_cost. How much more do the
    dissertation's levels truly cost than those of the exact search?
    """,
    hint="Give `sharing.base_case` the `daily_demand`, `transshipment_cost` and "
    "`shortage_cost`, a pair for `holding_cost`, and `shelf_life_days=None`. "
    '`sharing.optimize(problem, method="paper")` has an approximate `.total_cost`, so '
    "pass its `.order_up_to` to `sharing.evaluate(problem, order_up_to=...)`.",
    figures={
        "daily_demand": 1,
        "cheap": 0.2,
        "dear": 5,
        "transshipment_cost": 5,
        "shortage_cost": 2250,
    },
    choices={"cheap": (0.15, 0.2, 0.25, 0.3), "dear": (4, 5, 6, 7)},
    ranges={"dear": (4, 7, 0.25), "shortage_cost": (2000, 2500, 50)},
    solve=partial(_excess, "true", "best"),
    mistakes={
        "You used the approximate cost of those levels. Get the true one.": (
            partial(_excess, "claimed", "best")
        ),
        "That is the error of the approximate cost. Compare two true costs.": (
            partial(_excess, "claimed", "true")
        ),
    },
    unit="percent",
    tolerance=0.05,
)


def _plans(
    outage: float, level: int
) -> tuple[sharing.SharingResult, sharing.SharingResult]:
    """Give the results with and without sharing."""
    problem = sharing.base_case(
        daily_demand=0.25,
        mean_up_days=(75, 15),
        mean_down_days=(outage, 20),
        shelf_life_days=None,
    )
    return (
        sharing.evaluate(problem, order_up_to=(15, level)),
        sharing.evaluate(problem.replace(system="separate"), order_up_to=(15, 22)),
    )


def _fee(outage: float, level: int, *, pharmacy: int = 2) -> float:
    """Give the fee at which one pharmacy pays just what it would alone."""
    (shared, apart), k = _plans(outage, level), pharmacy - 1
    lent = shared.transshipments_per_day
    return (shared.own_cost[k] - apart.own_cost[k]) / (lent[k] - lent[1 - k])


def _fee_on_gross_loans(outage: float, level: int) -> float:
    shared, apart = _plans(outage, level)
    return (shared.own_cost[1] - apart.own_cost[1]) / shared.transshipments_per_day[1]


def _fee_for_shortages(outage: float, level: int) -> float:
    shared, apart = _plans(outage, level)
    extra = shared.own_cost_parts[2, 1] - apart.own_cost_parts[2, 1]
    to_2, to_1 = shared.transshipments_per_day
    return extra / (to_1 - to_2)


fee = Exercise(
    question="""
    Two pharmacies each use 0.25 vials a day, and have the base case's costs. Supplier 1
    is up for 75 days and down for @outage, on average. Supplier 2 is up for 15 days and
    down for 20. Pharmacy 1 has room for only 15 vials, and always keeps that many.
    Pharmacy 2 would keep 22 on its own, and is asked to keep @level and share.

    Change the model: for each vial, the borrower pays the lender a fee, on top of the
    cost of the loan. What is the lowest fee at which neither pays more than alone?
    """,
    hint="The fee changes no move of the chain, only (5). A pharmacy pays it on what "
    "it borrows, and earns it on what it lends. Step 1 gives the costs alone.",
    figures={"outage": 100, "level": 26},
    choices={"outage": (70, 85, 100, 120, 140), "level": (23, 24, 25, 26, 27, 28)},
    ranges={"outage": (70, 200, 1), "level": (23, 30, 1)},
    solve=_fee,
    mistakes={
        "That is the highest fee that pharmacy 1 would accept. Find the lowest.": (
            partial(_fee, pharmacy=1)
        ),
        "Pharmacy 2 also pays the fee when it borrows. Use its net lending.": (
            _fee_on_gross_loans
        ),
        "You counted only its shortages. It also pays for more stock, and for loans.": (
            _fee_for_shortages
        ),
    },
    unit="USD a vial",
    tolerance=0.005,
)
