"""The paper's sensitivity experiments (Section 3.5, appendix A.3).

`case` makes the problem: `stand_in`, `cases.malawi`, or any function with their
keywords. `clinics` is the number in the country: 266 is the paper's size, and the
default is quick. Results are cached, since figures and the ledger share them.
"""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any

import numpy as np

from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.progress import progress
from humops_lite.core.records import Record, about
from humops_lite.distribution import (
    Plan,
    Problem,
    base_case,
    optimize,
    shortage_floor,
    stand_in,
)

__all__ = [
    "Experiment",
    "national_plan",
    "penalty",
    "roads",
    "subsets",
    "supply",
    "transshipment_cost",
]

SMALL = 60
_Case = Callable[..., Problem]
_MODELS: dict[str, dict[str, Any]] = {
    "baseline": {"recourse": "none"},
    "delayed": {"recourse": "delayed"},
    "transshipment": {"recourse": "transshipment"},
    "delayed, 3 stages": {"recourse": "delayed", "stages": 3},
    "transshipment, 3 stages": {"recourse": "transshipment", "stages": 3},
}
_WITH_RECOURSE = ("delayed", "transshipment")
_SUBSETS = {
    "early demand": ("LOW2", "MED2", "HIGH1", "CONS2", "VAR1"),
    "late demand": ("LOW1", "MED1", "HIGH2", "CONS1", "VAR2"),
}


class Experiment(Record):
    """Results by model, by value of one input, and by random draw, in that order."""

    label: str = about("the input that varies, with its unit")
    values: tuple[Any, ...] = about("of that input")
    models: tuple[str, ...] = about("the versions of the model that were solved")
    transport_cost: Floats = about("expected, in USD")
    expected_shortage: Floats = about("in treatments")
    floor: Floats = about("the shortage that no plan beats, by value")

    def mean(self, quantity: str, model: str) -> Floats:
        """Average one model's transport cost or shortage over the draws."""
        checks.option("quantity", quantity, ("transport_cost", "expected_shortage"))
        row = self.models.index(checks.option("model", model, self.models))
        return getattr(self, quantity)[row].mean(axis=1)


def penalty(*, clinics: int = SMALL, case: _Case = stand_in) -> Experiment:
    """Vary the shortage penalty from USD 10 to 100, as in the paper's Figure 4.

    Returns
    -------
    Experiment
        For all five models.
    """
    base, usd = case(clinics=clinics), (10, 20, 50, 100)
    cases = tuple((base.replace(shortage_penalty=value),) for value in usd)
    return _run("Shortage penalty (USD)", usd, cases)


def transshipment_cost(*, clinics: int = SMALL, case: _Case = stand_in) -> Experiment:
    """Vary clinic-to-clinic costs from 0 to 150% of standard (Figure 5), and beyond.

    Returns
    -------
    Experiment
        For the two-stage models with recourse.
    """
    percents = (0, 30, 60, 90, 150, 300, 1000, 10_000)
    make = partial(case, clinics=clinics)
    cases = tuple((make(transshipment_cost_factor=x / 100),) for x in percents)
    return _run("Cost between clinics (% of standard)", percents, cases, _WITH_RECOURSE)


def supply(*, clinics: int = SMALL, case: _Case = stand_in) -> Experiment:
    """Vary the supply from 0.5 to 2 million, at a penalty of USD 100 (Figure 6).

    Returns
    -------
    Experiment
        For all five models.
    """
    base = case(clinics=clinics).replace(shortage_penalty=100)
    millions = (0.5, 1.0, 1.5, 2.0)
    cases = tuple((base.replace(supply=1e6 * m),) for m in millions)
    return _run("Supply (million treatments)", millions, cases)


def roads(*, clinics: int = SMALL, case: _Case = stand_in) -> Experiment:
    """Vary the share of poor roads from 10 to 50% (Figure 7).

    Returns
    -------
    Experiment
        For the two-stage models with recourse, in five nested draws of the roads.
    """
    make, shares = partial(case, clinics=clinics), (10, 30, 50)
    cases = tuple(
        tuple(make(poor_road_share=share / 100, road_seed=draw) for draw in range(5))
        for share in shares
    )
    return _run("Poor roads (%)", shares, cases, _WITH_RECOURSE)


def subsets(*, clinics: int = SMALL, case: _Case = stand_in) -> Experiment:
    """Keep the scenarios with mostly early demand, then the others (Figure 15).

    Returns
    -------
    Experiment
        For all five models.
    """
    base = case(clinics=clinics)
    cases = tuple((base.given(names),) for names in _SUBSETS.values())
    return _run("Scenarios with mostly", tuple(_SUBSETS), cases)


def national_plan(*, recourse_cost_factor: float = 1.0) -> Plan:
    """Solve `base_case` with transshipment, as in the paper's Section 3.6.

    Returns
    -------
    Plan
        The result of `optimize`.
    """
    return _cached_optimize(base_case(recourse_cost_factor=recourse_cost_factor))


_cached_optimize = lru_cache(maxsize=16)(optimize)


@lru_cache(maxsize=16)
def _run(
    label: str,
    values: tuple[Any, ...],
    cases: tuple[tuple[Problem, ...], ...],
    models: tuple[str, ...] = tuple(_MODELS),
) -> Experiment:
    """Solve each model on ``cases[v][draw]``, for each value v and each draw."""
    results = np.zeros((2, len(models), len(cases), len(cases[0])))
    for m, v, draw in progress(list(np.ndindex(results.shape[1:])), label="experiment"):
        plan = optimize(cases[v][draw], **_MODELS[models[m]])
        results[:, m, v, draw] = plan.transport_cost, plan.expected_shortage
    return Experiment(
        label=label,
        values=values,
        models=models,
        transport_cost=results[0],
        expected_shortage=results[1],
        floor=np.array([shortage_floor(draws[0]) for draws in cases]),
    )
