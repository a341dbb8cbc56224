"""Values that can be read, but are probably not what was meant."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from humops_lite.core.checks import Floats


def far_limit(distances: Floats, least_gap: float) -> float:
    """Give the distance from the middle at which strays begin, or infinity.

    They begin, beyond the nearer half, where the distance first both doubles and grows
    by `least_gap`.
    """
    outer = np.sort(distances)[len(distances) // 2 :]
    jumps = (outer[1:] > 2 * outer[:-1]) & (np.diff(outer) > least_gap)
    return float(outer[1:][jumps].min(initial=np.inf))


def spellings(names: Iterable[str]) -> list[list[str]]:
    """Group the names that differ only in case, accents, spaces, hyphens or a stop."""
    groups = defaultdict(list)
    for name in names:
        letters = unicodedata.normalize("NFKD", name).casefold()
        plain = re.sub(r"[\s\u0300-\u036f]|[-_](?=[^\W\d])|\.$", "", letters)
        groups[plain].append(name)
    return [group for group in groups.values() if len(group) > 1]


def sum_of_the_others(values: Floats) -> int | None:
    """Find a column that is, in every row, the sum of two or more others that vary."""
    known = np.nan_to_num(values)
    if len(known) < 3 or np.count_nonzero(known.any(axis=0)) < 3:
        return None
    largest = int(known.sum(axis=0).argmax())
    column = known[:, largest]
    is_sum = np.ptp(column) > 0 and np.allclose(2 * column, known.sum(axis=1))
    return largest if is_sum else None
