"""Recompute the rows of published.csv: Czerniak (2023), Chapter 2 and Appendix A."""

import math

from humops_lite import simopt
from humops_lite.simopt import cases, experiments
from humops_lite.simopt.problem import cost_scale
from humops_lite.simopt.solver import binary
from humops_lite.simopt.solver.grid import Grid
from humops_lite.teaching.ledger import Computed, Verdict

_SIZES = (100, 500, 5000)


def recompute() -> dict[str, Computed]:
    """Give the computed value of every row, by id."""
    surface = cases.paper_surface(5000)
    breaks = experiments.unimodality_breaks(surface)
    dips = experiments.local_minima(surface)
    return {
        "simopt-01": 100 * breaks["columns"],
        "simopt-02": 100 * breaks["rows"],
        "simopt-03": _nine_values(),
        "simopt-04": 2 * 1.96 * max(surface.cost_standard_errors.values()),
        "F22-dips": Verdict(min(breaks.values()) > 0, f"{len(dips)} local minima"),
        "F22-flat": _flat_start(surface),
        "forced-search": _forced_search(),
        "warm-up": _warm_up(surface),
        **_searches(),
    }


def _nine_values() -> str:
    values = (100, 99, 75, 72, 84, 88, 94, 100, 106)
    grid = Grid(range(9), lambda pairs: [values[int(S)] for _, S in pairs])
    binary.bisect(grid, grid.row((0, 0)))
    # Three cells about each midpoint, with repeats left out.
    seen = list(grid.values.values())
    return f"{seen[1]}, {seen[4]}, {grid.values[grid.best]}"


def _flat_start(surface: simopt.Policy) -> Verdict:
    column = {s: surface.costs[s, 5000] for s in surface.levels}
    flat = [s for s, cost in column.items() if cost == column[100]]
    return Verdict(len(flat) > 1, f"the same from s = 100 to {max(flat):,}")


def _searches() -> dict[str, Computed]:
    scale = cost_scale(simopt.base_case())
    gaps: dict[str, list[float]] = {"binary": [], "compass": []}
    work = []
    for surface in map(cases.paper_surface, _SIZES):
        found = {method: experiments.replay(surface, method) for method in gaps}
        for method, result in found.items():
            gaps[method].append((result.objective - surface.cost_per_day) / scale)
        work.append([result.evaluations for result in (*found.values(), surface)])
    return {
        "simopt-05": max(gaps["binary"]),
        "simopt-06": max(gaps["compass"]),
        "F24-work": Verdict(
            all(a < b < c for a, b, c in work),
            "{}, {} and {:,} pairs at 5,000".format(*work[-1]),
        ),
    }


def _forced_search() -> Verdict:
    surface = cases.made_up_surface(20)
    found = experiments.replay(surface, "binary")
    excess = found.objective / surface.cost_per_day - 1
    return Verdict(
        excess == 0,
        f"it stops at {found.path[-1]}, {excess:.1%} above {surface.path[-1]}",
    )


def _warm_up(first: simopt.Policy) -> Verdict:
    problem = simopt.base_case()
    later = simopt.simulate(
        problem,
        reorder_point=first.reorder_point,
        order_up_to=first.order_up_to,
        scenarios=simopt.sample_scenarios(problem, horizon_days=6 * 360, seed=1),
        warm_up_days=360,
    )
    noise = 1.96 * math.hypot(first.cost_standard_error, later.cost_standard_error)
    return Verdict(
        abs(later.cost_per_day - first.cost_per_day) <= noise,
        f"{first.cost_per_day:.2f} and {later.cost_per_day:.2f}; "
        f"chance explains {noise:.2f}",
    )
