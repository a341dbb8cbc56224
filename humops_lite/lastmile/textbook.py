"""The plain solver that the reader builds in chapter 3, whose equations it cites.

It covers a road that is open (0) or closed (1), and a demand of one unit a month. The
library's `optimize` adds seasons, more road states, random demand and input checks.
"""

import numpy as np

__all__ = [
    "bellman_step",
    "closed_chance",
    "cycle_cost",
    "month_costs",
    "policy_cost",
    "value_iteration",
]


def month_costs(K: float, c: float, h: float, N: int) -> np.ndarray:
    """Tabulate one month's cost by [road, stock, level]: equation (1).

    A truck costs `K`, a unit by motorbike `c`, and holding a unit `h`. The store holds
    `N` units. A level that is not allowed costs infinity.
    """
    costs = np.full((2, N + 1, N + 1), np.inf)
    for x in range(N + 1):
        for y in range(max(x, 1), N + 1):
            holding = h * (y - 1)
            costs[0, x, y] = holding + (K if y > x else 0)
            costs[1, x, y] = holding + c * (y - x)
    return costs


def bellman_step(
    J: np.ndarray, costs: np.ndarray, P: np.ndarray, gamma: float
) -> tuple[np.ndarray, np.ndarray]:
    """Work out the right side of (2), from next month's cost to go `J`.

    `P` is the road's transition matrix and `gamma` the discount factor. Returns this
    month's cost to go and the best levels. Like `J`, both are indexed [road, stock].
    """
    left = np.maximum(np.arange(J.shape[1]) - 1, 0)  # y - 1, for each level y
    expected = P @ J[:, left]
    totals = costs + gamma * expected[:, None, :]
    return totals.min(axis=2), totals.argmin(axis=2)


def value_iteration(
    costs: np.ndarray, P: np.ndarray, gamma: float
) -> tuple[np.ndarray, np.ndarray]:
    """Solve (2) by repeating Bellman steps. Returns the cost to go and the levels."""
    if not 0 <= gamma < 1:
        raise ValueError(f"gamma must be at least 0 and below 1; got {gamma}.")
    J, change = np.zeros(costs.shape[:2]), np.inf
    while change > 1e-6:
        new, levels = bellman_step(J, costs, P, gamma)
        change = np.abs(new - J).max()
        J = new
    return J, levels


def policy_cost(
    levels: np.ndarray, costs: np.ndarray, P: np.ndarray, gamma: float
) -> np.ndarray:
    """Give the cost to go of fixed `levels`, for which (2) is a linear system."""
    moves = np.zeros(levels.shape * 2)  # from [road, stock] to [road, stock]
    paid = np.zeros(levels.shape)
    for (e, x), y in np.ndenumerate(levels):
        moves[e, x, :, y - 1] = P[e]
        paid[e, x] = costs[e, x, y]
    equations = np.eye(paid.size) - gamma * moves.reshape(paid.size, -1)
    return np.linalg.solve(equations, paid.ravel()).reshape(levels.shape)


def closed_chance(months: int, alpha: float, beta: float) -> float:
    """Give the chance that a road open today is closed after `months`: equation (5).

    Each month it closes with probability `alpha`, or reopens with probability `beta`.
    """
    share = alpha / (alpha + beta)
    return share * (1 - (1 - alpha - beta) ** months)


def cycle_cost(
    s: int, S: int, K: float, c: float, h: float, alpha: float, beta: float
) -> float:
    """Give the average monthly cost of the rule (s, S, 1): equation (8)."""
    spare, Q = s - 1, S - s + 1
    b = closed_chance(Q, alpha, beta)
    w = b / beta
    mean_square = (1 - b) * spare**2  # E[u^2], starting with a truck on time
    for n in range(1, spare):
        mean_square += b * beta * (1 - beta) ** (n - 1) * (spare - n) ** 2
    cost = K + h * (S**2 - mean_square) / 2 + c * w * (1 - beta) ** spare
    return cost / (Q + w)
