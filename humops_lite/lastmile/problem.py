"""The inputs of the resupply decision."""

from typing import Any

import numpy as np

from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.records import Inputs, about

_MOST_CAPACITY = 5_000
_MOST_STATES = 100_000
_MOST_MOVES = 2_000_000


class Problem(Inputs):
    """A store, a road that closes at random, and two ways to deliver.

    Stock is in whole units. The source's period is a month, and its unit is a
    month's demand.

    Examples
    --------
    >>> Problem(
    ...     transitions=[[0.75, 0.25], [0.5, 0.5]], truck_cost=1000,
    ...     emergency_unit_cost=950, holding_cost=154, capacity=24,
    ...     discount_factor=0.95, demand_pmf=[0, 0.25, 0, 0.75],
    ... ).largest_demand
    3
    """

    transitions: Any = about(
        "chance of each next road state; state 0 is open",
        """:math:`P`. Entry ``[e, f]`` is the chance that state ``e`` is followed by
        ``f``. For seasons, give a matrix for each: ``[k, e, f]`` governs the move out
        of season ``k``.""",
    )
    truck_cost: float = about(
        "cost of a truck, whatever its load", ":math:`K`. It needs an open road."
    )
    emergency_unit_cost: Any = about(
        "cost of a unit while the road is disrupted",
        ":math:`c_e`. One number, or one per disrupted state.",
    )
    holding_cost: float = about(
        "cost of a unit left at the end of a period", ":math:`h`."
    )
    capacity: int = about("most units in store", ":math:`N`, counted after a delivery.")
    discount_factor: float = about(
        "worth now of a cost of 1 next period",
        r":math:`\gamma`. The source calls it :math:`\alpha`.",
    )
    demand_pmf: Any = about(
        "chance of a demand of 0, 1, 2, ... units",
        "By default it is one unit for sure.",
        default=(0, 1),
    )
    backlog_cost: float | None = about(
        "cost of a unit owed for a period; None forbids stock-outs",
        """:math:`p`. It must exceed :math:`K` and every :math:`c_e`, so that a backlog
        is cleared at the next chance. With None, each period must start able to meet
        any demand.""",
        default=None,
    )

    def _checked(self) -> dict[str, Any]:
        transitions = checks.probabilities("transitions", self.transitions, ndim=(2, 3))
        if transitions.shape[-1] != transitions.shape[-2]:
            allowed = "a square matrix, or one for each season"
            raise checks.invalid("transitions", self.transitions, allowed)
        money: checks.Bounds = {"at_least": 0, "at_most": checks.LARGEST}
        clean: dict[str, Any] = {
            "transitions": transitions,
            "truck_cost": checks.number("truck_cost", self.truck_cost, **money),
            "emergency_unit_cost": checks.one_or_each(
                "emergency_unit_cost",
                self.emergency_unit_cost,
                count=transitions.shape[-1] - 1,
                per="disrupted state",
                **money,
            ),
            "holding_cost": checks.number("holding_cost", self.holding_cost, **money),
            "capacity": checks.integer("capacity", self.capacity, at_least=1),
            "discount_factor": checks.probability(
                "discount_factor", self.discount_factor
            ),
            "demand_pmf": checks.probabilities("demand_pmf", self.demand_pmf),
        }
        clean["backlog_cost"] = _checked_backlog(self.backlog_cost, clean)
        _check_size(clean)
        return clean

    @property
    def seasons(self) -> int:
        """The number of periods after which the road's probabilities repeat."""
        return len(roads(self))

    @property
    def environments(self) -> int:
        """The number of road states, the open one included."""
        return int(self.transitions.shape[-1])

    @property
    def largest_demand(self) -> int:
        """The most units that one period can need."""
        return int(np.flatnonzero(self.demand_pmf)[-1])


def two_state_road(
    *, disruption_probability: float, recovery_probability: float
) -> Floats:
    r"""Make the `transitions` of a road that is either open or closed.

    Parameters
    ----------
    disruption_probability
        :math:`\alpha`, the chance that an open road is closed next period. The source
        calls it :math:`P_A`.
    recovery_probability
        :math:`\beta`, the chance that a closed road is open next period: :math:`P_B`.

    Examples
    --------
    >>> two_state_road(disruption_probability=0.25, recovery_probability=0.5).tolist()
    [[0.75, 0.25], [0.5, 0.5]]
    """
    alpha = checks.probability("disruption_probability", disruption_probability)
    beta = checks.probability("recovery_probability", recovery_probability)
    return np.array([[1 - alpha, alpha], [beta, 1 - beta]])


def base_case(**changes: Any) -> Problem:
    """Make the source's case (Table 1.1): mosquito repellent on Lake Tanganyika.

    A period is a month, a unit is a month's supply, and costs are in US dollars.
    Stock-outs are forbidden, which the source brings about by a backlog cost of 30,000.

    Besides any field of `Problem`, `changes` may hold either argument of
    `two_state_road`, in place of `transitions`.

    Examples
    --------
    >>> base_case(recovery_probability=0.1).transitions.tolist()
    [[0.75, 0.25], [0.1, 0.9]]
    """
    road = {"disruption_probability": 1 / 4, "recovery_probability": 1 / 2}
    for name in sorted(road.keys() & changes.keys()):
        if "transitions" in changes:
            raise ValueError(f"Give transitions or {name}, but not both.")
        road[name] = changes.pop(name)
    return Problem(
        transitions=two_state_road(**road),
        truck_cost=1000,
        emergency_unit_cost=950,
        holding_cost=154,
        capacity=24,
        discount_factor=0.95,
    ).replace(**changes)


def roads(problem: Problem) -> Floats:
    """Give the transitions with a season axis, even if there is one season."""
    return problem.transitions.reshape(-1, *problem.transitions.shape[-2:])


def delivery_costs(problem: Problem) -> tuple[Floats, Floats]:
    """Give the cost per delivery and the cost per unit, in each road state."""
    fixed, per_unit = np.zeros((2, problem.environments))
    fixed[0], per_unit[1:] = problem.truck_cost, problem.emergency_unit_cost
    return fixed, per_unit


def stock_costs(problem: Problem, left: np.ndarray) -> Floats:
    """Give the cost of ending a period with `left` units; a backlog is negative."""
    return np.where(left > 0, problem.holding_cost, -(problem.backlog_cost or 0)) * left


def lowest_level(problem: Problem) -> int:
    """Give the least stock that a period may have once its delivery is in."""
    return problem.largest_demand if problem.backlog_cost is None else 0


def _checked_backlog(given: Any, clean: dict[str, Any]) -> float | None:
    if given is None:
        largest = np.flatnonzero(clean["demand_pmf"])[-1]
        if clean["capacity"] < largest:
            allowed = (
                f"at least the largest demand in demand_pmf ({largest}), unless "
                "backlog_cost is set"
            )
            raise checks.invalid("capacity", clean["capacity"], allowed)
        return None
    cost = checks.number("backlog_cost", given, at_most=checks.LARGEST)
    dearest = max(clean["truck_cost"], np.max(clean["emergency_unit_cost"]))
    if cost <= dearest:
        allowed = f"None, or above truck_cost and emergency_unit_cost ({dearest:,.10g})"
        raise checks.invalid("backlog_cost", given, allowed)
    return cost


def _check_size(clean: dict[str, Any]) -> None:
    advice = "Count stock in larger units, or use fewer seasons or road states."
    capacity, demands = clean["capacity"], np.flatnonzero(clean["demand_pmf"])
    checks.size_limit("capacity", capacity, limit=_MOST_CAPACITY, advice=advice)
    owed = 0 if clean["backlog_cost"] is None else int(demands[-1])
    environments = clean["transitions"].shape[-1]
    states = clean["transitions"].size // environments * (capacity + 1 + owed)
    sources = "that transitions, capacity and demand_pmf give"
    checks.size_limit(
        f"The number of states {sources}", states, limit=_MOST_STATES, advice=advice
    )
    checks.size_limit(
        f"The number of moves between states {sources}",
        states * environments * len(demands),
        limit=_MOST_MOVES,
        advice=advice,
    )
