"""Many drugs, and time to update only a few of them: Sections 4.3.3 and 4.5.5."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from humops_lite.adaptive.problem import Problem, checked_series, supply_paths
from humops_lite.adaptive.solver.results import Simulation, simulate_schedules
from humops_lite.adaptive.solver.schedules import History, Schedule
from humops_lite.adaptive.solver.trigger import Plan
from humops_lite.core import checks
from humops_lite.core.checks import Floats, Seed
from humops_lite.core.progress import progress
from humops_lite.core.records import Record, about
from humops_lite.core.simulator import paths

_MOST_DRUG_DAYS = 10_000_000
_MOST_DRUG_RUNS = 10_000_000


class Ranking(Record):
    """A formulary whose most urgent drugs are updated at fixed intervals."""

    shortage_fraction: float = about("share of demand unmet, mean over drugs")
    waste_fraction: float = about("share of orders expired, mean over drugs")
    shortage_change: float = about("units short per drug, against never updating")
    waste_change: float = about("units expired per drug, against never updating")
    break_even_waste_cost: float = about(
        "size of the first change over the second",
        "It is the cost of a wasted unit, in units short, at which the two cancel, "
        "and marks a trade-off only if their signs differ. Infinite if only "
        "shortage changes, and 0 if neither does.",
    )
    policy_changes: tuple[int, ...] = about(
        "updates of each drug", "They are counted after the warm-up."
    )
    drugs: tuple[Simulation, ...] = about("each drug's results", shown=False)


def simulate_ranking(
    problems: Problem | Sequence[Problem],
    *,
    demand: ArrayLike,
    max_updates: int,
    update_every_days: int = 30,
    warm_up_days: int = 0,
    window_days: int = 56,
    benchmark_days: int = 90,
    replications: int = 1000,
    seed: Seed = 0,
) -> Ranking:
    """Score every drug daily by (5), and at fixed intervals update the most urgent.

    Parameters
    ----------
    problems
        One `Problem` for all the drugs, or one for each.
    demand
        Units wanted, with a row for each drug and a column for each day.
    max_updates
        How many drugs may be updated at a time. They are those with the highest
        positive mean priority since the last time; a tie goes to the earlier drug.
        Each is reset for the window that ends that day.
    update_every_days
        The days between those times.
    warm_up_days, window_days, benchmark_days, replications, seed
        As in `simulate`. Each drug meets the paths of supply that it would there.

    Returns
    -------
    Ranking
        Means over the drugs, their change against no updates, and each simulation.

    Examples
    --------
    >>> from humops_lite.adaptive import base_case
    >>> demand = [[100] * 90 + [later] * 60 for later in (100, 250, 400)]
    >>> simulate_ranking(base_case(), demand=demand, max_updates=1).policy_changes
    (0, 1, 1)
    """
    table = checked_series("demand", demand, ndim=2)
    most = checks.integer("max_updates", max_updates, at_least=0)
    every = checks.integer("update_every_days", update_every_days, at_least=1)
    runs, days = paths.check_size(replications, table.shape[1])
    checks.integer("warm_up_days", warm_up_days, at_least=0, below=days)
    for what, size, limit in (
        ("Drugs times days of demand", table.size, _MOST_DRUG_DAYS),
        ("Drugs times replications", len(table) * runs, _MOST_DRUG_RUNS),
    ):
        checks.size_limit(what, size, limit=limit, advice="Use fewer of either.")
    histories = [
        History(problem, row, window_days=window_days, benchmark_days=benchmark_days)
        for problem, row in zip(_one_each(problems, len(table)), table, strict=True)
    ]
    ranked, unchanged = (_schedules(histories, limit, every) for limit in (most, 0))
    rng = checks.generator(seed)
    start, supplier, results = rng.bit_generator.state, None, []
    for k, history in enumerate(progress(histories, label="simulating")):
        p = history.problem
        if supplier != (supplier := (p.disruption_probability, p.recovery_probability)):
            rng.bit_generator.state = start  # the same random numbers for every drug
            supply = supply_paths(p, runs, days, rng)
        both = [ranked[k], unchanged[k]]
        results.append(
            simulate_schedules(p, history.demand, supply, both, warm_up_days)
        )
    drugs, never = zip(*results, strict=True)
    return _summary(drugs, never)


def _schedules(histories: Sequence[History], most: int, every: int) -> list[Schedule]:
    days = histories[0].days
    every = min(every, days + 1)
    times = days // every

    def ahead(history: History, plan: Plan, time: int) -> Floats:
        """Give a plan's mean priority in each later interval, were it kept."""
        later = range(time * every + 1, times * every + 1)
        return history.priority(plan, later).reshape(-1, every).mean(axis=1)

    plans = [{0: history.first} for history in histories]
    scores = np.array([ahead(history, history.first, 0) for history in histories])
    for time in progress(range(1, times + 1), label="ranking"):
        urgent = np.argsort(-scores[:, time - 1], kind="stable")[:most]
        for k in urgent[scores[urgent, time - 1] > 0]:
            plans[k][time * every] = plan = histories[k].plan_on(time * every)
            scores[k, time:] = ahead(histories[k], plan, time)
    return [Schedule.of(own, days) for own in plans]


def _summary(drugs: Sequence[Simulation], never: Sequence[Simulation]) -> Ranking:
    def mean(name: str, runs: Sequence[Simulation] = drugs) -> float:
        return float(np.mean([getattr(run, name) for run in runs]))

    short, waste = (mean(n) - mean(n, never) for n in ("units_short", "units_wasted"))
    return Ranking(
        shortage_fraction=mean("shortage_fraction"),
        waste_fraction=mean("waste_fraction"),
        shortage_change=short,
        waste_change=waste,
        break_even_waste_cost=abs(short / waste) if waste else np.inf if short else 0.0,
        policy_changes=tuple(run.policy_changes for run in drugs),
        drugs=tuple(drugs),
    )


def _one_each(problems: Any, count: int) -> list[Problem]:
    if isinstance(problems, Problem):
        return [problems] * count
    listed = list(problems) if np.iterable(problems) else []
    if len(listed) != count:
        allowed = f"one Problem, or one for each row of demand ({count})"
        raise checks.invalid("problems", problems, allowed)
    return [checks.instance("Each of problems", p, Problem) for p in listed]
