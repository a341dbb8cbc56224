"""The exact chain of two pharmacies that share, equations (D.1.1) to (D.1.14).

The chain has (S1 + 2)(S2 + 2) states, and in nearly all of them both suppliers are
down. It enters that square only from its two *edges*, where one supplier is up and so
one shelf is full. Inside, nothing happens but demand, so a binomial table tells where
it goes. The balance equations then close on the edges alone: S1 + S2 + 2 unknowns.
Nothing is approximated.

Seen from one pharmacy, with d the units that it has used:

========== ===================================================================
edge[d]    its supplier is down and the other is up; the last entry is empty
brink[d]   both are down, and the other pharmacy has one unit left
lending[d] both are down, and the other pharmacy is empty
down[d]    its supplier is down, whatever the other does
========== ===================================================================

Each is the long-run probability of those states.
"""

from typing import NamedTuple

import numpy as np
from scipy.signal import lfilter
from scipy.sparse.linalg import LinearOperator, gmres

from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.lp import SolverError
from humops_lite.sharing.problem import Levels, Problem, Site, sites
from humops_lite.sharing.solver.results import Flows
from humops_lite.sharing.solver.splits import Table

MOST_EXACT_LEVEL = 20_000


class Side(NamedTuple):
    """The long-run probabilities, seen from one pharmacy."""

    edge: Floats
    lending: Floats
    down: Floats


class Chain:
    """Solves one problem at any levels, and keeps its table between them."""

    def __init__(self, problem: Problem) -> None:
        self._pair = sites(problem)
        self._table: Table | None = None

    def flows(self, levels: Levels) -> Flows:
        """Give the exact long-run averages."""
        (one, two), sides = self._pair, self.solve(levels)
        last_units = sides[0].lending[-1] + sides[1].lending[-1]
        all_out = (one.demand + two.demand) * last_units / (one.recovery + two.recovery)
        rows = []
        for k, site in enumerate(self._pair):
            left = np.arange(levels[k], 0, -1)
            stock = levels[k] * site.up_fraction + left @ sides[k].down
            borrowing = sides[k].edge[-1] + sides[1 - k].lending.sum()
            rows.append((stock, site.demand * borrowing, site.demand * all_out))
        return Flows(*zip(*rows, strict=True))

    def solve(self, levels: Levels) -> list[Side]:
        """Find the edges that the balance equations give back unchanged.

        The equations are linear, edges = M edges + source, and GMRES solves them with
        a dozen or so products by M, which is never written out.
        """
        table = self._table_for(levels)
        rims = [table.rim(k, levels) for k in (0, 1)]

        def balance(edges: Floats, source: float) -> list[Side]:
            both = edges[: levels[0] + 1], edges[levels[0] + 1 :]
            crossing = table.products(both[0][-2::-1].copy(), both[1][-2::-1].copy())
            sides = []
            for k, (skipped, rim) in enumerate(rims):
                own, other = self._pair[k], self._pair[1 - k]
                brink = own.failure * crossing[k]  # this supplier failed second
                n = levels[k] - skipped  # or it failed first:
                brink[skipped:] += other.failure * np.convolve(both[k][:n], rim)[:n]
                sides.append(_side(own, other, brink, both[1 - k][-1], source))
            return sides

        def step(edges: Floats, source: float) -> Floats:
            return np.concatenate([side.edge for side in balance(edges, source)])

        size = sum(levels) + 2
        operator = LinearOperator((size, size), lambda x: x - step(x, 0.0), dtype=float)
        source = step(np.zeros(size), 1.0)
        edges, _ = gmres(operator, source, rtol=1e-12, restart=40, maxiter=10)
        sides = balance(edges, 1.0)
        # Judged against the edges, since rounding can hide 1e-12 of a tiny source.
        residual = np.concatenate([side.edge for side in sides]) - edges
        if not np.linalg.norm(residual) <= 1e-9 * np.linalg.norm(edges):
            raise SolverError(f"The balance equations did not converge at {levels}.")
        return sides

    def _table_for(self, levels: Levels) -> Table:
        checks.size_limit(
            "order_up_to",
            max(levels),
            limit=MOST_EXACT_LEVEL,
            advice="Use method='paper', or count daily_demand in packs.",
        )
        if self._table is None:
            self._table = Table(*self._pair, levels)
        elif np.greater(levels, self._table.shape).any():  # a search: leave it room
            wanted = np.multiply(levels, 9) // 8 + 8
            rows, columns = np.minimum(wanted, MOST_EXACT_LEVEL).tolist()
            self._table = None  # free it before the next is made
            self._table = Table(*self._pair, (rows, columns))
        return self._table


def _side(
    own: Site, other: Site, brink: Floats, other_empty: float, source: float
) -> Side:
    """Balance the flows into and out of each of one pharmacy's sets of states.

    `other_empty` is the last entry of the other's edge. `source` scales the flow out
    of the states with this supplier up, whose probability is known in advance.
    """
    demand, recoveries = own.demand + other.demand, own.recovery + other.recovery
    failing = source * own.failure * own.up_fraction

    inflow = other.demand * brink
    inflow[0] += own.failure * other_empty
    lending = _drain(inflow, demand, recoveries)

    inflow = -other.demand * lending  # each loan moves the count up by one
    inflow[1:] += other.demand * lending[:-1]
    inflow[0] += failing
    down = _drain(inflow, own.demand, own.recovery)
    empty = (own.demand * down[-1] + other.demand * lending[-1]) / own.recovery

    # The other's recovery brings in down - edge; its second term joins the outflow.
    inflow = other.recovery * down
    inflow[0] += failing * other.up_fraction
    leaving = other.failure + recoveries
    edge = _drain(inflow, own.demand, leaving)
    last = (own.demand * edge[-1] + other.recovery * empty) / leaving
    return Side(edge=np.append(edge, last), lending=lending, down=down)


def _drain(inflow: Floats, onward: float, leaving: float) -> Floats:
    """Solve ``(onward + leaving) p[d] = onward p[d - 1] + inflow[d]`` for p."""
    return lfilter([1.0], [onward + leaving, -onward], inflow)
