"""Whether two strategies differ: Wilcoxon signed-rank tests on paired replications."""

from scipy import stats

from humops_lite.adaptive.solver.results import Simulation
from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.records import Record, about


class PairedTest(Record):
    """Two strategies on the same paths. A ratio is None where its divisor is 0."""

    shortage_ratio: float | None = about("the first's shortage over the second's")
    waste_ratio: float | None = about("the first's waste over the second's")
    shortage_p_value: float = about("Wilcoxon signed-rank test of the shortages")
    waste_p_value: float = about("the same test of the wastes")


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


def _wilcoxon(differences: Floats) -> float:
    moved = differences[differences != 0]
    return float(stats.wilcoxon(moved).pvalue) if len(moved) > 1 else 1.0


def _ratio(top: float, bottom: float) -> float | None:
    return top / bottom if bottom else None
