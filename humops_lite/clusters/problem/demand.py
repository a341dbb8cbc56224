"""Demand at the clinics of a cluster, period by period."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from humops_lite.clusters.problem import limits
from humops_lite.clusters.problem.limits import Ints
from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.records import Inputs, about


class Demand(Inputs):
    """The outcomes that each period may bring. Make one with `cluster_demand`."""

    values: Any = about("units, by period, outcome and clinic", "Whole numbers.")
    probabilities: Any = about(
        "of the outcomes",
        "One per outcome, or of shape (periods, outcomes).",
        default=None,
    )
    independent: bool = about("whether each clinic draws its own", default=False)

    def _checked(self) -> dict[str, Any]:
        values = limits.counts("values", self.values, ndim=3)
        limit_shape(values.shape)
        return {
            "values": values,
            "probabilities": checked_probabilities(self.probabilities, values.shape),
            "independent": checks.flag("independent", self.independent),
        }

    @property
    def periods(self) -> int:
        """The number of periods."""
        return len(self.values)

    @property
    def clinics(self) -> int:
        """The number of clinics."""
        return self.values.shape[2]

    @cached_property
    def mean(self) -> Floats:
        """Expected demand, of shape (periods, clinics)."""
        mean = (self.probabilities[..., None] * self.values).sum(axis=1)
        mean.flags.writeable = False
        return mean


def cluster_demand(
    *,
    values: ArrayLike,
    probabilities: ArrayLike | None = None,
    independent: bool = False,
    periods: int | None = None,
) -> Demand:
    """Describe demand by its possible outcomes. Periods are independent.

    Parameters
    ----------
    values
        Whole units, of shape (periods, outcomes, clinics), or (outcomes, clinics) if
        all periods are alike. For large or fractional amounts, see `to_packs`.
    probabilities
        One per outcome, or a row of them per period. Equal by default.
    independent
        If False, one outcome is drawn for the whole cluster. If True, each clinic
        draws its own row of its column.
    periods
        How often to repeat a table of shape (outcomes, clinics). Once by default.

    Examples
    --------
    >>> demand = cluster_demand(values=[[0, 2], [4, 0]], periods=3)
    >>> demand.values.shape, demand.mean[0]
    ((3, 2, 2), array([2., 1.]))
    """
    table = limits.counts("values", values, ndim=(2, 3))
    return Demand(
        values=by_period(table, periods),
        probabilities=probabilities,
        independent=independent,
    )


def by_period(table: NDArray[Any], periods: int | None) -> NDArray[Any]:
    """Give a table of outcomes a first axis of periods, if it has none."""
    if periods is not None:
        periods = checks.integer(
            "periods", periods, at_least=1, at_most=limits.MOST_PERIODS
        )
    if table.ndim == 2:
        table = np.broadcast_to(table, (periods or 1, *table.shape))
    elif periods not in (None, len(table)):
        raise checks.invalid("periods", periods, f"None or {len(table)}, as in values")
    limit_shape(table.shape)
    return table


def limit_shape(shape: tuple[int, ...]) -> None:
    """Refuse a table with too many periods, clinics or cells."""
    periods, outcomes, clinics = shape
    advice = "The shape of values is (periods, outcomes, clinics)."
    for what, size, limit in (
        ("periods", periods, limits.MOST_PERIODS),
        ("clinics", clinics, limits.MOST_CLINICS),
    ):
        name = f"The number of {what} in values"
        checks.size_limit(name, size, limit=limit, advice=advice)
    limits.limit_cells("values, over all periods,", periods * outcomes * clinics)


def checked_probabilities(given: Any, shape: tuple[int, ...]) -> Floats:
    """Check the probabilities for a table of this shape; None makes them equal."""
    periods, outcomes, _ = shape
    if given is None:
        return np.full(outcomes, 1 / outcomes)
    clean = checks.probabilities("probabilities", given, ndim=(1, 2))
    if clean.shape not in ((outcomes,), (periods, outcomes)):
        allowed = f"one per outcome ({outcomes}), or a row of them per period"
        raise checks.invalid("probabilities", given, allowed)
    return clean


class Outcomes(NamedTuple):
    """A discrete distribution: distinct values in rising order, and their chances."""

    values: Ints
    chances: Floats


def merged(values: Ints, chances: Floats) -> Outcomes:
    """Add up the chances of equal values, or equal rows, and drop the impossible."""
    possible = chances > 0
    axis = 0 if values.ndim > 1 else None
    distinct, which = np.unique(values[possible], axis=axis, return_inverse=True)
    totals = np.bincount(which.ravel(), chances[possible])
    return Outcomes(distinct, np.asarray(totals, dtype=float))


def rows(demand: Demand, period: int) -> Outcomes:
    """Give one period's table as it was entered."""
    chances = demand.probabilities
    return Outcomes(
        demand.values[period], chances[period] if chances.ndim == 2 else chances
    )


def marginals(demand: Demand, period: int) -> list[Outcomes]:
    """Give each clinic's own distribution in one period."""
    values, chances = rows(demand, period)
    return [merged(column, chances) for column in values.T]


def joint(demand: Demand, period: int) -> Outcomes:
    """List every vector of demands that one period may bring."""
    if demand.independent:
        return product(marginals(demand, period))
    return merged(*rows(demand, period))


def product(parts: Sequence[Outcomes]) -> Outcomes:
    """Combine independent quantities into a distribution of vectors."""
    values, chances = np.zeros((1, 0), dtype=np.int64), np.ones(1)
    for part in parts:
        earlier = np.repeat(values, len(part.values), axis=0)
        values = np.column_stack([earlier, np.tile(part.values, len(values))])
        chances = np.outer(chances, part.chances).ravel()
    return Outcomes(values, chances)
