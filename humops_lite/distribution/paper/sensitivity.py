"""Test what the paper says of its Figures 4 to 7 and 15, on 60 real clinics."""

from collections.abc import Iterable

import numpy as np

from humops_lite.distribution import Problem, experiments, optimize
from humops_lite.distribution.cases import IMPLIED_SEASON, malawi
from humops_lite.distribution.paper.claims import SLACK, less
from humops_lite.teaching.ledger import Verdict

_SHORTAGE, _TRANSPORT = "expected_shortage", "transport_cost"
_RECOURSES = ("delayed", "transshipment")
_CHEAPER = 0.5  # appendix A.2 allows another late cost, and does not print it


def verdicts() -> dict[str, Verdict]:
    """Give the verdict on every claim about these figures, by id."""
    return _penalty() | _transshipment_cost() | _supply() | _roads() | _subsets()


def _listed(values: Iterable[float], unit: float = 1e3, digits: int = 0) -> str:
    return ", ".join(f"{value / unit:,.{digits}f}" for value in values)


def _outperforms(three: list[float], two: list[float]) -> Verdict:
    """Hold if three stages have less shortage in some case, and more in none."""
    better = any(map(less, three, two)) and not any(map(less, two, three))
    return Verdict(better, f"{_listed(three)} against {_listed(two)}")


def _penalty() -> dict[str, Verdict]:
    run = experiments.penalty(case=malawi)
    delayed, moved = (run.mean(_SHORTAGE, model) for model in _RECOURSES)
    spent = [run.mean(_TRANSPORT, model)[1:] for model in _RECOURSES]
    late = [run.mean(_SHORTAGE, f"{model}, 3 stages") for model in _RECOURSES]
    steps = np.diff(run.expected_shortage[..., 0]) / run.floor[0]
    above = 100 * (moved / run.floor - 1)
    return {
        "F4-falls": Verdict(
            bool((steps < SLACK).all() and (steps.sum(axis=1) < 0).all()),
            f"delayed {_listed(delayed)}; transshipment {_listed(moved)}",
        ),
        "F4-trigger": Verdict(
            above[1] < 1 < above[0],
            f"{above[0]:.1f}% above the floor at USD 10, {abs(above[1]):.1f}% at 20",
        ),
        "F4-transport": Verdict(
            all(map(less, spent[1], spent[0])),
            f"{_listed(spent[0], 1e6, 1)} against {_listed(spent[1], 1e6, 1)}",
        ),
        "F4-shortage": Verdict(
            sum(map(less, *late)) > len(run.values) / 2,
            f"{_listed(late[0])} against {_listed(late[1])}",
        ),
        "F4-high": Verdict(
            less(moved[-1], delayed[-1]),
            f"{_listed(delayed[-1:])} against {_listed(moved[-1:])}",
        ),
    }


def _transshipment_cost() -> dict[str, Verdict]:
    run = experiments.transshipment_cost(case=malawi)
    delayed, moved = (run.mean(_TRANSPORT, model) for model in _RECOURSES)
    short = [run.mean(_SHORTAGE, model)[-1] for model in _RECOURSES]
    peak = run.values[moved.argmax()]
    return {
        "F5-peak": Verdict(30 < peak < 90, f"highest at {peak:,}% of those tried"),
        "F5-limit": Verdict(
            np.allclose([moved[-1], short[1]], [delayed[-1], short[0]], rtol=0.01),
            f"{_listed(moved[-4:], 1e6, 2)} against {delayed[-1] / 1e6:.2f}",
        ),
    }


def _supply() -> dict[str, Verdict]:
    run = experiments.supply(case=malawi)
    two, three = (
        run.mean(_SHORTAGE, model)
        for model in ("transshipment", "transshipment, 3 stages")
    )
    gain = run.mean(_SHORTAGE, "baseline") - two
    light = malawi(clinics=experiments.SMALL, usual_season=IMPLIED_SEASON)
    light_spent = [
        optimize(light.replace(supply=1e6 * m, shortage_penalty=100)).transport_cost
        for m in run.values
    ]
    small = malawi(clinics=experiments.SMALL)
    cheap = [
        small.replace(supply=1e6 * m, shortage_penalty=100, late_cost_factor=_CHEAPER)
        for m in run.values
    ]

    def plateau(spent: list[float]) -> Verdict:
        rises = np.diff(spent)
        return Verdict(rises[-1] < rises.max() / 2, _listed(spent, 1e6, 1))

    return {
        "F6-gain": Verdict(gain[-1] > gain[0] > 0, _listed(gain, digits=1)),
        "F6-stages": _outperforms(list(three), list(two)),
        "F6-stages-cheaper": _outperforms(
            [
                optimize(p, recourse="delayed", stages=3).expected_shortage
                for p in cheap
            ],
            list(run.mean(_SHORTAGE, "delayed")),
        ),
        "F6-plateau": plateau(list(run.mean(_TRANSPORT, "transshipment"))),
        "F6-implied": plateau(light_spent),
    }


def _roads() -> dict[str, Verdict]:
    run = experiments.roads(case=malawi)
    short, spent = (
        [run.mean(quantity, model) for model in _RECOURSES]
        for quantity in (_SHORTAGE, _TRANSPORT)
    )
    more_short, more_spent = (
        [100 * (curve[-1] / curve[0] - 1) for curve in curves]
        for curves in (short, spent)
    )

    def changes(percents: list[float]) -> str:
        delayed, moved = np.round(percents, 1) + 0.0
        return f"delayed {delayed:+.1f}%, transshipment {moved:+.1f}%"

    return {
        "F7-shortage": Verdict(more_short[0] > more_short[1], changes(more_short)),
        "F7-transport": Verdict(more_spent[0] < 0 < more_spent[1], changes(more_spent)),
    }


def _subsets() -> dict[str, Verdict]:
    verdicts = {}
    for suffix, factor in ("", 1.0), ("-cheaper", _CHEAPER):

        def case(clinics: int, factor: float = factor) -> Problem:
            problem = malawi(clinics=clinics, early_share=None)  # as A.3 groups them
            return problem.replace(late_cost_factor=factor)

        run = experiments.subsets(case=case)
        for k, name in enumerate(("early", "late")):
            two, three = (
                [run.mean(_SHORTAGE, model + stages)[k] for model in _RECOURSES]
                for stages in ("", ", 3 stages")
            )
            verdicts[f"A3-{name}{suffix}"] = _outperforms(three, two)
    return verdicts
