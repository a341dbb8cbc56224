"""Compare a reader's result with the expected one, and put a difference in words."""

import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np

from humops_lite.core.display import brief


def same(found: Any, expected: Any, tolerance: float) -> bool:
    """Say whether two results agree. A list, a tuple and an array count as alike."""
    if isinstance(expected, Mapping):
        return (
            isinstance(found, Mapping)
            and set(found) == set(expected)
            and all(same(found[key], expected[key], tolerance) for key in expected)
        )
    one, other = _numbers(found), _numbers(expected)
    if one is not None and other is not None:
        return one.shape == other.shape and np.allclose(
            one, other, rtol=tolerance, atol=tolerance, equal_nan=True
        )
    if isinstance(expected, list | tuple) and isinstance(found, list | tuple):
        return len(found) == len(expected) and all(
            same(x, y, tolerance) for x, y in zip(found, expected, strict=True)
        )
    return one is None and other is None and (found == expected) is True


def changed(before: Any, after: Any) -> bool:
    """Say whether an array, a list or a dict is no longer what it was."""
    if isinstance(before, Mapping):
        return set(before) != set(after) or any(
            changed(before[key], after[key]) for key in before
        )
    if isinstance(before, list | tuple):
        return len(before) != len(after) or any(map(changed, before, after))
    plain = isinstance(before, np.ndarray | numbers.Real | str | set)
    return plain and not same(after, before, 0)


def difference(found: Any, expected: Any, what: str, tolerance: float) -> str:
    """Give a headline and, below it, both values; or "" if they agree."""
    if same(found, expected, tolerance):
        return ""
    headline = "In this case your answer is not the expected one."
    in_words = isinstance(found, str) or isinstance(expected, str)
    if kind(found) != kind(expected) and not in_words:
        headline = f"Expected {kind(expected)}, not {kind(found)}."
    return (
        f"{headline}\n{what} should be\n  {show(expected, 2)}\n"
        f"but yours is\n  {show(found, 2)}"
    )


def kind(value: Any) -> str:
    """Name the shape of a value."""
    if (array := _numbers(value)) is not None:
        if array.ndim > 1:
            return f"an array of shape {array.shape}"
        return f"a list or array of {array.size}" if array.ndim else "one number"
    if isinstance(value, list | tuple):
        return f"{len(value)} values"
    return f"a {type(value).__name__}"


def show(value: Any, indent: int) -> str:
    """Write a value in full, for a line that starts `indent` characters in."""
    if isinstance(value, np.ndarray):
        return np.array2string(
            value,
            separator=", ",
            prefix=" " * indent,
            threshold=80,
            formatter={"float_kind": brief},
        )
    if isinstance(value, list | tuple) and not hasattr(value, "_fields"):
        items = ", ".join(show(item, indent + 1) for item in value)
        return f"[{items}]" if isinstance(value, list) else f"({items})"
    if callable(value) and hasattr(value, "__name__"):
        return f"a function: {value.__doc__ or value.__name__}".splitlines()[0]
    return repr(value) if hasattr(value, "__dataclass_fields__") else brief(value)


def _numbers(value: Any) -> np.ndarray | None:
    """Give a number, or a regular table of numbers, as an array; otherwise None."""
    if isinstance(value, Mapping):
        return None
    try:
        array = np.asarray(value)
    except (ValueError, TypeError):
        return None
    return array.astype(float) if array.dtype.kind in "biuf" else None
