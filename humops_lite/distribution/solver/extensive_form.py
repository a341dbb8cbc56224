"""The extensive form: a PuLP variable for every arc at every node of the scenario tree.

This is `textbook.two_stage_program` with the third stage, equity and the paper's
printed variants added, and with the first stage as flows, as the paper writes it. It is
the reference that the faster methods are tested against.
"""

import numpy as np
import pulp

from humops_lite.core import checks, lp
from humops_lite.core.progress import progress
from humops_lite.distribution.solver.formulation import Flows, Program, Solution

_MOST_ARCS = 1_500_000
_Terms = list[pulp.LpAffineExpression]


def solve_extensive_form(program: Program) -> Solution:
    """Write the whole program in PuLP, and solve it."""
    options, districts = program.options, program.districts
    usable = np.isfinite(program.arc_cost)
    nodes, clinics = program.demand.shape
    checks.size_limit(
        "The number of arcs times periods and scenarios",
        nodes * int(usable.sum()),
        limit=_MOST_ARCS,
        advice="Leave all_arcs=False, which finds the same optimum.",
    )
    arcs, prices = np.argwhere(usable), program.arc_cost[usable]
    model = pulp.LpProblem("distribution", pulp.LpMinimize)
    placed, cost = _first_stage(model, program)

    shipments, shortages = [], []
    leftovers: list[list[pulp.LpVariable]] = []
    for n in progress(range(nodes), label="writing arcs"):
        y = [model.add_variable(f"ship_{n}_{a}", 0) for a in range(len(arcs))]
        demand = program.demand[n].tolist()
        z = [
            model.add_variable(f"short_{n}_{j}", 0, d if options.cap_shortage else None)
            for j, d in enumerate(demand)
        ]
        left = [model.add_variable(f"left_{n}_{i}", 0) for i in range(len(placed))]
        before = placed if program.parent[n] < 0 else leftovers[program.parent[n]]
        moves: list[list[tuple[pulp.LpVariable, int]]] = [[] for _ in placed]
        for (i, j), shipment in zip(arcs.tolist(), y, strict=True):
            moves[i].append((shipment, -1))
            moves[districts + j].append((shipment, 1))
        for i, terms in enumerate(moves):
            used = before[i] + pulp.lpSum(sign * v for v, sign in terms) - left[i]
            if i < districts:
                model += used == 0, f"district_{n}_{i}"
            else:
                j = i - districts
                model += used + z[j] == demand[j], f"demand_{n}_{j}"
                if not options.relays:
                    sent = pulp.lpSum(v for v, sign in terms if sign < 0)
                    model += sent <= before[i], f"own_stock_{n}_{j}"
        if not options.allow_surplus and n in program.paths[:, -1]:
            model += pulp.lpSum(left[districts:]) == 0, f"no_surplus_{n}"
        unit_costs = np.append(program.cost_factor[n] * prices, program.penalty)
        unit_costs *= program.probability[n]
        cost.append(pulp.lpDot(unit_costs.tolist(), y + z))
        shipments.append(y)
        shortages.append(z)
        leftovers.append(left)

    for s, path in enumerate(program.paths if program.has_equity else []):
        season = [pulp.lpSum(shortages[n][j] for n in path) for j in range(clinics)]
        measure = _inequity(model, s, season, options.equity)
        cost.append(float(program.equity_weights[s]) * measure)
    model += pulp.lpSum(cost)
    lp.solve(model)

    amounts = np.array([lp.values(y) for y in shipments])
    node, arc = np.nonzero(amounts)
    return Solution(
        stock=lp.values(placed),
        shortage=np.array([lp.values(z) for z in shortages]),
        flows=Flows(node, arcs[arc, 0], arcs[arc, 1], amounts[node, arc]),
    )


def _first_stage(
    model: pulp.LpProblem, program: Program
) -> tuple[list[pulp.LpVariable], _Terms]:
    """Add the paper's (2) to (4). Return the stock of each facility, and its cost."""
    districts, clinics = program.delivery_cost.shape
    most_held = None if program.options.hold_at_districts else 0
    held = [model.add_variable(f"held_{k}", 0, most_held) for k in range(districts)]
    stock = [model.add_variable(f"stock_{j}", 0) for j in range(clinics)]
    arriving: list[_Terms] = [[] for _ in stock]
    sent, cost = [], []
    for k, price in enumerate(program.district_cost.tolist()):
        leaving = []
        for j in np.flatnonzero(np.isfinite(program.delivery_cost[k])).tolist():
            leaving.append(model.add_variable(f"deliver_{k}_{j}", 0))
            arriving[j].append(leaving[-1])
            cost.append(float(program.delivery_cost[k, j]) * leaving[-1])
        inflow = []
        if np.isfinite(price):
            inflow.append(model.add_variable(f"send_{k}", 0))
            cost.append(price * inflow[0])
        model += held[k] + pulp.lpSum(leaving) == pulp.lpSum(inflow), f"hospital_{k}"
        sent += inflow
    for j in range(clinics):
        model += stock[j] == pulp.lpSum(arriving[j]), f"clinic_{j}"
    model += pulp.lpSum(sent or held) <= float(program.supply), "supply"
    return held + stock, cost


def _inequity(
    model: pulp.LpProblem, s: int, shortages: _Terms, measure: str | None
) -> pulp.LpAffineExpression:
    """Linearise a measure: the chapter's (8), which is the paper's (30) to (33)."""
    if measure == "deviation":
        mean = model.add_variable(f"mean_{s}", 0)
        model += len(shortages) * mean == pulp.lpSum(shortages), f"mean_{s}"
        gaps = [model.add_variable(f"gap_{s}_{j}", 0) for j in range(len(shortages))]
        for j, (gap, z) in enumerate(zip(gaps, shortages, strict=True)):
            model += gap >= z - mean, f"above_{s}_{j}"
            model += gap >= mean - z, f"below_{s}_{j}"
        return pulp.lpSum(gaps)
    most, least = (model.add_variable(f"{end}_{s}", 0) for end in ("most", "least"))
    for j, z in enumerate(shortages):
        model += most >= z, f"most_{s}_{j}"
        model += least <= z, f"least_{s}_{j}"
    return most - least if measure == "range" else 1 * most
