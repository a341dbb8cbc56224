"""The size limits of the inputs, and checks for arrays of quantities."""

from collections.abc import Sized
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from humops_lite.core import checks
from humops_lite.core.checks import Floats

Ints: TypeAlias = NDArray[np.signedinteger[Any]]

MOST_CLINICS = 100
MOST_PERIODS = 1_000
MOST_CELLS = 5_000_000
MOST_UNITS = 1e15  # whole numbers up to here are exact as floats
MOST_MONEY = 1e100  # so that no sum of costs overflows


def limit_cells(name: str, cells: int) -> None:
    """Refuse an array that is too large."""
    checks.size_limit(
        f"The number of cells in {name}",
        cells,
        limit=MOST_CELLS,
        advice="Use a sample of them.",
    )


def quantities(name: str, value: Any, *, ndim: int | tuple[int, ...]) -> Floats:
    """Check an array of amounts of stock or demand."""
    if isinstance(value, np.ndarray):
        limit_cells(name, value.size)
    elif isinstance(value, Sized):
        limit_cells(name, len(value))
    return checks.array(name, value, ndim=ndim, at_least=0, at_most=MOST_UNITS)


def counts(name: str, value: Any, *, ndim: int | tuple[int, ...]) -> Ints:
    """Check an array of whole numbers, none below zero."""
    clean = quantities(name, value, ndim=ndim)
    if (clean % 1).any():
        raise checks.invalid(name, clean[clean % 1 > 0][0], "whole numbers")
    return clean.astype(np.int64)


def one_per_clinic(name: str, values: NDArray[Any], clinics: int) -> None:
    """Refuse a list of the wrong length."""
    if len(values) != clinics:
        raise checks.invalid(name, values, f"one number per clinic ({clinics})")
