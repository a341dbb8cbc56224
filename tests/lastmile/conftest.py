"""The model written out state by state, with none of the library's short cuts."""

import itertools

import numpy as np
import pytest

from humops_lite import lastmile


class Literal:
    """Every state and every order, as dense arrays of costs and probabilities.

    With a backlog cost, stock may stay negative, which the library rules out.
    """

    def __init__(self, problem):
        road = problem.transitions.reshape(-1, *problem.transitions.shape[-2:])
        seasons, environments, _ = road.shape
        demands = {d: q for d, q in enumerate(problem.demand_pmf) if q}
        self.low = 0 if problem.backlog_cost is None else -max(demands) - 3
        stocks = range(self.low, problem.capacity + 1)
        self.shape = seasons, environments, len(stocks)
        self.states = list(itertools.product(*map(range, road.shape[:2]), stocks))
        number = {state: i for i, state in enumerate(self.states)}
        prices = [0, *np.broadcast_to(problem.emergency_unit_cost, environments - 1)]
        self.cost = np.full((len(number), len(stocks)), np.inf)  # by state and order
        self.moves = np.zeros((*self.cost.shape, len(number)))
        self.moves[:, :, 0] = 1
        for (k, e, x), i in number.items():
            for y in range(max(x, self.low + max(demands)), problem.capacity + 1):
                cost = prices[e] * (y - x) if e else problem.truck_cost * (y > x)
                self.moves[i, y - x] = 0
                for d, q in demands.items():
                    rate = problem.holding_cost if y >= d else -problem.backlog_cost
                    cost += q * rate * (y - d)
                    for f in range(environments):
                        j = number[(k + 1) % seasons, f, y - d]
                        self.moves[i, y - x, j] += q * road[k, e, f]
                self.cost[i, y - x] = cost

    def table(self, values):
        return np.reshape(values, self.shape)[..., -self.low :]

    def under(self, s, up_to, top_up):
        """Give the costs and the moves of a rule."""
        rules = [(s, up_to), *[(top_up, top_up)] * self.shape[1]]
        orders = [(x < rules[e][0]) * (rules[e][1] - x) for _, e, x in self.states]
        rows = np.arange(len(orders))
        return self.cost[rows, orders], self.moves[rows, orders]


@pytest.fixture
def literal():
    return Literal


@pytest.fixture(params=range(24))
def problem(request):
    """Mix seasons, road states, demands and backlog. Some chances are 0."""
    seed = request.param
    rng = np.random.default_rng(seed)
    seasons, states = 1 + seed % 3, 2 + seed // 12
    road = rng.dirichlet(np.ones(states), (seasons, states))
    road[road < 0.15] = 0
    pmf = [[0, 1], [0, 0.3, 0, 0.7], rng.dirichlet(np.ones(3)), [0, 0, 1]][seed % 4]
    return lastmile.Problem(
        transitions=road / road.sum(axis=-1, keepdims=True),
        truck_cost=rng.uniform(200, 1000),
        emergency_unit_cost=rng.uniform(10, 900, states - 1),
        holding_cost=rng.uniform(5, 300),
        capacity=rng.integers(6, 12),
        discount_factor=rng.uniform(0.7, 0.99),
        demand_pmf=pmf,
        backlog_cost=1001 if seed % 8 >= 4 else None,
    )
