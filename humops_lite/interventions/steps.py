"""The build steps of chapter 2: the cases that each is tried on, and usual slips."""

from typing import Any

import numpy as np
import pulp

from humops_lite.core.checks import Floats
from humops_lite.core.lp import solve_lp
from humops_lite.interventions import textbook
from humops_lite.teaching.steps import Step, cost_with

__all__ = ["STEPS"]


def _cases(names: str, *rows: tuple[Any, ...]) -> list[dict[str, Any]]:
    """Name each row's values, with its lists as arrays."""
    return [
        {
            name: np.array(value) if isinstance(value, list) else value
            for name, value in zip(names.split(), row, strict=True)
        }
        for row in rows
    ]


_EFFECTS = Step(
    textbook.effects,
    cases=_cases(
        "efficacy affected_fraction current_coverage",
        ([[0.5]], [[1.0]], [0.0]),
        ([[0.5]], [[1.0]], [0.4]),
        ([[0.5]], [[0.2]], [0.4]),
        ([[0.5, 0.4, 0], [0, 0.8, 0.6]], [[1, 1, 0], [0, 0.5, 1]], [0.4, 0.5, 0]),
    ),
    mistakes={
        "You have ignored today's coverage, which has already cut the deaths.": (
            lambda e, f, c: f * e
        ),
        "The affected fraction is missing.": lambda e, f, c: e / (1 - e * c),
        "Today's coverage prevents a share e * c of the deaths, and not c.": (
            lambda e, f, c: f * e / (1 - c)
        ),
    },
)

_LIVES_SAVED = Step(
    textbook.lives_saved,
    cases=_cases(
        "deaths effect increase",
        ([200], [[0.4]], [1.0]),
        ([200], [[0.4]], [0.5]),
        ([200], [[0.5, 0.4]], [1.0, 1.0]),
        ([200, 100], [[0.5, 0.4, 0], [0, 0, 0.6]], [0.0, 0.0, 0.0]),
        ([200, 100], [[0.5, 0.4, 0], [0, 0, 0.6]], [1.0, 0.5, 0.5]),
    ),
    mistakes={
        "You have added the effects, so some babies are saved twice.": (
            lambda deaths, g, x: deaths @ g @ x
        ),
        "That is the deaths left, and not the lives saved.": (
            lambda deaths, g, x: deaths @ np.prod(1 - g * x, axis=1)
        ),
        "The product has run over all causes at once. It needs axis=1.": (
            lambda deaths, g, x: deaths.sum() * (1 - np.prod(1 - g * x))
        ),
    },
)

_CAPS = Step(
    textbook.coverage_caps,
    cases=_cases(
        "current_coverage full_coverage reach supplied permitted",
        ([0.2], [0.9], 0.1, [1.0], [True]),
        ([0.85], [0.9], 0.1, [1.0], [True]),
        ([0.2, 0.2], [0.9, 0.9], 0.1, [0.03, 1.0], [True, False]),
        ([0.95, 0.0], [0.9, 0.9], 0.5, [1.0, 2.0], [True, True]),
    ),
    mistakes={
        "A forbidden intervention must have a cap of 0.": (
            lambda c, u, d, v, permitted: textbook.coverage_caps(c, u, d, v, np.ones(1))
        ),
        "The cap is on the rise, so take today's coverage off full coverage.": (
            lambda c, u, d, v, permitted: textbook.coverage_caps(
                0 * c, u, d, v, permitted
            )
        ),
        "Where coverage is above full coverage already, the cap is 0, not negative.": (
            lambda c, u, d, v, permitted: (
                np.minimum(np.minimum(u - c, d), v) * permitted
            )
        ),
    },
)


def _what_it_allows(result: Any, worth: Floats, **_: Any) -> dict[str, Any]:
    model, x, y = result
    seen: dict[str, Any] = {"the best objective": solve_lp(model)}
    for j in range(len(worth)):
        seen[f"the best objective with y[{j}] = 0"] = cost_with(model, {y[j]: 0})
        seen[f"the best objective with y[{j}] = 1 and x[{j}] = 0"] = cost_with(
            model, {y[j]: 1, x[j]: 0}
        )
    return seen


def _without_caps(worth: Floats, caps: Floats, *limits: Any) -> Any:
    return textbook.additive_program(worth, np.ones(len(caps)), *limits)


def _without_link(*arguments: Any) -> Any:
    *_, minutes, teaching_time = arguments
    model, x, _ = _without_teaching(*arguments)
    loose = [model.add_variable(f"loose_{j}", 0, 1, "Integer") for j in range(len(x))]
    model += pulp.lpDot(minutes.tolist(), loose) <= float(teaching_time)
    return model, x, loose


def _teaching_by_coverage(*arguments: Any) -> Any:
    *_, minutes, teaching_time = arguments
    model, x, y = _without_teaching(*arguments)
    model += pulp.lpDot(minutes.tolist(), x) <= float(teaching_time)
    return model, x, y


def _without_teaching(*arguments: Any) -> Any:
    worth, caps, use, limits, minutes, _ = arguments
    return textbook.additive_program(worth, caps, use, limits, minutes, minutes.sum())


_PROGRAM = Step(
    textbook.additive_program,
    cases=_cases(
        "worth caps scaling_use scaling_limits minutes teaching_time",
        ([100], [0.5], [[10]], [20], [60], 60),
        ([100, 80], [0.5, 0.5], [[10, 10]], [20], [60, 60], 60),
        ([100, 80], [0.5, 0.25], [[10, 0], [0, 40]], [2, 4], [60, 30], 90),
    ),
    mistakes={
        "The cap is missing from the link: x may rise only to cap * y.": _without_caps,
        "Nothing ties x to y, so coverage rises with no teaching.": _without_link,
        "Teaching time is charged on x. A lesson takes its whole time: use y.": (
            _teaching_by_coverage
        ),
    },
    observe=_what_it_allows,
)

STEPS = [_EFFECTS, _LIVES_SAVED, _CAPS, _PROGRAM]
