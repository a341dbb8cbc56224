"""The source's experiments, on stand-in demand. Each gives a table with a row a run.

Except in `guesses`, the columns are the experiment's own, then ``strategy``,
``shortage``, ``waste``, ``changes`` and ``run``, the whole `Simulation`. ``shift`` is
``"rise"`` (from 98 a day, by 150%) or ``"fall"`` (from 43, by 90%).

`profiles` has the source's 1,000 replications. To be quick, `guesses` has 500 and the
others 200. Results are kept, so a second call costs nothing.
"""

import functools
import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from humops_lite.adaptive import Policy, cases, misestimation_ratio
from humops_lite.adaptive.cases import OUTAGE_DAYS, SHIFTS, WARM_UP, profile
from humops_lite.adaptive.solver import ranking
from humops_lite.adaptive.solver.results import play
from humops_lite.adaptive.solver.schedules import STRATEGIES, History, Schedule

__all__ = ["budgets", "guesses", "lengths", "profiles", "weightings", "windows"]

Rows = Iterator[dict[str, Any]]
_RUNS = 200
_WINDOWS = (7, 14, 28, 56, 105)


def _table(rows: Callable[[], Rows]) -> Callable[[], pd.DataFrame]:
    kept = functools.cache(lambda: list(rows()))
    return functools.update_wrapper(
        lambda: pd.DataFrame(kept()),
        rows,
        assigned=("__name__", "__doc__", "__module__"),
    )


@_table
def weightings() -> Rows:
    """Vary ``waste_threshold``, with 90-day outages: Figures 4.6 and 4.7."""
    variants = [{"waste_threshold": percent / 100} for percent in range(1, 10, 2)]
    for shift in SHIFTS:
        yield from _run(shift, 90, variants, STRATEGIES)


@_table
def profiles() -> Rows:
    """Vary ``outage_days`` and ``waste_threshold``: Table 4.5."""
    variants = [{"waste_threshold": threshold} for threshold in (0.025, 0.05, 0.075)]
    for shift, days in itertools.product(SHIFTS, OUTAGE_DAYS):
        yield from _run(shift, days, variants, ("adaptive", "static"), runs=1000)


@_table
def windows() -> Rows:
    """Vary ``window_days``, ``outage_days`` and ``noise``: Figures C4 to C7."""
    variants = [{"window_days": days} for days in _WINDOWS]
    worlds = [(30, 0.3), (90, 0.3), (30, 0.9)]
    for shift, (days, noise) in itertools.product(SHIFTS, worlds):
        yield from _run(shift, days, variants, ["adaptive"], noise=noise)


@_table
def lengths() -> Rows:
    """Vary the ``length`` of a shift that ends, and ``outage_days``: Figures C9-10."""
    for shift, days, length in itertools.product(SHIFTS, (10, 90), (60, 180, 360)):
        yield from _run(shift, days, [{}], STRATEGIES, start=WARM_UP, length=length)


@_table
def budgets() -> Rows:
    """Vary ``max_updates`` a month among 20 drugs: Figure 4.8. A run is a `Ranking`."""
    limits = (0, 1, 2, 3, 20)
    histories = [
        History(problem, demand, window_days=56, benchmark_days=90)
        for problem, demand in zip(*cases.formulary(), strict=True)
    ]
    runs = ranking.rankings(histories, limits, 30, WARM_UP, _RUNS, 0)
    for most, run in zip(limits, runs, strict=True):
        yield {"max_updates": most} | _row("ranking", run, sum(run.policy_changes))


@_table
def guesses() -> Rows:
    """Misjudge the outages of fentanyl, 45 a day: Figures C1 and C2.

    For each of ``outage_days`` and ``assumed_days``, this gives the shortage ratio by
    ``formula`` and by ``simulation``, which rounds the review period down.
    """
    assumed, demand = range(10, 81, 10), np.full(cases.DAYS, 45.0)
    for days in (30, 60):
        drug = profile(days, order_cost=250, holding_cost=0.025)
        found = [
            misestimation_ratio(drug, assumed_down_days=guess, daily_demand=45)
            for guess in assumed
        ]
        policies = [found[0].true_policy, *(each.assumed_policy for each in found)]
        rules = [Schedule.fixed(Policy(r // 1, s), demand) for r, s in policies]
        true, *runs = play(drug, demand, cases.supply(days)[:500], rules, 360)
        for guess, each, run in zip(assumed, found, runs, strict=True):
            yield {
                "outage_days": days,
                "assumed_days": guess,
                "formula": each.shortage_ratio,
                "simulation": run.shortage_fraction / true.shortage_fraction,
            }


def _run(
    shift: str,
    outage_days: int,
    variants: Sequence[dict[str, Any]],
    strategies: Sequence[str],
    runs: int = _RUNS,
    **shape: Any,
) -> Rows:
    """Try each variant under each strategy, and simulate equal schedules only once."""
    demand = cases.stand_in(*SHIFTS[shift], **shape)
    distinct, rows = {}, []
    for variant in variants:
        waste = variant.get("waste_threshold", 0.05)  # the two thresholds add up to 0.1
        drug = profile(
            outage_days, waste_threshold=waste, shortage_threshold=0.1 - waste
        )
        window = variant.get("window_days", 56)
        history = History(drug, demand, window_days=window, benchmark_days=90)
        for strategy in strategies:
            schedule = history.schedule(strategy)
            key = b"".join(column.tobytes() for column in schedule)
            distinct[key] = schedule
            rows.append((variant, strategy, key))
    supply = cases.supply(outage_days)[:runs]
    played = play(drug, demand, supply, list(distinct.values()), WARM_UP)
    results = dict(zip(distinct, played, strict=True))
    for variant, strategy, key in rows:
        case = {"shift": shift, "outage_days": outage_days, **shape, **variant}
        yield case | _row(strategy, results[key], results[key].policy_changes)


def _row(strategy: str, run: Any, changes: int) -> dict[str, Any]:
    return {
        "strategy": strategy,
        "shortage": run.shortage_fraction,
        "waste": run.waste_fraction,
        "changes": changes,
        "run": run,
    }
