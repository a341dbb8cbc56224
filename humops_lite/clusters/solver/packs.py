"""Count real quantities in packs, few enough for the dynamic program."""

import itertools

import numpy as np
from numpy.typing import ArrayLike

from humops_lite.clusters.problem import limits
from humops_lite.clusters.problem.demand import Demand, by_period, checked_probabilities
from humops_lite.clusters.problem.limits import Ints
from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.records import Record, about

_MAX_PACKS = (60, 60, 40, 32, 24)  # for 1 to 5 clinics: at most 118,755 states
_ROUND_SIZES = (10, 15, 20, 25, 30, 40, 50, 60, 80)


class Packs(Record):
    """Demand and stock in packs. Multiply costs per unit by `pack_size` to match."""

    pack_size: float = about("units in a pack")
    demand: Demand = about(
        "in packs",
        "It has the same mean as the real demand, at every clinic and period.",
    )
    stock: Ints = about("full packs at each clinic")
    max_packs: int = about(
        "packs to solve for",
        "A `max_total_stock` that covers the stock, however it is later split.",
    )


def to_packs(
    *,
    values: ArrayLike,
    stock: ArrayLike,
    probabilities: ArrayLike | None = None,
    independent: bool = False,
    periods: int | None = None,
    max_packs: int | None = None,
    pack_size: float | None = None,
) -> Packs:
    """Scale a cluster's demand and stock from units of any size into whole packs.

    Plain rounding would wipe out a clinic that uses 0.4 of a pack a month. Here it
    uses one pack with probability 0.4, and otherwise none. That keeps every mean, and
    adds at most 1/4 to a variance in packs. Clinics that share an outcome round up
    together as far as they can, so each outcome becomes one more than there are
    clinics.

    Parameters
    ----------
    values, probabilities, independent, periods
        As in `cluster_demand`, but in real units. For a history, let the outcomes be
        the years: the shape is then (months, years, clinics).
    stock
        The units at each clinic.
    max_packs
        The most packs that the whole stock may make. The default is 60 for one or
        two clinics, 40 for three, 32 for four and 24 for five.
    pack_size
        The units in a pack, if you have one in mind. The default is the smallest
        round number, from 1 up, that keeps within `max_packs`.

    Examples
    --------
    One month, seen in two years, at two clinics:

    >>> packs = to_packs(values=[[[900, 80], [1300, 40]]], stock=[7000, 4500])
    >>> packs.pack_size, packs.stock, packs.demand.mean * packs.pack_size
    (200.0, array([35, 22]), array([[1100.,   60.]]))
    """
    units = by_period(limits.quantities("values", values, ndim=(2, 3)), periods)
    chances = checked_probabilities(probabilities, units.shape)
    held, clinics = limits.quantities("stock", stock, ndim=1), units.shape[2]
    limits.one_per_clinic("stock", held, clinics)
    limits.limit_cells("values, once rounded both ways,", units.size * (clinics + 1))
    if max_packs is not None:
        max_packs = checks.integer("max_packs", max_packs, at_least=1)

    if pack_size is None:
        max_packs = max_packs or default_max_packs(clinics)
        size = _round_size(held.sum() / max_packs)
    else:
        size = checks.number("pack_size", pack_size, above=0)
        if max(units.max(), held.sum()) / limits.MOST_UNITS > size:
            raise checks.invalid("pack_size", size, "larger, for such quantities")
        needed = int(whole_packs(held.sum(), size))
        if needed > (max_packs or needed):
            allowed = f"large enough for the stock to fit max_packs ({max_packs})"
            raise checks.invalid("pack_size", size, allowed)
        max_packs = max_packs or needed
    rounded, split = _round_both_ways(units / size, chances)
    return Packs(
        pack_size=size,
        demand=Demand(values=rounded, probabilities=split, independent=independent),
        stock=whole_packs(held, size),
        max_packs=max_packs,
    )


def default_max_packs(clinics: int) -> int:
    """Give a number of packs that solves in a second or so."""
    if clinics > len(_MAX_PACKS):
        raise checks.invalid("max_packs", None, f"given for {clinics} clinics")
    return _MAX_PACKS[clinics - 1]


def whole_packs(units: Floats, pack_size: float) -> Ints:
    """Count full packs. One that is short only by a rounding error is full."""
    return np.floor(units / pack_size + 1e-9).astype(np.int64)


def _round_size(at_least: float) -> float:
    larger = (size * 10**k for k in itertools.count() for size in _ROUND_SIZES)
    return float(
        next(s for s in itertools.chain(range(1, 10), larger) if s >= at_least)
    )


def _round_both_ways(packs: Floats, chances: Floats) -> tuple[Floats, Floats]:
    """Round up wherever the fraction is at least U, one uniform number for all.

    The sorted fractions cut the range of U into intervals, each with one result.
    """
    whole, fraction = np.divmod(packs, 1)
    ends = np.ones((*packs.shape[:2], 1))
    cuts = np.concatenate([np.sort(fraction), ends], axis=2)
    rounded = whole[:, :, None] + (fraction[:, :, None] >= cuts[..., None])
    split = chances[..., None] * np.diff(cuts, prepend=0)
    periods, _, clinics = packs.shape
    return rounded.reshape(periods, -1, clinics), split.reshape(periods, -1)
