"""The model written out state by state and event by event, with no short cuts."""

import itertools
from collections import deque
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import spsolve

from humops_lite import sharing


def pairs(problem, *names):
    return [np.broadcast_to(getattr(problem, name), 2).tolist() for name in names]


def lends(problem, lender_is_up):
    return problem.system != "separate" and (lender_is_up or problem.system != "hoard")


def transitions(problem, levels):
    """Yield (state, next state, rate). An entry of S + 1 is full, with supply up."""
    demand, up, down = pairs(problem, "daily_demand", "mean_up_days", "mean_down_days")
    groups = [(0, 1)] if problem.system == "one_supplier" else [(0,), (1,)]
    for state in itertools.product(range(levels[0] + 2), range(levels[1] + 2)):
        is_up = [state[k] > levels[k] for k in (0, 1)]
        for group in groups:
            k = group[0]
            after = [
                levels[j] + (not is_up[k]) if j in group else state[j] for j in (0, 1)
            ]
            yield state, tuple(after), 1 / (up[k] if is_up[k] else down[k])
        for k in (0, 1):
            giver = k if state[k] or not lends(problem, is_up[1 - k]) else 1 - k
            if state[giver] and not is_up[giver]:
                after = [state[j] - (j == giver) for j in (0, 1)]
                yield state, tuple(after), demand[k]


def sparse_solve(problem, levels):
    """Solve the balance equations of the whole chain; give P[i, j]."""
    shape = levels[0] + 2, levels[1] + 2
    size = shape[0] * shape[1]
    here, there, rates = map(np.array, zip(*transitions(problem, levels), strict=True))
    here, there = (np.ravel_multi_index(states.T, shape) for states in (here, there))
    inflow = sparse.csc_array((rates, (there, here)), shape=(size, size))
    balance = (inflow - sparse.diags_array(inflow.sum(axis=0))).tocsc()
    # Fix the last state, with both suppliers up, and drop its redundant equation.
    # The states' own order is nearly triangular, and far faster than scipy's default.
    known = balance[:-1, [-1]].toarray().ravel()
    rest = spsolve(balance[:-1, :-1], -known, permc_spec="NATURAL")
    weights = np.append(rest, 1.0)
    return (weights / weights.sum()).reshape(shape)


def whole_chain(problem, levels):
    """Read the averages off the whole chain, under the names of a SharingResult."""
    p = sparse_solve(problem, levels)
    demand, h, b, t = pairs(
        problem, "daily_demand", "holding_cost", "shortage_cost", "transshipment_cost"
    )
    stock, lent, lost = np.zeros((3, 2))
    for k, joint in enumerate([p, p.T]):
        stock[k] = np.minimum(np.arange(levels[k] + 2), levels[k]) @ joint.sum(axis=1)
        for other, chance in enumerate(joint[0]):
            if other and lends(problem, other > levels[1 - k]):
                lent[1 - k] += demand[k] * chance
            else:
                lost[k] += demand[k] * chance
    return {
        "mean_stock": stock,
        "transshipments_per_day": lent,
        "shortages_per_day": lost,
        "total_cost": stock @ h + lent @ t + lost @ b,
    }


def event_by_event(problem, levels, spells):
    """Total the stock, loans received, losses and expiries over some spells."""
    life = problem.shelf_life_days or np.inf
    shelves, totals = [deque(), deque()], np.zeros((4, 2))
    for now, end, up, demands in spells:
        waiting = deque(sorted((time, k) for k in (0, 1) for time in demands[k]))
        while True:
            for k in (0, 1):
                if up[k]:
                    shelves[k].extend([now + life] * (levels[k] - len(shelves[k])))
            events = [(end, "end", 0)]
            events += [(shelves[k][0], "expiry", k) for k in (0, 1) if shelves[k]]
            events += [(waiting[0][0], "demand", waiting[0][1])] if waiting else []
            time, kind, k = min(events)
            totals[0] += [(time - now) * len(shelf) for shelf in shelves]
            now = time
            if kind == "end":
                break
            if kind == "demand":
                waiting.popleft()
            if shelves[k]:
                shelves[k].popleft()
                totals[3, k] += kind == "expiry"
            elif shelves[1 - k] and lends(problem, up[1 - k]):
                shelves[1 - k].popleft()
                totals[1, k] += 1
            else:
                totals[2, k] += 1
    return totals


def random_problem(seed, system="share", **changes):
    """Make a lopsided problem whose best levels are a few units."""
    rng = np.random.default_rng(seed)
    suppliers = 1 if system == "one_supplier" else 2
    return sharing.Problem(
        daily_demand=rng.uniform(0.05, 0.6, 2),
        holding_cost=rng.uniform(0.2, 1.5, 2),
        shortage_cost=rng.uniform(20, 80, 2),
        transshipment_cost=rng.uniform(0, 25, 2),
        mean_up_days=rng.uniform(2, 30, suppliers) * np.ones(2),
        mean_down_days=rng.uniform(2, 15, suppliers) * np.ones(2),
        shelf_life_days=rng.uniform(8, 40) if seed % 3 else None,
        waste_tolerance=rng.uniform(0.02, 0.4),
        system=system,
    ).replace(**changes)


@pytest.fixture(name="literal")
def literal_fixture():
    """Hand the functions of this file to the tests."""
    return SimpleNamespace(
        transitions=transitions,
        sparse_solve=sparse_solve,
        whole_chain=whole_chain,
        event_by_event=event_by_event,
        random_problem=random_problem,
    )
