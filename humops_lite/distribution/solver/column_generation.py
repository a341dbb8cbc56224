"""Column generation: solve with a few arcs, and add those of negative reduced cost.

The reduced cost of an arc is equation (7) of chapter 4. When no missing arc has a
negative one, the dual values are feasible for the program with every arc, and so the
solution is optimal for that program too.

``textbook.py`` builds a new PuLP model in each round, and gives a new arc to every
scenario. Here HiGHS is called directly, so that it restarts from its last basis. It
starts from each clinic's cheapest arcs, and adds an arc only at the nodes of the
scenario tree that need it. These change the number of rounds, not the stopping rule.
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
_DEVEX = 1  # HiGHS's code for the Devex pricing rule


def solve_by_column_generation(program: Program) -> Solution:
    """Solve the restricted program, price the missing arcs, add some, and repeat."""
    highs = _new_solver(program)
    _add_balances(highs, program)
    if program.has_equity:
        _add_equity(highs, program)
    first_arc, arcs = highs.getNumCol(), _nearest_arcs(program)
    _add_arcs(highs, program, arcs)

    for _ in progress(itertools.count(), label="solving"):
        if not _run_simplex(highs):
            continue
        duals = np.array(highs.getSolution().row_dual)
        new = _improving_arcs(program, duals, arcs)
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


def _new_solver(program: Program) -> Any:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("presolve", "off")
    highs.setOptionValue("simplex_iteration_limit", _PIVOTS_A_ROUND)
    if np.isinf(program.arc_cost[program.districts :]).all():  # few restarts to come
        highs.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)
    return highs


def _run_simplex(highs: Any) -> bool:
    """Make a round of pivots, and say whether they reached the optimum."""
    highs.run()
    status = highs.getModelStatus()
    if status == highspy.HighsModelStatus.kIterationLimit:
        return False
    if status != highspy.HighsModelStatus.kOptimal:
        words = highs.modelStatusToString(status)
        raise SolverError(f"distribution was not solved to optimality: {words}.")
    return True


def _add_balances(highs: Any, program: Program) -> None:
    """Add the chapter's constraints (1) to (3), and all the columns but the arcs."""
    options, districts, demand = program.options, program.districts, program.demand
    nodes, facilities = len(demand), len(program.arc_cost)
    row = np.arange(nodes * facilities).reshape(nodes, facilities)
    early = np.unique(program.parent[program.parent >= 0])

    # (2) and (3): stock + received - sent + shortage - carried over >= demand.
    lower = np.hstack([np.zeros((nodes, districts)), demand])
    upper = np.full(lower.shape, np.inf)
    upper[early] = lower[early]
    if not options.allow_surplus:
        upper[:, districts:] = demand
    _add_rows(highs, lower.ravel(), upper.ravel())

    # Each facility has a stock balance at each node. Without relays a second block of
    # rows follows: opening stock - sent >= 0.
    row_blocks = [row] if options.relays else [row, row + row.size]
    if not options.relays:
        _add_rows(highs, np.zeros(row.size), np.full(row.size, np.inf))

    # The stocks r and q. No arc has a capacity, so each takes its cheapest route.
    routes = program.district_cost[:, None] + program.delivery_cost
    cost = np.append(program.district_cost, routes.min(axis=0))
    least, most = np.zeros(facilities), np.where(np.isfinite(cost), np.inf, 0)
    if not options.hold_at_districts:
        most[:districts] = 0
    if program.fixed_stock is not None:
        least = most = program.fixed_stock
        cost = np.zeros(facilities)
    stocked = np.vstack([rows[program.parent < 0] for rows in row_blocks]).T
    _add_columns(highs, np.where(most > 0, cost, 0), stocked, 1, least=least, most=most)

    # The shortages z.
    penalties = np.outer(program.probability, program.penalty).ravel()
    caps = demand.ravel() if options.cap_shortage else np.inf
    _add_columns(highs, penalties, row[:, districts:].reshape(-1, 1), 1, most=caps)

    # With three stages, the stock carried over from an early node to its children.
    for node in early:
        children = [rows[program.parent == node] for rows in row_blocks]
        linked = np.vstack([row[node], *children]).T
        signs = [-1] + [1] * (linked.shape[1] - 1)
        _add_columns(highs, np.zeros(facilities), linked, signs)

    if program.fixed_stock is None:  # (1)
        _add_rows(highs, [0], [program.supply], np.ones((1, facilities)))


def _add_equity(highs: Any, program: Program) -> None:
    """Add the columns and rows that make the chapter's equity charge (8) linear."""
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
    if program.options.equity == "deviation":
        # Deviations from a mean add up to 0, so those above it are half of the total.
        costs = np.append(np.zeros(scenarios), 2 * np.repeat(weights, clinics))
        blocks = [
            [-z, to_all, sparse.eye_array(cells)],  # excess >= z - mean
            [to_all.T @ z, -clinics * each, None],  # at best, mean is the mean of z
        ]
    elif program.options.equity == "max":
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


def _improving_arcs(program: Program, duals: Floats, known: Indices) -> Indices:
    """Solve the pricing problem: list new arcs whose reduced cost (7) is negative.

    At each node, only the best arc into and the best out of each facility are listed.
    """
    facilities, clinics = program.arc_cost.shape
    senders = np.flatnonzero(np.isfinite(program.arc_cost).any(axis=1))
    cost, found = program.arc_cost[senders], [np.zeros((3, 0), dtype=int)]
    blocks = 1 if program.options.relays else 2  # of rows
    duals = duals[: blocks * len(program.demand) * facilities]
    duals = duals.reshape(blocks, -1, facilities)
    for node in np.flatnonzero(program.probability) if senders.size else []:
        dual_sender = duals[:, node, senders].sum(axis=0)
        dual_receiver = duals[0, node, -clinics:]
        weight = program.probability[node] * program.cost_factor[node]
        reduced = np.full(cost.shape, np.inf)
        np.multiply(weight, cost, out=reduced, where=np.isfinite(cost))
        reduced += dual_sender[:, None] - dual_receiver
        _, origin, clinic = known[:, known[0] == node]
        reduced[np.searchsorted(senders, origin), clinic] = 0
        best = np.zeros(reduced.shape, dtype=bool)
        best[reduced.argmin(axis=0), np.arange(clinics)] = True
        best[np.arange(len(senders)), reduced.argmin(axis=1)] = True
        origin, clinic = np.nonzero(best & (reduced < -_TOLERANCE))
        found.append(np.array([np.full(len(origin), node), senders[origin], clinic]))
    return np.hstack(found)


def _add_arcs(highs: Any, program: Program, arcs: Indices) -> None:
    """Add a column per arc, which takes a unit from one balance row to another."""
    node, origin, clinic = arcs
    facilities = len(program.arc_cost)
    ends, entries = [origin, program.districts + clinic], [-1, 1]
    if not program.options.relays:  # it also draws on the sender's opening stock
        ends, entries = [*ends, origin + len(program.demand) * facilities], [-1, 1, -1]
    weight = (program.probability * program.cost_factor)[node]
    rows = node[:, None] * facilities + np.column_stack(ends)
    _add_columns(highs, weight * program.arc_cost[origin, clinic], rows, entries)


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
