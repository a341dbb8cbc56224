"""The exact chain of two pharmacies that share, solved by state reduction.

`textbook.long_run` solves all (S1 + 2)(S2 + 2) balance equations, the source's (D.1.1)
to (D.1.14). In nearly all of those states both suppliers are down. The chain enters
them only from the *boundary*, where one supplier is up and so one shelf is full. Then
nothing happens but demand, and the fundamental matrix, (7) of chapter 9, tells where it
goes. That leaves the boundary alone, with S1 + S2 + 2 unknowns, and is exact.

Seen from one pharmacy, with d the units that it has used:

============ ==================================================================
boundary[d]  its supplier is down and the other is up; the last entry is empty
last_unit[d] both are down, and the other pharmacy has one unit left
lending[d]   both are down, and the other pharmacy is empty
down[d]      its supplier is down, whatever the other does
============ ==================================================================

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
from humops_lite.sharing.solver.fundamental_matrix import FundamentalMatrix
from humops_lite.sharing.solver.results import Flows

MOST_EXACT_LEVEL = 20_000


class Probabilities(NamedTuple):
    """The long-run probabilities, seen from one pharmacy."""

    boundary: Floats
    lending: Floats
    down: Floats


class Chain:
    """Solves one problem at any levels, and keeps its matrix between them."""

    def __init__(self, problem: Problem) -> None:
        self._pair = sites(problem)
        self._matrix: FundamentalMatrix | None = None

    def flows(self, levels: Levels) -> Flows:
        """Give the exact long-run averages."""
        (one, two), sides = self._pair, self.solve(levels)
        last_units = sides[0].lending[-1] + sides[1].lending[-1]
        all_out = (one.demand + two.demand) * last_units / (one.recovery + two.recovery)
        rows = []
        for k, site in enumerate(self._pair):
            left = np.arange(levels[k], 0, -1)
            stock = levels[k] * site.up_fraction + left @ sides[k].down
            borrowing = sides[k].boundary[-1] + sides[1 - k].lending.sum()
            rows.append((stock, site.demand * borrowing, site.demand * all_out))
        return Flows(*zip(*rows, strict=True))

    def solve(self, levels: Levels) -> list[Probabilities]:
        """Find the boundaries that the balance equations give back unchanged.

        The equations are linear, x = M x + source, and GMRES solves them with a dozen
        or so products by M, which is never written out.
        """
        matrix = self._matrix_for(levels)
        exits = [matrix.exit_times(k, levels) for k in (0, 1)]

        def balance(boundaries: Floats, source: float) -> list[Probabilities]:
            both = boundaries[: levels[0] + 1], boundaries[levels[0] + 1 :]
            crossing = matrix.products(both[0][-2::-1].copy(), both[1][-2::-1].copy())
            sides = []
            for k, (skipped, times) in enumerate(exits):
                own, other = self._pair[k], self._pair[1 - k]
                last_unit = own.failure * crossing[k]  # this supplier failed second
                n = levels[k] - skipped  # or it failed first:
                last_unit[skipped:] += (
                    other.failure * np.convolve(both[k][:n], times)[:n]
                )
                sides.append(
                    _balance_one(own, other, last_unit, both[1 - k][-1], source)
                )
            return sides

        def step(boundaries: Floats, source: float) -> Floats:
            return np.concatenate(
                [side.boundary for side in balance(boundaries, source)]
            )

        size = sum(levels) + 2
        operator = LinearOperator((size, size), lambda x: x - step(x, 0.0), dtype=float)
        source = step(np.zeros(size), 1.0)
        boundaries, _ = gmres(operator, source, rtol=1e-12, restart=40, maxiter=10)
        sides = balance(boundaries, 1.0)
        # Judged against the boundaries, since rounding can hide 1e-12 of a tiny source.
        residual = np.concatenate([side.boundary for side in sides]) - boundaries
        if not np.linalg.norm(residual) <= 1e-9 * np.linalg.norm(boundaries):
            raise SolverError(f"The balance equations did not converge at {levels}.")
        return sides

    def _matrix_for(self, levels: Levels) -> FundamentalMatrix:
        checks.size_limit(
            "order_up_to",
            max(levels),
            limit=MOST_EXACT_LEVEL,
            advice="Use method='paper', or count daily_demand in packs.",
        )
        if self._matrix is None:
            self._matrix = FundamentalMatrix(*self._pair, levels)
        elif np.greater(levels, self._matrix.shape).any():  # a search: leave it room
            wanted = np.multiply(levels, 9) // 8 + 8
            rows, columns = np.minimum(wanted, MOST_EXACT_LEVEL).tolist()
            self._matrix = None  # free it before the next is made
            self._matrix = FundamentalMatrix(*self._pair, (rows, columns))
        return self._matrix


def _balance_one(
    own: Site, other: Site, last_unit: Floats, other_empty: float, source: float
) -> Probabilities:
    """Balance the flows into and out of each of one pharmacy's sets of states.

    `other_empty` is the last entry of the other's boundary. `source` scales the flow
    out of the states with this supplier up, whose probability is known in advance.
    """
    demand, recoveries = own.demand + other.demand, own.recovery + other.recovery
    failing = source * own.failure * own.up_fraction

    inflow = other.demand * last_unit
    inflow[0] += own.failure * other_empty
    lending = _recurrence(inflow, demand, recoveries)

    inflow = -other.demand * lending  # each loan moves the count up by one
    inflow[1:] += other.demand * lending[:-1]
    inflow[0] += failing
    down = _recurrence(inflow, own.demand, own.recovery)
    empty = (own.demand * down[-1] + other.demand * lending[-1]) / own.recovery

    # The other's recovery brings in down - boundary; its second term joins the outflow.
    inflow = other.recovery * down
    inflow[0] += failing * other.up_fraction
    leaving = other.failure + recoveries
    boundary = _recurrence(inflow, own.demand, leaving)
    last = (own.demand * boundary[-1] + other.recovery * empty) / leaving
    return Probabilities(boundary=np.append(boundary, last), lending=lending, down=down)


def _recurrence(inflow: Floats, onward: float, leaving: float) -> Floats:
    """Solve ``(onward + leaving) p[d] = onward p[d - 1] + inflow[d]`` for p."""
    return lfilter([1.0], [onward + leaving, -onward], inflow)
