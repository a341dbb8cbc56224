"""The model written out literally. It shares only the policy for a steady demand."""

import functools
import math
import statistics
from collections import deque

import numpy as np

from humops_lite import perishable


def chances(p, review, count):
    """Give the first of the pi_j, from a power of the daily matrix."""
    alpha, beta = p.disruption_probability, p.recovery_probability
    daily = np.array([[1 - alpha, alpha], [beta, 1 - beta]])
    (_, a), (b, _) = np.linalg.matrix_power(daily, review)
    return (np.append(b, a * b * (1 - b) ** np.arange(count)) / (a + b))[:count]


def shortage(p, review, level, q):
    pi = chances(p, review, int(level / (q * review)) + 1)
    left = level - q * review * np.arange(len(pi))
    return 1 - pi @ np.minimum(left, q * review) / (q * review)


def waste(p, review, level, q, sd):
    life = p.shelf_life_days
    left = max(0, level - life * q)
    if sd:
        used = statistics.NormalDist(life * q, sd * math.sqrt(life))
        left = (level - used.mean) * used.cdf(level) + used.variance * used.pdf(level)
    left, n = min(left, level), math.ceil(life / review)
    pi, j = chances(p, review, n - 1), np.arange(n - 1)
    each = (1 - j / n) * (n * review * q + left) + j / n * (level + j * review * q)
    return left / (pi @ each + (1 - pi.sum()) * (level + review * q * (n - 1) / 2))


@functools.cache
def policy(p, q):
    drug = perishable.Problem(
        daily_demand=q,
        order_cost=p.order_cost,
        holding_cost=p.holding_cost,
        shelf_life_days=p.shelf_life_days,
        max_shortage_fraction=p.max_shortage_fraction,
        disruption_probability=p.disruption_probability,
        recovery_probability=p.recovery_probability,
    )
    best = perishable.optimize(drug, method=p.method)
    return math.floor(best.review_period + 1e-9), math.ceil(best.order_up_to - 1e-9)


def mean(p, days):
    q = math.fsum(days) / len(days)
    return max(1, math.floor(q + 0.5)) if p.round_demand else max(0.01, q)


def priority(p, current, days):
    rule, q = policy(p, current), mean(p, days)
    if q >= current:
        change = shortage(p, *rule, q) - shortage(p, *rule, current)
        return max(0, change - p.shortage_threshold)
    sd = float(np.std(days, ddof=1))
    change = waste(p, *rule, q, sd) - waste(p, *rule, current, sd)
    return max(0, change - p.waste_threshold)


def calendar(p, demand, strategy, window=56, interval=90):
    """Give each day's level, and whether it has a review and an update."""
    q = mean(p, demand[:interval])
    wait, days = policy(p, q)[0], []
    for day in range(1, len(demand) + 1):
        wait, new = wait - 1, None
        if strategy == "benchmark" and day % interval == 0:
            new = demand[day - interval : day]
        if strategy in ("adaptive", "buyback") and wait == 0 and day >= window:
            recent = demand[day - window : day]
            new = recent if priority(p, q, recent) > 0 else None
        if new is not None:
            q, wait = mean(p, new), 0
        days.append((policy(p, q)[1], wait == 0, new is not None))
        wait = wait or policy(p, q)[0]
    return days


def live(p, demand, supply, days, buyback=False):
    """Give each day's shortage, waste, return and order, from a queue of batches."""
    stock = days[0][0]
    batches, log = deque([[p.shelf_life_days, stock]]), []

    def take(units, end):
        while batches and units >= batches[end][1]:
            units -= batches[end][1]
            del batches[end]
        if batches:
            batches[end][1] -= units

    daily = zip(demand, supply, days, strict=True)
    for day, (wanted, up, (level, review, update)) in enumerate(daily, start=1):
        served = min(wanted, stock)
        take(served, 0)
        expired = batches.popleft()[1] if batches and batches[0][0] == day else 0
        stock -= served + expired
        returned = max(0, stock - level) if buyback and update else 0
        if returned:
            take(returned, -1)
        order = max(0, level - stock) if review and up else 0
        if order:
            batches.append([day + p.shelf_life_days, order])
        stock += order - returned
        log.append((wanted - served, expired, returned, order))
    return np.array(log).T


def ranked_days(problems, demand, most, every, window, interval):
    """Give the days on which each drug is updated, and the means that it is set for."""
    drugs = range(len(demand))
    current = [mean(problems[k], demand[k][:interval]) for k in drugs]
    scores, updates = [0] * len(demand), [{} for _ in drugs]
    for day in range(window, len(demand[0]) + 1):
        recent = [demand[k][day - window : day] for k in drugs]
        for k in drugs:
            scores[k] += priority(problems[k], current[k], recent[k])
        if day % every == 0:
            for k in sorted(drugs, key=lambda k: -scores[k])[:most]:
                if scores[k] > 0:
                    updates[k][day] = current[k] = mean(problems[k], recent[k])
            scores = [0] * len(demand)
    return updates
