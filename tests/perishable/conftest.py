"""The model written out literally, sharing no code with the solvers."""

import math
from collections import deque
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import linalg, optimize

from humops_lite.perishable import base_case


def per_review(p, review):
    """Give the chances of failing and of recovering, by a power of the matrix."""
    if p.supply == "bernoulli":
        return p.down_fraction, 1 - p.down_fraction
    alpha, beta = p.disruption_probability, p.recovery_probability
    daily = np.array([[1 - alpha, alpha], [beta, 1 - beta]])
    if review % 1 == 0:
        power = np.linalg.matrix_power(daily, int(review))
    else:
        values, vectors = linalg.eig(daily)
        power = (vectors * values**review @ linalg.inv(vectors)).real
    return power[0, 1], power[1, 0]


def score(p, review, level):
    """Give cost and shortage, summed term by term as in formulation (3.3)."""
    a, b = per_review(p, review)
    use = p.daily_demand * review
    j = np.arange(int(level / use) + 1)
    chances = np.append(b, a * b * (1 - b) ** j[:-1]) / (a + b)
    start = level - j * use
    served = np.minimum(start, use)
    held = (start - served / 2) * served / use
    cost = p.order_cost / review + p.holding_cost * chances @ held
    return cost, 1 - chances @ served / use


def least_level(p, review):
    def excess(level):
        return score(p, review, level)[1] - p.max_shortage_fraction

    high = p.daily_demand * review
    while excess(high) > 0:
        high *= 2
    return optimize.brentq(excess, 0, high)


def printed_step(p, review):
    """Give R from (3.16), with A1 as printed, and S / (qR) from (3.17)."""
    (a, b), g = per_review(p, review), p.max_shortage_fraction
    m = math.floor(math.log(g * (a + b) * (1 - b) / a) / math.log(1 - b))
    u = (1 - b) ** m
    # fmt: off
    a1 = (
        -2*a**2*g - 2*b**2*g + 4*b**3*g - 2*b**4*g + a**2*g**2 + b**2*g**2
        - 2*b**3*g**2 + b**4*g**2 - 4*a*b**2*g**2 - 2*a**2*b*g**2 - 2*a**2*b**2*g
        + 2*a*b**3*g**2 - 4*a*b*g + a**2*b**2*g**2 + 2*a*b*g**2 + 8*a*b**2*g
        + 4*a**2*b*g - 4*a*b**3*g + 2*a**2*b**2*g*u - 2*a*b**2*g*u - 2*a**2*b*g*u
        + 2*a*b**3*g*u + a**2*u**2 + 2*a*b*u - 3*a*b**2*u - a**2*b*u + a*b**3*u
        + a**2*b*u**2 + a**2*b**2*u + m*2*a*b*u*(-a*b + a*b*u + b + a - b**2)
    )
    # fmt: on
    top = 2 * p.order_cost * a * b * (a + b) * u * (1 - b)
    best = math.sqrt(top / (p.daily_demand * p.holding_cost * a1))
    return max(1, best), 1 / b + m - g * (a + b) * (1 - b) / (a * b * u)


def live(demand, supply, review, level, life):
    """Give each day's shortage, waste, stock and delivery, from a queue of batches."""
    batches, log = deque([[life, level]]), []
    for day, (wanted, up) in enumerate(zip(demand, supply, strict=True), start=1):
        while batches and wanted >= batches[0][1]:
            wanted -= batches.popleft()[1]
        if batches:
            batches[0][1], wanted = batches[0][1] - wanted, 0
        waste = batches.popleft()[1] if batches and batches[0][0] == day else 0
        stock = sum(units for _, units in batches)
        ordered = up and day % review == 0 and stock < level - 1e-9
        if ordered:
            batches.append([day + life, level - stock])
        log.append((wanted, waste, stock, ordered))
    return np.array(log, dtype=float).T


def random_drugs(count, seed=0):
    rng = np.random.default_rng(seed)

    def draw(low, high):
        return math.exp(rng.uniform(math.log(low), math.log(high)))

    return [
        base_case(
            daily_demand=draw(1, 500),
            holding_cost=draw(0.002, 0.5),
            order_cost=draw(5, 1000),
            shelf_life_days=[None, draw(10, 300), round(draw(10, 300))][k % 3],
            max_shortage_fraction=draw(0.005, 0.3),
            disruption_probability=draw(0.003, 0.3),
            recovery_probability=draw(0.01, 0.6),
            supply="two_state" if k % 7 else "bernoulli",
        )
        for k in range(count)
    ]


@pytest.fixture(scope="session")
def literal():
    return SimpleNamespace(
        per_review=per_review,
        score=score,
        least_level=least_level,
        printed_step=printed_step,
        live=live,
    )


@pytest.fixture(scope="session")
def drugs():
    return random_drugs(150)
