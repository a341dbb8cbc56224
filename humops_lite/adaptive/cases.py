"""Made-up and real demand, in place of the source's confidential records."""

import functools
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from humops_lite.adaptive.problem import Problem, base_case, outages_of, supply_paths
from humops_lite.core import checks
from humops_lite.core.checks import Floats, Seed
from humops_lite.core.simulator.paths import Bools

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["formulary", "hospital_ratios", "nhs_issues", "profile", "stand_in"]

OUTAGE_DAYS = (10, 30, 90, 270)
WARM_UP = 720
DAYS = 1440
SHIFTS = {"rise": (98, 1.5), "fall": (43, -0.9)}  # rocuronium's and labetalol's sizes
_RAMP_DAYS = 30


def profile(outage_days: float, **changes: object) -> Problem:
    """Give the base case with outages of this mean length, a quarter of the time."""
    days = checks.number("outage_days", outage_days, above=4 / 3, at_most=1e5)
    return outages_of(base_case(), days).replace(**changes)


@functools.lru_cache(maxsize=8)
def supply(outage_days: float) -> Bools:
    """Give the 1,000 paths that `simulate` draws for a profile by default."""
    up = supply_paths(profile(outage_days), 1000, DAYS, 0)
    up.flags.writeable = False
    return up


def stand_in(
    mean: float,
    change: float,
    *,
    start: int = 900,
    length: int = DAYS,
    noise: float = 0.3,
    seed: Seed = 0,
) -> Floats:
    """Make up 1,440 days of demand with one shift, shaped as in Appendix C.3.3.

    Parameters
    ----------
    mean
        Units a day before the shift.
    change
        The shift, as a multiple of that mean: 1.5 adds 150%, and -0.9 takes off 90%.
    start, length
        The days before the shift, and the days that it lasts. Its first and last 30
        days are straight ramps. By default it does not end.
    noise
        The standard deviation of a day's normal demand, over `mean`. Demand is then
        rounded to whole units, and a negative draw counts as 0. That makes a deep fall
        shallower than `change`: with the default noise, -0.9 takes off about 82%.
    seed
        For the noise.

    Examples
    --------
    >>> stand_in(100, 1.5, noise=0)[[899, 914, 929]].tolist()
    [100.0, 175.0, 250.0]
    """
    mean = checks.number("mean", mean, at_least=0)
    change = checks.number("change", change, at_least=-1)
    since = np.arange(1, DAYS + 1) - checks.integer("start", start, at_least=0)
    left = checks.integer("length", length, at_least=0) - since
    ramp = np.clip(np.minimum(since, left) / _RAMP_DAYS, 0, 1)
    luck = checks.generator(seed).normal(
        0, checks.number("noise", noise, at_least=0), DAYS
    )
    return np.maximum(np.round(mean * (1 + change * ramp + luck)), 0)


def formulary(seed: Seed = 0) -> tuple[list[Problem], Floats]:
    """Make up 20 drugs and their demand. Every other one keeps for 360 days.

    Six rise by 50% to 200% and four fall by 50% to 90%, each from a day of its own
    between 900 and 960, as in an epidemic. The other ten are steady.
    """
    rng = checks.generator(seed)
    changes = [*np.linspace(0.5, 2, 6), *np.linspace(-0.5, -0.9, 4), *[0] * 10]
    starts = rng.integers(900, 960, len(changes))
    demand = [
        stand_in(rng.uniform(20, 200), change, start=start, seed=rng)
        for change, start in zip(changes, starts, strict=True)
    ]
    return [base_case(), base_case(shelf_life_days=360)] * 10, np.array(demand)


def nhs_issues() -> "pd.DataFrame":
    """Read the daily issues of six drugs at Nottinghamshire Healthcare NHS Trust.

    The record is copyright 2021 Nottinghamshire Healthcare, under the MIT licence.
    ``data/README.md`` has its source, that licence and our changes.

    Returns
    -------
    pandas.DataFrame
        Units issued, with a row for each ``date`` from 1 April 2014 to 31 July 2020
        and a column for each drug.

    Examples
    --------
    >>> nhs_issues().shape
    (2314, 6)
    """
    import pandas as pd  # here, so that the made-up cases load without it

    file = Path(__file__).with_name("data") / "nhs_issues.csv"
    return pd.read_csv(file, index_col="date", parse_dates=True).astype(float)


def hospital_ratios() -> "pd.DataFrame":
    """Read Table 4.5 of Czerniak (2023): static over adaptive, for six real drugs.

    Returns
    -------
    pandas.DataFrame
        Indexed by ``drug``, ``waste_threshold`` and ``outage_days``. A ratio above 1,
        of ``shortage`` or of ``waste``, favours adapting. Where a strategy wastes
        nothing, ``waste`` is NaN and ``extra_waste`` is adaptive less static.
        ``significant`` says whether the shortages differ at the level 0.01.

    Examples
    --------
    >>> hospital_ratios()["waste"]["rocuronium", 0.05].tolist()
    [nan, nan, 0.82, 0.9]
    """
    import pandas as pd

    file = Path(__file__).with_name("data") / "hospital_ratios.csv"
    return pd.read_csv(file, index_col=[0, 1, 2]).sort_index()
