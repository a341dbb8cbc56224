"""A common interface to scipy's classic and new-style distributions."""

import numbers
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

from humops_lite.core import checks
from humops_lite.core.checks import Floats


@dataclass(frozen=True, kw_only=True)
class Distribution:
    """The distribution of one random quantity X. It pickles, for process pools."""

    sf: Callable[[Any], Floats]  # x -> P(X > x)
    ppf: Callable[[Any], Floats]  # p -> the smallest x with P(X <= x) >= p
    mean: float
    std: float  # may be infinite
    discrete: bool
    atoms: Floats | None = None  # its values, if discrete and not on unit steps


def is_distribution(value: object) -> bool:
    """Tell a scipy distribution, classic or new style, from a number or an array."""
    return hasattr(value, "cdf") and hasattr(value, "mean")


def as_distribution(name: str, value: Any) -> Distribution:
    """Check a scipy distribution with a finite mean, or a number known for sure."""
    if isinstance(value, numbers.Real):
        return _certain(checks.number(name, value, at_least=0))
    allowed = (
        "a number, or a scipy distribution of one variable with valid parameters "
        "and a finite mean, such as stats.norm(100, 20)"
    )
    try:
        with np.errstate(all="ignore"):
            distribution = (
                _classic(value) if hasattr(value, "ppf") else _new_style(value)
            )
    except (AttributeError, TypeError):
        raise checks.invalid(name, describe(value), allowed) from None
    if not np.isfinite(distribution.mean):
        raise ValueError(f"{name} must be {allowed}; got {describe(value)}.")
    return distribution


def describe(value: Any) -> Any:
    """Name a frozen distribution as it was typed, such as ``norm(100, 20)``."""
    if not isinstance(value, stats.distributions.rv_frozen):
        return type(value).__name__ if hasattr(value, "ppf") else value
    given = [f"{a:g}" if isinstance(a, float) else str(a) for a in value.args]
    given += [f"{key}={a}" for key, a in value.kwds.items()]
    return f"{value.dist.name}({', '.join(given)})"


def definition(value: Any) -> list[Any]:
    """List what defines a scipy distribution, so that two can be compared."""
    family = getattr(value, "dist", value)
    if not hasattr(family, "ppf"):  # new style, whose repr has every parameter in full
        return [repr(value)]
    names = [*(family.shapes or "").replace(",", " ").split(), "loc", "scale"]
    given = dict(zip(names, getattr(value, "args", ()), strict=False))
    parameters = {"loc": 0, "scale": 1} | given | getattr(value, "kwds", {})
    if hasattr(family, "xk"):  # rv_discrete(values=...)
        return [family.xk, family.pk, parameters]
    built_in = type(family) is type(getattr(stats, str(family.name), None))
    return [family.name if built_in else id(family), parameters]


def _certain(value: float) -> Distribution:
    return Distribution(
        sf=partial(_below, value),
        ppf=partial(_always, value),
        mean=value,
        std=0.0,
        discrete=True,
        atoms=np.array([value]),
    )


def _classic(given: Any) -> Distribution:
    family = getattr(given, "dist", given)
    listed = getattr(family, "xk", None)  # rv_discrete(values=...), perhaps shifted
    discrete = isinstance(family, stats.rv_discrete)
    on_steps = discrete and listed is None
    return Distribution(
        sf=partial(_stepped, given.sf, given.median() % 1) if on_steps else given.sf,
        ppf=given.ppf,
        mean=_scalar(given.mean()),
        std=_spread(given.std()),
        discrete=discrete,
        atoms=None if listed is None else listed - listed[0] + given.support()[0],
    )


def _new_style(given: Any) -> Distribution:
    discrete = hasattr(given, "pmf") and bool(given.pmf(given.median()) > 0)
    return Distribution(
        sf=partial(_stepped, given.ccdf, 0.0) if discrete else given.ccdf,
        ppf=given.icdf,
        mean=_scalar(given.mean()),
        std=_spread(given.standard_deviation()),
        discrete=discrete,
    )


def _below(value: float, x: Any) -> Floats:
    return np.less(x, value).astype(float)


def _always(value: float, p: Any) -> Floats:
    return np.full(np.shape(p), value)


def _stepped(sf: Callable[[Any], Floats], offset: float, x: Any) -> Floats:
    """Give P(X > x) as a step function; some discrete classes interpolate or fail."""
    return sf(np.floor(x - offset) + offset)


def _scalar(value: Any) -> float:
    if np.ndim(value):
        raise TypeError("several distributions in one")
    return float(value)


def _spread(std: Any) -> float:
    return np.inf if np.isnan(std) else float(std)
