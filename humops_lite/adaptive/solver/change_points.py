"""Find past shifts in demand: least-squares change points, by dynamic programming."""

import itertools

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from humops_lite.adaptive.problem import checked_series
from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.records import Record, about

_MOST_DAYS = 20_000
_MOST_SHIFTS = 20


class Shifts(Record):
    """The steps that fit a history of demand best."""

    days: tuple[int, ...] = about("first day of each new level", "Days count from 1.")
    means: tuple[float, ...] = about("units a day at each level")
    p_values: tuple[float, ...] = about(
        "Mann-Whitney test across each step",
        "They are too small, since the steps were put where the difference is "
        "greatest.",
    )


def find_shifts(demand: ArrayLike, *, shifts: int = 1, min_days: int = 28) -> Shifts:
    """Fit steps to daily demand by least squares, as in Figure 4.4.

    This looks back on a whole history. The fit is exact, by dynamic programming.

    Parameters
    ----------
    demand
        Units wanted on each day.
    shifts
        How many steps to place.
    min_days
        The shortest that a level may last.

    Examples
    --------
    >>> found = find_shifts([10, 12] * 20 + [30, 32] * 15)
    >>> found.days, found.means
    ((41,), (11.0, 31.0))
    """
    series = checked_series("demand", demand)
    count = checks.integer("shifts", shifts, at_least=0, at_most=_MOST_SHIFTS)
    least = checks.integer("min_days", min_days, at_least=1)
    checks.size_limit(
        "The length of demand", len(series), limit=_MOST_DAYS, advice="Use weeks."
    )
    if len(series) < (count + 1) * least:
        allowed = f"at least (shifts + 1) times min_days, {(count + 1) * least:,}"
        raise checks.invalid("The length of demand", len(series), allowed)
    cuts = _cuts(series, count, least)
    levels = np.split(series, cuts)
    return Shifts(
        days=tuple(cut + 1 for cut in cuts),
        means=tuple(float(level.mean()) for level in levels),
        p_values=tuple(_mann_whitney(a, b) for a, b in itertools.pairwise(levels)),
    )


def _cuts(series: Floats, count: int, least: int) -> list[int]:
    """Least squares maximises the sum over the levels of total squared / length."""
    days = len(series)
    totals = np.append(0, np.cumsum(series - series.mean()))
    gain = totals**2 / np.maximum(np.arange(days + 1), 1)  # of the days up to each end
    gain[:least] = -np.inf
    last_cuts = []
    for step in range(1, count + 1):
        better, cut = np.full(days + 1, -np.inf), np.zeros(days + 1, dtype=int)
        for end in range(days if step == count else least, days + 1):
            starts = np.arange(end - least + 1)
            tried = gain[starts] + (totals[end] - totals[starts]) ** 2 / (end - starts)
            cut[end], better[end] = tried.argmax(), tried.max()
        gain = better
        last_cuts.append(cut)
    cuts = [days]
    for cut in reversed(last_cuts):
        cuts.insert(0, int(cut[cuts[0]]))
    return cuts[:-1]


def _mann_whitney(before: Floats, after: Floats) -> float:
    if not np.ptp(np.append(before, after)):
        return 1.0
    return float(stats.mannwhitneyu(before, after).pvalue)
