"""Replay a history of demand under the four strategies of Section 4.4."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from humops_lite.adaptive.problem import (
    Problem,
    checked_rate,
    checked_series,
    supply_paths,
)
from humops_lite.adaptive.solver.api import Policy
from humops_lite.adaptive.solver.results import Simulation, simulate_schedules
from humops_lite.adaptive.solver.schedules import STRATEGIES, History, Schedule
from humops_lite.core import checks
from humops_lite.core.checks import Seed
from humops_lite.core.simulator import paths


def simulate(
    problem: Problem,
    *,
    demand: ArrayLike,
    strategy: str = "adaptive",
    warm_up_days: int = 0,
    window_days: int = 56,
    benchmark_days: int = 90,
    fixed_policy: tuple[float, float] | None = None,
    resets: Mapping[int, float] | None = None,
    supply_available: ArrayLike | None = None,
    replications: int = 1000,
    seed: Seed = 0,
) -> Simulation:
    """Run one strategy on a history of demand, and on many paths of supply.

    Day 1 begins with :math:`S` fresh units. Each day: receive last night's order,
    serve the oldest units first, discard those that end their :math:`e`-th day, perhaps
    update the policy, and at a review order up to :math:`S` if the supplier is up. An
    update makes its day a review, and the next comes :math:`R` days later.

    Parameters
    ----------
    problem
        The drug, its supplier and its thresholds.
    demand
        Units wanted on each day, warm-up included.
    strategy
        ``"adaptive"`` runs `check_update` at each review. ``"buyback"`` also returns
        the newest units above the new level, even in an outage. ``"benchmark"`` resets
        by the calendar, and ``"static"`` never does.
    warm_up_days
        The first days, which the measures leave out.
    window_days
        :math:`N`, the days that a test looks back on, today included. There is no test
        before day :math:`N`.
    benchmark_days
        :math:`B`, the days between the benchmark's resets, each for the mean of the
        last :math:`B` days. All strategies start from the mean of the *first*
        :math:`B`, so warm up for at least that long to keep foresight out.
    fixed_policy
        A pair (R, S) for the static strategy to follow, with R in whole days.
    resets
        Your own resets, for the adaptive or buyback strategy to follow in place of the
        trigger's. Each is a day, and the mean demand that the policy is set for at its
        end, as `textbook.resets` gives them. Day 0 sets the first policy.
    supply_available
        In place of random supply: True when the supplier is up, shaped (days,) for one
        replication or (replications, days).
    replications, seed
        For random supply. One seed gives every strategy the same paths.

    Returns
    -------
    Simulation
        Shortage and waste after the warm-up, and the policy on each day.

    Examples
    --------
    >>> from humops_lite.adaptive import base_case
    >>> run = simulate(base_case(), demand=[100] * 90 + [200] * 90, replications=20)
    >>> run.policy_changes, int(run.updated.argmax()) + 1
    (1, 130)
    """
    strategy = checks.option("strategy", strategy, STRATEGIES)
    history = _history(problem, demand, window_days, benchmark_days)
    supply = _supply(history, supply_available, replications, seed)
    if resets is not None:
        resets = _resets(resets, strategy, history.days)
    if fixed_policy is None:
        schedule = history.schedule(strategy, resets)
    else:
        schedule = Schedule.fixed(_policy(fixed_policy, strategy), history.demand)
    return simulate_schedules(
        problem, history.demand, supply, [schedule], warm_up_days
    )[0]


def compare(
    problem: Problem,
    *,
    demand: ArrayLike,
    warm_up_days: int = 0,
    window_days: int = 56,
    benchmark_days: int = 90,
    supply_available: ArrayLike | None = None,
    replications: int = 1000,
    seed: Seed = 0,
) -> dict[str, Simulation]:
    """Give what `simulate` gives for each of the four strategies, in a single pass.

    Examples
    --------
    >>> from humops_lite.adaptive import base_case
    >>> runs = compare(base_case(), demand=[100] * 90 + [200] * 90, replications=20)
    >>> {name: run.policy_changes for name, run in runs.items()}
    {'adaptive': 1, 'buyback': 1, 'benchmark': 2, 'static': 0}
    """
    history = _history(problem, demand, window_days, benchmark_days)
    supply = _supply(history, supply_available, replications, seed)
    schedules = [history.schedule(strategy) for strategy in STRATEGIES]
    runs = simulate_schedules(problem, history.demand, supply, schedules, warm_up_days)
    return dict(zip(STRATEGIES, runs, strict=True))


def _history(problem: Problem, demand: Any, window: int, interval: int) -> History:
    checks.instance("problem", problem, Problem)
    series = checked_series("demand", demand)
    paths.check_size(1, len(series))
    return History(problem, series, window_days=window, benchmark_days=interval)


def _supply(history: History, given: Any, runs: int, seed: Seed) -> paths.Bools:
    if given is None:
        return supply_paths(history.problem, runs, history.days, seed)
    checks.integer("replications", runs, at_least=1)
    checks.generator(seed)
    up = np.atleast_2d(paths.booleans("supply_available", given))
    paths.check_shape("supply_available", up, len(up), history.days)
    return up


def _policy(given: Any, strategy: str) -> Policy:
    if strategy != "static":
        raise checks.invalid("fixed_policy", given, "None unless strategy is 'static'")
    pair = checks.array(
        "fixed_policy", given, ndim=1, at_least=0, at_most=checks.LARGEST
    )
    if len(pair) != 2:
        raise checks.invalid("fixed_policy", given, "a pair (R, S)")
    return Policy(checks.integer("R of fixed_policy", pair[0], at_least=1), pair[1])


def _resets(given: Any, strategy: str, days: int) -> dict[int, float]:
    if strategy not in ("adaptive", "buyback"):
        allowed = "None unless strategy is 'adaptive' or 'buyback'"
        raise checks.invalid("resets", given, allowed)
    if not isinstance(given, Mapping):
        raise checks.invalid("resets", given, "a dict from days to mean demands")
    checked = {}
    for day, mean in given.items():
        day = checks.integer("Each day of resets", day, at_least=0, at_most=days)
        checked[day] = checked_rate("Each demand of resets", mean)
    return checked
