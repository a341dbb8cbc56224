"""Simulate the two pharmacies in continuous time, with units that really expire."""

import itertools
import math
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike

from humops_lite.core import checks
from humops_lite.core.checks import Floats, Seed
from humops_lite.core.progress import progress
from humops_lite.core.sampling import standard_error
from humops_lite.sharing.problem import Levels, Problem, checked_levels, sites
from humops_lite.sharing.solver.results import Flows, SharingResult, report, total_cost
from humops_lite.sharing.solver.shelf import Spell, keep_full, run_down

_DEMANDS_IN_A_SPELL = 20_000  # longer spells are cut, to bound the memory
_MOST_DEMANDS = 10**10
_MOST_SPELLS_IN_A_RUN, _MOST_SPELLS = 10**6, 10**8


def simulate(
    problem: Problem,
    *,
    order_up_to: ArrayLike,
    days: float = 10_000,
    warm_up_days: float = 500,
    replications: int = 100,
    seed: Seed = 0,
) -> SharingResult:
    """Estimate the averages at given levels, as Appendix D.2.1 does.

    Both shelves start full and fresh, with the suppliers up. The oldest unit is issued
    first, and one that expires is replaced at once if the supplier is up. One seed
    gives the same outages and demands at all levels and shelf lives, and in the three
    systems with two suppliers, so that comparisons are paired.

    Parameters
    ----------
    problem
        Demand, suppliers, costs and the system.
    order_up_to
        :math:`(S_1, S_2)` in whole units from 1, or one number for both.
    days, warm_up_days
        The days counted in each run, and those before them that are not.
    replications
        The number of independent runs, at least 2.
    seed
        For outages and demands.

    Returns
    -------
    SharingResult
        Means over the runs, with `waste_per_day` and the total's `standard_error`.

    Examples
    --------
    >>> from humops_lite.sharing import base_case, evaluate
    >>> problem = base_case(daily_demand=1, shelf_life_days=None)
    >>> run = simulate(problem, order_up_to=20, replications=10)
    >>> exact = evaluate(problem, order_up_to=20)
    >>> abs(run.total_cost - exact.total_cost) < 3 * run.standard_error
    True
    """
    checks.instance("problem", problem, Problem)
    levels = checked_levels(order_up_to)
    days = checks.number("days", days, at_least=0.01, at_most=1e7)
    warm_up = checks.number("warm_up_days", warm_up_days, at_least=0, at_most=1e7)
    count = checks.integer("replications", replications, at_least=2, at_most=10**6)
    _check_size(problem, warm_up + days, count)
    rng = checks.generator(seed)

    runs = np.zeros((4, 2, count))  # stock, borrowed, lost, expired; by pharmacy
    for run in progress(range(count), label="simulate"):
        shelves = [np.empty(0), np.empty(0)]
        for start, end, up, demands in spells(problem, warm_up, warm_up + days, rng):
            totals = play(problem, levels, shelves, up, demands, start, end)
            if start >= warm_up:
                runs[:, :, run] += totals / days

    each = total_cost(sites(problem), Flows(*runs[:3]))
    stock, borrowed, lost, expired = runs.mean(axis=2)
    return report(
        problem,
        levels,
        Flows(stock, borrowed, lost),
        waste_per_day=expired,
        standard_error=float(standard_error(each)),
    )


def spells(
    problem: Problem, warm_up: float, horizon: float, rng: np.random.Generator
) -> Iterator[tuple[float, float, list[bool], list[Floats]]]:
    """Draw one run, as spells: start, end, which suppliers are up, and demand times."""
    pair = sites(problem)
    changes = [_changes(site.failure, site.recovery, horizon, rng) for site in pair]
    if problem.system == "one_supplier":
        changes[1] = changes[0]
    pieces = math.ceil(horizon * sum(s.demand for s in pair) / _DEMANDS_IN_A_SPELL)
    grid = np.linspace(0, horizon, max(pieces, 1) + 1)
    cuts = np.unique(np.concatenate([*changes, grid, [warm_up]]))
    ups = np.array([np.searchsorted(c, cuts, side="right") % 2 == 0 for c in changes])
    for (start, end), up in zip(itertools.pairwise(cuts), ups.T.tolist(), strict=False):
        counts = [rng.poisson(site.demand * (end - start)) for site in pair]
        yield start, end, up, [np.sort(rng.uniform(start, end, n)) for n in counts]


def play(
    problem: Problem,
    levels: Levels,
    shelves: list[Floats],
    up: Sequence[bool],
    demands: Sequence[Floats],
    start: float,
    end: float,
) -> Floats:
    """Move `shelves` on by a spell; total the stock, loans, losses and expiries.

    Neither pharmacy affects the other until one is empty, and that one stays empty for
    the rest of the spell. So we follow it first, and hand its unmet demands over.
    """
    life = problem.shelf_life_days or math.inf

    def follow(k: int, times: Floats) -> Spell:
        if not up[k]:
            return run_down(shelves[k], times, start, end)
        fresh = np.full(levels[k] - len(shelves[k]), start + life)
        return keep_full(np.append(shelves[k], fresh), times, start, end, life=life)

    outcomes = [follow(k, demands[k]) for k in (0, 1)]
    first = int(outcomes[1].empty_at < outcomes[0].empty_at)
    served, borrowed = [outcome.served for outcome in outcomes], [0, 0]
    asked, second = demands[first][served[first] :], 1 - first
    lends = problem.system != "separate" and (up[second] or problem.system != "hoard")
    if lends and len(asked):
        merged = np.sort(np.concatenate([demands[second], asked]))
        outcomes[second] = follow(second, merged)
        met = outcomes[second].served
        borrowed[first] = int((asked <= merged[met - 1]).sum()) if met else 0
        served[first] += borrowed[first]
        served[second] = met - borrowed[first]

    shelves[:] = [outcome.shelf for outcome in outcomes]
    return np.array(
        [
            [outcome.unit_days for outcome in outcomes],
            borrowed,
            [len(times) - n for times, n in zip(demands, served, strict=True)],
            [outcome.expired for outcome in outcomes],
        ]
    )


def _changes(
    failure: float, recovery: float, horizon: float, rng: np.random.Generator
) -> Floats:
    """Draw the times at which a supplier fails and recovers, in turn."""
    times, now = [], 0.0
    for rate in itertools.cycle([failure, recovery] if failure else []):
        now += rng.exponential(1 / rate)
        if now >= horizon:
            break
        times.append(now)
    return np.array(times)


def _check_size(problem: Problem, horizon: float, replications: int) -> None:
    pair = sites(problem)
    demands = horizon * sum(site.demand for site in pair)
    changes = horizon * sum(2 * site.failure * site.up_fraction for site in pair)
    lives = horizon / (problem.shelf_life_days or math.inf)
    spells = "outages and shelf lives (mean_up_days, shelf_life_days)"
    for what, size, limit in [
        ("demands (daily_demand) in all runs", demands * replications, _MOST_DEMANDS),
        (f"{spells} in a run", changes + lives, _MOST_SPELLS_IN_A_RUN),
        (f"{spells} in all runs", (changes + lives) * replications, _MOST_SPELLS),
    ]:
        checks.size_limit(
            f"The number of {what}",
            float(np.ceil(size)),
            limit=limit,
            advice="Use fewer days, warm_up_days or replications, or use evaluate.",
        )
