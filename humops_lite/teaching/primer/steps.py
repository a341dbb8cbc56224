"""The two functions that the reader writes in the opening chapter, and their checks."""

from typing import Any

import numpy as np
import pulp

from humops_lite.core.lp import solve_lp
from humops_lite.teaching.steps import Step, cost_with

_Truck = tuple[pulp.LpProblem, pulp.LpVariable, pulp.LpVariable]


def average_cost(demands: np.ndarray, order: float, under: float, over: float) -> float:
    """Average the cost of shortages and leftovers over equally likely demands."""
    short = np.maximum(demands - order, 0)
    left = np.maximum(order - demands, 0)
    return np.mean(under * short + over * left)


def truck_program(weight_limit: float, volume_limit: float) -> _Truck:
    """Build the linear program for the load that helps the most families."""
    model = pulp.LpProblem("truck", pulp.LpMaximize)
    food = model.add_variable("food", lowBound=0)
    tents = model.add_variable("tents", lowBound=0)
    model += 50 * food + 40 * tents
    model += 500 * food + 200 * tents <= weight_limit, "weight"
    model += food + 2 * tents <= volume_limit, "volume"
    return model, food, tents


def _unclipped(demands: np.ndarray, order: float, under: float, over: float) -> float:
    return np.mean(under * (demands - order) + over * (order - demands))


def _swapped(demands: np.ndarray, order: float, under: float, over: float) -> float:
    return average_cost(demands, order, over, under)


def _of_the_mean(demands: np.ndarray, order: float, under: float, over: float) -> float:
    return average_cost(demands.mean(), order, under, over)


def _no_volume(weight_limit: float, volume_limit: float) -> _Truck:
    return truck_program(weight_limit, 1e6)


def _always_full(weight_limit: float, volume_limit: float) -> _Truck:
    model, food, tents = truck_program(weight_limit, volume_limit)
    model += food + 2 * tents == volume_limit
    return model, food, tents


def _what_the_truck_allows(result: _Truck, **_: float) -> dict[str, Any]:
    model, food, tents = result
    seen: dict[str, Any] = {"the most families helped": solve_lp(model)}
    for load in ((1, 1), (0, 7), (7, 0)):
        words = "the families helped by {} pallets of food and {} of tents"
        seen[words.format(*load)] = cost_with(model, {food: load[0], tents: load[1]})
    return seen


STEPS = [
    Step(
        average_cost,
        cases=[
            {"demands": np.array(demands), "order": order, "under": 8, "over": 2}
            for demands, order in [
                ([13], 10),
                ([7], 10),
                ([7, 13], 10),
                ([0, 4, 5], 0),
                ([2.5, 6, 6, 9], 6),
            ]
        ],
        mistakes={
            "A negative shortage or leftover is being counted: raise it to 0.": (
                _unclipped
            ),
            "The costs are swapped: a shortage is demand above the order.": _swapped,
            "That is the cost of the average day. Average each day's cost.": (
                _of_the_mean
            ),
        },
    ),
    Step(
        truck_program,
        cases=[
            {"weight_limit": 3000, "volume_limit": 12},
            {"weight_limit": 6000, "volume_limit": 4},
            {"weight_limit": 1000, "volume_limit": 10},
        ],
        observe=_what_the_truck_allows,
        mistakes={
            "Nothing limits the volume.": _no_volume,
            "The truck need not be full: use <=, not ==.": _always_full,
        },
    ),
]
