"""Input checks.

Each check returns the value in a clean form, or raises a ``ValueError`` that names
the argument, the value and what is allowed.
"""

import difflib
import numbers
import operator
import reprlib
from collections.abc import Iterable
from typing import Any, TypeAlias, TypedDict, TypeVar, Unpack

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Seed: TypeAlias = int | np.random.Generator
_T = TypeVar("_T")

LARGEST = 1e18  # of any amount of money, stock or time, so that products stay finite


class Bounds(TypedDict, total=False):
    """The range a number must lie in. It must be finite unless `infinite` is set."""

    at_least: float
    above: float
    at_most: float
    below: float
    infinite: bool


_COMPARISONS: dict[str, Any] = {
    "at_least": operator.ge,
    "above": operator.gt,
    "at_most": operator.le,
    "below": operator.lt,
}


def invalid(name: str, value: object, allowed: str) -> ValueError:
    """Return the ``ValueError`` for a bad argument, for the caller to raise."""
    shown = value.tolist() if isinstance(value, np.generic | np.ndarray) else value
    return ValueError(f"{name} must be {allowed}; got {reprlib.repr(shown)}.")


def number(name: str, value: Any, **bounds: Unpack[Bounds]) -> float:
    """Check one real number."""
    if not _is_real(value) or not _inside(np.float64(value), bounds):
        raise invalid(name, value, _describe("number", bounds))
    return float(value)


def integer(name: str, value: Any, **bounds: Unpack[Bounds]) -> int:
    """Check one whole number; 3.0 counts as one."""
    if not _is_real(value) or not _inside(np.float64(value), bounds) or value % 1:
        raise invalid(name, value, _describe("whole number", bounds))
    return int(value)


def probability(name: str, value: Any) -> float:
    """Check one number from 0 to 1."""
    return number(name, value, at_least=0, at_most=1)


def array(
    name: str, value: Any, *, ndim: int | tuple[int, ...], **bounds: Unpack[Bounds]
) -> Floats:
    """Check a non-empty array of numbers, and return a read-only copy."""
    try:
        given = np.asarray(value)
        if given.dtype.kind not in "iufb" and not all(map(_is_real, given.flat)):
            raise TypeError
        clean = given.astype(float)
    except (TypeError, ValueError):
        raise invalid(name, value, "a rectangular array of numbers") from None
    allowed = (ndim,) if isinstance(ndim, int) else ndim
    if clean.ndim not in allowed or clean.size == 0:
        dimensions = " or ".join(f"{d}-D" for d in allowed)
        raise invalid(name, value, f"a non-empty {dimensions} array of numbers")
    good = _inside(clean, bounds)
    if not good.all():
        first = [int(i) for i in np.argwhere(~good)[0]]
        where = f"{name}{first}" if first else name
        raise invalid(where, clean[tuple(first)], _describe("number", bounds))
    clean.flags.writeable = False
    return clean


def one_or_each(
    name: str, value: Any, *, count: int, per: str, **bounds: Unpack[Bounds]
) -> float | Floats:
    """Check one number for all items, or one for each of `count` items.

    A single number stays single, so that it still fits when the count changes.
    """
    if value is None or np.isscalar(value):
        return number(name, value, **bounds)
    clean = array(name, value, ndim=(0, 1), **bounds)
    if clean.ndim == 0:
        return float(clean)
    if len(clean) != count:
        raise invalid(name, value, f"one number, or one per {per} ({count})")
    return clean


def probabilities(name: str, value: Any, *, ndim: int | tuple[int, ...] = 1) -> Floats:
    """Check probabilities that add up to 1 along the last axis."""
    clean = array(name, value, ndim=ndim, at_least=0, at_most=1)
    totals = clean.sum(axis=-1, keepdims=True)
    worst = totals.flat[np.abs(totals - 1).argmax()]
    if abs(worst - 1) > 1e-8:
        which = name if clean.ndim == 1 else f"Each row of {name}"
        raise ValueError(f"{which} must add up to 1; got a total of {worst:.10g}.")
    return clean / totals


def option(name: str, value: Any, allowed: Iterable[_T]) -> _T:
    """Check that a value is one of a few, and suggest the nearest if it is not."""
    options = list(allowed)
    if (value is None or isinstance(value, str)) and value in options:
        return options[options.index(value)]
    error = invalid(name, value, "one of " + ", ".join(map(repr, options)))
    near = difflib.get_close_matches(str(value).lower(), map(str, options), n=1)
    raise ValueError(f"{error} Did you mean {near[0]!r}?") if near else error


def flag(name: str, value: Any) -> bool:
    """Check a switch. The string ``"False"`` would otherwise count as true."""
    if not isinstance(value, bool | np.bool_):
        raise invalid(name, value, "True or False")
    return bool(value)


def instance(name: str, value: Any, kind: type[_T]) -> _T:
    """Check that an argument is, say, this model's Problem and not another's."""
    if not isinstance(value, kind):
        package = ".".join(kind.__module__.split(".")[:2])
        raise invalid(name, value, f"a {kind.__name__} from {package}")
    return value


def generator(seed: Any) -> np.random.Generator:
    """Turn a `seed` argument into a generator; a Generator is used as it is."""
    if isinstance(seed, np.random.Generator):
        return seed
    return np.random.default_rng(integer("seed", seed, at_least=0))


def size_limit(what: str, size: float, *, limit: int, advice: str) -> None:
    """Refuse a problem that is too large. Call this before allocating."""
    if size > limit:
        raise ValueError(f"{what} is {size:,}, above the limit of {limit:,}. {advice}")


def _is_real(value: object) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool)


def _inside(values: Any, bounds: Bounds) -> Any:
    good = ~np.isnan(values) if bounds.get("infinite") else np.isfinite(values)
    for word, limit in bounds.items():
        if word in _COMPARISONS:
            good = good & _COMPARISONS[word](values, limit)
    return good


def _describe(noun: str, bounds: Bounds) -> str:
    if noun == "number" and not bounds.get("infinite"):
        noun = "finite number"
    limits = [
        f"{word.replace('_', ' ')} {limit:,.10g}"
        for word, limit in bounds.items()
        if word in _COMPARISONS
    ]
    return f"a {noun}, {' and '.join(limits)}" if limits else f"a {noun}"
