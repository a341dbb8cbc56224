"""The plain solver of chapter 4: the two-stage program, and column generation.

Equation numbers are the chapter's. Demand has a row per scenario and a column per
clinic, and a cost of ``inf`` means that there is no such arc. Three stages, equity and
a `rho` of 0 are left to `optimize`.

Examples
--------
The chapter's small case in the mud, where the clinics swap stock:

>>> from humops_lite import solve_lp
>>> case = dict(
...     district_cost=np.array([2]), clinic_cost=np.array([3, 3]),
...     delivery_cost=np.array([[1, 1]]), transshipment_cost=np.array([[0, 1], [1, 0]]),
...     demand=np.array([[90, 10], [30, 70]]), probabilities=np.array([0.5, 0.5]),
...     supply=100, penalty=20, rho=3,
... )
>>> model, r, q, z = two_stage_program(**case)
>>> solve_lp(model)
390.0
>>> least_cost, arcs = column_generation(solve_lp, **case)
>>> least_cost
390.0
"""

from collections.abc import Callable
from typing import Any

import numpy as np
import pulp
from numpy.typing import NDArray

__all__ = [
    "column_generation",
    "reduced_costs",
    "shipment_variables",
    "shortage_floor",
    "stock_after_shipping",
    "two_stage_program",
]

Array = NDArray[np.float64]
Variables = list[pulp.LpVariable]
Shipments = dict[tuple[int, int], pulp.LpVariable]


def shortage_floor(demand: Array, probabilities: Array, supply: float) -> float:
    """Return the expected demand in excess of the supply, as in (5)."""
    excess = np.maximum(demand.sum(axis=1) - supply, 0)
    return float(probabilities @ excess)


def stock_after_shipping(q: Variables, w: Shipments, y: Shipments) -> Variables:
    """Return each clinic's own stock, plus what arrives, less what leaves, as in (3).

    ``w[k, j]`` goes from hospital k to clinic j, and ``y[i, j]`` from clinic i to
    clinic j. The amounts may be PuLP variables or plain numbers.
    """
    stock = list(q)
    for (_, j), units in w.items():
        stock[j] = stock[j] + units
    for (i, j), units in y.items():
        stock[j] = stock[j] + units
        stock[i] = stock[i] - units
    return stock


def shipment_variables(
    model: pulp.LpProblem, name: str, cost: Array
) -> tuple[Shipments, pulp.LpAffineExpression]:
    """Return a variable for each arc of finite cost, and their cost as in (4)."""
    arcs = np.argwhere(np.isfinite(cost)).tolist()
    flow = {(i, j): model.add_variable(f"{name}_{i}_{j}", lowBound=0) for i, j in arcs}
    return flow, pulp.lpSum(float(cost[arc]) * flow[arc] for arc in flow)


def two_stage_program(
    district_cost: Array,
    clinic_cost: Array,
    delivery_cost: Array,
    transshipment_cost: Array,
    demand: Array,
    probabilities: Array,
    supply: float,
    penalty: float,
    rho: float,
) -> tuple[pulp.LpProblem, Variables, Variables, list[Variables]]:
    """Build the linear program that minimises (4) subject to (1), (2) and (3).

    Returns the unsolved model, the stocks ``r[k]`` at hospitals and ``q[j]`` at
    clinics, and the shortages ``z[n][j]`` in each scenario n.
    """
    hospitals, clinics = range(len(district_cost)), range(len(clinic_cost))
    model = pulp.LpProblem("malaria_drugs", pulp.LpMinimize)
    r = [model.add_variable(f"r_{k}", lowBound=0) for k in hospitals]
    q = [model.add_variable(f"q_{j}", lowBound=0) for j in clinics]
    model += pulp.lpSum(r) + pulp.lpSum(q) <= supply, "supply"  # (1)
    cost = pulp.lpDot(district_cost.tolist(), r) + pulp.lpDot(clinic_cost.tolist(), q)

    z = []
    for n, d in enumerate(demand.tolist()):
        w, delivering = shipment_variables(model, f"w_{n}", delivery_cost)
        y, swapping = shipment_variables(model, f"y_{n}", transshipment_cost)
        z.append([model.add_variable(f"z_{n}_{j}", 0, d[j]) for j in clinics])
        for k in hospitals:
            delivered = pulp.lpSum(w.get((k, j), 0) for j in clinics)
            model += delivered <= r[k], f"district_{n}_{k}"  # (2)
        stock = stock_after_shipping(q, w, y)
        for j in clinics:
            model += stock[j] + z[n][j] >= d[j], f"demand_{n}_{j}"  # (3)
        recourse = rho * (delivering + swapping) + penalty * pulp.lpSum(z[n])
        cost += float(probabilities[n]) * recourse  # (4)
    model += cost
    return model, r, q, z


def reduced_costs(v: Array, p: float, transshipment_cost: Array, rho: float) -> Array:
    """Return the reduced cost (7) of the arc from each clinic (a row) to each other.

    `v` holds the dual values of (3) in one scenario, whose probability is `p`.
    """
    return p * rho * transshipment_cost + v[:, None] - v[None, :]


def column_generation(
    solve: Callable[[pulp.LpProblem], float],
    transshipment_cost: Array,
    probabilities: Array,
    rho: float,
    **others: Any,
) -> tuple[float, NDArray[np.bool_]]:
    """Start with no arcs between clinics, and add arcs while (7) is negative for any.

    The arguments after `solve` are those of `two_stage_program`. Returns the least
    cost, and a matrix that is True for the arcs that were added.
    """
    clinics = range(len(transshipment_cost))
    arcs = np.zeros(transshipment_cost.shape, dtype=bool)
    while True:
        allowed = np.where(arcs, transshipment_cost, np.inf)
        model, *_ = two_stage_program(
            transshipment_cost=allowed, probabilities=probabilities, rho=rho, **others
        )
        least_cost, known = solve(model), arcs.sum()
        for n, p in enumerate(probabilities):
            v = [model.get_constraint_by_name(f"demand_{n}_{j}").pi for j in clinics]
            reduced = reduced_costs(np.array(v), p, transshipment_cost, rho)
            for j in clinics:
                i = reduced[:, j].argmin()  # the best arc into clinic j
                if reduced[i, j] < -1e-6:
                    arcs[i, j] = True
        if arcs.sum() == known:
            return least_cost, arcs
