"""What the solvers return."""

from humops_lite.core.checks import Floats
from humops_lite.core.records import Record, about
from humops_lite.lastmile.solver.bellman import Ints


class OptimalPolicy(Record):
    """The best order in every state, and the thresholds that come nearest to it.

    Tables are indexed [season, road state, stock from 0 to the capacity]. With a
    horizon, the first axis of every array is the period instead.
    """

    reorder_point: Ints = about(
        "send a truck when stock is below this, by season",
        ":math:`s`, the smallest stock at which no truck is sent.",
    )
    order_up_to: Ints = about(
        "stock that the truck brings the store up to",
        ":math:`S`, the smallest minimiser of :math:`G` on the open road.",
    )
    disrupted_order_up_to: Ints = about(
        "stock to top up to in each disrupted state",
        ":math:`B`, the smallest minimiser of :math:`G`: [season, disrupted state].",
    )
    is_hybrid: bool = about(
        "whether these thresholds are optimal in every state",
        "If not, only `order_quantity` is optimal.",
    )
    cost_from_empty: float = about(
        "discounted cost from an empty store, road open", "``cost_to_go[0, 0, 0]``."
    )
    cost_to_go: Floats = about(
        "least discounted cost from each state", "The table :math:`J`.", shown=False
    )
    order_quantity: Ints = about(
        "best order in each state", "In units; ties go to the smallest.", shown=False
    )
    level_cost: Floats = about(
        "G, by stock after delivery",
        "It is infinite at a level that could run out, if stock-outs are forbidden.",
        shown=False,
    )


class PolicyCost(Record):
    """What a hybrid policy costs, and how often it calls for each kind of delivery.

    The averages are over an endless run that starts in season 0 with an empty store
    and an open road.
    """

    cost_from_empty: float = about(
        "discounted cost from an empty store, road open", "``cost_to_go[0, 0, 0]``."
    )
    average_cost: float = about(
        "cost per period in the long run",
        "It is undiscounted, with holding charged on the stock at a period's end.",
    )
    truck_frequency: float = about("share of periods with a truck")
    emergency_frequency: float = about("share of periods with an emergency delivery")
    stockout_frequency: float = about("share of periods that end with a backlog")
    cost_to_go: Floats = about(
        "discounted cost from each state",
        "Indexed [season, road state, stock from 0 to the capacity].",
        shown=False,
    )


class Simulation(Record):
    """Simulated runs of one policy. Each table is [replication, period]."""

    discounted_cost: float = about(
        "mean discounted cost of a run", "It covers only the periods simulated."
    )
    standard_error: float = about(
        "sampling error of that mean", "It is infinite for one replication."
    )
    stock: Ints = about(
        "units in store before ordering", "A backlog is negative.", shown=False
    )
    environment: Ints = about("state of the road", "0 is open.", shown=False)
    orders: Ints = about("units delivered", shown=False)
    demand: Ints = about("units asked for", shown=False)
    costs: Floats = about("cost of each period", "It is undiscounted.", shown=False)


class TwoParameterRule(Record):
    """The thresholds with the least closed-form cost."""

    reorder_point: int = about(
        "send a truck when stock is below this",
        """It is one more than the :math:`s` of the source's Section 1.5.1, which sends
        a truck at or below :math:`s`.""",
    )
    order_up_to: int = about("stock that the truck brings the store up to")
    average_cost: float = about("cost per period, by the closed form", "Equation (8).")


class EOQRule(Record):
    """One truck load, sent whenever the store is empty and the road is open."""

    reorder_point: int = about("send a truck when stock is below this", "Always 1.")
    order_up_to: int = about("units on the truck", ":math:`Q`, from 1 to the capacity.")
    continuous_quantity: float = about(
        "the square-root formula, before rounding",
        """:math:`Q^*` of equation (7), whatever the capacity. It is infinite if holding
        is free.""",
    )
    average_cost: float = about("cost per period, by the closed form", "Equation (6).")
