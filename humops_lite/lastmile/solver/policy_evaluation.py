"""Policy evaluation: the exact costs of a fixed policy, by sparse linear algebra."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import SuperLU, splu

from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.lastmile.problem import Problem
from humops_lite.lastmile.solver.bellman import Bellman, Ints

_MOST_DISCOUNT = 0.999_999  # nearer to 1, rounding hides the gaps between actions


def require_discounting(problem: Problem, advice: str) -> None:
    """Refuse a problem whose costs over an endless future cannot be compared."""
    if problem.discount_factor > _MOST_DISCOUNT:
        allowed = f"at most {_MOST_DISCOUNT} over an infinite horizon ({advice})"
        raise checks.invalid("discount_factor", problem.discount_factor, allowed)


class Chain:
    """The Markov chain of one policy, observed just after each period's delivery.

    A *node* is a season, a road state and a level. From one node to the next, stock
    either falls or jumps to one of the few levels that the policy orders up to. So
    with nodes numbered by rising level, and those few last, the equations are almost
    triangular and elimination adds few entries. The numbering changes no result.
    """

    def __init__(self, model: Bellman, targets: Ints) -> None:
        seasons, environments, positions = model.shape
        self.discount, self.zero = model.discount, model.zero
        self.period_cost = model.order_cost(targets) + model.stock_cost[targets]

        states = np.arange(targets.size).reshape(model.shape)
        delivered = states[..., :1] + targets
        is_target = np.zeros(targets.size, dtype=bool)
        is_target[delivered[targets > model.positions]] = True
        nodes = states[..., model.first_allowed :].transpose(2, 0, 1).ravel()
        nodes = nodes[np.argsort(is_target[nodes], kind="stable")]
        numbers = np.zeros(targets.size, dtype=np.int32)
        numbers[nodes] = np.arange(len(nodes))
        self.node_of = numbers[delivered]

        # A row for each node, and a column for each next road state and demand.
        season, road, level = np.unravel_index(nodes, model.shape)
        firsts = (season + 1) % seasons * environments * positions + level
        steps = states[0, :, :1] - model.demands
        self._next = firsts[:, None] + steps.ravel()
        chances = model.roads[season, road, :, None] * model.chances
        self._chances = chances.reshape(self._next.shape)

    def discounted_cost(self) -> Floats:
        """Give the expected discounted cost from each state, before its delivery."""
        equations = _factorise(self._moves(), self.discount)
        later = equations.solve(self._expected(self.period_cost), trans="T")
        return self.period_cost + self.discount * later[self.node_of]

    def long_run_averages(self, tables: Sequence[ArrayLike]) -> list[float]:
        """Average each table over an endless run from an empty store and open road.

        The run ends up in a recurrent class. By the renewal-reward theorem its average
        is the mean amount between visits to one regeneration node, over the mean time
        between them. This is exact for periodic chains, and roads that never reopen.
        """
        moves = self._moves()
        moves.sum_duplicates()
        moves.eliminate_zeros()
        renewals, ones = _regeneration_nodes(moves), np.ones(moves.shape[0])
        elsewhere = ones.copy()
        elsewhere[renewals] = 0
        try:
            first_passage = _factorise(moves @ sparse.diags_array(elsewhere), 1.0)
        except RuntimeError:
            raise ValueError(
                "transitions or demand_pmf has a chance too small to tell from "
                "rounding error, and the long-run average depends on it. Set it to 0."
            ) from None
        amounts = np.column_stack([*map(self._expected, tables), ones])
        cycles = first_passage.solve(amounts, trans="T")[renewals]
        start = np.eye(1, len(ones), self.node_of[0, 0, self.zero])[0]
        reached = (first_passage.solve(start) @ moves)[renewals]
        return (reached / reached.sum() @ (cycles[:, :-1] / cycles[:, -1:])).tolist()

    def _expected(self, table: ArrayLike) -> Floats:
        """Give the mean of a table's entry for the next period, from each node."""
        return np.einsum("ij,ij->i", self._chances, np.ravel(table)[self._next])

    def _moves(self) -> sparse.csr_array:
        """Give the chance of going from each node to each other."""
        nodes, width = self._next.shape
        rows = np.arange(0, nodes * width + 1, width, dtype=np.int32)
        entries = self._chances.flatten(), self.node_of.ravel()[self._next.ravel()]
        return sparse.csr_array((*entries, rows), shape=(nodes, nodes))


def _regeneration_nodes(moves: sparse.csr_array) -> Ints:
    """Pick the most visited node of each recurrent class: a rare one loses digits."""
    _, classes = connected_components(moves, connection="strong")
    origins, ends = (classes[nodes] for nodes in moves.nonzero())
    closed = np.flatnonzero(~np.isin(classes, origins[origins != ends]))
    visits = _factorise(moves, _MOST_DISCOUNT).solve(np.ones(len(classes)))
    ranked = closed[np.argsort(-visits[closed])]
    return ranked[np.unique(classes[ranked], return_index=True)[1]]


def _factorise(moves: sparse.csr_array, discount: float) -> SuperLU:
    """Factorise the transpose of I - discount * moves, in the order given.

    Its diagonal dominates, so it needs no pivoting. Without pivoting, costs are only
    ever added, and a huge cost in one state cannot swamp a small one in another.
    """
    size, starts = moves.shape[0], moves.indptr
    values = np.insert(-discount * moves.data, starts[:-1], 1.0)
    places = np.insert(moves.indices, starts[:-1], np.arange(size))
    starts = starts + np.arange(size + 1, dtype=starts.dtype)
    system = sparse.csc_array((values, places, starts), shape=moves.shape)
    return splu(system, "NATURAL", diag_pivot_thresh=0, relax=1, panel_size=1)
