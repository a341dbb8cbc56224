"""The fast form: solve with a few arcs, and add others only where they would pay.

Hardly any of the arcs between clinics carry anything. The dual of a facility's stock
balance is what one more unit there would save. An arc is worth adding if its cost,
times the chance of its node, is less than the dual at its head minus that at its tail.
When no arc is, the duals are feasible for the program with every arc, and so the
solution is optimal for that program too. This is column generation.

Nothing limits the flow on an arc, so before the season every unit takes its cheapest
route, and the first stage is just a stock at each facility.

HiGHS is called directly because it can then restart from its last basis.
"""

import itertools
from typing import Any

import highspy
import numpy as np
from scipy import sparse

from humops_lite.core.checks import Floats
from humops_lite.core.lp import SolverError
from humops_lite.core.progress import progress
from humops_lite.distribution.solver.formulation import (
    Flows,
    Indices,
    Program,
    Solution,
)

_FROM_DISTRICTS, _FROM_CLINICS = 25, 6  # the cheapest arcs into a clinic, to start with
_TOLERANCE = 1e-7  # HiGHS's own, on a reduced cost
_PIVOTS_A_ROUND = 10_000  # control returns between rounds, so Ctrl-C works
_DEVEX = 1


def solve_by_pricing(program: Program) -> Solution:
    """Find the optimum of the program with all arcs, without writing them all."""
    highs: Any = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("presolve", "off")
    highs.setOptionValue("simplex_iteration_limit", _PIVOTS_A_ROUND)
    if np.isinf(program.arc_cost[program.districts :]).all():  # few restarts to come
        highs.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)
    _add_balances(highs, program)
    if program.has_equity:
        _add_equity(highs, program)
    first_arc, arcs = highs.getNumCol(), _nearest_arcs(program)
    _add_arcs(highs, program, arcs)

    for _ in progress(itertools.count(), label="solving"):
        highs.run()
        status = highs.getModelStatus()
        if status == highspy.HighsModelStatus.kIterationLimit:
            continue
        if status != highspy.HighsModelStatus.kOptimal:
            words = highs.modelStatusToString(status)
            raise SolverError(f"distribution was not solved to optimality: {words}.")
        new = _paying_arcs(program, np.array(highs.getSolution().row_dual), arcs)
        if not new.size:
            break
        _add_arcs(highs, program, new)
        arcs = np.hstack([arcs, new])

    values, facilities = np.array(highs.getSolution().col_value), len(program.arc_cost)
    shortage = values[facilities : facilities + program.demand.size]
    return Solution(
        stock=values[:facilities],
        shortage=shortage.reshape(program.demand.shape),
        flows=Flows(arcs[0], arcs[1], arcs[2], values[first_arc:]),
    )


def _add_balances(highs: Any, program: Program) -> None:
    """Add a row per node and facility, then the columns that are not arcs.

    A row says: stock + received - sent + shortage - carried on >= demand.
    """
    rules, districts, demand = program.rules, program.districts, program.demand
    nodes, facilities = len(demand), len(program.arc_cost)
    row = np.arange(nodes * facilities).reshape(nodes, facilities)
    early = np.unique(program.parent[program.parent >= 0])
    lower = np.hstack([np.zeros((nodes, districts)), demand])
    upper = np.full(lower.shape, np.inf)
    upper[early] = lower[early]
    if not rules.allow_surplus:
        upper[:, districts:] = demand
    _add_rows(highs, lower.ravel(), upper.ravel())

    routes = program.district_cost[:, None] + program.delivery_cost
    cost = np.append(program.district_cost, routes.min(axis=0))
    least, most = np.zeros(facilities), np.where(np.isfinite(cost), np.inf, 0)
    if not rules.hold_at_districts:
        most[:districts] = 0
    if program.fixed_stock is not None:
        least = most = program.fixed_stock
        cost = np.zeros(facilities)
    stocked = row[program.parent < 0].T
    _add_columns(highs, np.where(most > 0, cost, 0), stocked, 1, least=least, most=most)

    penalties = np.outer(program.chance, program.penalty).ravel()
    caps = demand.ravel() if rules.cap_shortage else np.inf
    _add_columns(highs, penalties, row[:, districts:].reshape(-1, 1), 1, most=caps)

    for node in early:
        linked = np.vstack([row[node], row[program.parent == node]]).T
        signs = [-1] + [1] * (linked.shape[1] - 1)
        _add_columns(highs, np.zeros(facilities), linked, signs)
    if program.fixed_stock is None:
        _add_rows(highs, [0], [program.supply], np.ones((1, facilities)))


def _add_equity(highs: Any, program: Program) -> None:
    """Add the columns and rows that measure how unequal the season's shortages are."""
    weights, (nodes, clinics) = program.equity_weights, program.demand.shape
    scenarios, periods = program.paths.shape
    cells, each = scenarios * clinics, sparse.eye_array(scenarios)
    on_path = (np.repeat(np.arange(scenarios), periods), program.paths.ravel())
    visits = sparse.coo_array((np.ones(scenarios * periods), on_path))
    season = sparse.kron(visits, sparse.eye_array(clinics))  # sums the periods
    to_all = sparse.kron(each, np.ones((clinics, 1)))
    before = sparse.coo_array((cells, len(program.arc_cost)))
    after = sparse.coo_array(
        (cells, highs.getNumCol() - before.shape[1] - nodes * clinics)
    )
    z = sparse.hstack([before, season, after])

    blocks: list[list[Any]]
    if program.rules.equity == "deviation":
        # Deviations from a mean add up to 0, so those above it are half of the total.
        costs = np.append(np.zeros(scenarios), 2 * np.repeat(weights, clinics))
        blocks = [
            [-z, to_all, sparse.eye_array(cells)],  # excess >= z - mean
            [to_all.T @ z, -clinics * each, None],  # at best, mean is the mean of z
        ]
    elif program.rules.equity == "max":
        costs, blocks = weights, [[-z, to_all]]
    else:
        costs = np.append(weights, -weights)
        blocks = [[-z, to_all, None], [z, None, -to_all]]
    _add_columns(highs, costs, np.zeros((len(costs), 0), dtype=int), 1)
    matrix = sparse.block_array(blocks)
    rows = matrix.shape[0]
    _add_rows(highs, np.zeros(rows), np.full(rows, np.inf), matrix)


def _nearest_arcs(program: Program) -> Indices:
    """List the arcs to start from, as three rows: node, origin and clinic."""
    pairs = []
    tiers = (
        (0, program.districts, _FROM_DISTRICTS),
        (program.districts, None, _FROM_CLINICS),
    )
    for start, stop, count in tiers:
        cost = program.arc_cost[start:stop]
        origin = np.argsort(cost, axis=0, kind="stable")[:count]
        rank, clinic = np.nonzero(np.isfinite(np.take_along_axis(cost, origin, 0)))
        pairs.append([start + origin[rank, clinic], clinic])
    once, nodes = np.hstack(pairs), np.arange(len(program.demand))
    return np.vstack([np.repeat(nodes, once.shape[1]), np.tile(once, len(nodes))])


def _paying_arcs(program: Program, duals: Floats, known: Indices) -> Indices:
    """List each node's best new arc into and out of each facility, if it pays."""
    facilities, clinics = program.arc_cost.shape
    senders = np.flatnonzero(np.isfinite(program.arc_cost).any(axis=1))
    cost, found = program.arc_cost[senders], [np.zeros((3, 0), dtype=int)]
    for node in np.flatnonzero(program.chance) if senders.size else []:
        worth = duals[node * facilities : (node + 1) * facilities]
        reduced = program.chance[node] * cost + worth[senders, None] - worth[-clinics:]
        _, origin, clinic = known[:, known[0] == node]
        reduced[np.searchsorted(senders, origin), clinic] = 0
        best = np.zeros(reduced.shape, dtype=bool)
        best[reduced.argmin(axis=0), np.arange(clinics)] = True
        best[np.arange(len(senders)), reduced.argmin(axis=1)] = True
        origin, clinic = np.nonzero(best & (reduced < -_TOLERANCE))
        found.append(np.array([np.full(len(origin), node), senders[origin], clinic]))
    return np.hstack(found)


def _add_arcs(highs: Any, program: Program, arcs: Indices) -> None:
    node, origin, clinic = arcs
    ends = np.column_stack([origin, program.districts + clinic])
    cost = program.chance[node] * program.arc_cost[origin, clinic]
    _add_columns(highs, cost, node[:, None] * len(program.arc_cost) + ends, [-1, 1])


def _add_columns(
    highs: Any,
    cost: Floats,
    rows: Indices,
    entries: Any,
    *,
    least: Any = 0.0,
    most: Any = np.inf,
) -> None:
    """Add a column for each line of `rows`, with `entries` in the rows it lists."""
    count, height = rows.shape
    bounds = np.full(count, least, dtype=float), np.full(count, most, dtype=float)
    values = np.full(rows.shape, entries, dtype=float).ravel()
    starts = height * np.arange(count)
    highs.addCols(count, cost, *bounds, rows.size, starts, rows.ravel(), values)


def _add_rows(highs: Any, lower: Any, upper: Any, matrix: Any = None) -> None:
    rows = sparse.csr_array((len(lower), 1) if matrix is None else matrix)
    highs.addRows(
        len(lower), lower, upper, rows.nnz, rows.indptr[:-1], rows.indices, rows.data
    )
