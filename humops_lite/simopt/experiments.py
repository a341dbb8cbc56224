"""Studies of a cost surface, and of how the searches fare on it.

A *surface* is the result of an exhaustive search.
"""

import itertools
import math
import time
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import pandas as pd

from humops_lite import simopt
from humops_lite.core import checks
from humops_lite.core.checks import Seed
from humops_lite.core.progress import progress
from humops_lite.simopt import cases
from humops_lite.simopt.problem import METHODS, Pair

__all__ = ["local_minima", "misses", "race", "replay", "unimodality_breaks"]


def replay(
    surface: simopt.Policy, method: str, *, seed: Seed = 0
) -> simopt.SearchResult:
    """Run a search on known costs. It takes the steps that `optimize` would take."""
    costs = _whole(surface).costs
    return simopt.search_grid(
        objective=lambda s, S: costs[s, S],
        levels=surface.levels,
        method=method,
        seed=seed,
    )


def local_minima(surface: simopt.Policy) -> list[Pair]:
    """List the pairs strictly cheaper than all their neighbours, best first."""
    costs = _whole(surface).costs
    beaten = {
        here
        for lines in _lines(surface.levels).values()
        for line in lines
        for step in itertools.pairwise(line)
        for here, there in (step, step[::-1])
        if costs[here] >= costs[there]
    }
    return sorted((pair for pair in costs if pair not in beaten), key=costs.__getitem__)


def unimodality_breaks(surface: simopt.Policy) -> dict[str, float]:
    """Give the share of significant steps that go uphill towards their line's minimum.

    There is one share for the ``"columns"`` and one for the ``"rows"``. A step between
    adjacent cells is significant if an unpaired z-test at 95% says the costs differ.
    Section 2.3.3.1 does not state its test, and this is our reading of it.
    """
    shares = {}
    for name, lines in _lines(_whole(surface).levels).items():
        wrong = [step for line in lines for step in _wrong_way(surface, line)]
        shares[name] = sum(wrong) / max(len(wrong), 1)
    return shares


def misses(drugs: Iterable[int]) -> pd.DataFrame:
    """Try each heuristic on some of `cases.made_up_drug`, on the source's grid.

    Gives a row for each drug and method, with the pairs tried and ``excess``: how far
    the cost found is above the grid's best on the same paths, as a fraction of it.
    """
    rows = []
    for number in progress(drugs, label="drugs"):
        surface = cases.made_up_surface(number)
        for method in METHODS[1:]:
            found = replay(surface, method, seed=number)
            excess = found.objective / surface.cost_per_day - 1
            rows.append((number, method, found.evaluations, excess))
    return pd.DataFrame(rows, columns=["drug", "method", "evaluations", "excess"])


def race(
    problem: simopt.Problem, replications: Iterable[int], *, fresh: simopt.Scenarios
) -> pd.DataFrame:
    """Time the source's three searches on its grid, as in Figure 2.4.

    Gives a row for each sample size and method, with the policy, the cost ``claimed``
    by the search, the cost on the ``fresh`` paths, and the processor ``seconds``.
    """
    rows = []
    for count in replications:
        years = simopt.sample_scenarios(problem, replications=count)
        for method in METHODS[:3]:
            start = time.process_time()
            found = simopt.optimize(
                problem, scenarios=years, levels=cases.LEVELS, method=method
            )
            seconds = time.process_time() - start
            policy: dict[str, Any] = {
                "reorder_point": found.reorder_point,
                "order_up_to": found.order_up_to,
            }
            scored = simopt.simulate(problem, **policy, scenarios=fresh)
            rows.append(
                {"replications": count, "method": method}
                | {name: getattr(found, name) for name in (*policy, "evaluations")}
                | {"claimed": found.cost_per_day, "fresh": scored.cost_per_day}
                | {"seconds": seconds}
            )
    return pd.DataFrame(rows)


def _whole(surface: simopt.Policy) -> simopt.Policy:
    if not checks.instance("surface", surface, simopt.Policy).best_on_grid:
        raise checks.invalid("surface", surface.method, "from an exhaustive search")
    return surface


def _lines(levels: Sequence[float]) -> dict[str, list[list[Pair]]]:
    """List the grid's columns, which fix S, and its rows, which fix s."""
    return {
        "columns": [[(s, S) for s in levels if s <= S] for S in levels],
        "rows": [[(s, S) for S in levels if s <= S] for s in levels],
    }


def _wrong_way(surface: simopt.Policy, line: Sequence[Pair]) -> Iterator[bool]:
    """Say of each significant step on a line whether it breaks unimodality."""
    costs, errors = surface.costs, surface.cost_standard_errors
    bottom = min(line, key=costs.__getitem__)
    for here, there in itertools.pairwise(line):
        rise = costs[there] - costs[here]
        if abs(rise) > 1.96 * math.hypot(errors[here], errors[there]):
            yield (rise > 0) == (here < bottom)
