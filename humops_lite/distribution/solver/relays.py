"""A shortcut for transshipment when waiting costs nothing extra.

Suppose that districts may hold stock, and that a shipment costs no more in the season
than before it. Whatever path a unit takes to a patient, it could as well wait at its
district and take that path once the demand is known. So some optimal plan keeps
everything at the districts, and sends it along shortest paths. That is the much
smaller model of delayed shipment, with the cost of the cheapest relay through clinics
on each arc.
"""

import dataclasses

import numpy as np
from scipy.sparse import csgraph

from humops_lite.distribution.solver.column_generation import solve_by_pricing
from humops_lite.distribution.solver.formulation import Flows, Program, Solution


def solve_by_relays(program: Program) -> Solution:
    """Solve with shortest paths as arcs, then unroll each path into its legs."""
    districts, facilities = program.districts, len(program.arc_cost)
    graph = np.hstack([np.full((facilities, districts), np.inf), program.arc_cost])
    length, previous = csgraph.dijkstra(
        csgraph.csgraph_from_dense(graph, null_value=np.inf),
        indices=np.arange(districts),
        return_predecessors=True,
    )
    direct = np.full(program.arc_cost.shape, np.inf)
    direct[:districts] = length[:, districts:]
    solution = solve_by_pricing(
        dataclasses.replace(
            program,
            arc_cost=direct,
            delivery_cost=np.full(program.delivery_cost.shape, np.inf),
        )
    )

    paths = solution.flows
    legs: list[Flows] = []
    going = paths.amount > 0
    while not legs or going.any():  # walk all the paths back, a leg at a time
        node, source, clinic, amount = paths.where(going)
        origin = previous[source, districts + clinic]
        legs.append(Flows(node, origin, clinic, amount))
        paths, going = Flows(node, source, origin - districts, amount), origin != source
    return solution._replace(flows=Flows(*map(np.concatenate, zip(*legs, strict=True))))
