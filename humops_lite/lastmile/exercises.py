"""The exercises of chapter 3. Show one to read it; call its ``check`` to answer."""

import math
from collections.abc import Callable

import numpy as np

from humops_lite import lastmile
from humops_lite.lastmile import cases, textbook
from humops_lite.teaching.exercise import Exercise

__all__ = [
    "by_hand",
    "motorbike_months",
    "road_crew",
    "small_trucks",
    "truck_load",
    "uneven_demand",
]


def _by_hand(**figures: float) -> float:
    problem = lastmile.base_case(discount_factor=1, **figures)
    return lastmile.optimize(problem, horizon=2).cost_to_go[0, 1, 0]


def _free_holding(**figures: float) -> float:
    return _by_hand(**figures | {"holding_cost": 0})


def _holding_before_use(**figures: float) -> float:
    return _by_hand(**figures) + 2 * figures["holding_cost"]


by_hand = Exercise(
    question="""
    Two months are left, the store is empty and the road is closed. It will be open
    next month with probability @recovery_probability. A truck costs USD @truck_cost,
    a unit by motorbike USD @emergency_unit_cost, and keeping a unit until next month
    USD @holding_cost. With no discounting, what is the least expected cost?
    """,
    hint="Buy one unit now, or two. If next month starts with an empty store and an "
    "open road, the model sends a truck.",
    figures={
        "recovery_probability": 0.6,
        "truck_cost": 1000,
        "emergency_unit_cost": 400,
        "holding_cost": 150,
    },
    choices={
        "emergency_unit_cost": range(300, 701, 20),
        "holding_cost": range(100, 201, 10),
    },
    solve=_by_hand,
    mistakes={
        "A second unit costs holding if bought now, and a truck if bought later on an "
        "open road. You have paid for neither.": _free_holding,
        "Holding is paid only on what is left after the month's use.": (
            _holding_before_use
        ),
    },
    unit="USD",
    tolerance=0.5,
)


def _truck_load(**figures: float) -> float:
    return lastmile.eoq_heuristic(lastmile.base_case(**figures)).continuous_quantity


def _plain_eoq(**figures: float) -> float:
    return _truck_load(**figures | {"disruption_probability": 0})


def _load_and_wait(**figures: float) -> float:
    alpha, beta = figures["disruption_probability"], figures["recovery_probability"]
    return _truck_load(**figures) + alpha / (beta * (alpha + beta))


truck_load = Exercise(
    question="""
    An open road closes with probability @disruption_probability a month, and reopens
    with probability @recovery_probability. A truck costs USD @truck_cost, a unit by
    motorbike USD @emergency_unit_cost, and holding USD @holding_cost a unit a month.
    What load does the square-root formula give, before rounding?
    """,
    hint="Find the mean wait $w$ first, and then use equation (7).",
    figures={
        "disruption_probability": 0.2,
        "recovery_probability": 0.2,
        "truck_cost": 1200,
        "emergency_unit_cost": 800,
        "holding_cost": 100,
    },
    choices={"truck_cost": range(900, 1501, 50), "holding_cost": range(60, 141, 10)},
    solve=_truck_load,
    mistakes={
        "That is the plain EOQ, for a road that never closes. Each cycle also risks a "
        "wait on motorbikes, so longer cycles pay.": _plain_eoq,
        "That is the length of a cycle. Take the wait w off the root.": _load_and_wait,
    },
    unit="months of supply",
    tolerance=0.02,
)


def _motorbike_months(load: int, **road: float) -> float:
    cost = lastmile.evaluate(
        lastmile.base_case(**road), reorder_point=1, order_up_to=load
    )
    return 100 * cost.emergency_frequency


def _closed_months(load: int, **road: float) -> float:
    alpha, beta = road["disruption_probability"], road["recovery_probability"]
    return 100 * alpha / (alpha + beta)


def _wait_over_load(load: int, **road: float) -> float:
    share = _motorbike_months(load, **road)
    return 100 * share / (100 - share)


motorbike_months = Exercise(
    question="""
    The road closes with probability @disruption_probability a month, and reopens with
    probability @recovery_probability. You follow the rule (1, @load, 1). In what
    percentage of months, in the long run, do you hire motorbikes? Use pencil and paper.
    """,
    hint="Equation (5) gives the chance that the road is closed when the load runs "
    "out. Divide a cycle's mean number of motorbike months by its mean length.",
    figures={"disruption_probability": 0.3, "recovery_probability": 0.2, "load": 3},
    choices={
        "disruption_probability": (0.2, 0.3, 0.4, 0.5),
        "recovery_probability": (0.1, 0.15, 0.2, 0.25, 0.3),
        "load": (2, 3, 4),
    },
    solve=_motorbike_months,
    mistakes={
        "That is the share of closed months. Stock covers some of them.": (
            _closed_months
        ),
        "You divided the wait by the load. A cycle lasts Q + w months.": (
            _wait_over_load
        ),
    },
    unit="percent",
    tolerance=0.1,
)


def _total_saving(months: float) -> float:
    before = lastmile.base_case(**cases.HEAVY)
    after = lastmile.base_case(**cases.HEAVY | {"recovery_probability": 1 / months})
    old, new = (lastmile.optimize(p).cost_from_empty for p in (before, after))
    return old - new


def _road_crew(months: float) -> float:
    return _total_saving(months) * (1 - lastmile.base_case().discount_factor)


def _over_a_year(months: float) -> float:
    return _total_saving(months) / 12


road_crew = Exercise(
    question="""
    Take the base case on a road that closes with probability 11/12 and reopens with
    probability 1/12. A repair crew would cut the mean closure from 12 months to
    @months. Starting with an empty store and an open road, what is the largest fee
    worth paying for it every month, from this month on?
    """,
    hint="Solve both problems, and compare `cost_from_empty`. A fee $F$ paid every "
    r"month has a discounted cost of $F/(1 - \gamma)$.",
    figures={"months": 3},
    choices={"months": (1.5, 2, 2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 8)},
    ranges={"months": (1.5, 8, 0.005)},
    solve=_road_crew,
    mistakes={
        "That is the saving over all time. Turn it into a monthly fee.": _total_saving,
        "You spread the saving over one year. The fee is paid for ever.": _over_a_year,
    },
    unit="USD a month",
    tolerance=0.5,
)


def _uneven_demand(chance: float) -> float:
    steady = lastmile.base_case()
    uneven = steady.replace(demand_pmf=[chance, 1 - 2 * chance, chance])
    old, new = (lastmile.optimize(p).cost_from_empty for p in (steady, uneven))
    return 100 * (new / old - 1)


def _rise_over_new_cost(chance: float) -> float:
    rise = _uneven_demand(chance)
    return 100 * rise / (100 + rise)


def _rise_in_dollars(chance: float) -> float:
    steady = lastmile.optimize(lastmile.base_case()).cost_from_empty
    return steady * _uneven_demand(chance) / 100


uneven_demand = Exercise(
    question="""
    In the base case, let a month's demand be 0 with probability @chance, 2 with the
    same probability, and otherwise 1. The mean is as before, and stock-outs are still
    forbidden. By what percentage does the least cost rise, from an empty store and an
    open road?
    """,
    hint="`demand_pmf` is a list of the chances of a demand of 0, 1, 2 and so on. Set "
    "it, and compare `cost_from_empty`. Look at the thresholds too.",
    figures={"chance": 0.1},
    choices={"chance": [k / 100 for k in range(4, 41, 2)]},
    ranges={"chance": (0.04, 0.45, 0.0004)},
    solve=_uneven_demand,
    mistakes={
        "You planned for the mean demand. Be ready for two units.": lambda chance: 0,
        "You divided by the new cost. Divide the rise by the old one.": (
            _rise_over_new_cost
        ),
        "That is the rise in USD. Give it as a percentage.": _rise_in_dollars,
    },
    unit="percent",
    tolerance=0.1,
)


def _with_trucks(count: Callable[[float], float]) -> Callable[..., float]:
    """Make a solver in which an order of so many truckloads hires `count` trucks."""

    def solve(most: int, emergency_unit_cost: float) -> float:
        costs = textbook.month_costs(0, emergency_unit_cost, 154, 24)
        for x, y in zip(*np.triu_indices(25, k=1), strict=True):
            costs[0, x, y] += 1000 * count((y - x) / most)
        road = lastmile.base_case(**cases.HEAVY).transitions
        return textbook.value_iteration(costs, road, 0.95)[0][0, 0]

    return solve


small_trucks = Exercise(
    question="""
    A bridge has been weakened, and a truck can carry at most @most units. You may hire
    several trucks in a month, at USD 1,000 each. The road closes with probability 11/12
    and reopens with probability 1/12, and a unit by motorbike costs USD
    @emergency_unit_cost. All else is as at Lake Tanganyika. Change your `month_costs`.
    What is the least discounted cost, from an empty store and an open road?
    """,
    hint="Only the open road's line changes. `np.ceil` rounds up to whole trucks, and "
    "gives 0 for no order.",
    figures={"most": 4, "emergency_unit_cost": 2000},
    choices={"most": (3, 4), "emergency_unit_cost": range(1800, 2601, 100)},
    solve=_with_trucks(math.ceil),
    mistakes={
        "One truck still carries any load.": _with_trucks(lambda loads: 1),
        "You allow only one truck a month. Several may go together.": _with_trucks(
            lambda loads: 1 if loads <= 1 else math.inf
        ),
        "You hire parts of a truck. Round up.": _with_trucks(lambda loads: loads),
    },
    unit="USD",
    tolerance=1,
)
