"""The source's experiments, on stand-in demand. Each gives a table with a row a run.

Except in `guesses`, the columns are the experiment's own, then ``strategy``,
``shortage``, ``waste``, ``changes`` and ``run``, the whole `Simulation`. ``shift`` is
``"rise"`` (from 98 a day, by 150%) or ``"fall"`` (from 43, by 82%: see `stand_in`).

`profiles` has the source's 1,000 replications. To be quick, `guesses` has 500 and the
others 200. Results are kept, so a second call costs nothing.
"""

import functools
import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from humops_lite import adaptive
from humops_lite.adaptive import cases
from humops_lite.adaptive.cases import OUTAGE_DAYS, SHIFTS, WARM_UP, profile

__all__ = ["budgets", "guesses", "lengths", "profiles", "weightings", "windows"]

Rows = Iterator[dict[str, Any]]
_RUNS = 200
_STRATEGIES = ("adaptive", "buyback", "benchmark", "static")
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
        yield from _run(shift, 90, variants, _STRATEGIES)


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
        yield from _run(shift, days, [{}], _STRATEGIES, start=WARM_UP, length=length)


@_table
def budgets() -> Rows:
    """Vary ``max_updates`` a month among 20 drugs: Figure 4.8. A run is a `Ranking`."""
    problems, demand = cases.formulary()
    for most in (0, 1, 2, 3, 20):
        run = adaptive.simulate_ranking(
            problems,
            demand=demand,
            max_updates=most,
            warm_up_days=WARM_UP,
            replications=_RUNS,
        )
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
            adaptive.misestimation_ratio(drug, assumed_down_days=guess, daily_demand=45)
            for guess in assumed
        ]
        policies = [found[0].true_policy, *(each.assumed_policy for each in found)]
        true, *runs = (
            adaptive.simulate(
                drug,
                demand=demand,
                strategy="static",
                fixed_policy=(review // 1, level),
                warm_up_days=360,
                supply_available=cases.supply(days)[:500],
            )
            for review, level in policies
        )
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
    """Try each variant under each strategy, on the same paths of supply."""
    given: dict[str, Any] = {
        "demand": cases.stand_in(*SHIFTS[shift], **shape),
        "supply_available": cases.supply(outage_days)[:runs],
        "warm_up_days": WARM_UP,
    }
    for variant in variants:
        waste = variant.get("waste_threshold", 0.05)  # the two thresholds add up to 0.1
        drug = profile(
            outage_days, waste_threshold=waste, shortage_threshold=0.1 - waste
        )
        window = variant.get("window_days", 56)
        results = adaptive.compare(drug, window_days=window, **given)
        case = {"shift": shift, "outage_days": outage_days, **shape, **variant}
        for name in strategies:
            yield case | _row(name, results[name], results[name].policy_changes)


def _row(strategy: str, run: Any, changes: int) -> dict[str, Any]:
    return {
        "strategy": strategy,
        "shortage": run.shortage_fraction,
        "waste": run.waste_fraction,
        "changes": changes,
        "run": run,
    }
