"""What `optimize`, `evaluate` and `simulate` return."""

from humops_lite.core.checks import Floats
from humops_lite.core.records import Record, about


class Policy(Record):
    """An (R, S) policy, with its long-run cost and shortage.

    Both figures are for the supply that the policy assumes. The EOQ's is perfect.
    """

    review_period: float = about("days between attempts to order", ":math:`R`.")
    order_up_to: float = about("units in stock after a delivery", ":math:`S`.")
    periods_covered: int = about("whole review periods that they last", ":math:`m`.")
    safety_stock: float = about(
        "units beyond one period's demand",
        ":math:`S - qR`. A lax target can make it negative.",
    )
    cost_per_day: float = about("ordering plus holding")
    shortage_fraction: float = about("share of demand unmet")
    shelf_life_binds: bool = about(
        "whether expiry changed the policy",
        "If so, a drug that never expired would get another one.",
    )
    feasible: bool = about(
        "whether the shortage target is met",
        "If it cannot be, this is the policy with the least shortage.",
    )


class Performance(Record):
    """The long-run averages of a policy, if nothing expires. Costs are money a day."""

    cost_per_day: float = about("ordering plus holding")
    ordering_cost_per_day: float = about("attempts and deliveries")
    holding_cost_per_day: float = about("keeping the stock")
    shortage_fraction: float = about("share of demand unmet")
    mean_on_hand: float = about(
        "units on the shelf, on average", "The average is over continuous time."
    )
    stock_expires: bool = about(
        "if so, these figures do not hold: simulate",
        "True when :math:`S > eq`, since the formulas ignore waste.",
    )


class Simulation(Record):
    """Averages over the days after the warm-up, and over the replications."""

    cost_per_day: float = about("ordering plus holding", "Waste has no price.")
    shortage_fraction: float = about("share of demand unmet", "0 if there was none.")
    waste_fraction: float = about(
        "units expired per unit demanded", "0 if there was no demand."
    )
    mean_on_hand: float = about(
        "units on the shelf at night",
        "That is about half a day's demand below the average that `evaluate` gives.",
    )
    shortage_standard_error: float = about(
        "sampling error of the shortage", "Infinite for one replication."
    )
    cost_standard_error: float = about(
        "sampling error of the cost", "Infinite for one replication."
    )
    replications: int = about("paths simulated")
    shortage_by_replication: Floats = about("shortage on each path", shown=False)
    waste_by_replication: Floats = about("waste on each path", shown=False)
    cost_by_replication: Floats = about("cost per day on each path", shown=False)
