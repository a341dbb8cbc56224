"""The chapter's equations (1) to (6) as arrays: what every solver here works on."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.interventions.problem.setting import MOST_CAUSES, MOST_INTERVENTIONS

MOST_LIMITS = 500
ROUNDING = 1e-9  # a limit passed by this share of itself is still met
_LARGEST = 1e100


@dataclass(frozen=True, kw_only=True)
class Model:
    """Maximise lives saved less ``prices @ x``, within the caps and the limits."""

    deaths: Floats  # D
    effect: Floats  # g, causes by interventions
    caps: Floats  # m
    scaling_use: Floats  # A
    scaling_limits: Floats  # a
    setup_use: Floats  # B
    setup_limits: Floats  # b
    prices: Floats  # 0 but in the Lagrangian's first subproblem

    def saved_by_cause(self, x: Floats) -> Floats:
        """Equation (2), in a form that keeps its digits when the effects are tiny."""
        # deaths * (1 - np.prod(1 - effect * x, axis=1))
        with np.errstate(divide="ignore"):  # a cause that is wiped out has log 0
            logs = np.log1p(-np.minimum(self.effect * x, 1))
        return 0.0 - self.deaths * np.expm1(logs.sum(axis=1))

    def value(self, x: Floats) -> float:
        """Score a vector of coverage increases."""
        return float(self.saved_by_cause(x).sum() - self.prices @ x)

    def teachable(self, x: Floats) -> bool:
        """Say whether the interventions in use meet equation (4)."""
        return bool(within(self.setup_use @ (x > 0), self.setup_limits).all())


def within(use: Any, limit: Any) -> Any:
    """Compare use with a limit, allowing for rounding."""
    return use / (1 + ROUNDING) <= limit


def build_model(
    *,
    deaths: Any,
    efficacy: Any,
    max_increase: Any,
    affected_fraction: Any,
    current_coverage: Any,
    scaling_use: Any,
    scaling_limits: Any,
    setup_use: Any,
    setup_limits: Any,
) -> Model:
    """Check the arguments of `maximize_lives_saved`, and work out the effects."""
    shape = _sizes(efficacy)
    e = checks.array("efficacy", efficacy, ndim=2, at_least=0, at_most=1)
    f = _spread("affected_fraction", affected_fraction, shape, at_most=1)
    c = _spread("current_coverage", current_coverage, shape[1:], at_most=1)
    caps = _spread("max_increase", max_increase, shape[1:], infinite=True)
    left = 1 - e * c  # if 0, everybody is covered and nothing is left to gain
    scaling = _limits("scaling", scaling_use, scaling_limits, shape[1])
    setup = _limits("setup", setup_use, setup_limits, shape[1])
    return Model(
        deaths=_spread("deaths", deaths, shape[:1], at_most=_LARGEST),
        effect=np.divide(f * e, left, out=np.zeros(shape), where=left > 0),
        caps=np.minimum(caps, 1 - c),
        scaling_use=scaling[0],
        scaling_limits=scaling[1],
        setup_use=setup[0],
        setup_limits=setup[1],
        prices=np.zeros(shape[1]),
    )


def _shape_of(value: Any) -> tuple[int, ...]:
    try:
        return np.shape(value)
    except ValueError:  # ragged, which the check of its values will report
        return ()


def _sizes(efficacy: Any) -> tuple[int, int]:
    shape = _shape_of(efficacy)
    if len(shape) != 2:
        allowed = "a table with a row per cause and a column per intervention"
        raise checks.invalid("efficacy", efficacy, allowed)
    sizes = {"causes": MOST_CAUSES, "interventions": MOST_INTERVENTIONS}
    for size, (what, most) in zip(shape, sizes.items(), strict=True):
        name = f"The number of {what} in efficacy"
        checks.size_limit(name, size, limit=most, advice="Merge or drop some.")
    return shape[0], shape[1]


def _spread(name: str, value: Any, shape: tuple[int, ...], **bounds: Any) -> Floats:
    """Check an array, and repeat one number, or one row, to fill the shape."""
    ndim = tuple(range(len(shape) + 1))
    clean = checks.array(name, value, ndim=ndim, at_least=0, **bounds)
    if clean.shape != shape[len(shape) - clean.ndim :]:
        fits = name.replace("limits", "use") if name.endswith("_limits") else "efficacy"
        allowed = f"one number, or an array of shape {shape} to fit {fits}"
        raise checks.invalid(name, value, allowed)
    return np.broadcast_to(clean, shape)


def _limits(kind: str, use: Any, limits: Any, count: int) -> tuple[Floats, Floats]:
    if _is_empty(use) and _is_empty(limits):
        return np.zeros((0, count)), np.zeros(0)
    if _is_empty(use) or _is_empty(limits):
        raise ValueError(f"Give both {kind}_use and {kind}_limits, or neither.")
    shape = _shape_of(use)
    rows = shape[0] if len(shape) == 2 else 1
    what = f"The number of rows in {kind}_use"
    checks.size_limit(what, rows, limit=MOST_LIMITS, advice="Merge or drop some.")
    return (
        _spread(f"{kind}_use", use, (rows, count), at_most=_LARGEST),
        _spread(f"{kind}_limits", limits, (rows,), infinite=True),
    )


def _is_empty(value: Any) -> bool:
    if isinstance(value, list | tuple):
        return not value
    return getattr(value, "size", None) == 0
