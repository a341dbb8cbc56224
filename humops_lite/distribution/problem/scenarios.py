"""The ten demand scenarios of the paper's Table 2."""

import numpy as np
from numpy.typing import ArrayLike

from humops_lite.core import checks
from humops_lite.core.checks import Floats, Seed
from humops_lite.core.records import Record, about
from humops_lite.distribution.problem import limits

_PAIRS = ("LOW", "MED", "HIGH", "CONS", "VAR")
_LIKELY_AND_RARE = (0.19, 0.01)


class Scenarios(Record):
    """The demand scenarios of a season."""

    names: tuple[str, ...] = about("of the scenarios")
    probabilities: Floats = about("of the scenarios")
    demand: Floats = about(
        "units, by scenario, period (early, late) and clinic",
        more="Its shape is (scenarios, 2, clinics).",
    )


def demand_scenarios(
    *,
    clinic_demand: ArrayLike,
    high1_shares: ArrayLike = (0.75, 0.625),
    pooled_mean: bool = False,
    seed: Seed = 0,
) -> Scenarios:
    """Make five pairs of scenarios from usual demand, as in the paper's Table 2.

    The first of a pair has probability 0.19 and the second 0.01. They share their
    early demand. LOW, MED and HIGH scale all clinics alike. CONS and VAR draw an early
    demand for each clinic, within 10% and 80% of half of its usual season.

    Parameters
    ----------
    clinic_demand
        :math:`D_i`, the units that each clinic uses in a usual season.
    high1_shares
        HIGH1's early and late demand, as multiples of :math:`D_i`. Our text of the
        paper has (1/3, 5/6), which looks damaged: every other pair shares its early
        demand, and appendix A.3 calls HIGH1 front-loaded. The default 5/8 is a guess.
    pooled_mean
        In CONS and VAR, read the table's :math:`D` as the mean over all clinics.
    seed
        For the draws in CONS and VAR.

    Returns
    -------
    Scenarios
        The ten names, probabilities and demands, for a `Problem`.

    Examples
    --------
    >>> scenarios = demand_scenarios(clinic_demand=[800, 80])
    >>> scenarios.names[0], scenarios.demand[0].tolist()
    ('LOW1', [[200.0, 20.0], [300.0, 30.0]])
    """
    limits.limit_sites("clinic_demand", clinic_demand)
    usual = checks.array(
        "clinic_demand", clinic_demand, ndim=1, at_least=0, at_most=1e15
    )
    high1 = checks.array("high1_shares", high1_shares, ndim=1, at_least=0, at_most=100)
    if len(high1) != 2:
        raise checks.invalid("high1_shares", high1_shares, "two numbers: early, late")
    half = (usual.mean() if checks.flag("pooled_mean", pooled_mean) else usual) / 2
    rng = checks.generator(seed)
    steady = half * rng.uniform(0.9, 1.1, len(usual))
    varied = half * rng.uniform(0.2, 1.8, len(usual))
    table = [
        (usual, (1 / 4, 3 / 8), (1 / 4, 1 / 8)),
        (usual, (1 / 2, 1 / 2), (1 / 2, 3 / 8)),
        (usual, tuple(high1), (3 / 4, 1)),
        (steady, (1, 2), (1, 0.1)),
        (varied, (1, 0.75), (1, 1)),
    ]
    return Scenarios(
        names=tuple(f"{pair}{k}" for pair in _PAIRS for k in (1, 2)),
        probabilities=np.tile(_LIKELY_AND_RARE, len(_PAIRS)),
        demand=np.array([np.outer(s, base) for base, *pair in table for s in pair]),
    )
