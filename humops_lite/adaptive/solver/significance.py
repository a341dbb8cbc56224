"""Find where demand shifted, and test whether two strategies differ: Section 4.5."""

import itertools

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from humops_lite.adaptive.problem import checked_series
from humops_lite.adaptive.solver.results import Simulation
from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.records import Record, about

_MOST_DAYS = 20_000
_MOST_SHIFTS = 20


class Shifts(Record):
    """The steps that fit a history of demand best.

    Attributes
    ----------
    days, means
        The first day of each new level, counting from 1, and the mean of every level.
    p_values
        Of a Mann-Whitney test across each step. They are too small, since the steps
        were put where the difference is greatest.
    """

    days: tuple[int, ...] = about("first day of each new level")
    means: tuple[float, ...] = about("units a day at each level")
    p_values: tuple[float, ...] = about("Mann-Whitney test across each step")


class PairedTest(Record):
    """Two strategies on the same paths. A ratio is None where its divisor is 0."""

    shortage_ratio: float | None = about("the first's shortage over the second's")
    waste_ratio: float | None = about("the first's waste over the second's")
    shortage_p_value: float = about("Wilcoxon signed-rank test of the shortages")
    waste_p_value: float = about("the same test of the wastes")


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


def paired_test(first: Simulation, second: Simulation) -> PairedTest:
    """Compare two simulations path by path, as in Table 4.5.

    They must share a seed, or come from one call of `compare`. The test is of the luck
    of supply, and says nothing of other histories of demand.

    Examples
    --------
    >>> from humops_lite.adaptive import base_case, compare
    >>> runs = compare(base_case(), demand=[100] * 90 + [300] * 270, replications=100)
    >>> test = paired_test(runs["static"], runs["adaptive"])
    >>> test.shortage_ratio > 1.5, test.shortage_p_value < 0.01, test.waste_ratio
    (True, True, None)
    """
    a = checks.instance("first", first, Simulation)
    b = checks.instance("second", second, Simulation)
    if a.replications != b.replications:
        allowed = (
            f"run on the paths of first, which has {a.replications:,} replications"
        )
        raise checks.invalid("second", b.replications, allowed)
    return PairedTest(
        shortage_ratio=_ratio(a.shortage_fraction, b.shortage_fraction),
        waste_ratio=_ratio(a.waste_fraction, b.waste_fraction),
        shortage_p_value=_wilcoxon(
            a.shortage_by_replication - b.shortage_by_replication
        ),
        waste_p_value=_wilcoxon(a.waste_by_replication - b.waste_by_replication),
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


def _wilcoxon(differences: Floats) -> float:
    moved = differences[differences != 0]
    return float(stats.wilcoxon(moved).pvalue) if len(moved) > 1 else 1.0


def _ratio(top: float, bottom: float) -> float | None:
    return top / bottom if bottom else None
