"""The build steps of chapter 3: the cases that check each, and the usual mistakes."""

from typing import Any

import numpy as np

from humops_lite.lastmile import textbook
from humops_lite.teaching.steps import Step

__all__ = ["STEPS"]

_ROAD = np.array([[0.75, 0.25], [0.5, 0.5]])


def _holding_before_use(K: float, c: float, h: float, N: int) -> Any:
    return textbook.month_costs(K, c, h, N) + h


def _truck_every_month(K: float, c: float, h: float, N: int) -> Any:
    costs = textbook.month_costs(K, c, h, N)
    costs[0] += K * np.eye(N + 1)
    return costs


def _truck_by_the_unit(K: float, c: float, h: float, N: int) -> Any:
    return np.array([textbook.month_costs(K, price, h, N)[1] for price in (K, c)])


def _whole_level_bought(K: float, c: float, h: float, N: int) -> Any:
    costs = textbook.month_costs(K, c, h, N)
    costs[1] += c * np.arange(N + 1)[:, None]
    return costs


def _holding_only_with_a_truck(K: float, c: float, h: float, N: int) -> Any:
    costs = textbook.month_costs(K, c, h, N)
    np.fill_diagonal(costs[0, 1:, 1:], 0)
    return costs


def _by_road(costs: Any, **_: Any) -> dict[str, Any]:
    open_road, closed_road = costs
    return {
        "the open road's table, by stock and level": open_road,
        "the closed road's table, by stock and level": closed_road,
    }


_MONTH_COSTS = Step(
    textbook.month_costs,
    cases=[
        {"K": 1000, "c": 300, "h": 10, "N": 1},
        {"K": 1000, "c": 300, "h": 10, "N": 2},
        {"K": 50, "c": 0.5, "h": 2.5, "N": 4},
    ],
    observe=_by_road,
    mistakes={
        "Holding is paid on the y - 1 units left after use.": _holding_before_use,
        "You pay for a truck even when y equals x.": _truck_every_month,
        "A truck costs K for the whole load, not for each unit.": _truck_by_the_unit,
        "Motorbikes bring only y - x units, not all y.": _whole_level_bought,
        "With no truck you pay no holding. Python reads a + b if test else 0 as "
        "(a + b) if test else 0, so put brackets round the truck's part.": (
            _holding_only_with_a_truck
        ),
    },
)


def _undiscounted(J: Any, costs: Any, P: Any, gamma: float) -> Any:
    return textbook.bellman_step(J, costs, P, 1)


def _transposed(J: Any, costs: Any, P: Any, gamma: float) -> Any:
    return textbook.bellman_step(J, costs, P.T, gamma)


def _road_never_changes(J: Any, costs: Any, P: Any, gamma: float) -> Any:
    return textbook.bellman_step(J, costs, np.eye(2), gamma)


def _nothing_used(J: Any, costs: Any, P: Any, gamma: float) -> Any:
    return textbook.bellman_step(np.roll(J, -1, axis=1), costs, P, gamma)


def _road_on_the_right(J: Any, costs: Any, P: Any, gamma: float) -> Any:
    left = np.maximum(np.arange(J.shape[1]) - 1, 0)
    totals = costs + gamma * (J[:, left] @ P)[:, None, :]
    return totals.min(axis=2), totals.argmin(axis=2)


def _costs_and_levels(result: Any, **_: Any) -> dict[str, Any]:
    cost_to_go, levels = result
    return {"the cost to go": cost_to_go, "the table of best levels": levels}


_BELLMAN_STEP = Step(
    textbook.bellman_step,
    cases=[
        {
            "J": np.array(J, dtype=float),
            "costs": textbook.month_costs(1000, 2000, 150, len(J[0]) - 1),
            "P": _ROAD,
            "gamma": gamma,
        }
        for J, gamma in [
            ([[0, 0], [0, 0]], 1),
            ([[1000, 0], [2000, 0]], 1),
            ([[1000, 0, 150], [2000, 0, 150]], 1),
            ([[1000, 0, 150], [2000, 0, 150]], 0.5),
        ]
    ],
    observe=_costs_and_levels,
    mistakes={
        "Next month's cost is not discounted. Multiply it by gamma.": _undiscounted,
        "Today's road is the row of P, so P goes on the left of @.": _transposed,
        "The road never changes. Average next month's cost by P.": _road_never_changes,
        "Next month starts with y - 1 units. Use J[:, left].": _nothing_used,
        "The sum runs over next month's road, which is the row of J. So P goes on "
        "the left of @.": _road_on_the_right,
    },
)


def _one_step(costs: Any, P: Any, gamma: float) -> Any:
    return textbook.bellman_step(np.zeros(costs.shape[:2]), costs, P, gamma)


def _swapped(costs: Any, P: Any, gamma: float) -> Any:
    return textbook.value_iteration(costs, P, gamma)[::-1]


_VALUE_ITERATION = Step(
    textbook.value_iteration,
    cases=[
        {"costs": textbook.month_costs(1000, 2000, 150, N), "P": _ROAD, "gamma": gamma}
        for N, gamma in [(1, 0), (1, 0.5), (3, 0.9)]
    ],
    observe=_costs_and_levels,
    mistakes={
        "The loop stops after one step. Use the largest absolute change.": _one_step,
        "Return the cost to go first, and then the levels.": _swapped,
    },
)


def _long_run_share(months: int, alpha: float, beta: float) -> float:
    return alpha / (alpha + beta)


def _never_reopens(months: int, alpha: float, beta: float) -> float:
    return textbook.closed_chance(months, alpha, 0)


def _chance_open(months: int, alpha: float, beta: float) -> float:
    return 1 - textbook.closed_chance(months, alpha, beta)


_CLOSED_CHANCE = Step(
    textbook.closed_chance,
    cases=[
        {"months": months, "alpha": alpha, "beta": beta}
        for months, alpha, beta in [
            (1, 0.25, 0.5),
            (2, 0.25, 0.5),
            (0, 0.25, 0.5),
            (3, 0.9, 0.7),
        ]
    ],
    mistakes={
        "That is the long-run share. The road is open today.": _long_run_share,
        "That is the chance of any closure. The road can also reopen.": _never_reopens,
        "That is the chance that the road is open.": _chance_open,
    },
)


def _plain_eoq(
    s: int, S: int, K: float, c: float, h: float, alpha: float, beta: float
) -> float:
    return textbook.cycle_cost(s, S, K, c, h, 0, beta)


def _no_wait_in_length(
    s: int, S: int, K: float, c: float, h: float, alpha: float, beta: float
) -> float:
    Q = S - s + 1
    w = textbook.closed_chance(Q, alpha, beta) / beta
    return textbook.cycle_cost(s, S, K, c, h, alpha, beta) * (Q + w) / Q


def _spare_unused(
    s: int, S: int, K: float, c: float, h: float, alpha: float, beta: float
) -> float:
    return textbook.cycle_cost(s, S, K, c / (1 - beta) ** (s - 1), h, alpha, beta)


_CYCLE_COST = Step(
    textbook.cycle_cost,
    cases=[
        {"s": s, "S": S, "K": 1000, "c": 600, "h": 100, "alpha": alpha, "beta": beta}
        for s, S, alpha, beta in [
            (1, 2, 0, 0.5),
            (1, 1, 0.25, 0.5),
            (2, 2, 0.25, 0.5),
            (3, 4, 0.25, 0.5),
            (5, 8, 0.4, 0.2),
        ]
    ],
    mistakes={
        "That is the plain EOQ's cost, for a road that never closes.": _plain_eoq,
        "A cycle lasts Q + w months: the wait counts too.": _no_wait_in_length,
        "Motorbikes come only if the closure outlasts the spare stock.": _spare_unused,
    },
)

STEPS = [_MONTH_COSTS, _BELLMAN_STEP, _VALUE_ITERATION, _CLOSED_CHANCE, _CYCLE_COST]
