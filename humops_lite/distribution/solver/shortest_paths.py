"""Reduce transshipment to delayed shipment along shortest paths.

Suppose that districts may hold stock, that clinics may pass it on, and that a shipment
never gets dearer as time goes on. Whatever path a unit takes, it could as well wait at
its district and take that path when a patient needs it. So some optimal plan keeps
everything at the districts, and sends it along shortest paths. Where ``textbook.py``
has an arc for each pair of clinics, this needs only one from each district to each
clinic, at the cost of the shortest path through other clinics.
"""

import dataclasses

import numpy as np
from scipy.sparse import csgraph

from humops_lite.distribution.problem import Problem
from humops_lite.distribution.solver.column_generation import solve_by_column_generation
from humops_lite.distribution.solver.formulation import (
    Flows,
    Indices,
    Options,
    Program,
    Solution,
)


def reduces_to_shortest_paths(problem: Problem, options: Options) -> bool:
    """Say whether this is a transshipment model for which the reduction is exact."""
    return (
        options.recourse == "transshipment"
        and options.hold_at_districts
        and options.cap_shortage
        and options.relays
        and (options.stages == 2 or problem.late_cost_factor <= 1)
        and problem.recourse_cost_factor <= 1
    )


def solve_by_shortest_paths(program: Program) -> Solution:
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
    solution = solve_by_column_generation(
        dataclasses.replace(
            program,
            arc_cost=direct,
            # This prices only stock placed before the season, so it fixes q at 0.
            delivery_cost=np.full(program.delivery_cost.shape, np.inf),
        )
    )
    return solution._replace(flows=_legs(solution.flows, previous))


def _legs(paths: Flows, previous: Indices) -> Flows:
    """Walk all the paths back from their clinics together, a leg at a time.

    ``previous[k, i]`` is the facility before i on the shortest path from district k.
    """
    districts = len(previous)
    legs: list[Flows] = []
    going = paths.amount > 0
    while not legs or going.any():
        node, source, clinic, amount = paths.where(going)
        origin = previous[source, districts + clinic]
        legs.append(Flows(node, origin, clinic, amount))
        paths, going = Flows(node, source, origin - districts, amount), origin != source
    return Flows(*map(np.concatenate, zip(*legs, strict=True)))
