"""What the formulas give: a policy, and the score of one."""

from humops_lite.core.records import Record, about


class Policy(Record):
    """How often to order, how much to hold, and what to expect of it.

    Attributes
    ----------
    review_period, order_up_to
        :math:`R` in days, and :math:`S` in units.
    periods_covered
        :math:`m`, the whole review periods that :math:`S` lasts.
    safety_stock
        :math:`S - qR`, in units. A lax target can make it negative.
    cost_per_day, shortage_fraction
        Under the supply that the policy assumes, which for the EOQ is perfect.
    shelf_life_binds
        Whether a drug that never expired would get another policy.
    feasible
        Whether the target is met. If it cannot be, this is the policy with the least
        shortage, and `shortage_fraction` is the best that can be had.
    """

    review_period: float = about("days between attempts to order")
    order_up_to: float = about("units in stock after a delivery")
    periods_covered: int = about("whole review periods that they last")
    safety_stock: float = about("units beyond one period's demand")
    cost_per_day: float = about("ordering plus holding")
    shortage_fraction: float = about("share of demand unmet")
    shelf_life_binds: bool = about("whether expiry changed the policy")
    feasible: bool = about("whether the shortage target is met")


class Performance(Record):
    """The long-run averages of a policy, if nothing expires.

    Attributes
    ----------
    cost_per_day, ordering_cost_per_day, holding_cost_per_day
        In money a day.
    shortage_fraction
        The share of demand unmet.
    mean_on_hand
        In units, over continuous time.
    stock_expires
        Whether :math:`S > eq`. The figures then ignore real waste: use `simulate`.
    """

    cost_per_day: float = about("ordering plus holding")
    ordering_cost_per_day: float = about("attempts and deliveries")
    holding_cost_per_day: float = about("keeping the stock")
    shortage_fraction: float = about("share of demand unmet")
    mean_on_hand: float = about("units on the shelf, on average")
    stock_expires: bool = about("if so, these figures do not hold: simulate")
