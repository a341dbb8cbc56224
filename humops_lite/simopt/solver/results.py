"""What a simulation and a search return."""

from humops_lite.core.checks import Floats
from humops_lite.core.records import Record, about
from humops_lite.simopt.problem import Pair


class Simulation(Record):
    """Averages over the days after the warm-up, and over the replications."""

    cost_per_day: float = about("shortage, waste, ordering and holding")
    cost_standard_error: float = about(
        "sampling error of the cost", "Infinite for one replication."
    )
    cost_interval: tuple[float, float] = about(
        "95% confidence interval of the cost",
        "From Student's t. With few paths and rare outages it covers less often.",
    )
    shortage_per_day: float = about("units of demand lost")
    waste_per_day: float = about("units expired")
    orders_per_day: float = about("orders placed")
    mean_on_hand: float = about("units on the shelf at night")
    objective: float = about(
        "the cost over the sum of the four prices", "As in the source's Appendix A.1."
    )
    standard_error: float = about("sampling error of the objective")
    replications: int = about("paths simulated")
    cost_by_replication: Floats = about(
        "cost per day on each path",
        "Subtract two of these, from the same scenarios, to compare two policies.",
        shown=False,
    )


class SearchResult(Record):
    """The best pair that a search tried, and where it looked. Of ties, the first."""

    reorder_point: float = about("order when stock plus orders is below this")
    order_up_to: float = about("the level that an order restores")
    objective: float = about("the value minimised")
    method: str = about("the search")
    evaluations: int = about("distinct pairs tried")
    best_on_grid: bool = about(
        "whether every pair was tried", "If not, a better one may exist."
    )
    at_grid_edge: bool = about(
        "whether a wider grid may do better",
        "True if s is the lowest level or S the highest.",
    )
    levels: tuple[float, ...] = about("the grid", "In rising order.", shown=False)
    evaluated: dict[Pair, float] = about(
        "the value of each pair tried",
        "By ``(s, S)``, in the order tried.",
        shown=False,
    )
    path: tuple[Pair, ...] = about("the best pair, as it changed", shown=False)


class Policy(SearchResult):
    """A `SearchResult` from the simulator, whose objective is the scaled cost."""

    cost_per_day: float = about(
        "on the paths searched, so it tends to be too low",
        "For an unbiased figure, `simulate` the policy on fresh paths.",
    )
    cost_standard_error: float = about(
        "sampling error of the cost", "Infinite for one replication."
    )
    costs: dict[Pair, float] = about("cost per day of each pair tried", shown=False)
    cost_standard_errors: dict[Pair, float] = about("their errors", shown=False)
