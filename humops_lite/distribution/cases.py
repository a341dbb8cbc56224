"""The named problems: `malawi` on real sites, and the stand-in with random ones.

`STATED_SEASON` and `IMPLIED_SEASON` are two totals for a usual season's demand, in
treatments. Section 3.5 of Parvin et al. (2018) supports each, and they conflict.
"""

import csv
from importlib.resources import files
from typing import Any

import numpy as np
from scipy.optimize import brentq
from scipy.spatial.distance import cdist

from humops_lite.core import checks
from humops_lite.core.checks import Floats, Seed
from humops_lite.distribution.problem import Problem
from humops_lite.distribution.problem.malawi import (
    DISTRICTS,
    EARLY_DEMAND,
    SEASON_DEMAND,
    STORES,
    SUPPLY,
    base_case,
    stand_in,
)
from humops_lite.distribution.problem.network import build_network
from humops_lite.distribution.problem.scenarios import demand_scenarios

__all__ = [
    "DISTRICTS",
    "IMPLIED_SEASON",
    "STATED_SEASON",
    "base_case",
    "malawi",
    "stand_in",
]

STATED_SEASON = SEASON_DEMAND
IMPLIED_SEASON = round(290 * 443.9 / 0.11)  # facilities, times their SD over their CV


def malawi(
    *,
    region: str | None = None,
    clinics: int = 266,
    usual_season: float = STATED_SEASON,
    variation: float = 0.11,
    early_share: float | None = EARLY_DEMAND / SEASON_DEMAND,
    seed: Seed = 0,
    max_transfer_km: float | None = None,
    single_source: bool = True,
    transshipment_cost_factor: float = 1.0,
    poor_road_share: float = 0.0,
    road_seed: Seed = 0,
) -> Problem:
    """Place the paper's problem on Malawi's real hospitals and health centres.

    The sites are from Maina et al. (2019): 25 hospitals, and a sample of the Ministry
    of Health's 329 health centres. The demand is made up, and fitted to the aggregates
    in Section 3.5 of Parvin et al. (2018). A clinic's usual demand grows with the
    people per health centre in its district, by the 2018 census.

    Parameters
    ----------
    region
        ``"Northern"``, ``"Central"`` or ``"Southern"`` keeps only that region's sites.
        Its store is then the central one, and holds the region's share of the supply.
    clinics
        The number in the whole country, from 30 to 329. The paper has 266.
    usual_season
        The country's demand in a usual season, in treatments. The paper's period means
        add up to `STATED_SEASON`, 1.99 million. Its standard deviation and coefficient
        of variation between sites imply `IMPLIED_SEASON`, 1.17 million.
    variation
        The coefficient of variation of usual demand between clinics, from 0 to 1.
    early_share
        The share of expected demand that comes in the early period, at most 0.45. The
        default is that of the paper's period means, 34%. None keeps the timing of its
        Table 2, about 47%. Each scenario's total is that of Table 2 either way.
    seed
        For the sample of clinics, and the scenarios CONS and VAR.
    max_transfer_km, single_source, transshipment_cost_factor, poor_road_share
        As in `build_network`.
    road_seed
        For the poor roads.

    Returns
    -------
    Problem
        With the paper's ten scenarios, supply of 1.5 million, penalty of USD 20 and
        cost of USD 0.04 a treatment a km.

    Examples
    --------
    >>> malawi().network.delivery_cost.shape
    (25, 266)
    >>> len(malawi(region="Northern").network.district_cost)
    5
    """
    checks.option("region", region, (None, *DISTRICTS))
    hospitals, centres = _facilities("hospital"), _facilities("clinic")
    count = checks.integer("clinics", clinics, at_least=30, at_most=len(centres))
    total = checks.number("usual_season", usual_season, above=0, at_most=1e12)
    spread = checks.number("variation", variation, at_least=0, at_most=1)
    if not isinstance(road_seed, np.random.Generator):
        checks.integer("road_seed", road_seed, at_least=0)
    rng = checks.generator(seed)

    sample = np.sort(rng.permutation(len(centres))[:count])
    shares = _shares(_people_per_centre(centres)[sample], spread)
    scenarios = demand_scenarios(clinic_demand=total * shares, seed=rng)
    demand = scenarios.demand
    if early_share is not None:
        share = checks.number("early_share", early_share, at_least=0, at_most=0.45)
        demand = _retimed(demand, scenarios.probabilities, share)

    kept = np.array([region in (None, centres[k]["region"]) for k in sample])
    sites = [centres[k] for k in sample[kept]]
    network = build_network(
        coordinates="degrees",
        central=STORES[region or "Central"],
        regions=None if region else list(STORES.values()),
        districts=_degrees([h for h in hospitals if region in (None, h["region"])]),
        clinics=_degrees(sites),
        clinic_names=[site["name"] for site in sites],
        max_transfer_km=max_transfer_km,
        single_source=single_source,
        transshipment_cost_factor=transshipment_cost_factor,
        poor_road_share=poor_road_share,
        seed=road_seed,
    )
    return Problem(
        network=network,
        demand=demand[:, :, kept],
        probabilities=scenarios.probabilities,
        scenario_names=scenarios.names,
        supply=round(SUPPLY * shares[kept].sum()),
        shortage_penalty=20,
    )


def _facilities(tier: str) -> list[dict[str, Any]]:
    table = files("humops_lite.distribution") / "data" / "facilities.csv"
    rows = csv.DictReader(table.read_text(encoding="utf-8").splitlines())
    return [row for row in rows if row["tier"] == tier]


def _degrees(sites: list[dict[str, Any]]) -> Floats:
    return np.array([[site["latitude"], site["longitude"]] for site in sites], float)


def _people_per_centre(centres: list[dict[str, Any]]) -> Floats:
    """Share each district's people among the centres that are nearest to its town."""
    towns = np.array([town for r in DISTRICTS.values() for town in r.values()])
    home = cdist(_degrees(centres), towns[:, :2]).argmin(axis=1)
    return towns[home, 2] / np.bincount(home)[home]


def _shares(people: Floats, variation: float) -> Floats:
    """Raise `people` to the power that gives this coefficient of variation."""

    def shares(power: float) -> Floats:
        return people**power / (people**power).sum()

    def excess(power: float) -> float:
        return float(shares(power).std() * len(people) - variation)

    return shares(brentq(excess, 0, 20) if excess(0) < 0 else 0)


def _retimed(demand: Floats, probabilities: Floats, early_share: float) -> Floats:
    """Scale all early demand by one factor, and leave each season's total as it is."""
    season, early = demand.sum(axis=1), demand[:, 0]
    factor = (
        early_share * (probabilities @ season).sum() / (probabilities @ early).sum()
    )
    return np.stack([factor * early, season - factor * early], axis=1)
